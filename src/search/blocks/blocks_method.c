/* The method `blocks`, for R near n: codes that fall apart into blocks of the alphabet (block.h).
 *
 * A searcher keeps a ranking of plans and divides its work in fixed shares between raising new
 * ones, varying them, and improving single blocks. An iteration is one such step. */
#include "base/memory.h"
#include "search/blocks/ranking.h"
#include "search/method.h"

#include <math.h>

typedef enum activity { DRAWING, RAISING, VARYING, IMPROVING, ACTIVITIES } activity;

static const double SHARES[ACTIVITIES] = {0.15, 0.25, 0.35, 0.25};

/* A newcomer that is larger than the best by a part `lag` of its size may go this many steps,
 * divided by (lag + LEAST_LAG)^2, without a gain. */
static const double IDLE_STEPS_TIMES_LAG = 1, LEAST_LAG = 0.12;

enum {
    HOPELESS_SECONDS = 20, /* of work without a plan, after which a cell is out of reach */
    THOROUGH_ODDS = 8,     /* one in so many of a newcomer's steps improves a block */
    WORK_PER_STEP = 2000,
    /* The method of choice needs blocks of this many symbols, and at most this many rows. */
    ROOMY_ALPHABET = 2,
    QUICK_ROWS = 600,
};

typedef struct searcher {
    const hc_task *task;
    hc_fitter fitter;
    hc_ranking ranking;
    hc_block_plan trial, newcomer;
    int idle_steps; /* since the newcomer last shrank */
    uint64_t spent[ACTIVITIES];
    size_t reported; /* the smallest size so far, or 0 */
} searcher;

static double memory_needed(double rows) {
    double plans = (HC_RANKING_PLANS + 2.0) * 4 * rows * sizeof(hc_row);
    return sizeof(searcher) + hc_tally_memory() + hc_library_memory() + plans +
           HC_BLOCK_MOST_POINTS * sizeof(uint32_t);
}

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    const hc_space *space = &task->cell.space;
    int n = space->n, t = n - task->cell.R, least = HC_MAX_ALPHABET, most = 0;
    if (n > HC_FAMILY_LENGTH)
        return HC_FAIL(error, HC_LIMIT, "the method blocks takes lengths up to %d",
                       HC_FAMILY_LENGTH);
    if (t < 2 || n < 2 * t - 1)
        return HC_FAIL(error, HC_LIMIT, "the method blocks needs (n - 1) / 2 <= R <= n - 2");
    for (int i = 0; i < n; i++) {
        least = HC_MIN(least, space->q[i]);
        most = HC_MAX(most, space->q[i]);
    }
    int count = HC_MIN((n - 1) / (t - 1), least);
    double symbols = (double)most / count, rows = pow(ceil(symbols), t);
    if (rows > HC_BLOCK_MOST_ROWS)
        return HC_FAIL(error, HC_LIMIT, "the method blocks takes blocks of up to %d words",
                       HC_BLOCK_MOST_ROWS);
    HC_TRY(
        hc_run_require_memory(&task->run, memory_needed(count * rows), "the method blocks", error));
    if (t == 2)
        *promise = most >= 5 ? 1 : 0.3;
    else if (t == 3)
        *promise = symbols < ROOMY_ALPHABET ? 0.15 : count > 2 && most >= 8 ? 1 : 0.4;
    else
        *promise = symbols < ROOMY_ALPHABET ? 0 : rows <= QUICK_ROWS ? 0.1 : 0.05;
    return HC_OK;
}

static void close_searcher(void *opened) {
    searcher *self = opened;
    if (!self)
        return;
    hc_fitter_clear(&self->fitter);
    hc_ranking_clear(&self->ranking);
    hc_block_plan_clear(&self->trial);
    hc_block_plan_clear(&self->newcomer);
    free(self);
}

static hc_status open_searcher(const hc_task *task, void **opened, hc_error *error) {
    searcher *self = hc_allocate(1, sizeof *self);
    int n = task->cell.space.n;
    if (!self || !hc_fitter_init(&self->fitter, n, n - task->cell.R, task->seed, &task->run)) {
        close_searcher(self);
        return HC_FAIL_MEMORY(error);
    }
    self->task = task;
    *opened = self;
    return HC_OK;
}

