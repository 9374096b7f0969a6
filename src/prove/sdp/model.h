/* The program as the solver sees it.
 *
 * The cap M enters the slacks as M times the moments of g = 1, which are linear in x. Column t
 * holds those moments at one fixed point, so a large t admits any x, and the cap is ruled out
 * exactly if the least t is positive. Without a cap, that column is left out of the solve. */
#pragma once

#include "prove/sdp/parts.h"
#include "solver/interior_point.h"

typedef enum hc_cone_kind { HC_CONE_VARIABLE, HC_CONE_ROW, HC_CONE_BLOCK } hc_cone_kind;

/* What a cone stands for. */
typedef struct hc_cone_origin {
    hc_cone_kind kind;
    int family;
    size_t index; /* of the variable, row or block in the program */
} hc_cone_origin;

typedef struct hc_sdp_model {
    const hc_program *program;
    hc_program_parts parts;
    int64_t cap;
    double block_weight; /* the rows are many and mostly slack, and would bend the central path */
    hc_conic conic;      /* the cap's cones are last */
    hc_cone_origin *origins; /* by cone */
    size_t cap_rows;         /* the last rows of A */
    hc_dd *slopes; /* for each of those, the derivative by M of p(0..n) and the constant */
} hc_sdp_model;

/* The program must outlive the model. Clear it in any case. */
hc_status hc_sdp_model_init(hc_sdp_model *model, const hc_program *program,
                            const hc_program_parts *parts, const hc_run *run, hc_error *error);
void hc_sdp_model_clear(hc_sdp_model *model);

/* Gives an initialised solver of the model its first iterate. */
void hc_sdp_model_start(hc_sdp_model *model, hc_solver *solver);

void hc_sdp_model_set_cap(hc_sdp_model *model, int64_t cap);

/* The derivative by the cap, at x, of one of the cap's rows. */
hc_dd hc_sdp_model_slope(const hc_sdp_model *model, size_t row, const hc_dd_tile *x);
