/* Weak duality, in integers alone.
 *
 * Weight the rows by multipliers >= 0 and the blocks by positive semidefinite matrices. The sum
 * d_0 + sum_v d_v x_v is then nonnegative at the point x >= 0 of any code C within the cap. If
 * d_v <= den c_v for every variable, |C|^3 = sum_v c_v x_v >= -d_0 / den. */
#include "certificate/kinds.h"

#include "certificate/sdp/certificate.h"

/* What a program takes beside its terms, for each type: block entries, and each family's rows. */
enum { TYPE_BYTES = 1000, FAMILY_TYPE_BYTES = 300 };

static void weigh_moments(const hc_sdp_certificate *certificate, const hc_program *program,
                          mpz_t *weights) {
    for (size_t index = 0; index < program->row_count; index++) {
        const hc_program_row *row = &program->rows[index];
        for (int i = 0; i < HC_ROW_MOMENTS; i++)
            if (row->sign[i] != 0)
                (row->sign[i] > 0 ? mpz_add : mpz_sub)(weights[row->moment[i]],
                                                       weights[row->moment[i]],
                                                       certificate->multipliers[index]);
    }
    for (size_t index = 0; index < program->block_count; index++) {
        const hc_program_block *block = &program->blocks[index];
        mpz_t *entries = certificate->matrices[index].entries;
        for (size_t s = block->first_summand; s < block->end_summand; s++) {
            const hc_summand *summand = &program->summands[s];
            mpz_ptr weight = weights[*hc_program_moment(program, block->family, summand->type)];
            mpz_addmul(weight, summand->factor, entries[summand->i * block->order + summand->j]);
            if (summand->i != summand->j)
                mpz_addmul(weight, summand->factor,
                           entries[summand->j * block->order + summand->i]);
        }
    }
}

mpz_t *hc_sdp_certificate_sum(const hc_sdp_certificate *certificate, const hc_program *program) {
    mpz_t *weights = hc_integers_new(program->moment_count);
    mpz_t *sum = weights ? hc_integers_new((size_t)program->variable_count + 1) : NULL;
    if (sum) {
        weigh_moments(certificate, program, weights);
        mpz_t coefficient;
        mpz_init(coefficient);
        for (size_t index = 0; index < program->moment_count; index++) {
            hc_moment moment = program->moments[index];
            for (size_t t = moment.first_term; t < moment.end_term; t++) {
                hc_integer_set(coefficient, program->terms[t].coefficient);
                mpz_addmul(sum[program->terms[t].variable], weights[index], coefficient);
            }
        }
        mpz_clear(coefficient);
    }
    hc_integers_free(weights, program->moment_count);
    return sum;
}

/* A cube is at least V exactly if it is at least ceil(V), and V > M^3 exactly if that root > M. */
void hc_sdp_certificate_bound(mpz_t bound, const hc_problem *problem, const mpz_t numerator,
                              const mpz_t denominator) {
    mpz_cdiv_q(bound, numerator, denominator);
    if (mpz_sgn(bound) < 0)
        mpz_set_ui(bound, 0);
    if (!mpz_root(bound, bound, 3))
        mpz_add_ui(bound, bound, 1);
    if (problem->size_cap > 0 && mpz_cmp_si(bound, problem->size_cap) > 0)
        mpz_set_ui(bound, (unsigned long)problem->size_cap + 1);
}

static bool is_symmetric(const hc_dual_matrix *matrix) {
    for (int i = 0; i < matrix->order; i++)
        for (int j = 0; j < i; j++)
            if (mpz_cmp(matrix->entries[i * matrix->order + j],
                        matrix->entries[j * matrix->order + i]) != 0)
                return false;
    return true;
}

/* Bareiss's elimination, which overwrites the lower triangle. After each pivot, what is left is a
 * positive multiple of the Schur complement. A pivot of zero needs a column of zeros. */
static bool is_semidefinite(hc_dual_matrix *matrix) {
    int order = matrix->order;
    mpz_t *at = matrix->entries;
    mpz_srcptr previous = NULL;
    for (int k = 0; k < order; k++) {
        mpz_srcptr pivot = at[k * order + k];
        if (mpz_sgn(pivot) < 0)
            return false;
        for (int i = k + 1; i < order; i++) {
            if (mpz_sgn(pivot) == 0 && mpz_sgn(at[i * order + k]) != 0)
                return false;
            for (int j = k + 1; j <= i && mpz_sgn(pivot) > 0; j++) {
                mpz_ptr entry = at[i * order + j];
                mpz_mul(entry, entry, pivot);
                mpz_submul(entry, at[i * order + k], at[j * order + k]);
                if (previous)
                    mpz_divexact(entry, entry, previous);
            }
        }
        if (mpz_sgn(pivot) > 0)
            previous = pivot;
    }
    return true;
}

