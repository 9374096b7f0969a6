/* A model as text for integer-programming and SAT solvers. Orbit j, from 1, is the variable xj of
 * the LP file and the variable j of the CNF file. */
#pragma once

#include "export/model.h"

/* The most variables that the rows and the clauses of a file may list, all together. */
#define HC_EXPORT_MOST_ENTRIES 2e8

/* Refuses at once, without listing any orbits, a cell whose problem is sure to be too large. */
hc_status hc_export_assess(const hc_cell *cell, const hc_group *group, const hc_run *run,
                           hc_error *error);

/* CPLEX LP format: minimise the number of words, which is at most `most` unless that is 0. */
hc_status hc_export_lp(hc_model *model, size_t most, const hc_run *run, hc_text *text,
                       hc_error *error);

/* DIMACS CNF: satisfiable exactly if the model has a solution of at most `most` words. */
hc_status hc_export_cnf(hc_model *model, size_t most, const hc_run *run, hc_text *text,
                        hc_error *error);
