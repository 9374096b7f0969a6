#include "algebra/coset_code.h"

#include "base/memory.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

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
