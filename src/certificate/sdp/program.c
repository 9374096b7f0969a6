/* Types, variables and the objective, which is |C|^3 at a code's own point. */
#include "certificate/sdp/program.h"

#include <stdlib.h>

_Static_assert(sizeof(long) == 8, "GMP's long must hold 64 bits");

void hc_integer_set(mpz_t integer, hc_int128 value) {
    mpz_set_si(integer, (long)(value >> 64));
    mpz_mul_2exp(integer, integer, 64);
    mpz_add_ui(integer, integer, (unsigned long)value);
}

/* Of the types that share a variable, the one with b <= c <= d comes first. */
static void add_type(hc_program *program, hc_type type) {
    int index = program->type_count++;
    program->types[index] = type;
    *hc_program_type(program, type) = index;
    int least = HC_MIN(type.b, HC_MIN(type.c, type.d));
    int most = HC_MAX(type.b, HC_MAX(type.c, type.d));
    hc_type sorted = {least, type.b + type.c + type.d - least - most, most, type.e};
    int first = *hc_program_type(program, sorted);
    program->variable_of[index] =
        first == index ? program->variable_count++ : program->variable_of[first];
}

static bool list_types(hc_program *program) {
    int n = program->problem.n, most_e = program->problem.q == 2 ? 0 : n;
    size_t side = (size_t)n + 1, room = side * side * side * ((size_t)most_e + 1);
    program->types = calloc(room, sizeof *program->types);
    program->type_index = calloc(room, sizeof *program->type_index);
    program->variable_of = calloc(room, sizeof *program->variable_of);
    if (!program->types || !program->type_index || !program->variable_of)
        return false;
    for (int b = 0; b <= n; b++)
        for (int c = 0; b + c <= n; c++)
            for (int d = 0; b + c + d <= n; d++)
                for (int e = 0; b + c + d + e <= n && e <= most_e; e++)
                    add_type(program, (hc_type){b, c, d, e});
    return true;
}

/* Each variable counts its ordered triples of words. A type has at most q^2n pairs u, v. */
static bool fill_objective(hc_program *program) {
    int q = program->problem.q, n = program->problem.n;
    program->objective = hc_integers_new((size_t)program->variable_count);
    if (!program->objective)
        return false;
    mpz_t count;
    mpz_init(count);
    for (int index = 0; index < program->type_count; index++) {
        hc_type type = program->types[index];
        int used = type.b + type.c + type.d + type.e;
        hc_integer_set(count, hc_program_sphere(program, used) * hc_power(q - 2, type.e) *
                                  program->binomial[used][type.e] *
                                  program->binomial[used - type.e][type.d] *
                                  program->binomial[type.b + type.c][type.c]);
        mpz_addmul_ui(program->objective[program->variable_of[index]], count,
                      (unsigned long)hc_power(q, n));
    }
    mpz_clear(count);
    return true;
}

hc_status hc_program_outline(hc_program *program, const hc_problem *problem, hc_error *error) {
    *program = (hc_program){.problem = *problem, .most_terms = SIZE_MAX};
    program->family_count = HC_FAMILY_LISTED + problem->inequality_count + (problem->size_cap > 0);
    for (int n = 0; n <= problem->n; n++) {
        program->binomial[n][0] = 1;
        for (int k = 1; k <= n; k++)
            program->binomial[n][k] = program->binomial[n - 1][k - 1] + program->binomial[n - 1][k];
    }
    bool done = list_types(program) && fill_objective(program) && hc_program_list_blocks(program);
    return done ? HC_OK : HC_FAIL_MEMORY(error);
}

hc_status hc_program_fill(hc_program *program, hc_error *error) {
    bool done = hc_program_fill_moments(program) && hc_program_fill_rows(program) &&
                hc_program_fill_blocks(program);
    return done ? HC_OK : HC_FAIL_MEMORY(error);
}

void hc_program_clear(hc_program *program) {
    for (size_t i = 0; i < program->summand_count; i++)
        mpz_clear(program->summands[i].factor);
    hc_integers_free(program->objective, (size_t)program->variable_count);
    free(program->types);
    free(program->type_index);
    free(program->variable_of);
    free(program->moment_of);
    free(program->moments);
    free(program->terms);
    free(program->rows);
    free(program->blocks);
    free(program->summands);
    *program = (hc_program){0};
}
