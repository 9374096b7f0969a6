/* What a solver wrote about an exported problem. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum hc_solver_verdict {
    HC_SOLVER_SOLVED,
    HC_SOLVER_INFEASIBLE, /* on the solver's word alone */
    HC_SOLVER_GAVE_UP
} hc_solver_verdict;

/* Reads the literals of a SAT solver, or lines with a variable's name and then its value. Marks
 * the true ones among the first `count` variables in `chosen`, which starts all false. */
hc_status hc_solution_parse(const char *text, size_t count, bool *chosen,
                            hc_solver_verdict *verdict, hc_error *error);
