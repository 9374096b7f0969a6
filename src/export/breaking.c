/* Symmetry breaking. A symmetry of the space that maps orbits onto orbits maps solutions to
 * solutions of the same size. Simple symmetries are tested for that, and used twice:
 *
 * 1. If they move the first orbit to every other, some solution of each size has the first orbit.
 * 2. Take a row that this leaves open. Those that fix the row, and the first orbit if it was
 *    chosen, permute the row's variables; so it need list only the least of each class.
 *
 * Without a group, the zero word is a codeword, and the last word is covered by one of a few. */
#include "export/model.h"

#include "base/memory.h"

#include <string.h>

#define UNMAPPED UINT32_MAX

typedef struct classes {
    const hc_model *model;
    const hc_run *run;
    uint32_t *parent; /* a forest on the orbits, in which each class has its least as the root */
    uint32_t *image;
    size_t fixed[2]; /* the orbits that a symmetry must fix */
    int fixed_count;
} classes;

static uint32_t root_of(classes *forest, uint32_t orbit) {
    while (forest->parent[orbit] != orbit)
        orbit = forest->parent[orbit] = forest->parent[forest->parent[orbit]];
    return orbit;
}

/* Joins each orbit with its image, if the symmetry qualifies. */
static void try_symmetry(classes *forest, const hc_point *symmetry) {
    const hc_group *group = forest->model->group;
    const hc_orbit_table *table = &forest->model->table;
    for (int k = 0; k < forest->fixed_count; k++) {
        hc_word least = table->orbits[forest->fixed[k]].least;
        if (table->orbit_of[hc_symmetry_word(group, symmetry, least)] != forest->fixed[k])
            return;
    }
    if (hc_run_stopped(forest->run))
        return;
    memset(forest->image, 0xff, table->count * sizeof *forest->image);
    for (hc_word word = 0; word < group->space.volume; word++) {
        uint32_t *image = &forest->image[table->orbit_of[word]];
        uint32_t onto = table->orbit_of[hc_symmetry_word(group, symmetry, word)];
        if (*image != UNMAPPED && *image != onto)
            return;
        *image = onto;
    }
    for (uint32_t orbit = 0; orbit < table->count; orbit++) {
        uint32_t a = root_of(forest, orbit), b = root_of(forest, forest->image[orbit]);
        forest->parent[HC_MAX(a, b)] = HC_MIN(a, b);
    }
}

static void set_identity(const hc_group *group, hc_point *symmetry) {
    for (int point = 0; point < group->degree; point++)
        symmetry[point] = (hc_point)point;
}

/* Cycles the symbols from `low` to `high`, as far as they exist, at the coordinates in a range. */
static void try_symbols(classes *forest, int first, int end, int low, int high) {
    const hc_group *group = forest->model->group;
    hc_point symmetry[HC_MAX_POINTS];
    set_identity(group, symmetry);
    for (int i = first; i < end; i++) {
        int last = HC_MIN(high, group->space.q[i] - 1);
        for (int symbol = low; symbol <= last; symbol++)
            symmetry[group->first[i] + symbol] =
                (hc_point)(group->first[i] + (symbol < last ? symbol + 1 : low));
    }
    try_symmetry(forest, symmetry);
}

/* Swaps a coordinate with the next that has as many symbols. */
static void try_coordinates(classes *forest, int i) {
    const hc_group *group = forest->model->group;
    int j = i + 1;
    while (j < group->space.n && group->space.q[j] != group->space.q[i])
        j++;
    if (j == group->space.n)
        return;
    hc_point symmetry[HC_MAX_POINTS];
    set_identity(group, symmetry);
    for (int symbol = 0; symbol < group->space.q[i]; symbol++) {
        symmetry[group->first[i] + symbol] = (hc_point)(group->first[j] + symbol);
        symmetry[group->first[j] + symbol] = (hc_point)(group->first[i] + symbol);
    }
    try_symmetry(forest, symmetry);
}

/* Returns the number of classes. */
static size_t find_classes(classes *forest) {
    const hc_space *space = &forest->model->cell.space;
    size_t count = forest->model->table.count, roots = 0;
    for (uint32_t orbit = 0; orbit < count; orbit++)
        forest->parent[orbit] = orbit;
    for (int i = 0; i < space->n; i++) {
        try_coordinates(forest, i);
        try_symbols(forest, i, i + 1, 0, HC_MAX_ALPHABET);
        for (int symbol = 0; symbol + 1 < space->q[i]; symbol++)
            try_symbols(forest, i, i + 1, symbol, symbol + 1);
    }
    try_symbols(forest, 0, space->n, 0, HC_MAX_ALPHABET);
    for (int symbol = 0; symbol + 1 < space->q[0]; symbol++)
        try_symbols(forest, 0, space->n, symbol, symbol + 1);
    for (uint32_t orbit = 0; orbit < count; orbit++)
        roots += forest->parent[orbit] == orbit;
    return roots;
}

/* The last row that the first orbit leaves open, if that is chosen; else the first row. */
static size_t open_row(hc_model *model) {
    if (!model->first_chosen)
        return 0;
    size_t covered = hc_model_row(model, 0), row = model->table.count;
    while (covered > 0 && model->row[covered - 1] == row - 1) {
        covered--;
        row--;
    }
    return row > 0 ? row - 1 : HC_MODEL_NO_ROW;
}

static void narrow(hc_model *model, classes *forest) {
    model->first_chosen = find_classes(forest) == 1;
    if (model->first_chosen)
        forest->fixed[forest->fixed_count++] = 0;
    size_t row = open_row(model);
    if (row == HC_MODEL_NO_ROW)
        return;
    forest->fixed[forest->fixed_count++] = row;
    find_classes(forest);
    for (uint32_t orbit = 0; orbit < model->table.count; orbit++)
        model->representative[orbit] = forest->parent[orbit] == orbit;
    model->narrowed_row = row;
}

hc_status hc_model_break_symmetry(hc_model *model, const hc_run *run, hc_error *error) {
    size_t count = model->table.count;
    classes forest = {.model = model,
                      .run = run,
                      .parent = hc_allocate_raw(count, sizeof *forest.parent),
                      .image = hc_allocate_raw(count, sizeof *forest.image)};
    model->representative = hc_allocate(count, sizeof *model->representative);
    bool allocated = forest.parent && forest.image && model->representative;
    if (allocated)
        narrow(model, &forest);
    free(forest.parent);
    free(forest.image);
    if (!allocated)
        return HC_FAIL_MEMORY(error);
    return hc_run_stopped(run) ? HC_FAIL(error, HC_STOPPED, "stopped while breaking symmetry")
                               : HC_OK;
}
