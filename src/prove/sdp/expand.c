#include "prove/sdp/expand.h"

static void add_moment(const hc_program *program, int index, const mpz_t factor, mpz_t *form) {
    hc_moment moment = program->moments[index];
    mpz_t large;
    mpz_init(large);
    for (size_t t = moment.first_term; t < moment.end_term; t++) {
        hc_term term = program->terms[t];
        if (term.coefficient >> 64 == 0) {
            mpz_addmul_ui(form[term.variable], factor, (unsigned long)term.coefficient);
        } else {
            hc_integer_set(large, term.coefficient);
            mpz_addmul(form[term.variable], factor, large);
        }
    }
    mpz_clear(large);
}

void hc_expand_row(const hc_program *program, const hc_program_row *row, mpz_t *form) {
    mpz_t sign;
    mpz_init(sign);
    for (int i = 0; i < HC_ROW_MOMENTS; i++) {
        mpz_set_si(sign, row->sign[i]);
        if (row->sign[i] != 0)
            add_moment(program, row->moment[i], sign, form);
    }
    mpz_clear(sign);
}

void hc_expand_entry(const hc_program *program, const hc_program_block *block, int i, int j,
                     mpz_t *form) {
    for (size_t s = block->first_summand; s < block->end_summand; s++) {
        const hc_summand *summand = &program->summands[s];
        if (summand->i == hc_expand_index(block, i) && summand->j == hc_expand_index(block, j))
            add_moment(program, *hc_program_moment(program, block->family, summand->type),
                       summand->factor, form);
    }
}

hc_dd hc_dd_from_integer(const mpz_t integer) {
    hc_dd value = {0};
    for (size_t limb = mpz_size(integer); limb-- > 0;) {
        mp_limb_t digits = mpz_getlimbn(integer, (mp_size_t)limb);
        value = hc_dd_add((hc_dd){value.high * 0x1p64, value.low * 0x1p64},
                          hc_dd_sum((double)(digits >> 32) * 0x1p32, (double)(uint32_t)digits));
    }
    return mpz_sgn(integer) < 0 ? hc_dd_negate(value) : value;
}
