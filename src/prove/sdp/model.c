#include "prove/sdp/model.h"

#include "base/memory.h"
#include "prove/sdp/expand.h"

_Static_assert(HC_MAX_ORDER >= HC_PROGRAM_MAX_LENGTH + 2, "the solver must take every block");

static void add_cone(hc_sdp_model *model, size_t *rows, int order, hc_cone_origin origin) {
    hc_conic *conic = &model->conic;
    hc_cone cone = {order, *rows, origin.kind == HC_CONE_BLOCK ? model->block_weight : 1};
    conic->weight += cone.weight * order;
    conic->degree += (size_t)order;
    model->origins[conic->cone_count] = origin;
    conic->cones[conic->cone_count++] = cone;
    *rows += hc_packed(order, 0);
    if (hc_is_cap(model->program, origin.family))
        model->cap_rows += hc_packed(order, 0);
}

static void list_family(hc_sdp_model *model, size_t *rows, int family) {
    const hc_program *program = model->program;
    const bool *used = model->parts.used[family];
    for (int shape = 0; shape < HC_PART_BLOCKS; shape++)
        for (size_t index = 0; used[shape] && index < program->row_count; index++)
            if (program->rows[index].family == family && program->rows[index].shape == shape)
                add_cone(model, rows, 1, (hc_cone_origin){HC_CONE_ROW, family, index});
    for (size_t index = 0; used[HC_PART_BLOCKS] && index < program->block_count; index++) {
        const hc_program_block *block = &program->blocks[index];
        int order = hc_expand_order(block);
        if (block->family == family && (block->k == 0 || !hc_is_cap(program, family)))
            add_cone(model, rows, order, (hc_cone_origin){HC_CONE_BLOCK, family, index});
    }
}

/* Returns the number of rows of A. The cap's matrix depends on distances alone, so its first block
 * has all its eigenvalues and the others say nothing more. */
static size_t list_cones(hc_sdp_model *model) {
    size_t rows = 0;
    for (size_t index = 0; index < model->conic.variables; index++)
        add_cone(model, &rows, 1, (hc_cone_origin){HC_CONE_VARIABLE, HC_FAMILY_IN, index});
    for (int family = 0; family < model->program->family_count; family++)
        list_family(model, &rows, family);
    return rows;
}

/* Moves the form into a row of A, and leaves it zero. */
static void store_form(hc_sdp_model *model, size_t cone, size_t row, mpz_t *form) {
    for (size_t variable = 0; variable <= model->conic.variables; variable++) {
        if (mpz_sgn(form[variable]) == 0)
            continue;
        size_t column = variable + (variable == model->conic.variables);
        hc_tall_set(&model->conic.A, row, column, hc_dd_from_integer(form[variable]));
        model->conic.touches[column / HC_SOLVER_LANES * model->conic.cone_count + cone] = true;
        mpz_set_ui(form[variable], 0);
    }
}

static void expand(const hc_program *program, const hc_cone_origin *cone, int i, int j,
                   mpz_t *form) {
    if (cone->kind == HC_CONE_VARIABLE)
        mpz_set_ui(form[cone->index], 1);
    else if (cone->kind == HC_CONE_ROW)
        hc_expand_row(program, &program->rows[cone->index], form);
    else
        hc_expand_entry(program, &program->blocks[cone->index], i, j, form);
}

/* The variable of p(slot), or `variables` for the constant. */
static size_t slope_variable(const hc_sdp_model *model, int slot) {
    const hc_program *program = model->program;
    return slot > program->problem.n ? model->conic.variables
                                     : (size_t)program->variable_of[hc_program_pair(program, slot)];
}

static hc_dd *slopes_of(const hc_sdp_model *model, size_t row) {
    size_t slots = (size_t)model->program->problem.n + 2;
    return model->slopes + (row + model->cap_rows - model->conic.A.rows) * slots;
}

