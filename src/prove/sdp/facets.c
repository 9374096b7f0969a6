/* With a codewords at distance R and b at distance R + 1 from a word that has none nearer,
 * b >= need(a). The facets of the lower hull of the points (a, need(a)) imply all else that a
 * linear inequality can say of that. */
#include "prove/sdp/facets.h"

static void list(hc_problem *problem, int64_t at_radius, int64_t beyond, int64_t beta) {
    int64_t divisor = at_radius;
    for (int64_t rest = beyond; rest != 0;) {
        int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    hc_inequality *inequality = &problem->inequalities[problem->inequality_count++];
    *inequality = (hc_inequality){.beta = beta / divisor};
    for (int i = 0; i < problem->R; i++)
        inequality->lambda[i] = inequality->beta;
    inequality->lambda[problem->R] = at_radius / divisor;
    inequality->lambda[problem->R + 1] = beyond / divisor;
}

void hc_list_sphere_covering(hc_problem *problem) {
    list(problem, 1, 0, 1);
}

/* From each corner, the next is the farthest point of the steepest descent. */
void hc_list_facets(hc_problem *problem) {
    for (int corner = 1; hc_problem_need(problem, corner) > 0;) {
        int64_t need = hc_problem_need(problem, corner), drop = 0, width = 1;
        for (int a = corner + 1; a <= problem->n + 1; a++) {
            int64_t lower = need - hc_problem_need(problem, a);
            if (lower * width >= drop * (a - corner)) {
                drop = lower;
                width = a - corner;
            }
        }
        if (problem->inequality_count < HC_MAX_INEQUALITIES)
            list(problem, drop, width, drop * corner + width * need);
        corner += (int)width;
    }
}

hc_status hc_prove_problem(const hc_cell *cell, bool plain, hc_problem *problem, hc_error *error) {
    HC_TRY(hc_problem_init(problem, hc_space_uniform(&cell->space), cell->space.n, cell->R, error));
    hc_list_sphere_covering(problem);
    if (!plain)
        hc_list_facets(problem);
    return HC_OK;
}
