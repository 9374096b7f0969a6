/* Meet in the middle: the distance to a codeword is that of the prefixes plus that of the suffixes.
 * The suffixes at each distance from each codeword's are tabled as bitsets, and joined by OR. */
#include "verify/marking.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_BITS = 1 << 12, BITS_PER_ROOT = 4 };

static size_t sphere_at(const hc_space *suffixes, hc_word centre, int distance) {
    return (centre * (size_t)suffixes->n + (size_t)distance - 1) * ((suffixes->volume + 63) / 64);
}

static void join_sphere(const hc_marking *marking, hc_word centre, int distance, uint64_t *bitmap) {
    const uint64_t *sphere = marking->table + sphere_at(&marking->suffixes, centre, distance);
    for (size_t i = 0, lanes = (marking->suffixes.volume + 63) / 64; i < lanes; i++)
        bitmap[i] |= sphere[i];
}

static void table_spheres(const hc_space *suffixes, hc_word centre, uint64_t *table) {
    uint8_t symbols[HC_MAX_LENGTH], distance[MOST_BITS] = {0};
    hc_word_unpack(suffixes, centre, symbols);
    for (int i = suffixes->n - 1; i >= 0; i--)
        for (size_t a = suffixes->q[i], stride = suffixes->stride[i]; a-- > 0;)
            for (size_t rest = 0; rest < stride; rest++)
                distance[a * stride + rest] = (uint8_t)(distance[rest] + (a != symbols[i]));
    for (size_t other = 0; other < suffixes->volume; other++)
        if (other != centre)
            table[sphere_at(suffixes, centre, distance[other]) + other / 64] |= UINT64_C(1)
                                                                                << other % 64;
}

hc_status hc_verify_by_split(const hc_code *code, const hc_question *question, const hc_run *run,
                             hc_coverage *coverage, hc_error *error) {
    double most_bits = fmin(MOST_BITS, BITS_PER_ROOT * sqrt((double)code->space.volume));
    hc_marking marking = {.name = "split",
                          .suffixes = hc_suffix_space(&code->space, (uint64_t)most_bits),
                          .mark_sphere = join_sphere};
    size_t lanes = sphere_at(&marking.suffixes, marking.suffixes.volume, 1);
    marking.table_bytes = (double)(lanes * sizeof(uint64_t));
    HC_TRY(hc_run_require_memory(run, marking.table_bytes, "the table of spheres", error));
    uint64_t *table = hc_allocate(lanes, sizeof *table);
    if (!table)
        return HC_FAIL_MEMORY(error);
    bool tabled[MOST_BITS] = {false};
    for (size_t i = 0; i < code->size; i++) {
        hc_word centre = code->words[i] % marking.suffixes.volume;
        if (!tabled[centre])
            table_spheres(&marking.suffixes, centre, table);
        tabled[centre] = true;
    }
    marking.table = table;
    hc_status status = hc_mark_space(&marking, code, question, run, coverage, error);
    free(table);
    return status;
}
