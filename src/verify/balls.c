/* Ball marking: every word of every ball is visited and its bit set, one cache-sized part of the
 * bitmap at a time. */
#include "verify/marking.h"

enum { MOST_BITS = 1 << 20 };

/* Changes `left` more symbols of the word, at coordinates from `from` on. */
static void change(const hc_space *space, const uint8_t *centre, hc_word word, int from, int left,
                   uint64_t *bitmap) {
    for (int i = from; i + left <= space->n; i++) {
        uint64_t stride = space->stride[i];
        hc_word next = word - centre[i] * stride;
        for (int q = space->q[i], a = 0; a < q; a++, next += stride) {
            if (left == 1)
                bitmap[next / 64] |= (uint64_t)(next != word) << next % 64;
            else if (next != word)
                change(space, centre, next, i + 1, left - 1, bitmap);
        }
    }
}

static void walk_sphere(const hc_marking *marking, hc_word centre, int distance, uint64_t *bitmap) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&marking->suffixes, centre, symbols);
    change(&marking->suffixes, symbols, centre, 0, distance, bitmap);
}

hc_status hc_verify_by_balls(const hc_code *code, const hc_question *question, const hc_run *run,
                             hc_coverage *coverage, hc_error *error) {
    hc_marking marking = {.name = "balls",
                          .suffixes = hc_suffix_space(&code->space, MOST_BITS),
                          .mark_sphere = walk_sphere};
    return hc_mark_space(&marking, code, question, run, coverage, error);
}
