/* The linear rows: g times a product of chi or 1 - chi at two words has a nonnegative mean.
 *
 * A row without a variable is dropped, and so is one equal to an earlier row. Hashes only find the
 * candidates for that; the coefficients decide. */
#include "certificate/sdp/program.h"

#include "base/random.h"

#include <stdlib.h>
#include <string.h>

/* The signs of G0, S, T and Z. */
enum { SHAPES = 4 };
static const int SIGNS[SHAPES][HC_ROW_MOMENTS] = {
    {0, 0, 0, 1}, {0, 1, 0, -1}, {0, 0, 1, -1}, {1, -1, -1, 1}};

typedef struct row_set {
    hc_program *program;
    size_t slot_count, *slots; /* open addressing; a row's index plus one, or 0 */
    hc_int128 *form;
} row_set;

void hc_program_add_row(const hc_program *program, const hc_program_row *row, int sign,
                        hc_int128 *form) {
    for (int i = 0; i < HC_ROW_MOMENTS; i++) {
        hc_moment moment = program->moments[row->moment[i]];
        int factor = sign * row->sign[i];
        for (size_t t = moment.first_term; factor != 0 && t < moment.end_term; t++)
            form[program->terms[t].variable] += factor * program->terms[t].coefficient;
    }
}

static uint64_t row_hash(const hc_program *program, const hc_program_row *row) {
    uint64_t hash = 0;
    for (int i = 0; i < HC_ROW_MOMENTS; i++)
        hash += (uint64_t)row->sign[i] * program->moments[row->moment[i]].hash;
    return hash;
}

/* Whether two rows agree in their first `count` coefficients. */
static bool rows_agree(row_set *set, const hc_program_row *one, const hc_program_row *other,
                       int count) {
    if (memcmp(one->moment, other->moment, sizeof one->moment) == 0 &&
        memcmp(one->sign, other->sign, sizeof one->sign) == 0)
        return true;
    memset(set->form, 0, ((size_t)set->program->variable_count + 1) * sizeof *set->form);
    hc_program_add_row(set->program, one, 1, set->form);
    hc_program_add_row(set->program, other, -1, set->form);
    for (int variable = 0; variable < count; variable++)
        if (set->form[variable] != 0)
            return false;
    return true;
}

static void offer_row(row_set *set, const hc_program_row *row) {
    hc_program *program = set->program;
    uint64_t hash = row_hash(program, row);
    if (hash == 0 && rows_agree(set, row, &(hc_program_row){0}, program->variable_count))
        return;
    size_t slot = hc_mix(hash) % set->slot_count;
    for (; set->slots[slot] != 0; slot = (slot + 1) % set->slot_count) {
        const hc_program_row *earlier = &program->rows[set->slots[slot] - 1];
        if (row_hash(program, earlier) == hash &&
            rows_agree(set, row, earlier, program->variable_count + 1))
            return;
    }
    program->rows[program->row_count++] = *row;
    set->slots[slot] = program->row_count;
}

/* For g = chi(0) the moments are p(0), P, Q and x itself, and x >= 0 is no row. */
static void offer_type(row_set *set, int family, int index) {
    const hc_program *program = set->program;
    hc_type type = program->types[index];
    int distance = (family == HC_FAMILY_IN ? type.c : type.b) + type.d + type.e;
    int types[HC_ROW_MOMENTS] = {
        program->type_count, hc_program_pair(program, distance),
        hc_program_pair(program, type.b + type.c + type.e),
        *hc_program_type(program, (hc_type){type.d, type.c, type.b, type.e})};
    for (int shape = family == HC_FAMILY_IN ? 1 : 0; shape < SHAPES; shape++) {
        hc_program_row row = {.family = family, .type = index, .shape = shape};
        for (int i = 0; i < HC_ROW_MOMENTS; i++) {
            row.sign[i] = SIGNS[shape][i];
            row.moment[i] = row.sign[i] ? *hc_program_moment(program, family, types[i]) : 0;
        }
        offer_row(set, &row);
    }
}

bool hc_program_fill_rows(hc_program *program) {
    size_t room = (size_t)program->family_count * (size_t)program->type_count * SHAPES;
    row_set set = {program, 2 * room, calloc(2 * room, sizeof *set.slots),
                   calloc((size_t)program->variable_count + 1, sizeof *set.form)};
    program->rows = calloc(room, sizeof *program->rows);
    bool done = set.slots && set.form && program->rows;
    for (int family = 0; done && family < program->family_count; family++)
        for (int index = 0; family != HC_FAMILY_OUT && index < program->type_count; index++)
            offer_type(&set, family, index);
    free(set.slots);
    free(set.form);
    return done;
}
