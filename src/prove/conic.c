#include "prove/conic.h"

#include "base/memory.h"
#include "prove/expand.h"

/* The rows are many and mostly slack, and with equal weights they bend the central path. */
static const double BLOCK_WEIGHT = 20;

/* For each entry of A, itself, its scaled copy and a share of the exact program; for each row, the
 * solver's vectors and earlier iterates; for each pair of variables, the widest Schur complement.
 */
static const double ENTRY_BYTES = 2 * sizeof(hc_dd) + 6, ROW_BYTES = 2000, PAIR_BYTES = 80;

double hc_conic_bytes(double rows, double variables) {
    return rows * (variables * ENTRY_BYTES + ROW_BYTES) + variables * variables * PAIR_BYTES;
}

static void add_cone(hc_conic *model, size_t *rows, hc_cone cone) {
    cone.first = *rows;
    cone.weight = cone.kind == HC_CONE_BLOCK ? BLOCK_WEIGHT : 1;
    model->weight += cone.weight * cone.order;
    *rows += hc_packed(cone.order, 0);
    model->degree += (size_t)cone.order;
    model->cones[model->cone_count++] = cone;
    if (hc_is_cap(model->program, cone.family))
        model->cap_rows += hc_packed(cone.order, 0);
}

static void list_family(hc_conic *model, size_t *rows, int family) {
    const hc_program *program = model->program;
    const bool *used = model->parts.used[family];
    for (int shape = 0; shape < HC_PART_BLOCKS; shape++)
        for (size_t index = 0; used[shape] && index < program->row_count; index++)
            if (program->rows[index].family == family && program->rows[index].shape == shape)
                add_cone(model, rows, (hc_cone){HC_CONE_ROW, family, 1, .index = index});
    for (size_t index = 0; used[HC_PART_BLOCKS] && index < program->block_count; index++) {
        const hc_program_block *block = &program->blocks[index];
        int order = hc_expand_order(block);
        if (block->family == family && (block->k == 0 || !hc_is_cap(program, family)))
            add_cone(model, rows, (hc_cone){HC_CONE_BLOCK, family, order, .index = index});
    }
}

/* Returns the number of rows of A. The cap's matrix depends on distances alone, so its first block
 * has all its eigenvalues and the others say nothing more. */
static size_t list_cones(hc_conic *model) {
    size_t rows = 0;
    for (size_t index = 0; index < model->variables; index++)
        add_cone(model, &rows, (hc_cone){HC_CONE_VARIABLE, HC_FAMILY_IN, 1, .index = index});
    for (int family = 0; family < model->program->family_count; family++)
        list_family(model, &rows, family);
    return rows;
}

/* Moves the form into a row of A, and leaves it zero. */
static void store_form(hc_conic *model, size_t cone, size_t row, mpz_t *form) {
    for (size_t variable = 0; variable <= model->variables; variable++) {
        if (mpz_sgn(form[variable]) == 0)
            continue;
        size_t column = variable + (variable == model->variables);
        hc_tall_set(&model->A, row, column, hc_dd_from_integer(form[variable]));
        model->touches[column / HC_LANES * model->cone_count + cone] = true;
        mpz_set_ui(form[variable], 0);
    }
}

static void expand(const hc_program *program, const hc_cone *cone, int i, int j, mpz_t *form) {
    if (cone->kind == HC_CONE_VARIABLE)
        mpz_set_ui(form[cone->index], 1);
    else if (cone->kind == HC_CONE_ROW)
        hc_expand_row(program, &program->rows[cone->index], form);
    else
        hc_expand_entry(program, &program->blocks[cone->index], i, j, form);
}

/* The variable of p(slot), or `variables` for the constant. */
static size_t slope_variable(const hc_conic *model, int slot) {
    const hc_program *program = model->program;
    return slot > program->problem.n ? model->variables
                                     : (size_t)program->variable_of[hc_program_pair(program, slot)];
}

static hc_dd *slopes_of(const hc_conic *model, size_t row) {
    size_t slots = (size_t)model->program->problem.n + 2;
    return model->slopes + (row + model->cap_rows - model->A.rows) * slots;
}

