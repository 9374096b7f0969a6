/* Where to cut the coordinates. Lists cost a step for each codeword and each prefix that it
 * reaches, and layers a pass over the space each, so few words or a small radius favour lists. */
#include "verify/dilation/parts.h"

#include <math.h>

/* In cycles. */
static const double FILTER_STEP = 3, SCATTER_STEP = 8, NODE_STEP = 25, PREFIX_STEP = 60,
                    CODEWORD_STEP = 40;
enum { NEAR_CACHE = 24 << 10, FAR_CACHE = 640 << 10, MOST_LAYER_BYTES = 32 << 20 };

/* Cycles to read or write one unit of a block, in an array of this size. */
static double unit_cost(double bytes) {
    return bytes <= NEAR_CACHE ? 1 : bytes <= FAR_CACHE ? 2 : 8;
}

/* ball[k][r] counts the words within r of a word on the first k coordinates. */
typedef double ball_table[HC_MAX_LENGTH + 1][HC_MAX_LENGTH + 1];

static void count_balls(const hc_space *space, int R, ball_table ball) {
    for (int r = 0; r <= R; r++)
        ball[0][r] = 1;
    for (int k = 0; k < space->n; k++)
        for (int r = 0; r <= R; r++)
            ball[k + 1][r] = ball[k][r] + (r > 0 ? (space->q[k] - 1) * ball[k][r - 1] : 0);
}

static void add_dense_cost(hc_dilation_plan *plan, double blocks) {
    double units = (double)plan->block_bytes * 8 / HC_BLOCK_UNIT_BITS;
    for (int j = 1; j <= plan->dense; j++) {
        double bytes = plan->layers[j] * (double)(plan->places[j] * plan->block_bytes);
        double passes = 3 * plan->layers[j] - 2;
        if (j > 1 || plan->dense == 1)
            plan->cost += blocks * (units * passes * unit_cost(bytes) +
                                    NODE_STEP / (double)plan->places[j - 1]);
        plan->worker_bytes += 1.5 * bytes + (double)plan->block_bytes;
    }
}

static void estimate(hc_dilation_plan *plan, const hc_code *code, int R, ball_table ball) {
    const hc_space *space = &code->space;
    double size = (double)code->size, blocks = (double)space->volume / (double)plan->bits;
    double units = (double)plan->block_bytes * 8 / HC_BLOCK_UNIT_BITS;
    double prefixes = blocks / (double)plan->places[plan->dense], groups = fmin(size, prefixes);
    double table = (HC_MIN(R, plan->inner) + 1) * (double)(plan->bits * plan->block_bytes);
    double top =
        plan->layers[plan->dense] * (double)(plan->places[plan->dense] * plan->block_bytes);
    plan->most_groups = (size_t)groups + 1;
    plan->shared_bytes = table + 4 * size + groups * (4 + plan->sparse);
    plan->worker_bytes = groups * (plan->sparse + 1) * (double)sizeof(hc_survivor);
    plan->cost = table / 8 * plan->inner + size * CODEWORD_STEP +
                 fmin(prefixes, size * ball[plan->sparse][R]) * PREFIX_STEP;
    for (int k = 0; k < plan->sparse; k++)
        plan->cost += groups * ball[k][R] * space->q[k] * FILTER_STEP;
    for (int t = 0; t <= plan->dense && t <= R; t++)
        plan->cost += size * ball[plan->sparse][R - t] *
                      (SCATTER_STEP + units * (unit_cost(table) + unit_cost(top)));
    add_dense_cost(plan, blocks);
}

/* False if the layers would be too large. */
static bool cut(hc_dilation_plan *plan, const hc_space *space, int R, int inner, int dense) {
    size_t bits = space->stride[space->n - inner] * space->q[space->n - inner];
    size_t units = (bits + HC_BLOCK_UNIT_BITS - 1) / HC_BLOCK_UNIT_BITS;
    *plan = (hc_dilation_plan){.sparse = space->n - inner - dense,
                               .dense = dense,
                               .inner = inner,
                               .bits = bits,
                               .block_bytes = units * HC_BLOCK_UNIT_BITS / 8,
                               .places = {1}};
    for (int j = 1; j <= dense; j++) {
        plan->places[j] = plan->places[j - 1] * space->q[space->n - inner - j];
        plan->layers[j] = HC_MIN(j, R + 1);
    }
    return bits <= 1U << HC_BLOCK_BITS_LOG &&
           (size_t)plan->layers[dense] * plan->places[dense] * plan->block_bytes <=
               MOST_LAYER_BYTES;
}

hc_dilation_plan hc_dilation_choose(const hc_code *code, int R, const hc_run *run) {
    const hc_space *space = &code->space;
    ball_table ball;
    count_balls(space, R, ball);
    hc_dilation_plan best = {0}, plan;
    double best_excess = INFINITY;
    for (int inner = 1; inner <= space->n && cut(&plan, space, R, inner, 0); inner++) {
        int most_dense = HC_MIN(space->n - inner, HC_MAX_DENSE);
        for (int dense = 0; dense <= most_dense && cut(&plan, space, R, inner, dense); dense++) {
            estimate(&plan, code, R, ball);
            double bytes = plan.shared_bytes + plan.worker_bytes * run->threads;
            double excess = fmax(0, bytes - (double)run->memory);
            if (excess < best_excess || (excess == best_excess && plan.cost < best.cost)) {
                best = plan;
                best_excess = excess;
            }
        }
    }
    return best;
}

double hc_dilation_cost(const hc_code *code, int R, const hc_run *run) {
    return R >= code->space.n ? 0 : hc_dilation_choose(code, R, run).cost;
}
