#include "prove/sdp/parts.h"

#include "base/memory.h"
#include "prove/sdp/expand.h"
#include "solver/cone.h"
#include "solver/matrix.h"

enum { MOST_ENTRIES = HC_MAX_ORDER * HC_MAX_ORDER };

hc_program_parts hc_parts_first(const hc_program *program) {
    hc_program_parts parts = {0};
    parts.used[HC_FAMILY_IN][HC_PART_BLOCKS] = true;
    parts.used[HC_FAMILY_LISTED][0] = parts.used[HC_FAMILY_LISTED][HC_PART_BLOCKS] = true;
    for (int part = 0; program->problem.size_cap > 0 && part < HC_PARTS; part++)
        parts.used[program->family_count - 1][part] = true;
    return parts;
}

static void evaluate_moments(const hc_program *program, const hc_dd_tile *x, hc_dd *values) {
    mpz_t coefficient;
    mpz_init(coefficient);
    for (size_t index = 0; index < program->moment_count; index++) {
        hc_moment moment = program->moments[index];
        for (size_t t = moment.first_term; t < moment.end_term; t++) {
            hc_term term = program->terms[t];
            hc_integer_set(coefficient, term.coefficient);
            hc_dd variable = term.variable == program->variable_count
                                 ? hc_dd_from(1)
                                 : hc_vector_get(x, (size_t)term.variable);
            values[index] =
                hc_dd_add_product(values[index], hc_dd_from_integer(coefficient), variable);
        }
    }
    mpz_clear(coefficient);
}

static bool row_holds(const hc_program_row *row, const hc_dd *values) {
    hc_dd sum = {0};
    for (int i = 0; i < HC_ROW_MOMENTS; i++)
        sum = hc_dd_add(sum, hc_dd_scale(values[row->moment[i]], row->sign[i]));
    return sum.high >= 0;
}

static bool block_holds(const hc_program *program, const hc_program_block *block,
                        const hc_dd *values) {
    hc_dd slack[MOST_ENTRIES] = {0}, G[MOST_ENTRIES];
    double lambda[HC_MAX_ORDER];
    for (size_t s = block->first_summand; s < block->end_summand; s++) {
        const hc_summand *summand = &program->summands[s];
        hc_dd *entry = &slack[hc_packed(summand->i, summand->j)];
        *entry =
            hc_dd_add_product(*entry, hc_dd_from_integer(summand->factor),
                              values[*hc_program_moment(program, block->family, summand->type)]);
    }
    if (hc_has_zero_row(block))
        slack[hc_packed(1, 1)] = hc_dd_from(1);
    return hc_cone_start(&(hc_scaling){block->order, G, lambda}, slack, 1);
}

hc_status hc_parts_extend(hc_program_parts *parts, const hc_program *program, const hc_dd_tile *x,
                          bool *extended, hc_error *error) {
    hc_dd *values = hc_allocate(program->moment_count, sizeof *values);
    if (!values)
        return HC_FAIL_MEMORY(error);
    evaluate_moments(program, x, values);
    *extended = false;
    for (size_t index = 0; index < program->row_count; index++) {
        const hc_program_row *row = &program->rows[index];
        bool *used = &parts->used[row->family][row->shape];
        if (!*used && !row_holds(row, values))
            *used = *extended = true;
    }
    for (size_t index = 0; index < program->block_count; index++) {
        const hc_program_block *block = &program->blocks[index];
        bool *used = &parts->used[block->family][HC_PART_BLOCKS];
        if (!*used && !block_holds(program, block, values))
            *used = *extended = true;
    }
    free(values);
    return HC_OK;
}
