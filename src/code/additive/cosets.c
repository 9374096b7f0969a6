#include "code/additive/cosets.h"

#include "base/memory.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

enum { WORDS_BETWEEN_POLLS = 1 << 16, BYTES_TO_LIST_A_WORD = 3 * sizeof(hc_word) };

void hc_coset_code_clear(hc_coset_code *code) {
    hc_addition_clear(&code->addition);
    hc_span_clear(&code->checks);
    free(code->leaders);
    code->leaders = NULL;
    code->count = code->capacity = 0;
}

hc_status hc_coset_code_add(hc_coset_code *code, const uint8_t *digits, hc_error *error) {
    size_t width = code->addition.width;
    if (!hc_reserve(&code->leaders, &code->capacity, code->count + 1, width))
        return HC_FAIL_MEMORY(error);
    uint8_t *leader = code->leaders + code->count++ * width;
    if (digits)
        memcpy(leader, digits, width);
    else
        memset(leader, 0, width);
    return HC_OK;
}

double hc_coset_code_size(const hc_coset_code *code) {
    double size = (double)code->count / hc_span_size(&code->checks);
    for (size_t i = 0; i < code->addition.n; i++)
        size *= code->addition.q[i];
    return round(size);
}

void hc_coset_code_print_words(const hc_coset_code *code, uint64_t cosets, hc_text *text) {
    mpz_t words;
    mpz_init(words);
    mpz_import(words, 1, 1, sizeof cosets, 0, 0, &cosets);
    for (size_t i = 0; i < code->addition.n; i++)
        mpz_mul_ui(words, words, code->addition.q[i]);
    for (size_t i = 0; i < code->checks.rank; i++)
        mpz_divexact_ui(words, words, code->checks.order[i]);
    char *decimal = malloc(mpz_sizeinbase(words, 10) + 2);
    if (decimal)
        hc_text_print(text, "%s", mpz_get_str(decimal, 10, words));
    else
        text->failed = true;
    free(decimal);
    mpz_clear(words);
}

hc_status hc_coset_code_space(const hc_coset_code *code, hc_space *space, hc_error *error) {
    return hc_space_init(space, (int)code->addition.n, code->addition.q, error);
}

static hc_status list_cosets(const hc_coset_code *code, const hc_span *generators,
                             const hc_run *run, hc_code *list, hc_error *error) {
    for (size_t i = 0; i < code->count; i++) {
        uint8_t counter[HC_MAX_RANK] = {0}, digits[HC_MAX_LENGTH];
        memcpy(digits, code->leaders + i * generators->width, generators->width);
        do {
            HC_TRY(hc_code_add(list, hc_addition_pack(&code->addition, digits), error));
            if (list->size % WORDS_BETWEEN_POLLS == 0 && hc_run_stopped(run))
                return HC_FAIL(error, HC_STOPPED, "stopped while listing the words");
        } while (hc_span_step(generators, counter, digits));
    }
    return HC_OK;
}

hc_status hc_coset_code_list(const hc_coset_code *code, const hc_run *run, hc_code *list,
                             hc_error *error) {
    double size = (double)list->size + hc_coset_code_size(code);
    if (size > (double)HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT, "the code has more than the limit of 2^28 listed words");
    HC_TRY(hc_run_require_memory(run, size * BYTES_TO_LIST_A_WORD, "listing the words", error));
    hc_span generators;
    hc_status status = hc_span_dual(&code->checks, &generators, run, error);
    if (status == HC_OK)
        status = list_cosets(code, &generators, run, list, error);
    hc_span_clear(&generators);
    return status;
}
