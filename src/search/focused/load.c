#include "search/focused/load.h"

#include "base/memory.h"

enum {
    STRETCH_WORK = 1000000,
    BALL_WORD_WORK = 3, /* to mark one word of a ball */
    TAG_BITS = 8
};

/* Bytes for each word of the space that the transform may borrow: without tags, and with. */
static const double LOAD_BYTES_PER_WORD[] = {0.25, 1.5};

static void take_counts(void *data, hc_word first, const uint32_t *counts, size_t length) {
    const hc_load *load = data;
    hc_tallies tallies = load->coverage->sweeper.tallies;
    uint16_t *tagged = hc_tally_address(tallies, first);
    uint8_t *lean = hc_tally_address(tallies, first);
    uint32_t all = 0;
    if (load->done > 0)
        for (size_t i = 0; i < length; i++)
            tagged[i] = (uint16_t)(tagged[i] + (counts[i] << TAG_BITS));
    else if (tallies.tagged)
        for (size_t i = 0; i < length; all |= counts[i++])
            tagged[i] = (uint16_t)counts[i];
    else
        for (size_t i = 0; i < length; all |= counts[i++])
            lean[i] = (uint8_t)counts[i];
    load->coverage->wrapped |= all > UINT8_MAX;
}

static int compare_words(const void *left, const void *right) {
    hc_word a = *(const hc_word *)left, b = *(const hc_word *)right;
    return (a > b) - (a < b);
}

/* Sorts the codewords with their tags below them, and repeats them in place from the back. */
static void begin_transform(hc_load *load) {
    const hc_counted_code *coverage = load->coverage;
    size_t count = 0, size = 0;
    for (size_t place = 0; place < coverage->size; place++) {
        uint8_t copies = load->done > 0 ? (uint8_t)place : 1;
        if (copies > 0)
            load->set[count++] =
                hc_fields_to_word(&coverage->layout, coverage->words[place]) << TAG_BITS | copies;
        size += copies;
    }
    qsort(load->set, count, sizeof(hc_word), compare_words);
    for (size_t end = size; count > 0;) {
        hc_word marked = load->set[--count];
        for (uint8_t copies = (uint8_t)marked; copies > 0; copies--)
            load->set[--end] = marked >> TAG_BITS;
    }
    hc_transform_begin(load->transform, (hc_word_set){.words = load->set, .size = size},
                       take_counts, load);
}

hc_status hc_load_begin(hc_load *load, hc_counted_code *coverage, uint64_t memory,
                        hc_error *error) {
    hc_load_clear(load);
    *load = (hc_load){.coverage = coverage, .work = load->work};
    hc_cell cell = {coverage->layout.space, coverage->R};
    bool tagged = coverage->sweeper.tallies.tagged;
    size_t copies = coverage->size * (tagged ? UINT8_MAX / 2 + 1 : 1);
    double by_balls = (double)coverage->size * (double)coverage->ball;
    memory = HC_MIN(memory, (uint64_t)((double)cell.space.volume * LOAD_BYTES_PER_WORD[tagged]));
    hc_run run = *coverage->sweeper.run;
    run.threads = 1;
    run.memory = memory - HC_MIN(memory, copies * sizeof(hc_word));
    hc_plan plan;
    hc_error no_plan;
    if (hc_transform_plan(&plan, &cell, run.memory, &no_plan) != HC_OK ||
        plan.work * (1 + tagged) >= by_balls * BALL_WORD_WORK)
        return HC_OK;
    load->set = hc_allocate_raw(copies, sizeof(hc_word));
    if (!load->set)
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_transform_open(&load->transform, &plan, &run, NULL, error));
    begin_transform(load);
    return HC_OK;
}

hc_status hc_load_advance(hc_load *load, bool *finished, hc_error *error) {
    hc_counted_code *coverage = load->coverage;
    if (!load->transform) {
        if (load->done < coverage->size)
            hc_counted_mark(coverage, load->done++);
        *finished = load->done == coverage->size;
        return HC_OK;
    }
    bool transformed;
    HC_TRY(hc_transform_advance(load->transform, &load->work, load->work + STRETCH_WORK,
                                &transformed, error));
    load->done += transformed;
    *finished = load->done > (size_t)coverage->sweeper.tallies.tagged;
    if (*finished)
        hc_load_clear(load);
    else if (transformed)
        begin_transform(load);
    return HC_OK;
}

void hc_load_clear(hc_load *load) {
    hc_transform_close(load->transform);
    free(load->set);
    load->transform = NULL;
    load->set = NULL;
}
