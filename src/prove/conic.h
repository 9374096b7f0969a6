/* The program as the solver sees it: a list of cones, and a matrix A that takes the vector
 * (x, t, 1) to their packed slacks.
 *
 * The cap M enters the slacks as M times the moments of g = 1, which are linear in x. Column t
 * holds those moments at one fixed point, so a large t admits any x, and the cap is ruled out
 * exactly if the least t is positive. Without a cap, that column is left out of the solve. */
#ifndef HC_PROVE_CONIC_H
#define HC_PROVE_CONIC_H

#include "prove/matrix.h"
#include "prove/parts.h"

typedef enum hc_cone_kind { HC_CONE_VARIABLE, HC_CONE_ROW, HC_CONE_BLOCK } hc_cone_kind;

typedef struct hc_cone {
    hc_cone_kind kind;
    int family, order;
    size_t index;  /* of the variable, row or block in the program */
    size_t first;  /* its first row of A */
    double weight; /* of its barrier */
} hc_cone;

typedef struct hc_conic {
    const hc_program *program;
    hc_program_parts parts;
    int64_t cap;
    size_t variables; /* also the index of t; that of the constant is one more */
    hc_cone *cones;   /* x >= 0 first, the cap's last */
    size_t cone_count;
    size_t degree; /* the sum of the orders */
    double weight; /* the same, weighted */
    hc_tall A;
    bool *touches;   /* by tile, then by cone: whether A may be nonzero there */
    size_t cap_rows; /* the last rows of A */
    hc_dd *slopes;   /* for each of those, the derivative by M of p(0..n) and the constant */
} hc_conic;

/* The program must outlive the model. Clear it in any case. */
hc_status hc_conic_init(hc_conic *model, const hc_program *program, const hc_program_parts *parts,
                        const hc_run *run, hc_error *error);
void hc_conic_clear(hc_conic *model);

/* The memory that it takes to solve a model of this size. */
double hc_conic_bytes(double rows, double variables);

void hc_conic_set_cap(hc_conic *model, int64_t cap);

/* The derivative by the cap, at x, of one of the cap's rows. */
hc_dd hc_conic_slope(const hc_conic *model, size_t row, const hc_dd_tile *x);

#endif