/* Appends to an array, which becomes NULL if anything fails. */
static void append(json_t **array, json_t *item) {
    if (json_array_append_new(*array, item) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

/* It fails on all sets of `rank` coordinates, and within the larger ones that are listed. */
static json_t *describe_block(const hc_block *block, const hc_workshop *shop) {
    json_t *symbols = json_array(), *fails = json_array();
    for (int i = 0; i < shop->n; i++)
        append(&symbols, json_integer(block->shape.at[i]));
    int rank = hc_family_rank(shop->n, &block->fails);
    hc_family_border largest;
    hc_family_largest(shop->n, &block->fails, &largest);
    for (int k = 0; k < largest.count; k++) {
        if (hc_set_size(largest.sets[k]) <= rank)
            continue;
        json_t *coordinates = json_array();
        for (unsigned set = largest.sets[k]; set; set &= set - 1)
            append(&coordinates, json_integer(hc_set_first(set)));
        append(&fails, coordinates);
    }
    return json_pack("{s:o, s:I, s:i, s:o}", "symbols", symbols, "size", (json_int_t)block->size,
                     "rank", rank, "fails", fails);
}

/* Each block takes the next symbols of every coordinate. */
static hc_status write_out(const searcher *self, const hc_block_plan *plan, hc_find *find,
                           hc_error *error) {
    const hc_space *space = &self->task->cell.space;
    hc_find_clear(find);
    hc_code_init(&find->code, space);
    hc_word offset = 0;
    for (int b = 0; b < plan->count; b++) {
        const hc_block *block = &plan->blocks[b];
        for (size_t r = 0; r < block->size; r++)
            HC_TRY(
                hc_code_add(&find->code, offset + hc_word_pack(space, block->rows[r].at), error));
        offset += hc_word_pack(space, block->shape.at);
    }
    hc_code_sort(&find->code);
    json_t *blocks = json_array();
    for (int b = 0; b < plan->count; b++)
        append(&blocks, describe_block(&plan->blocks[b], &self->fitter.shop));
    find->structure = json_pack("{s:o}", "blocks", blocks);
    return find->structure ? HC_OK : HC_FAIL_MEMORY(error);
}

static activity most_behind(const searcher *self) {
    activity behind = DRAWING;
    for (activity other = RAISING; other < ACTIVITIES && self->ranking.count; other++)
        if ((double)self->spent[other] * SHARES[behind] <
            (double)self->spent[behind] * SHARES[other])
            behind = other;
    return behind;
}

static void offer_trial(searcher *self) {
    if (!self->fitter.shop.out_of_memory)
        hc_ranking_offer(&self->ranking, &self->fitter.shop, &self->trial);
}

/* Changes a copy of the plan, in self->trial, and returns whether that covers. */
static bool change(searcher *self, const hc_block_plan *plan, bool thorough) {
    hc_block_plan_copy(&self->trial, &self->fitter.shop, plan);
    if (self->fitter.shop.out_of_memory)
        return false;
    return thorough ? hc_block_plan_improve(&self->trial, &self->fitter)
                    : hc_block_plan_vary(&self->trial, &self->fitter);
}

/* A new plan is far above what its division can give, so it descends alone for a while. It is
 * dropped the sooner, the further it is from the best. */
static void raise_newcomer(searcher *self) {
    hc_workshop *shop = &self->fitter.shop;
    size_t size = hc_block_plan_size(&self->newcomer), best = self->ranking.members[0].size;
    double lag = size ? 1 - (double)best / (double)size : 1;
    bool fresh = ++self->idle_steps * pow(lag + LEAST_LAG, 2) > IDLE_STEPS_TIMES_LAG || size == 0;
    if (fresh ? !hc_block_plan_draw(&self->trial, &self->fitter, &self->task->cell.space)
              : !change(self, &self->newcomer, hc_workshop_draw(shop, THOROUGH_ODDS) == 0))
        return;
    offer_trial(self);
    if (fresh || hc_block_plan_size(&self->trial) < size)
        self->idle_steps = 0;
    if (fresh || hc_block_plan_size(&self->trial) <= size)
        hc_block_plan_copy(&self->newcomer, shop, &self->trial);
}

static void step(searcher *self) {
    hc_workshop *shop = &self->fitter.shop;
    uint64_t before = shop->work;
    activity doing = most_behind(self);
    shop->work += WORK_PER_STEP;
    if (doing == DRAWING) {
        if (hc_block_plan_draw(&self->trial, &self->fitter, &self->task->cell.space))
            offer_trial(self);
    } else if (doing == RAISING) {
        raise_newcomer(self);
    } else {
        hc_ranking_member *parent = hc_ranking_neglected(&self->ranking);
        bool covers = change(self, parent->plan, doing == IMPROVING);
        parent->spent += (uint64_t)sqrt((double)(shop->work - before));
        if (covers)
            offer_trial(self);
    }
    self->spent[doing] += shop->work - before;
}

static hc_status advance(void *opened, hc_turn *turn, hc_error *error) {
    searcher *self = opened;
    hc_workshop *shop = &self->fitter.shop;
    const hc_ranking_member *best = &self->ranking.members[0];
    uint64_t before = shop->work;
    while (turn->work < turn->work_allowed && turn->iterations < turn->iterations_allowed &&
           !turn->exhausted && !hc_workshop_halted(shop)) {
        step(self);
        turn->iterations++;
        turn->work = shop->work - before;
        turn->exhausted = !best->plan && shop->work > HOPELESS_SECONDS * HC_WORK_PER_SECOND;
        if (best->plan && best->size <= self->task->target)
            break;
    }
    if (shop->out_of_memory)
        return HC_FAIL_MEMORY(error);
    if (!best->plan || best->size == self->reported)
        return HC_OK;
    self->reported = best->size;
    return write_out(self, best->plan, &turn->cover, error);
}

const hc_method hc_blocks_method = {
    .name = "blocks",
    .starts = true,
    .assess = assess,
    .open = open_searcher,
    .advance = advance,
    .close = close_searcher,
};
