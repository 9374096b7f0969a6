/* Rounding, after Marosi (arXiv:2608.19872, section 6.2), with a step for each entry.
 *
 * The multiplier of x_v >= 0 is the room in that variable's dual inequality, and it bounds the
 * step of every entry that holds x_v. Steps are powers of ten, so that the digits that do not
 * matter are zeros, which gzip removes. With steps of at most sqrt(u_i u_j) in a matrix, adding
 * (order / 2 + 1) u_i to its diagonal keeps it semidefinite. The paper's factor theta, which
 * repairs a dual inequality that fails, is the choice of the denominator here. */
#include "prove/sdp/rounding.h"

#include "base/memory.h"
#include "prove/sdp/expand.h"

#include <mpfr.h>

/* The denominator has about this many digits at least, so that it costs nothing to round it. */
enum { DENOMINATOR_DIGITS = 18, MOST_SCALE = 300, WORKING_BITS = 192 };

typedef struct rounder {
    const hc_sdp_model *model;
    const hc_solver *solver;
    double *exponents; /* by row of A: its step is ten to this */
    int scale;         /* the integers are the multipliers times ten to this */
    int family_of[HC_MAX_FAMILIES];
    hc_program exact; /* with the model's cap, and only the inequalities that it uses */
} rounder;

/* The logarithm of the largest change of each multiplier that uses no more than all the room.
 * On a diagonal it is at most the multiplier itself. */
static void find_tolerances(rounder *work) {
    const hc_solver *solver = work->solver;
    const hc_conic *model = solver->model;
    double *loads = work->exponents;
    for (size_t index = 0; index < model->cone_count; index++)
        for (int i = 0; i < model->cones[index].order; i++) {
            size_t row = model->cones[index].first + hc_packed(i, i);
            loads[row] = 1 / fabs(solver->multipliers[row].high);
        }
    for (size_t column = 0; column < model->variables + 2; column++) {
        double room = column < model->variables ? solver->multipliers[column].high
                      : model->has_t            ? solver->dual
                                                : solver->gap;
        for (size_t row = 0; column != model->variables && row < model->A.rows; row++) {
            double load = fabs(hc_tall_get(&model->A, row, column).high) / room;
            loads[row] = HC_MAX(loads[row], load);
        }
    }
    for (size_t row = 0; row < model->A.rows; row++)
        loads[row] = -log10(loads[row]);
}

/* Turns a cone's tolerances into exponents, and returns the least. */
static double choose_steps(double *entries, int order, double share) {
    double shift = 0, least = INFINITY;
    for (int i = 0; i < order; i++)
        for (int j = 0; j < i; j++)
            shift = fmin(shift, entries[hc_packed(i, j)] -
                                    (entries[hc_packed(i, i)] + entries[hc_packed(j, j)]) / 2);
    for (int i = 0; i < order; i++) {
        double *diagonal = &entries[hc_packed(i, i)];
        *diagonal = floor(*diagonal + shift + log10(share / order));
        least = fmin(least, *diagonal);
        for (int j = 0; j < i; j++)
            entries[hc_packed(i, j)] = floor((*diagonal + entries[hc_packed(j, j)]) / 2);
    }
    return least;
}

/* False if the multipliers are out of all proportion. */
static bool choose_scale(rounder *work, double share) {
    const hc_conic *model = work->solver->model;
    find_tolerances(work);
    double scale = DENOMINATOR_DIGITS;
    if (model->has_t)
        scale = 3 * log10((double)work->model->cap + 1) - log10(work->solver->dual) +
                DENOMINATOR_DIGITS;
    for (size_t index = model->variables; index < model->cone_count; index++) {
        const hc_cone *cone = &model->cones[index];
        scale = fmax(scale, -choose_steps(work->exponents + cone->first, cone->order, share));
    }
    for (size_t row = model->variables; row < model->A.rows; row++)
        if (!isfinite(work->exponents[row]))
            return false;
    work->scale = (int)ceil(fmin(scale, MOST_SCALE));
    return scale < MOST_SCALE;
}

static void round_entry(const rounder *work, size_t row, unsigned long lift, mpz_t integer) {
    hc_dd multiplier = work->solver->multipliers[row];
    long exponent = (long)work->exponents[row];
    mpz_t power;
    mpz_init(power);
    MPFR_DECL_INIT(value, WORKING_BITS);
    mpfr_set_d(value, multiplier.high, MPFR_RNDN);
    mpfr_add_d(value, value, multiplier.low, MPFR_RNDN);
    mpz_ui_pow_ui(power, 10, (unsigned long)labs(exponent));
    (exponent < 0 ? mpfr_mul_z : mpfr_div_z)(value, value, power, MPFR_RNDN);
    mpfr_get_z(integer, value, MPFR_RNDN);
    mpz_add_ui(integer, integer, lift);
    mpz_ui_pow_ui(power, 10, (unsigned long)(exponent + work->scale));
    mpz_mul(integer, integer, power);
    mpz_clear(power);
}

