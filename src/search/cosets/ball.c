#include "search/cosets/ball.h"

#include <string.h>

/* A support is a mask of labels, one for each coordinate. Those of the inner digits come first;
 * OUTSIDE is shared by the coordinates that have a pivot. */
enum { INNER_LABELS = HC_MAX_ROTATIONS, OUTSIDE = 63 };

/* Elements are taken in the order 1, 2, 3, ... of each cyclic factor: 36 = 4 * 9 takes six. */
enum { MOST_DOUBLINGS = 7 };

typedef struct layers {
    const hc_quotient *group;
    int lowest, R, passes;
    uint64_t *set[HC_MAX_LENGTH + 1];
} layers;

static int radius(const hc_module *module) {
    return HC_MIN(module->cell.R, module->cell.space.n);
}

int hc_ball_scratch_sets(const hc_linear_type *type) {
    int rows = 0;
    for (int p = 0; p < type->module->parts; p++)
        rows += type->k[p];
    return HC_MIN(rows, radius(type->module));
}

int hc_ball_passes(const hc_linear_type *type) {
    const hc_space *space = &type->module->cell.space;
    int passes = 2, pivots = 0;
    for (uint64_t rest = type->size; rest > 1; rest /= space->q[0], pivots++)
        passes += 2 * HC_MIN(pivots + 1, radius(type->module)) + 1;
    return passes;
}

static void label_digits(const hc_linear *code, uint8_t *label) {
    const hc_module *module = code->type->module;
    const hc_quotient *group = &code->type->group;
    uint8_t coordinate[HC_SYNDROME_DIGITS] = {0}, label_of[HC_MAX_LENGTH] = {0};
    for (int c = 0, given = 0; c < code->checks; c++)
        for (int d = 0; d < hc_module_ring(module, code->check[c])->degree; d++)
            coordinate[group->position[given++]] = module->coordinate_of[code->check[c]];
    for (int d = group->digits - 1; d >= 0; d--)
        label_of[coordinate[d]] = (uint8_t)(d < group->inner_end ? d : d + INNER_LABELS);
    for (int d = 0; d < group->digits; d++)
        label[d] = code->pivot_coordinates >> coordinate[d] & 1 ? OUTSIDE : label_of[coordinate[d]];
}

/* The supports of all values of the digits from `first` to before `end`. */
static void list_supports(const hc_quotient *group, const uint8_t *label, int first, int end,
                          uint64_t *supports) {
    supports[0] = 0;
    for (int d = first, count = 1; d < end; count *= group->modulus[d++])
        for (int j = count; j < count * group->modulus[d]; j++)
            supports[j] = supports[j - count] | UINT64_C(1) << label[d];
}

static uint64_t block_support(const hc_quotient *group, const uint8_t *label, uint32_t block) {
    uint64_t support = 0;
    for (int d = group->middle_end; block > 0; block /= group->modulus[d++])
        support |= (uint64_t)(block % group->modulus[d] != 0) << label[d];
    return support;
}

/* within[pattern][w]: the bits of a word whose support, joined with `pattern`, weighs at most w. */
typedef struct word_table {
    uint64_t known, within[1 << INNER_LABELS][INNER_LABELS + 1], supports[64];
} word_table;

static const uint64_t *words_within(word_table *table, uint32_t bits, uint64_t pattern) {
    uint64_t *within = table->within[pattern];
    if (table->known >> pattern & 1)
        return within;
    table->known |= UINT64_C(1) << pattern;
    memset(within, 0, sizeof table->within[0]);
    for (uint32_t bit = 0; bit < bits; bit++)
        if (!(table->supports[bit] >> OUTSIDE))
            within[__builtin_popcountll(table->supports[bit] | pattern)] |= UINT64_C(1) << bit;
    for (int w = 0; w < INNER_LABELS; w++)
        within[w + 1] |= within[w];
    return within;
}

static void write_check_layers(layers *all, const uint8_t *label, const hc_run *run) {
    const hc_quotient *group = all->group;
    word_table table;
    table.known = 0;
    uint64_t middle[HC_MAX_RUN], previous = 0;
    list_supports(group, label, 0, group->inner_end, table.supports);
    list_supports(group, label, group->inner_end, group->middle_end, middle);
    for (uint32_t block = 0; block < group->blocks && !hc_quotient_stopped(run, block); block++) {
        size_t at = (size_t)block * group->run;
        uint64_t outer = block_support(group, label, block);
        bool repeats = block > 0 && outer == previous;
        previous = outer;
        for (int j = all->lowest; repeats && j <= all->R; j++)
            memcpy(all->set[j] + at, all->set[j] + at - group->run, group->run * sizeof(uint64_t));
        for (uint32_t word = 0; !repeats && word < group->run; word++) {
            uint64_t support = outer | middle[word];
            const uint64_t *within =
                words_within(&table, group->bits, support % (1 << INNER_LABELS));
            int weight =
                support >> OUTSIDE ? OUTSIDE + 1 : __builtin_popcountll(support >> INNER_LABELS);
            for (int j = all->lowest; j <= all->R; j++)
                all->set[j][at + word] = j < weight ? 0 : within[HC_MIN(j - weight, INNER_LABELS)];
        }
    }
}

/* The syndromes of one coordinate form a subgroup. Those that stay within a block are the subset
 * sums of `within`, and `across` has one for each other block that the subgroup reaches. */
