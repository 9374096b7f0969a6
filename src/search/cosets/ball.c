#include "search/cosets/ball.h"

#include <string.h>

/* A support is a mask of labels, one for each coordinate. Those of the inner digits come first;
 * OUTSIDE is shared by the coordinates that have a pivot. */
enum { INNER_LABELS = HC_MAX_ROTATIONS, OUTSIDE = 63, SPARE_SETS = 2 };

typedef struct layers {
    const hc_quotient *group;
    int lowest, R, passes;
    uint64_t *set[HC_MAX_LENGTH + 1], *spare[SPARE_SETS];
} layers;

static int radius(const hc_frame *frame) {
    return HC_MIN(frame->cell.R, frame->cell.space.n);
}

int hc_ball_scratch_sets(const hc_linear_type *type) {
    int rows = 0;
    for (int p = 0; p < type->frame->parts; p++)
        rows += type->k[p];
    return HC_MIN(rows, radius(type->frame)) + SPARE_SETS;
}

int hc_ball_passes(const hc_linear_type *type) {
    const hc_space *space = &type->frame->cell.space;
    int passes = 2, doublings = 1, pivots = 0;
    while (1 << doublings < space->q[0])
        doublings++;
    for (uint64_t rest = type->size; rest > 1; rest /= space->q[0])
        passes += (doublings + 1) * HC_MIN(pivots + 1, radius(type->frame)), pivots++;
    return passes;
}

static void label_digits(const hc_linear *code, uint8_t *label) {
    const hc_frame *frame = code->type->frame;
    const hc_quotient *group = &code->type->group;
    uint8_t coordinate[HC_MAX_DIGITS] = {0}, label_of[HC_MAX_LENGTH] = {0};
    for (int c = 0, given = 0; c < code->checks; c++)
        for (int d = 0; d < hc_frame_ring(frame, code->check[c])->degree; d++)
            coordinate[group->position[given++]] = frame->coordinate_of[code->check[c]];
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

static void write_check_layers(layers *all, const uint8_t *label) {
    const hc_quotient *group = all->group;
    word_table table;
    table.known = 0;
    uint64_t middle[HC_MAX_RUN], previous = 0;
    list_supports(group, label, 0, group->inner_end, table.supports);
    list_supports(group, label, group->inner_end, group->middle_end, middle);
    for (uint32_t block = 0; block < group->blocks; block++) {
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

/* Syndromes whose subset sums are the subgroup of one coordinate. Returns how many. */
static int list_doublings(const hc_linear *code, int coordinate, hc_syndrome *steps) {
    const hc_frame *frame = code->type->frame;
    int count = 0;
    for (int f = 0; f < frame->factors[coordinate]; f++) {
        int place = frame->place[coordinate][f];
        const hc_ring *ring = hc_frame_ring(frame, place);
        for (int unit = 1; unit < ring->q; unit *= ring->characteristic) {
            for (int multiple = 1; multiple < ring->characteristic; multiple *= 2) {
                hc_tuple word = {{0}};
                word.at[place] = (uint8_t)(multiple * unit);
                steps[count++] = hc_linear_syndrome(code, &word);
            }
        }
    }
    return count;
}

/* Layer j holds layer j - 1, so a single step can be joined to it directly. */
static void raise_layer(layers *all, int j, const hc_syndrome *steps, int count) {
    const uint64_t *sum = all->set[j - 1];
    for (int s = 0; s + 1 < count; s++) {
        hc_quotient_join(all->group, all->spare[s % 2], sum, sum, &steps[s]);
        sum = all->spare[s % 2];
    }
    if (count > 1)
        for (size_t word = 0, words = all->group->words; word < words; word++)
            all->set[j][word] |= sum[word];
    hc_quotient_join(all->group, all->set[j], all->set[j], sum, &steps[count - 1]);
    all->passes += count + (count > 1);
}

int hc_ball_syndromes(const hc_linear *code, uint64_t *ball, uint64_t *scratch, const hc_run *run) {
    enum { MOST_DOUBLINGS = 8 }; /* 36 = 4 * 9 takes six */
    const hc_frame *frame = code->type->frame;
    int to_go = __builtin_popcountll(code->pivot_coordinates), R = radius(frame);
    layers all = {.group = &code->type->group, .lowest = HC_MAX(R - to_go, 0), .R = R};
    all.set[R] = ball;
    for (int j = all.lowest; j < R; j++, scratch += all.group->words)
        all.set[j] = scratch;
    for (int s = 0; s < SPARE_SETS; s++, scratch += all.group->words)
        all.spare[s] = scratch;
    uint8_t label[HC_MAX_DIGITS];
    label_digits(code, label);
    write_check_layers(&all, label);
    all.passes = R - all.lowest + 1;
    for (uint64_t rest = code->pivot_coordinates; rest; rest &= rest - 1) {
        hc_syndrome steps[MOST_DOUBLINGS];
        int count = list_doublings(code, __builtin_ctzll(rest), steps);
        to_go--;
        for (int j = R; j >= HC_MAX(R - to_go, 1) && !hc_run_stopped(run); j--)
            raise_layer(&all, j, steps, count);
    }
    return all.passes;
}
