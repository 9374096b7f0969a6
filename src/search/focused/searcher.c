#include "search/focused/searcher.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { ZERO_STRETCH = 1 << 22, CENSUS_ROWS = 1 << 10, SNAPSHOTS = 3, FIRST_CAPACITY = 64 };

static double bytes_for(const hc_space *space, hc_focused_mode mode, double codewords) {
    size_t each = hc_coverage_bytes_per_codeword(space) + SNAPSHOTS * sizeof(hc_fields);
    return hc_coverage_bytes(space, mode == HC_FOCUSED_TAGGED) + codewords * (double)each;
}

double hc_focused_bytes(const hc_task *task, hc_focused_mode mode) {
    const hc_space *space = &task->cell.space;
    double ball = (double)hc_space_ball(space, task->cell.R);
    double size = (double)space->volume / ball * (1 + log(ball)); /* the greedy bound */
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

static hc_status import(const hc_focused *searcher, const hc_code *code, hc_snapshot *snapshot,
                        hc_error *error) {
    HC_TRY(take(snapshot, code->words, code->size, 0, error));
    for (size_t i = 0; i < code->size; i++)
        snapshot->words[i] = hc_fields_from_word(&searcher->coverage.layout, code->words[i]);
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
    searcher->fewest = UINT64_MAX;
}

static hc_status start_from(hc_focused *searcher, const hc_fields *words, size_t size,
                            hc_error *error) {
    enter(searcher, HC_PHASE_ZERO);
    return take(&searcher->load, words, size, 0, error);
}

hc_status hc_focused_init(hc_focused *searcher, const hc_task *task, hc_focused_mode mode,
                          hc_error *error) {
    *searcher = (hc_focused){.task = *task,
                             .mode = mode,
                             .goal = task->target ? task->target : SIZE_MAX,
                             .nearest.uncovered = UINT64_MAX};
    hc_walk_init(&searcher->walk, task->seed);
    enter(searcher, HC_PHASE_ZERO);
    if (!hc_coverage_init(&searcher->coverage, &task->cell, mode == HC_FOCUSED_TAGGED,
                          &searcher->task.run))
        return HC_FAIL_MEMORY(error);
    return task->start ? import(searcher, task->start, &searcher->load, error) : HC_OK;
}

void hc_focused_clear(hc_focused *searcher) {
    hc_coverage_clear(&searcher->coverage);
    free(searcher->load.words);
    free(searcher->cover.words);
    free(searcher->nearest.words);
}

hc_status hc_focused_adopt(hc_focused *searcher, const hc_code *cover, hc_error *error) {
    if (cover->size > searcher->goal || cover->size == 0)
        return HC_OK;
    HC_TRY(import(searcher, cover, &searcher->cover, error));
    searcher->cover_is_new = false;
    searcher->goal = cover->size - 1;
    return start_from(searcher, searcher->cover.words, cover->size, error);
}

static hc_status add(hc_focused *searcher, hc_fields word, hc_error *error) {
    hc_coverage *coverage = &searcher->coverage;
    if (coverage->size == coverage->capacity) {
        size_t size = HC_MAX(coverage->size + 1, searcher->load.size);
        HC_TRY(hc_run_require_memory(
            &searcher->task.run, bytes_for(&coverage->layout.space, searcher->mode, (double)size),
            "the focused search", error));
        if (!hc_coverage_reserve(coverage, size + size / 8 + FIRST_CAPACITY))
            return HC_FAIL_MEMORY(error);
    }
    hc_coverage_add(coverage, word);
    return HC_OK;
}

static hc_status search(hc_focused *searcher, hc_error *error) {
    hc_coverage *coverage = &searcher->coverage;
    hc_walk *walk = &searcher->walk;
    size_t size = coverage->size, target = searcher->task.target;
    if (coverage->uncovered == 0 && (size < searcher->cover.size || searcher->cover.size == 0)) {
        searcher->cover_is_new = true;
        searcher->goal = size - 1;
        searcher->fewest = UINT64_MAX;
        return take(&searcher->cover, coverage->words, size, 0, error);
    }
    if (size > searcher->goal) {
        hc_coverage_remove(coverage, hc_walk_least_useful(walk, coverage));
        return HC_OK;
    }
    if (size < searcher->goal)
        return add(searcher, hc_walk_pick_hole(walk, coverage), error);
    if (size <= target && coverage->uncovered < searcher->nearest.uncovered)
        return take(&searcher->nearest, coverage->words, size, coverage->uncovered, error);
    if (!coverage->listed && coverage->uncovered <= coverage->hole_capacity / 2) {
        enter(searcher, HC_PHASE_CENSUS);
        return HC_OK;
    }
    if (coverage->uncovered < searcher->fewest) {
        searcher->fewest = coverage->uncovered;
        searcher->progress_at = walk->steps;
    }
    hc_walk_step(walk, coverage);
    return HC_OK;
}

/* Runs the next stretch of a phase that goes over the whole space. */
static void pass_over_space(hc_focused *searcher) {
    hc_coverage *coverage = &searcher->coverage;
    bool zero = searcher->phase == HC_PHASE_ZERO;
    uint64_t volume = coverage->layout.space.volume, first = searcher->cursor;
    uint64_t stretch = zero ? ZERO_STRETCH : CENSUS_ROWS * (uint64_t)coverage->sweeper.width;
    searcher->cursor = HC_MIN(first + stretch, volume);
    if (zero) {
        hc_coverage_zero(coverage, first, searcher->cursor);
        searcher->zeroed += searcher->cursor - first;
    } else {
        hc_coverage_census(coverage,
                           searcher->mode == HC_FOCUSED_PLAIN ? HC_KEEP_HOLES : HC_KEEP_LOSSES,
                           first, searcher->cursor);
    }
    if (searcher->cursor == volume)
        enter(searcher, zero ? HC_PHASE_LOAD : HC_PHASE_SEARCH);
}

hc_status hc_focused_tick(hc_focused *searcher, hc_error *error) {
    hc_coverage *coverage = &searcher->coverage;
    hc_fields hole;
    if (coverage->sweeper.torn && searcher->phase != HC_PHASE_ZERO) {
        if (searcher->phase != HC_PHASE_LOAD)
            return start_from(searcher, coverage->words, coverage->size, error);
        enter(searcher, HC_PHASE_ZERO);
    }
    switch (searcher->phase) {
    case HC_PHASE_SEARCH:
        return search(searcher, error);
    case HC_PHASE_LOAD:
        if (searcher->cursor < searcher->load.size)
            return add(searcher, searcher->load.words[searcher->cursor++], error);
        enter(searcher, HC_PHASE_SEED);
        return HC_OK;
    case HC_PHASE_SEED:
        if (coverage->size < searcher->goal && hc_walk_probe(&searcher->walk, coverage, &hole))
            return add(searcher, hole, error);
        enter(searcher, HC_PHASE_CENSUS);
        return HC_OK;
    default:
        pass_over_space(searcher);
        return HC_OK;
    }
}

uint64_t hc_focused_work(const hc_focused *searcher) {
    const hc_sweeper *sweeper = &searcher->coverage.sweeper;
    return searcher->walk.steps * 200 + searcher->walk.candidates * 50 + sweeper->strokes * 20 +
           sweeper->rows * (sweeper->prefetch ? 8 : 3) + sweeper->reported * 25 +
           searcher->coverage.scanned / 2 + searcher->zeroed / 4;
}
