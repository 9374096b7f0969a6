/* Two transforms. The first counts the codewords that cover each word. The second counts, around
 * every word, the words that are covered once; around a codeword, those are its own. */
#include "inspect/inspect.h"

#include "base/memory.h"
#include "transform/transform.h"

typedef struct tally {
    const hc_code *code;
    uint8_t *once; /* by word */
    uint32_t *alone;
} tally;

static void mark_once(void *data, hc_word first, const uint32_t *counts, size_t length) {
    uint8_t *once = ((tally *)data)->once + first;
    for (size_t i = 0; i < length; i++)
        once[i] = counts[i] == 1;
}

static void read_at_codewords(void *data, hc_word first, const uint32_t *counts, size_t length) {
    const tally *into = data;
    const hc_code *code = into->code;
    for (size_t place = hc_words_rank(code->words, code->size, first);
         place < code->size && code->words[place] - first < length; place++)
        into->alone[place] = counts[code->words[place] - first];
}

static hc_status transform_whole(hc_transform *transform, const hc_plan *plan, int pass,
                                 const hc_run *run, hc_error *error) {
    enum { WORK_BETWEEN_REPORTS = 1 << 28 };
    uint64_t work = 0;
    for (bool finished = false; !finished;) {
        if (hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while counting what each word covers alone");
        hc_run_progress(run, "counting what each word covers alone: %.0f%%",
                        50 * (pass + HC_MIN((double)work / plan->work, 1)));
        HC_TRY(
            hc_transform_advance(transform, &work, work + WORK_BETWEEN_REPORTS, &finished, error));
    }
    return HC_OK;
}

static hc_status plan_within(const hc_cell *cell, hc_run *run, hc_plan *plan, hc_error *error) {
    HC_TRY(hc_run_require_memory(run, (double)cell->space.volume,
                                 "counting what each word covers alone", error));
    run->memory -= cell->space.volume;
    return hc_transform_plan(plan, cell, run->memory, error);
}

hc_status hc_inspect_alone_fits(const hc_cell *cell, const hc_run *run, hc_error *error) {
    hc_run rest = *run;
    hc_plan plan;
    return plan_within(cell, &rest, &plan, error);
}

hc_status hc_inspect_alone(const hc_code *code, int R, uint32_t *alone, const hc_run *run,
                           hc_error *error) {
    hc_run rest = *run;
    hc_plan plan;
    hc_transform *transform = NULL;
    HC_TRY(plan_within(&(hc_cell){code->space, R}, &rest, &plan, error));
    HC_TRY(hc_transform_open(&transform, &plan, &rest, NULL, error));
    tally into = {code, hc_allocate_raw(code->space.volume, 1), alone};
    hc_status status = HC_OK;
    if (!into.once)
        status = HC_FAIL_MEMORY(error);
    if (status == HC_OK) {
        hc_transform_begin(transform, (hc_word_set){.words = code->words, .size = code->size},
                           mark_once, &into);
        status = transform_whole(transform, &plan, 0, run, error);
    }
    if (status == HC_OK) {
        hc_transform_begin(transform, (hc_word_set){.bytes = into.once, .value = 1},
                           read_at_codewords, &into);
        status = transform_whole(transform, &plan, 1, run, error);
    }
    hc_transform_close(transform);
    free(into.once);
    return status;
}
