#include "search/focused/searcher.h"

#include "base/memory.h"
#include "base/real.h"

#include <math.h>
#include <string.h>

enum { SNAPSHOTS = 2, FIRST_CAPACITY = 64 };

static double bytes_for(const hc_space *space, hc_focused_mode mode, double codewords) {
    size_t each = hc_counted_bytes_per_codeword(space) + SNAPSHOTS * sizeof(hc_fields);
    return hc_counted_bytes(space, mode == HC_FOCUSED_TAGGED) + codewords * (double)each;
}

double hc_focused_bytes(const hc_task *task, hc_focused_mode mode) {
    const hc_space *space = &task->cell.space;
    double ball = (double)hc_space_ball(space, task->cell.R);
    double size = (double)space->volume / ball * (1 + hc_log(ball)); /* the greedy bound */
    if (task->target)
        size = fmin(size, (double)task->target);
    if (task->start)
        size = fmax((double)task->start->size, task->target ? size : 0);
    return bytes_for(space, mode, size);
}

static hc_status take(hc_snapshot *snapshot, const hc_fields *words, size_t size,
                      uint64_t uncovered, hc_error *error) {
    if (!hc_reserve(&snapshot->words, &snapshot->capacity, size + 1, sizeof *words))
        return HC_FAIL_MEMORY(error);
    if (size > 0)
        memcpy(snapshot->words, words, size * sizeof *words);
    snapshot->size = size;
    snapshot->uncovered = uncovered;
    return HC_OK;
}

hc_status hc_focused_export(const hc_focused *searcher, const hc_snapshot *snapshot, hc_code *code,
                            hc_error *error) {
    code->size = 0;
    for (size_t i = 0; i < snapshot->size; i++)
        HC_TRY(hc_code_add(code, hc_fields_to_word(&searcher->coverage.layout, snapshot->words[i]),
                           error));
    hc_code_sort(code);
    return HC_OK;
}

static void enter(hc_focused *searcher, hc_phase phase) {
    searcher->phase = phase;
    searcher->cursor = 0;
}

static hc_status make_room(hc_focused *searcher, size_t size, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    if (size < coverage->capacity)
        return HC_OK;
    double bytes = bytes_for(&coverage->layout.space, searcher->mode, (double)size);
    HC_TRY(hc_run_require_memory(&searcher->task.run, bytes, "the focused search", error));
    return hc_counted_reserve(coverage, size + size / 8 + FIRST_CAPACITY) ? HC_OK
                                                                          : HC_FAIL_MEMORY(error);
}

/* Leaves room for `size` codewords, which the caller fills in. With none, new ones are chosen. */
static hc_status start(hc_focused *searcher, size_t size, hc_error *error) {
    HC_TRY(make_room(searcher, size, error));
    searcher->coverage.size = size;
    searcher->coverage.keeping = HC_KEEP_COUNTS;
    if (size == 0)
        hc_spread_init(&searcher->spread, &searcher->task.cell, searcher->goal);
    hc_schedule_forget_record(&searcher->schedule);
    enter(searcher, size ? HC_PHASE_ZERO : HC_PHASE_SPREAD);
    return HC_OK;
}

static hc_status start_from_code(hc_focused *searcher, const hc_code *code, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    HC_TRY(start(searcher, code->size, error));
    for (size_t i = 0; i < code->size; i++)
        coverage->words[i] = hc_fields_from_word(&coverage->layout, code->words[i]);
    return HC_OK;
}

/* Goes back to the best code so far, or for a small one every other time to nothing. */
static hc_status restart(hc_focused *searcher, hc_error *error) {
    const hc_snapshot *best = searcher->cover.size ? &searcher->cover : &searcher->nearest;
    if (searcher->goal <= (size_t)searcher->task.run.tuning->focused_fresh_size &&
        !searcher->task.start && searcher->schedule.restarts % 2)
        return start(searcher, 0, error);
    HC_TRY(start(searcher, best->size, error));
    memcpy(searcher->coverage.words, best->words, best->size * sizeof(hc_fields));
    return HC_OK;
}

hc_status hc_focused_init(hc_focused *searcher, const hc_task *task, hc_focused_mode mode,
                          hc_error *error) {
    *searcher = (hc_focused){.task = *task,
                             .mode = mode,
                             .goal = task->target ? task->target : SIZE_MAX,
                             .nearest.uncovered = UINT64_MAX};
    if (!hc_counted_init(&searcher->coverage, &task->cell, mode == HC_FOCUSED_TAGGED,
                         &searcher->task.run))
        return HC_FAIL_MEMORY(error);
    hc_walk_init(&searcher->walk, task->seed);
    hc_schedule_init(&searcher->schedule, &searcher->coverage);
    return task->start ? start_from_code(searcher, task->start, error) : start(searcher, 0, error);
}