typedef struct subgroup {
    int doublings, blocks;
    hc_translation within[MOST_DOUBLINGS];
    hc_translation across[HC_MAX_ALPHABET], back[HC_MAX_ALPHABET];
} subgroup;

static int list_elements(const hc_linear *code, int coordinate, hc_syndrome *element) {
    const hc_module *module = code->type->module;
    int count = 1;
    element[0] = (hc_syndrome){{0}};
    for (int f = 0; f < module->factors[coordinate]; f++) {
        int place = module->place[coordinate][f];
        const hc_ring *ring = hc_module_ring(module, place);
        for (int unit = 1; unit < ring->q; unit *= ring->characteristic) {
            hc_tuple word = {{0}};
            word.at[place] = (uint8_t)unit;
            hc_syndrome generator = hc_linear_syndrome(code, &word);
            for (int j = count; j < count * ring->characteristic; j++)
                element[j] = hc_quotient_add(&code->type->group, &element[j - count], &generator);
            count *= ring->characteristic;
        }
    }
    return count;
}

static void split_subgroup(subgroup *parts, const hc_linear *code, int coordinate) {
    const hc_quotient *group = &code->type->group;
    hc_syndrome element[HC_MAX_ALPHABET], sums[1 << MOST_DOUBLINGS];
    int count = list_elements(code, coordinate, element), summed = 1;
    size_t outer = (size_t)(group->digits - group->middle_end);
    parts->doublings = parts->blocks = 0;
    sums[0] = element[0];
    for (const hc_syndrome *e = element + 1; e < element + count; e++) {
        bool stays = memcmp(e->digit + group->middle_end, element[0].digit, outer) == 0;
        bool known = stays && hc_syndrome_is_among(e, sums, summed);
        for (int b = 0; b < parts->blocks && !known; b++)
            known = memcmp(e->digit + group->middle_end,
                           parts->across[b].by.digit + group->middle_end, outer) == 0;
        if (known)
            continue;
        if (stays) {
            hc_translation_init(&parts->within[parts->doublings++], group, e);
            for (int j = 0, before = summed; j < before; j++)
                sums[summed++] = hc_quotient_add(group, &sums[j], e);
        } else {
            hc_syndrome negative = hc_quotient_negate(group, e);
            hc_translation_init(&parts->back[parts->blocks], group, &negative);
            hc_translation_init(&parts->across[parts->blocks++], group, e);
        }
    }
}

/* Joins layer j - 1 plus the subgroup to layer j, on one orbit of blocks: at[0], and at[1 + b] from
 * which across[b] leads there. The sum is formed once, and translated back to the others. */
static void raise_orbit(const layers *all, int j, const subgroup *parts, const size_t *at) {
    hc_block_kernel *join = all->group->kernels->join;
    _Alignas(64) uint64_t sum[HC_MAX_RUN + HC_WIDEST_LINE];
    const uint64_t *so_far = all->set[j - 1] + at[0];
    for (int b = 0; b < parts->blocks; b++, so_far = sum)
        join(sum, so_far, all->set[j - 1] + at[1 + b], &parts->across[b].shuffle);
    for (int d = 0; d < parts->doublings; d++, so_far = sum)
        join(sum, so_far, so_far, &parts->within[d].shuffle);
    uint64_t *first = all->set[j] + at[0];
    for (size_t word = 0, run = all->group->run; word < run; word++)
        first[word] |= so_far[word];
    for (int b = 0; b < parts->blocks; b++)
        join(all->set[j] + at[1 + b], all->set[j] + at[1 + b], so_far, &parts->back[b].shuffle);
}

static void add_coordinate(layers *all, const subgroup *parts, int lowest, const hc_run *run) {
    const hc_quotient *group = all->group;
    for (uint32_t block = 0; block < group->blocks && !hc_quotient_stopped(run, block); block++) {
        hc_syndrome digits = hc_quotient_block(group, block);
        size_t at[HC_MAX_ALPHABET] = {(size_t)block * group->run};
        bool first = true;
        for (int b = 0; b < parts->blocks && first; b++) {
            at[1 + b] =
                (size_t)hc_translation_source(&parts->across[b], group, &digits) * group->run;
            first = at[1 + b] > at[0];
        }
        for (int j = all->R; j >= lowest && first; j--)
            raise_orbit(all, j, parts, at);
    }
    all->passes +=
        (all->R - lowest + 1) * (2 * parts->blocks + parts->doublings + 1) / (parts->blocks + 1);
}

int hc_ball_syndromes(const hc_linear *code, uint64_t *ball, uint64_t *scratch, const hc_run *run) {
    int to_go = __builtin_popcountll(code->pivot_coordinates), R = radius(code->type->module);
    layers all = {.group = &code->type->group, .lowest = HC_MAX(R - to_go, 0), .R = R};
    all.set[R] = ball;
    for (int j = all.lowest; j < R; j++, scratch += all.group->words)
        all.set[j] = scratch;
    uint8_t label[HC_SYNDROME_DIGITS];
    label_digits(code, label);
    write_check_layers(&all, label, run);
    all.passes = R - all.lowest + 1;
    for (uint64_t rest = code->pivot_coordinates; rest && R > 0; rest &= rest - 1) {
        subgroup parts;
        split_subgroup(&parts, code, __builtin_ctzll(rest));
        to_go--;
        add_coordinate(&all, &parts, HC_MAX(R - to_go, 1), run);
    }
    return all.passes;
}
