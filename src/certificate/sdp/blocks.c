/* The matrix E[g chi(u) chi(v)] is positive semidefinite, also with a border for the constant 1.
 * It lies in the Terwilliger algebra of the Hamming scheme, whose blocks (a, k) are those of
 * Gijswijt, Schrijver and Tanaka. */
#include "certificate/sdp/program.h"

#include "base/memory.h"

static bool has_border(const hc_program_block *block) {
    return block->family != HC_FAMILY_IN && block->k == 0;
}

bool hc_program_list_blocks(hc_program *program) {
    int n = program->problem.n, most_a = program->problem.q == 2 ? 0 : n;
    program->blocks = calloc((size_t)program->family_count * (size_t)(n + 1) * (size_t)(n + 1),
                             sizeof *program->blocks);
    for (int family = 0; program->blocks && family < program->family_count; family++)
        for (int a = 0; a <= most_a; a++)
            for (int k = a; 2 * k <= n + a; k++) {
                hc_program_block *block = &program->blocks[program->block_count++];
                *block = (hc_program_block){.family = family, .a = a, .k = k};
                block->order = n + a - 2 * k + 1 + has_border(block);
            }
    return program->blocks != NULL;
}

/* The sum over r in alpha. Each term is under 2^3n. */
static hc_int128 support_sum(const hc_program *program, int a, int k, int i, int j, int t) {
    int m = program->problem.n - a, h = k - a;
    hc_int128 sum = 0;
    for (int r = 0; r <= m; r++)
        sum += (hc_int128)((r + t + a) % 2 ? -1 : 1) * hc_program_choose(program, r, t - a) *
               hc_program_choose(program, m - 2 * h, r - h) *
               hc_program_choose(program, m - h - r, i - a - r) *
               hc_program_choose(program, m - h - r, j - a - r);
    return sum;
}

/* The sum over f in alpha. It is at most q^n. */
static hc_int128 symbol_sum(const hc_program *program, int a, int t, int d) {
    hc_int128 sum = 0;
    for (int f = HC_MAX(0, d - (t - a)); f <= HC_MIN(a, d); f++)
        sum += (hc_int128)((a + f) % 2 ? -1 : 1) * hc_program_choose(program, a, f) *
               hc_program_choose(program, t - a, d - f) *
               hc_power(program->problem.q - 2, t - a - d + f);
    return sum;
}

/* The factor is `one` times `other`. */
static bool add_summand(hc_program *program, int i, int j, int type, hc_int128 one,
                        hc_int128 other) {
    if (one == 0 || other == 0)
        return true;
    if (!hc_reserve(&program->summands, &program->summand_capacity, program->summand_count + 1,
                    sizeof *program->summands))
        return false;
    hc_summand *summand = &program->summands[program->summand_count++];
    *summand = (hc_summand){.i = i, .j = j, .type = type};
    mpz_t second;
    mpz_inits(summand->factor, second, NULL);
    hc_integer_set(summand->factor, one);
    hc_integer_set(second, other);
    mpz_mul(summand->factor, summand->factor, second);
    mpz_clear(second);
    return true;
}

/* The types with |u| = i and |v| = j <= i, whose supports share t coordinates. */
static bool fill_entry(hc_program *program, const hc_program_block *block, int i, int j) {
    int q = program->problem.q, shift = has_border(block) - block->k;
    bool done = true;
    for (int t = HC_MAX(0, i + j - program->problem.n); t <= j; t++) {
        hc_int128 supports = support_sum(program, block->a, block->k, i, j, t);
        for (int d = q == 2 ? t : 0; done && d <= t; d++) {
            int type = *hc_program_type(program, (hc_type){j - t, i - t, d, t - d});
            done = add_summand(program, i + shift, j + shift, type, supports,
                               hc_power(q - 1, i + j - t) * symbol_sum(program, block->a, t, d));
        }
    }
    return done;
}

static bool fill_block(hc_program *program, hc_program_block *block) {
    block->first_summand = program->summand_count;
    bool done = !has_border(block) || add_summand(program, 0, 0, program->type_count, 1, 1);
    for (int i = block->k; done && i <= program->problem.n + block->a - block->k; i++) {
        if (has_border(block))
            done = add_summand(program, i + 1, 0, hc_program_pair(program, i),
                               hc_program_sphere(program, i), 1);
        for (int j = block->k; done && j <= i; j++)
            done = fill_entry(program, block, i, j);
    }
    block->end_summand = program->summand_count;
    return done;
}

/* A block of the same order as its like in the family before has the same summands. */
bool hc_program_fill_blocks(hc_program *program) {
    size_t per_family = program->block_count / (size_t)program->family_count;
    for (size_t index = 0; index < program->block_count; index++) {
        hc_program_block *block = &program->blocks[index];
        const hc_program_block *like = index >= per_family ? block - per_family : NULL;
        if (like && like->order == block->order) {
            block->first_summand = like->first_summand;
            block->end_summand = like->end_summand;
        } else if (!fill_block(program, block)) {
            return false;
        }
    }
    return true;
}