void hc_focused_clear(hc_focused *searcher) {
    hc_load_clear(&searcher->load);
    hc_counted_clear(&searcher->coverage);
    free(searcher->cover.words);
    free(searcher->nearest.words);
}

static hc_status keep_cover(hc_focused *searcher, bool is_new, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    coverage->scanned += coverage->size;
    searcher->cover_is_new = is_new;
    searcher->goal = coverage->size - 1;
    hc_schedule_forget_record(&searcher->schedule);
    return take(&searcher->cover, coverage->words, coverage->size, 0, error);
}

hc_status hc_focused_adopt(hc_focused *searcher, const hc_code *cover, hc_error *error) {
    if (cover->size > searcher->goal || cover->size == 0)
        return HC_OK;
    HC_TRY(start_from_code(searcher, cover, error));
    return keep_cover(searcher, false, error);
}

static hc_status add(hc_focused *searcher, hc_fields word, hc_error *error) {
    HC_TRY(make_room(searcher, searcher->coverage.size + 1, error));
    hc_counted_add(&searcher->coverage, word);
    return HC_OK;
}

static hc_status walk_on(hc_focused *searcher, hc_error *error) {
    switch (hc_schedule_advise(&searcher->schedule, &searcher->coverage)) {
    case HC_ADVICE_STEP:
        hc_walk_step(&searcher->walk, &searcher->coverage, hc_schedule_style(&searcher->schedule));
        break;
    case HC_ADVICE_KICK:
        hc_walk_kick(&searcher->walk, &searcher->coverage);
        break;
    case HC_ADVICE_FORGET_WEIGHTS:
        enter(searcher, HC_PHASE_RESCAN);
        break;
    case HC_ADVICE_RESTART:
        return restart(searcher, error);
    }
    return HC_OK;
}

static hc_status search(hc_focused *searcher, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    size_t size = coverage->size;
    if (coverage->uncovered == 0 && (size < searcher->cover.size || searcher->cover.size == 0))
        return keep_cover(searcher, true, error);
    if (size > searcher->goal) {
        hc_counted_remove(coverage, hc_walk_least_useful(&searcher->walk, coverage));
        return HC_OK;
    }
    if (size <= searcher->task.target && coverage->uncovered < searcher->nearest.uncovered)
        return take(&searcher->nearest, coverage->words, size, coverage->uncovered, error);
    if (!coverage->listed && coverage->uncovered <= coverage->hole_capacity / 2) {
        enter(searcher, HC_PHASE_RESCAN);
        return HC_OK;
    }
    if (size < searcher->goal)
        return add(searcher, hc_walk_pick_hole(&searcher->walk, coverage), error);
    return walk_on(searcher, error);
}

static hc_status spread(hc_focused *searcher, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    HC_TRY(make_room(searcher, coverage->size + 1, error));
    hc_fields word = hc_spread_next(&searcher->spread, coverage, &searcher->walk.random);
    coverage->words[coverage->size++] = word;
    return HC_OK;
}

static hc_status load(hc_focused *searcher, bool *finished, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    if (searcher->cursor++ == 0) {
        double used = bytes_for(&coverage->layout.space, searcher->mode, (double)coverage->size);
        double spare = fmin((double)searcher->task.run.memory - used, (double)INT64_MAX);
        HC_TRY(hc_load_begin(&searcher->load, coverage, (uint64_t)fmax(spare, 0), error));
    }
    return hc_load_advance(&searcher->load, finished, error);
}

hc_status hc_focused_tick(hc_focused *searcher, hc_error *error) {
    hc_counted_code *coverage = &searcher->coverage;
    hc_keeping keeping = searcher->mode == HC_FOCUSED_PLAIN ? HC_KEEP_HOLES : HC_KEEP_LOSSES;
    hc_fields hole;
    bool finished = true;
    if (coverage->sweeper.torn && searcher->phase > HC_PHASE_ZERO)
        enter(searcher, HC_PHASE_ZERO);
    switch (searcher->phase) {
    case HC_PHASE_SPREAD:
        if (coverage->size < searcher->spread.size)
            return spread(searcher, error);
        break;
    case HC_PHASE_ZERO:
        finished = hc_counted_zero(coverage, &searcher->cursor);
        break;
    case HC_PHASE_LOAD:
        HC_TRY(load(searcher, &finished, error));
        break;
    case HC_PHASE_SEED:
        if (coverage->size < searcher->goal && hc_walk_probe(&searcher->walk, coverage, &hole))
            return add(searcher, hole, error);
        break;
    case HC_PHASE_RESCAN:
        finished = hc_counted_rescan(coverage, keeping, &searcher->cursor);
        break;
    case HC_PHASE_SEARCH:
        return search(searcher, error);
    }
    if (finished)
        enter(searcher, searcher->phase + 1);
    return HC_OK;
}