static void round_block(const rounder *work, size_t index, hc_sdp_certificate *certificate) {
    const hc_cone *cone = &work->model->conic.cones[index];
    const hc_cone_origin *origin = &work->model->origins[index];
    const hc_program_block *block = &work->model->program->blocks[origin->index];
    size_t per_family = work->exact.block_count / (size_t)work->exact.family_count;
    hc_dual_matrix *matrix =
        &certificate->matrices[(size_t)work->family_of[origin->family] * per_family +
                               origin->index % per_family];
    for (int i = 0; i < cone->order; i++)
        for (int j = 0; j <= i; j++) {
            int row = hc_expand_index(block, i), column = hc_expand_index(block, j);
            mpz_ptr entry = matrix->entries[row * matrix->order + column];
            round_entry(work, cone->first + hc_packed(i, j),
                        i == j ? (unsigned long)cone->order / 2 + 1 : 0, entry);
            mpz_set(matrix->entries[column * matrix->order + row], entry);
        }
}

static int compare_rows(const void *one, const void *other) {
    const hc_program_row *a = one, *b = other;
    if (a->family != b->family)
        return a->family - b->family;
    return a->type != b->type ? a->type - b->type : a->shape - b->shape;
}

/* Under a few small caps a row equals an earlier one and is gone. The checker then decides. */
static void round_row(const rounder *work, size_t index, hc_sdp_certificate *certificate) {
    hc_program_row wanted = work->model->program->rows[work->model->origins[index].index];
    wanted.family = work->family_of[wanted.family];
    const hc_program_row *found =
        bsearch(&wanted, work->exact.rows, work->exact.row_count, sizeof wanted, compare_rows);
    if (found)
        round_entry(work, work->model->conic.cones[index].first, 0,
                    certificate->multipliers[found - work->exact.rows]);
}

static hc_problem used_problem(rounder *work) {
    const hc_sdp_model *model = work->model;
    hc_problem problem = model->program->problem;
    problem.size_cap = model->cap;
    problem.inequality_count = 0;
    for (int family = 0, kept = 0; family < model->program->family_count; family++) {
        bool listed = family >= HC_FAMILY_LISTED && !hc_is_cap(model->program, family),
             used = !listed;
        for (int part = 0; part < HC_PARTS; part++)
            used = used || model->parts.used[family][part];
        work->family_of[family] = kept;
        kept += used;
        if (listed && used)
            problem.inequalities[problem.inequality_count++] =
                model->program->problem.inequalities[family - HC_FAMILY_LISTED];
    }
    return problem;
}

static bool allocate_dual(hc_sdp_certificate *certificate, const hc_program *program) {
    certificate->multiplier_count = program->row_count;
    certificate->multipliers = hc_integers_new(program->row_count);
    certificate->matrices = calloc(program->block_count, sizeof *certificate->matrices);
    bool done = certificate->multipliers && certificate->matrices;
    for (size_t index = 0; done && index < program->block_count; index++) {
        int order = program->blocks[index].order;
        hc_dual_matrix matrix = {order, hc_integers_new((size_t)order * (size_t)order)};
        certificate->matrices[certificate->matrix_count++] = matrix;
        done = matrix.entries != NULL;
    }
    return done;
}

/* The least denominator that the dual inequalities allow. Against a cap the value is unbounded,
 * and the denominator is raised until it is about (M + 1)^3. */
static void settle_claim(hc_sdp_certificate *certificate, const hc_program *program, mpz_t *sum) {
    mpz_ptr denominator = certificate->denominator, numerator = certificate->claimed_numerator;
    mpz_neg(numerator, sum[program->variable_count]);
    if (program->problem.size_cap > 0) {
        mpz_ui_pow_ui(denominator, (unsigned long)program->problem.size_cap + 1, 3);
        mpz_cdiv_q(denominator, numerator, denominator);
    }
    if (mpz_sgn(denominator) <= 0)
        mpz_set_ui(denominator, 1);
    for (int variable = 0; variable < program->variable_count; variable++) {
        mpz_cdiv_q(sum[variable], sum[variable], program->objective[variable]);
        if (mpz_cmp(sum[variable], denominator) > 0)
            mpz_set(denominator, sum[variable]);
    }
    mpz_set(certificate->claimed_denominator, denominator);
    hc_sdp_certificate_bound(certificate->claimed_bound, &program->problem, numerator, denominator);
}

static hc_status round_all(rounder *work, double share, hc_sdp_certificate *certificate,
                           hc_error *error) {
    const hc_conic *model = work->solver->model;
    certificate->problem = used_problem(work);
    HC_TRY(hc_program_outline(&work->exact, &certificate->problem, error));
    HC_TRY(hc_program_fill(&work->exact, error));
    if (!work->exponents || !allocate_dual(certificate, &work->exact))
        return HC_FAIL_MEMORY(error);
    if (!choose_scale(work, share))
        return HC_OK;
    for (size_t index = model->variables; index < model->cone_count; index++)
        (work->model->origins[index].kind == HC_CONE_ROW ? round_row : round_block)(work, index,
                                                                                    certificate);
    mpz_t *sum = hc_sdp_certificate_sum(certificate, &work->exact);
    if (!sum)
        return HC_FAIL_MEMORY(error);
    settle_claim(certificate, &work->exact, sum);
    hc_integers_free(sum, model->variables + 1);
    return HC_OK;
}

hc_status hc_sdp_round(const hc_sdp_model *model, const hc_solver *solver, double share,
                       hc_sdp_certificate *certificate, hc_error *error) {
    rounder work = {model, solver, .exponents = hc_allocate(solver->model->A.rows, sizeof(double))};
    hc_status status = round_all(&work, share, certificate, error);
    hc_program_clear(&work.exact);
    free(work.exponents);
    return status;
}