/* All that can be told from the program's outline. */
static bool fits_outline(const hc_sdp_certificate *certificate, const hc_program *program,
                         hc_certificate_verdict *verdict) {
    const hc_problem *problem = &certificate->problem;
    for (int i = 0; i < problem->inequality_count; i++)
        if (!hc_problem_accepts(problem, &problem->inequalities[i]))
            return HC_REJECT(verdict, "inequality %d is not known to hold for every covering code",
                             i);
    if (mpz_sgn(certificate->denominator) <= 0)
        return HC_REJECT(verdict, "the denominator is not positive");
    for (size_t i = 0; i < certificate->multiplier_count; i++)
        if (mpz_sgn(certificate->multipliers[i]) < 0)
            return HC_REJECT(verdict, "multiplier %zu is negative", i);
    if (certificate->matrix_count != program->block_count)
        return HC_REJECT(verdict, "there are %zu matrices for %zu blocks",
                         certificate->matrix_count, program->block_count);
    for (size_t i = 0; i < program->block_count; i++) {
        if (certificate->matrices[i].order != program->blocks[i].order)
            return HC_REJECT(verdict, "matrix %zu has order %d, and its block %d", i,
                             certificate->matrices[i].order, program->blocks[i].order);
        if (!is_symmetric(&certificate->matrices[i]))
            return HC_REJECT(verdict, "matrix %zu is not symmetric", i);
    }
    return true;
}

static bool is_dual_feasible(hc_sdp_certificate *certificate, const hc_program *program, mpz_t *sum,
                             hc_certificate_verdict *verdict) {
    for (size_t i = 0; i < certificate->matrix_count; i++) {
        hc_dual_matrix *matrix = &certificate->matrices[i];
        if (!is_semidefinite(matrix))
            return HC_REJECT(verdict, "matrix %zu is not positive semidefinite", i);
        /* The elimination has made its entries long. */
        hc_integers_free(matrix->entries, (size_t)matrix->order * (size_t)matrix->order);
        *matrix = (hc_dual_matrix){0};
    }
    for (int variable = 0; variable < program->variable_count; variable++) {
        mpz_submul(sum[variable], certificate->denominator, program->objective[variable]);
        if (mpz_sgn(sum[variable]) > 0)
            return HC_REJECT(verdict, "the coefficient of variable %d exceeds the objective's",
                             variable);
    }
    return true;
}

/* `constant` is d_0. */
static bool meets_claim(const hc_sdp_certificate *certificate, const mpz_t constant,
                        hc_certificate_verdict *verdict) {
    mpz_t bound, excess;
    mpz_inits(bound, excess, NULL);
    mpz_neg(excess, constant);
    hc_sdp_certificate_bound(bound, &certificate->problem, excess, certificate->denominator);
    mpz_mul(excess, certificate->claimed_numerator, certificate->denominator);
    mpz_addmul(excess, certificate->claimed_denominator, constant);
    bool met = hc_verdict_conclude(verdict, bound, certificate->claimed_bound);
    if (met && mpz_sgn(excess) > 0)
        met = HC_REJECT(verdict, "the claimed value is above the one that is proved");
    mpz_clears(bound, excess, NULL);
    return met;
}

static hc_status judge(hc_sdp_certificate *certificate, hc_program *program, uint64_t memory,
                       hc_certificate_verdict *verdict, hc_error *error) {
    HC_TRY(hc_program_outline(program, &certificate->problem, error));
    if (!fits_outline(certificate, program, verdict))
        return HC_OK;
    HC_TRY(hc_check_spend(&memory,
                          (uint64_t)program->type_count *
                              (TYPE_BYTES + FAMILY_TYPE_BYTES * (uint64_t)program->family_count),
                          error));
    program->most_terms = memory / sizeof(hc_term);
    hc_status filled = hc_program_fill(program, error);
    HC_TRY(hc_check_spend(&memory, program->term_count * sizeof(hc_term), error));
    HC_TRY(filled);
    if (certificate->multiplier_count != program->row_count) {
        verdict->valid = HC_REJECT(verdict, "there are %zu multipliers for %zu rows",
                                   certificate->multiplier_count, program->row_count);
        return HC_OK;
    }
    mpz_t *sum = hc_sdp_certificate_sum(certificate, program);
    if (!sum)
        return HC_FAIL_MEMORY(error);
    verdict->valid = is_dual_feasible(certificate, program, sum, verdict) &&
                     meets_claim(certificate, sum[program->variable_count], verdict);
    hc_integers_free(sum, (size_t)program->variable_count + 1);
    return HC_OK;
}

hc_status hc_sdp_check(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                       hc_error *error) {
    hc_sdp_certificate certificate;
    hc_sdp_certificate_init(&certificate);
    hc_program program = {0};
    hc_status status = hc_sdp_certificate_read(&certificate, root, error);
    verdict->q = certificate.problem.q;
    verdict->n = certificate.problem.n;
    verdict->R = certificate.problem.R;
    if (status == HC_OK)
        status = judge(&certificate, &program, memory, verdict, error);
    hc_program_clear(&program);
    hc_sdp_certificate_clear(&certificate);
    return status;
}
