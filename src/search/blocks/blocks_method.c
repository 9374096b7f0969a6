/* The method `blocks`, for R near n: codes that fall apart into blocks of the alphabet (block.h).
 *
 * A searcher keeps an archive of partitions and divides its work in fixed shares between raising
 * new ones, varying them, and improving single blocks. An iteration is one such step. */
#include "base/memory.h"
#include "base/real.h"
#include "search/blocks/partition.h"
#include "search/common/archive.h"
#include "search/common/scheduler.h"
#include "search/method.h"

#include <math.h>
#include <string.h>

typedef enum activity { DRAWING, RAISING, VARYING, IMPROVING, ACTIVITIES } activity;

enum {
    PARTITIONS = 48,
    REMEMBERED_STEPS = 1024, /* spending fades, or newcomers would starve the rest */
    WORK_PER_OFFER = 800,
    HOPELESS_SECONDS = 20, /* of work without a partition, after which a cell is out of reach */
    THOROUGH_ODDS = 8,     /* one in so many of a newcomer's steps improves a block */
    WORK_PER_STEP = 2000,
    /* The method of choice needs blocks of this many symbols, and at most this many rows. */
    ROOMY_ALPHABET = 2,
    QUICK_ROWS = 600,
};

typedef struct searcher {
    const hc_task *task;
    hc_block_solver solver;
    hc_archive archive;
    hc_partition kept[PARTITIONS], trial, newcomer;
    int idle_steps; /* since the newcomer last shrank */
    hc_share shares[ACTIVITIES];
    size_t reported; /* the smallest size so far, or 0 */
} searcher;

static double memory_needed(double rows) {
    double partitions = (PARTITIONS + 2.0) * 4 * rows * sizeof(hc_row);
    return sizeof(searcher) + hc_face_counts_memory() + hc_block_cache_memory() + partitions +
           HC_BLOCK_MOST_POINTS * sizeof(uint32_t);
}

static hc_status assess(const hc_task *task, double *promise, hc_error *error) {
    const hc_space *space = &task->cell.space;
    int n = space->n, t = n - task->cell.R, least = HC_MAX_ALPHABET, most = 0;
    if (n > HC_BLOCK_LENGTH)
        return HC_FAIL(error, HC_LIMIT, "the method blocks takes lengths up to %d",
                       HC_BLOCK_LENGTH);
    if (t < 2 || n < 2 * t - 1)
        return HC_FAIL(error, HC_LIMIT, "the method blocks needs (n - 1) / 2 <= R <= n - 2");
    for (int i = 0; i < n; i++) {
        least = HC_MIN(least, space->q[i]);
        most = HC_MAX(most, space->q[i]);
    }
    int count = HC_MIN((n - 1) / (t - 1), least);
    double symbols = (double)most / count, rows = (double)hc_size_power((int)ceil(symbols), t);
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
    hc_block_solver_clear(&self->solver);
    for (int slot = 0; slot < PARTITIONS; slot++)
        hc_partition_clear(&self->kept[slot]);
    hc_partition_clear(&self->trial);
    hc_partition_clear(&self->newcomer);
    free(self);
}

static hc_status open_searcher(const hc_task *task, void **opened, hc_error *error) {
    searcher *self = hc_allocate(1, sizeof *self);
    int n = task->cell.space.n;
    if (!self ||
        !hc_block_solver_init(&self->solver, n, n - task->cell.R, task->seed, &task->run)) {
        close_searcher(self);
        return HC_FAIL_MEMORY(error);
    }
    self->task = task;
    self->archive = (hc_archive){.capacity = PARTITIONS,
                                 .most_in_niche = task->run.tuning->blocks_per_division,
                                 .drifts = true};
    *opened = self;
    return HC_OK;
}

/* It fails on all sets of `rank` coordinates, and within the larger ones that are listed. */
static bool outline(hc_block_outline *out, const hc_block *block, int n) {
    hc_antichain largest;
    hc_downset_largest(n, &block->fails, &largest);
    *out = (hc_block_outline){.size = block->size,
                              .rank = hc_downset_rank(n, &block->fails),
                              .fails = calloc((size_t)largest.count + 1, sizeof(uint16_t))};
    memcpy(out->symbols, block->shape.at, (size_t)n);
    for (int k = 0; out->fails && k < largest.count; k++)
        if (hc_set_size(largest.sets[k]) > out->rank)
            out->fails[out->fail_count++] = largest.sets[k];
    return out->fails != NULL;
}

/* Each block takes the next symbols of every coordinate. */
static hc_status write_out(const hc_partition *partition, const hc_space *space, hc_code *code,
                           hc_error *error) {
    hc_code_init(code, space);
    hc_word offset = 0;
    for (const hc_block *block = partition->blocks; block < partition->blocks + partition->count;
         block++) {
        for (size_t r = 0; r < block->size; r++)
            HC_TRY(hc_code_add(code, offset + hc_word_pack(space, block->rows[r].at), error));
        offset += hc_word_pack(space, block->shape.at);
    }
    hc_code_sort(code);
    hc_structure *structure = hc_code_structure(code);
    if (!structure || !(structure->blocks = calloc(HC_BLOCK_LENGTH, sizeof *structure->blocks)))
        return HC_FAIL_MEMORY(error);
    for (int b = 0; b < partition->count; b++)
        if (!outline(&structure->blocks[structure->block_count++], &partition->blocks[b], space->n))
            return HC_FAIL_MEMORY(error);
    return HC_OK;
}

