#include "export/solution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far from 0 or 1 a solver's value may lie. */
static const double TOLERANCE = 1e-4;

static const char BLANKS[] = " \t";
static const char DIGITS[] = "0123456789";

/* The starts of the status lines of CaDiCaL and its kin, MiniSat, CBC, HiGHS and SCIP. */
static const struct status_line {
    const char *start;
    hc_solver_verdict verdict;
} status_lines[] = {
    {"s UNSATISFIABLE", HC_SOLVER_INFEASIBLE},
    {"UNSAT", HC_SOLVER_INFEASIBLE},
    {"Infeasible", HC_SOLVER_INFEASIBLE},
    {"Integer infeasible", HC_SOLVER_INFEASIBLE},
    {"solution status: infeasible", HC_SOLVER_INFEASIBLE},
    {"s UNKNOWN", HC_SOLVER_GAVE_UP},
    {"c UNKNOWN", HC_SOLVER_GAVE_UP},
    {"INDET", HC_SOLVER_GAVE_UP},
    {"Stopped on time (no integer", HC_SOLVER_GAVE_UP},
    {"Stopped on iterations (no integer", HC_SOLVER_GAVE_UP},
    {"no solution available", HC_SOLVER_GAVE_UP},
};

typedef struct parser {
    size_t count;
    bool *chosen;
    bool bare_literals; /* after MiniSat's line "SAT" */
    size_t values;
} parser;

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static bool ends_token(char next) {
    return strchr(" \t\n", next) != NULL;
}

static hc_status read_literals(parser *self, const char *at, hc_error *error) {
    while (!ends_token(*(at += strspn(at, BLANKS)))) {
        bool negated = *at == '-';
        size_t digits = strspn(at + negated, DIGITS);
        if (digits == 0 || !ends_token(at[negated + digits]))
            return HC_FAIL(error, HC_BAD_INPUT, "a literal is not a whole number");
        unsigned long long variable = strtoull(at + negated, NULL, 10);
        if (variable >= 1 && variable <= self->count) {
            self->chosen[variable - 1] = !negated;
            self->values++;
        }
        at += negated + digits;
    }
    return HC_OK;
}

/* A decimal number, perhaps with an exponent, whatever the locale. NAN if there is none. */
static double read_number(const char *at) {
    double sign = *at == '-' ? -1 : 1, value = 0, scale = 1;
    at += *at == '-' || *at == '+';
    if (strspn(at + (*at == '.'), DIGITS) == 0)
        return NAN;
    for (; *at >= '0' && *at <= '9'; at++)
        value = 10 * value + (*at - '0');
    if (*at == '.')
        for (at++; *at >= '0' && *at <= '9'; at++)
            value += (scale /= 10) * (*at - '0');
    if ((*at == 'e' || *at == 'E') && value > 0)
        value *= pow(10, (double)strtol(at + 1, NULL, 10));
    return sign * value;
}

/* GLPK puts a star before the value. */
static hc_status read_named_value(parser *self, const char *at, hc_error *error) {
    for (; !ends_token(*(at += strspn(at, BLANKS))); at += strcspn(at, " \t\n")) {
        size_t digits = *at == 'x' ? strspn(at + 1, DIGITS) : 0;
        if (digits == 0 || !ends_token(at[1 + digits]))
            continue;
        unsigned long long variable = strtoull(at + 1, NULL, 10);
        double value = read_number(at + 1 + digits + strspn(at + 1 + digits, " \t*="));
        if (variable < 1 || variable > self->count)
            return HC_FAIL(error, HC_BAD_INPUT,
                           "x%llu is not among the %zu variables: give the cell and the group of "
                           "the export",
                           variable, self->count);
        if (!(fabs(value) < TOLERANCE || fabs(value - 1) < TOLERANCE))
            return HC_FAIL(error, HC_BAD_INPUT, "the value of x%llu is not 0 or 1", variable);
        self->chosen[variable - 1] = value > TOLERANCE;
        self->values++;
        break;
    }
    return HC_OK;
}

static hc_status read_line(parser *self, const char *line, hc_error *error) {
    if (*line == '#' || (*line == 'c' && ends_token(line[1])))
        return HC_OK;
    if (*line == 'v' && ends_token(line[1]))
        return read_literals(self, line + 1, error);
    if (self->bare_literals)
        return read_literals(self, line, error);
    self->bare_literals = starts_with(line, "SAT\n");
    return read_named_value(self, line, error);
}

hc_status hc_solution_parse(const char *text, size_t count, bool *chosen,
                            hc_solver_verdict *verdict, hc_error *error) {
    parser self = {.count = count, .chosen = chosen};
    *verdict = HC_SOLVER_SOLVED;
    for (size_t number = 1; *text && !starts_with(text, "# Dual"); number++) {
        for (size_t k = 0; k < HC_COUNT(status_lines); k++)
            if (starts_with(text, status_lines[k].start)) {
                *verdict = status_lines[k].verdict;
                return HC_OK;
            }
        if (read_line(&self, text, error) != HC_OK) {
            hc_error_prefix(error, "line %zu", number);
            return HC_BAD_INPUT;
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return self.values ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "it holds no solver's solution");
}
