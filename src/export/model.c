#include "export/model.h"

#include "base/memory.h"

hc_status hc_model_init(hc_model *model, const hc_cell *cell, const hc_group *group,
                        const hc_run *run, hc_error *error) {
    *model = (hc_model){.cell = *cell, .group = group, .times = 1, .narrowed_row = HC_MODEL_NO_ROW};
    HC_TRY(hc_orbit_table_init(&model->table, group, run, error));
    model->row = hc_allocate_raw(model->table.count, sizeof *model->row);
    model->in_row = hc_allocate(model->table.count, sizeof *model->in_row);
    return model->row && model->in_row ? HC_OK : HC_FAIL_MEMORY(error);
}

void hc_model_clear(hc_model *model) {
    hc_orbit_table_clear(&model->table);
    free(model->representative);
    free(model->row);
    free(model->in_row);
    *model = (hc_model){0};
}

/* Lists the orbits of the word, and of those that differ from it in at most `changes` of the
 * coordinates from `first` on. Returns the new length of the list. */
static size_t list_ball(hc_model *model, const uint8_t *centre, hc_word word, int first,
                        int changes, size_t length) {
    const hc_space *space = &model->cell.space;
    uint32_t orbit = model->table.orbit_of[word];
    if (!model->in_row[orbit]) {
        model->in_row[orbit] = true;
        model->row[length++] = orbit;
    }
    for (int i = first; changes > 0 && i < space->n; i++) {
        hc_word line = word - centre[i] * space->stride[i];
        for (unsigned symbol = 0; symbol < space->q[i]; symbol++)
            if (symbol != centre[i])
                length = list_ball(model, centre, line + symbol * space->stride[i], i + 1,
                                   changes - 1, length);
    }
    return length;
}

static int compare_orbits(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

size_t hc_model_row(hc_model *model, size_t row) {
    uint8_t centre[HC_MAX_LENGTH];
    hc_word word = model->table.orbits[row].least;
    hc_word_unpack(&model->cell.space, word, centre);
    size_t listed = list_ball(model, centre, word, 0, model->cell.R, 0), length = 0;
    for (size_t k = 0; k < listed; k++) {
        uint32_t orbit = model->row[k];
        model->in_row[orbit] = false;
        if (row != model->narrowed_row || model->representative[orbit])
            model->row[length++] = orbit;
    }
    qsort(model->row, length, sizeof *model->row, compare_orbits);
    return length;
}

hc_status hc_model_code(const hc_model *model, const bool *chosen, hc_code *code, hc_error *error) {
    hc_code_init(code, &model->cell.space);
    for (hc_word word = 0; word < model->cell.space.volume; word++)
        if (chosen[model->table.orbit_of[word]])
            HC_TRY(hc_code_add(code, word, error));
    return HC_OK;
}