/* Expands the cap's cones once more, in a view of the program where that family is g = 1. */
static bool fill_slopes(hc_sdp_model *model, mpz_t *form) {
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
    for (size_t index = 0; index < model->conic.cone_count; index++) {
        const hc_cone *cone = &model->conic.cones[index];
        for (int i = 0; model->origins[index].family == family && i < cone->order; i++)
            for (int j = 0; j <= i; j++) {
                expand(&view, &model->origins[index], i, j, form);
                for (int slot = 0; slot <= n + 1; slot++) {
                    mpz_ptr slope = form[slope_variable(model, slot)];
                    slopes_of(model, cone->first + hc_packed(i, j))[slot] =
                        hc_dd_from_integer(slope);
                    mpz_set_ui(slope, 0);
                }
            }
        for (size_t tile = 0; model->origins[index].family == family && tile < model->conic.A.tiles;
             tile++)
            model->conic.touches[tile * model->conic.cone_count + index] = true;
    }
    free(view.moments);
    return true;
}

static hc_status fill_matrix(hc_sdp_model *model, mpz_t *form, const hc_run *run, hc_error *error) {
    for (size_t index = 0; index < model->conic.cone_count; index++) {
        const hc_cone *cone = &model->conic.cones[index];
        if (hc_run_stopped(run))
            return HC_FAIL(error, HC_STOPPED, "stopped while the program was being built");
        for (int i = 0; i < cone->order; i++)
            for (int j = 0; j <= i; j++) {
                expand(model->program, &model->origins[index], i, j, form);
                store_form(model, index, cone->first + hc_packed(i, j), form);
            }
    }
    return model->cap == 0 || fill_slopes(model, form) ? HC_OK : HC_FAIL_MEMORY(error);
}

hc_status hc_sdp_model_init(hc_sdp_model *model, const hc_program *program,
                            const hc_program_parts *parts, const hc_run *run, hc_error *error) {
    size_t variables = (size_t)program->variable_count;
    size_t room = variables + program->row_count + program->block_count;
    *model = (hc_sdp_model){program, *parts, program->problem.size_cap,
                            .block_weight = run->tuning->sdp_block_weight,
                            .origins = calloc(room, sizeof *model->origins)};
    model->conic = (hc_conic){variables, model->cap > 0, .cones = calloc(room, sizeof(hc_cone))};
    if (!model->conic.cones || !model->origins)
        return HC_FAIL_MEMORY(error);
    size_t rows = list_cones(model);
    HC_TRY(hc_run_require_memory(run, hc_conic_bytes((double)rows, (double)variables),
                                 "the program", error));
    if (!hc_tall_init(&model->conic.A, rows, variables + 2, run))
        return HC_FAIL_MEMORY(error);
    model->conic.touches =
        hc_allocate(model->conic.A.tiles * model->conic.cone_count, sizeof *model->conic.touches);
    model->slopes = hc_allocate(model->cap_rows * ((size_t)program->problem.n + 2), sizeof(hc_dd));
    mpz_t *form = hc_integers_new(variables + 1);
    hc_status status = model->conic.touches && model->slopes && form
                           ? fill_matrix(model, form, run, error)
                           : HC_FAIL_MEMORY(error);
    hc_integers_free(form, variables + 1);
    return status;
}

void hc_sdp_model_clear(hc_sdp_model *model) {
    free(model->conic.cones);
    free(model->conic.touches);
    free(model->origins);
    free(model->slopes);
    hc_tall_clear(&model->conic.A);
    *model = (hc_sdp_model){0};
}

static size_t slope_column(const hc_sdp_model *model, int slot) {
    return slope_variable(model, slot) + (slot > model->program->problem.n);
}

void hc_sdp_model_set_cap(hc_sdp_model *model, int64_t cap) {
    int64_t change = cap - model->cap, rest = change % (INT64_C(1) << 32);
    hc_dd rise = hc_dd_sum((double)(change - rest), (double)rest);
    model->cap = cap;
    for (size_t row = model->conic.A.rows - model->cap_rows; row < model->conic.A.rows; row++)
        for (int slot = 0; slot <= model->program->problem.n + 1; slot++) {
            size_t column = slope_column(model, slot);
            hc_dd entry = hc_tall_get(&model->conic.A, row, column);
            hc_tall_set(&model->conic.A, row, column,
                        hc_dd_add_product(entry, slopes_of(model, row)[slot], rise));
        }
}

hc_dd hc_sdp_model_slope(const hc_sdp_model *model, size_t row, const hc_dd_tile *x) {
    hc_dd slope = {0};
    for (int slot = 0; slot <= model->program->problem.n + 1; slot++)
        slope = hc_dd_add_product(slope, slopes_of(model, row)[slot],
                                  hc_vector_get(x, slope_column(model, slot)));
    return slope;
}
