#include "table/listing.h"

#include "base/memory.h"

enum { WORDS_BETWEEN_LOOKS = 1 << 18, DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

hc_status hc_listing_continue(const hc_run *run, hc_error *error) {
    return hc_run_stopped(run) ? HC_FAIL(error, HC_STOPPED, "stopped before the code was built")
                               : HC_OK;
}

hc_status hc_listing_add(hc_code *code, hc_word word, const hc_run *run, hc_error *error) {
    if (code->size % WORDS_BETWEEN_LOOKS == WORDS_BETWEEN_LOOKS - 1) {
        hc_run_progress(run, "building a code: %zu words so far", code->size);
        HC_TRY(hc_listing_continue(run, error));
    }
    return hc_code_add(code, word, error);
}

/* One stable pass of a radix sort. */
static hc_status sort_by_digit(const hc_code *from, int shift, const hc_run *run, hc_word *to,
                               hc_error *error) {
    size_t next[DIGITS + 1] = {0};
    for (size_t w = 0; w < from->size; w++)
        next[(from->words[w] >> shift) % DIGITS + 1]++;
    for (int digit = 1; digit < DIGITS; digit++)
        next[digit] += next[digit - 1];
    for (size_t w = 0; w < from->size; w++) {
        if (w % WORDS_BETWEEN_LOOKS == 0)
            HC_TRY(hc_listing_continue(run, error));
        to[next[(from->words[w] >> shift) % DIGITS]++] = from->words[w];
    }
    return HC_OK;
}

hc_status hc_listing_sort(hc_code *code, const hc_run *run, hc_error *error) {
    size_t ascending = 1;
    while (ascending < code->size && code->words[ascending - 1] < code->words[ascending])
        ascending++;
    if (ascending >= code->size)
        return HC_OK;
    hc_word *spare = hc_allocate_raw(code->size, sizeof *spare);
    hc_status status = spare ? HC_OK : HC_FAIL_MEMORY(error);
    for (int shift = 0; status == HC_OK && shift < 64 && (code->space.volume - 1) >> shift;
         shift += DIGIT_BITS) {
        status = sort_by_digit(code, shift, run, spare, error);
        hc_word *sorted = spare;
        spare = code->words;
        code->words = sorted;
        code->capacity = code->size;
    }
    free(spare);
    size_t kept = 1;
    for (size_t w = 1; status == HC_OK && w < code->size; w++)
        if (code->words[w] != code->words[kept - 1])
            code->words[kept++] = code->words[w];
    code->size = status == HC_OK ? kept : 0;
    return status;
}