/* The archive keeps a few partitions for each way of dividing the alphabet, and one for each list
 * of block sizes. Of two of one size, the one with fewer blocks has more left to gain. */
static void offer_trial(searcher *self) {
    hc_block_context *context = &self->solver.context;
    const hc_partition *trial = &self->trial;
    hc_elite offer = {.score = (double)hc_partition_size(trial) + trial->count / 16.0};
    bool uneven = false;
    for (const hc_block *block = trial->blocks; block < trial->blocks + trial->count; block++) {
        int symbols = context->n / 2;
        for (int i = 0; i < context->n; i++) {
            symbols += block->shape.at[i];
            uneven |= block->shape.at[i] != block->shape.at[0];
        }
        uint64_t mean = hc_mix((uint64_t)(symbols / context->n));
        offer.niche += mean;
        offer.key += hc_mix(mean + block->size);
    }
    offer.niche += uneven;
    offer.key += uneven;
    context->work += WORK_PER_OFFER;
    int slot = context->out_of_memory ? -1 : hc_archive_offer(&self->archive, offer);
    if (slot >= 0)
        hc_partition_copy(&self->kept[slot], context, trial);
}

/* SIZE_MAX while there is no partition. */
static size_t smallest(const searcher *self) {
    return self->archive.count > 0 ? (size_t)hc_archive_best(&self->archive) : SIZE_MAX;
}

/* Changes a copy of the partition, in self->trial, and returns whether that covers. */
static bool change(searcher *self, const hc_partition *partition, bool thorough) {
    hc_partition_copy(&self->trial, &self->solver.context, partition);
    if (self->solver.context.out_of_memory)
        return false;
    return thorough ? hc_partition_improve(&self->trial, &self->solver)
                    : hc_partition_vary(&self->trial, &self->solver);
}

/* A new partition is far above what its division can give, so it descends alone for a while. It is
 * dropped the sooner, the further it is from the best. */
static void raise_newcomer(searcher *self) {
    hc_block_context *context = &self->solver.context;
    size_t size = hc_partition_size(&self->newcomer), best = smallest(self);
    double lag = size ? 1 - (double)best / (double)size : 1;
    bool fresh = ++self->idle_steps * (lag + self->task->run.tuning->blocks_least_lag) *
                         (lag + self->task->run.tuning->blocks_least_lag) >
                     self->task->run.tuning->blocks_idle_steps ||
                 size == 0;
    if (fresh ? !hc_partition_draw(&self->trial, &self->solver, &self->task->cell.space)
              : !change(self, &self->newcomer, hc_context_draw(context, THOROUGH_ODDS) == 0))
        return;
    offer_trial(self);
    if (fresh || hc_partition_size(&self->trial) < size)
        self->idle_steps = 0;
    if (fresh || hc_partition_size(&self->trial) <= size)
        hc_partition_copy(&self->newcomer, context, &self->trial);
}

static void step(searcher *self) {
    hc_block_context *context = &self->solver.context;
    uint64_t before = context->work;
    const hc_tuning *tuning = self->task->run.tuning;
    const double weights[ACTIVITIES] = {tuning->blocks_drawing, tuning->blocks_raising,
                                        tuning->blocks_varying, tuning->blocks_improving};
    for (int i = 0; i < (self->archive.count > 0 ? ACTIVITIES : 1); i++)
        self->shares[i].weight = weights[i];
    int doing = hc_schedule_next(self->shares, ACTIVITIES);
    context->work += WORK_PER_STEP;
    if (doing == DRAWING) {
        if (hc_partition_draw(&self->trial, &self->solver, &self->task->cell.space))
            offer_trial(self);
    } else if (doing == RAISING) {
        raise_newcomer(self);
    } else {
        for (int rank = 0; rank < self->archive.count; rank++)
            self->archive.members[rank].spent[0] *= 1 - 1.0 / REMEMBERED_STEPS;
        hc_elite *parent = hc_archive_pick(&self->archive, 0, 1);
        bool covers = change(self, &self->kept[parent->slot], doing == IMPROVING);
        parent->spent[0] += sqrt((double)(context->work - before));
        if (covers)
            offer_trial(self);
    }
    hc_schedule_charge(&self->shares[doing], context->work - before);
}

static hc_status advance(void *opened, hc_turn *turn, hc_error *error) {
    searcher *self = opened;
    hc_block_context *context = &self->solver.context;

    uint64_t before = context->work;
    while (turn->work < turn->work_allowed && turn->iterations < turn->iterations_allowed &&
           !turn->exhausted && !hc_context_halted(context)) {
        step(self);
        turn->iterations++;
        turn->work = context->work - before;
        turn->exhausted =
            self->archive.count == 0 && context->work > HOPELESS_SECONDS * HC_WORK_PER_SECOND;
        if (smallest(self) <= self->task->target)
            break;
    }
    if (context->out_of_memory)
        return HC_FAIL_MEMORY(error);
    if (self->archive.count == 0 || smallest(self) == self->reported)
        return HC_OK;
    self->reported = smallest(self);
    return write_out(&self->kept[self->archive.members[0].slot], &self->task->cell.space,
                     &turn->cover, error);
}

const hc_method hc_blocks_method = {
    .name = "blocks",
    .starts = true,
    .assess = assess,
    .open = open_searcher,
    .advance = advance,
    .close = close_searcher,
};
