#include "code/listing.h"

#include "base/memory.h"

#include <string.h>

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

hc_status hc_listing_add_coset(hc_code *code, const hc_addition *addition, const hc_span *span,
                               const uint8_t *leader, const hc_run *run, hc_error *error) {
    uint8_t counter[HC_MAX_RANK] = {0}, digits[HC_MAX_LENGTH];
    memcpy(digits, leader, span->width);
    do
        HC_TRY(hc_listing_add(code, hc_addition_pack(addition, digits), run, error));
    while (hc_span_step(span, counter, digits));
    return HC_OK;
}

hc_status hc_coset_code_list(const hc_coset_code *code, const hc_run *run, hc_code *list,
                             hc_error *error) {
    enum { BYTES_TO_LIST_A_WORD = 3 * sizeof(hc_word) };
    double size = (double)list->size + hc_coset_code_size(code);
    if (size > (double)HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT, "the code has more than the limit of 2^28 listed words");
    HC_TRY(hc_run_require_memory(run, size * BYTES_TO_LIST_A_WORD, "listing the words", error));
    HC_SCOPED(hc_span) generators = {0};
    HC_TRY(hc_span_dual(&code->checks, &generators, run, error));
    for (size_t i = 0; i < code->count; i++)
        HC_TRY(hc_listing_add_coset(list, &code->addition, &generators,
                                    code->leaders + i * generators.width, run, error));
    return HC_OK;
}