/* Expands the cap's cones once more, in a view of the program where that family is g = 1. */
static bool fill_slopes(hc_conic *model, mpz_t *form) {
    hc_program view = *model->program;
    int family = view.family_count - 1, n = view.problem.n;
    hc_term terms[HC_PROGRAM_MAX_LENGTH + 2];
    view.terms = terms;
    view.moments = calloc(view.moment_count, sizeof *view.moments);
    if (!view.moments)
        return false;
    for (int slot = 0; slot <= n + 1; slot++) {
        int type = slot > n ? view.type_count : *hc_program_type(&view, (hc_type){0, slot, 0, 0});
        terms[slot] = (hc_term){1, (int)slope_variable(model, slot)};
        view.moments[*hc_program_moment(&view, family, type)] =
            (hc_moment){(size_t)slot, (size_t)slot + 1, 0};
    }
    for (size_t index = 0; index < model->cone_count; index++) {
        const hc_cone *cone = &model->cones[index];
        for (int i = 0; cone->family == family && i < cone->order; i++)
            for (int j = 0; j <= i; j++) {
                expand(&view, cone, i, j, form);
                for (int slot = 0; slot <= n + 1; slot++) {
                    mpz_ptr slope = form[slope_variable(model, slot)];
                    slopes_of(model, cone->first + hc_packed(i, j))[slot] =
                        hc_dd_from_integer(slope);
                    mpz_set_ui(slope, 0);
                }
            }
        for (size_t tile = 0; cone->family == family && tile < model->A.tiles; tile++)
            model->touches[tile * model->cone_count + index] = true;
    }
    free(view.moments);
    return true;
}

static hc_status fill_matrix(hc_conic *model, mpz_t *form, const hc_run *run, hc_error *error) {
    for (size_t index = 0; index < model->cone_count; index++) {
        const hc_cone *cone = &model->cones[index];
        if (hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while the program was being built");
        for (int i = 0; i < cone->order; i++)
            for (int j = 0; j <= i; j++) {
                expand(model->program, cone, i, j, form);
                store_form(model, index, cone->first + hc_packed(i, j), form);
            }
    }
    return model->cap == 0 || fill_slopes(model, form) ? HC_OK : HC_FAIL_MEMORY(error);
}

hc_status hc_conic_init(hc_conic *model, const hc_program *program, const hc_program_parts *parts,
                        const hc_run *run, hc_error *error) {
    size_t variables = (size_t)program->variable_count;
    *model = (hc_conic){program, *parts, program->problem.size_cap, variables,
                        .cones = calloc(variables + program->row_count + program->block_count,
                                        sizeof *model->cones)};
    if (!model->cones)
        return HC_FAIL_MEMORY(error);
    size_t rows = list_cones(model);
    HC_TRY(hc_run_require_memory(run, hc_conic_bytes((double)rows, (double)variables),
                                 "the program", error));
    if (!hc_tall_init(&model->A, rows, variables + 2, run))
        return HC_FAIL_MEMORY(error);
    model->touches = hc_allocate(model->A.tiles * model->cone_count, sizeof *model->touches);
    model->slopes = hc_allocate(model->cap_rows * ((size_t)program->problem.n + 2), sizeof(hc_dd));
    mpz_t *form = hc_integers_new(variables + 1);
    hc_status status = model->touches && model->slopes && form
                           ? fill_matrix(model, form, run, error)
                           : HC_FAIL_MEMORY(error);
    hc_integers_free(form, variables + 1);
    return status;
}

void hc_conic_clear(hc_conic *model) {
    free(model->cones);
    free(model->touches);
    free(model->slopes);
    hc_tall_clear(&model->A);
    *model = (hc_conic){0};
}

static size_t slope_column(const hc_conic *model, int slot) {
    return slope_variable(model, slot) + (slot > model->program->problem.n);
}

void hc_conic_set_cap(hc_conic *model, int64_t cap) {
    int64_t change = cap - model->cap, rest = change % (INT64_C(1) << 32);
    hc_dd rise = hc_dd_sum((double)(change - rest), (double)rest);
    model->cap = cap;
    for (size_t row = model->A.rows - model->cap_rows; row < model->A.rows; row++)
        for (int slot = 0; slot <= model->program->problem.n + 1; slot++) {
            size_t column = slope_column(model, slot);
            hc_dd entry = hc_tall_get(&model->A, row, column);
            hc_tall_set(&model->A, row, column,
                        hc_dd_add_product(entry, slopes_of(model, row)[slot], rise));
        }
}

hc_dd hc_conic_slope(const hc_conic *model, size_t row, const hc_dd_tile *x) {
    hc_dd slope = {0};
    for (int slot = 0; slot <= model->program->problem.n + 1; slot++)
        slope = hc_dd_add_product(slope, slopes_of(model, row)[slot],
                                  hc_vector_get(x, slope_column(model, slot)));
    return slope;
}
