#include "search/matrix/annealing.h"

#include "base/memory.h"
#include "base/real.h"
#include "search/common/syndromes/correlation.h"

#include <math.h>
#include <string.h>

enum { RIVALS = 6, WORK_PER_JOIN = 25, WORK_PER_TRANSLATION = 120, WORK_PER_MOVE = 1500 };

typedef struct matrix {
    hc_syndrome columns[HC_MAX_PLACES], cosets[HC_MAX_ANNEALED_COSETS];
} matrix;

typedef struct annealer {
    hc_affine_space *space;
    const hc_module *module;
    hc_quotient group;
    hc_correlation correlation;
    uint8_t place[HC_SYNDROME_DIGITS]; /* of each digit, where a syndrome is written as a word */
    int count;                         /* of the cosets */
    matrix now, best;
    uint32_t missed, fewest;
    double temperature;
    /* The steps of a place are the multiples of its column, from the first on. */
    hc_translation *steps;
    int first_step[HC_MAX_PLACES + 1];
    uint64_t *layers, *spare, *near, *left, *trial; /* bitmaps; R + 1 of the first */
} annealer;

static void charge(annealer *self, uint64_t work) {
    self->space->sampler.work += work;
}

static uint32_t rank_of(const hc_quotient *group, const hc_syndrome *syndrome) {
    uint32_t rank = 0;
    for (int d = group->digits - 1; d >= 0; d--)
        rank = rank * group->modulus[d] + syndrome->digit[d];
    return rank;
}

static void copy(const annealer *self, uint64_t *to, const uint64_t *from) {
    memcpy(to, from, self->group.words * sizeof *to);
}

static uint64_t *layer(const annealer *self, int radius) {
    return self->layers + (size_t)radius * self->group.words;
}

static void set_column(annealer *self, int place, hc_syndrome column) {
    hc_syndrome multiple = self->now.columns[place] = column;
    for (int s = self->first_step[place]; s < self->first_step[place + 1]; s++) {
        hc_translation_init(&self->steps[s], &self->group, &multiple);
        multiple = hc_quotient_add(&self->group, &multiple, &column);
        charge(self, WORK_PER_TRANSLATION);
    }
}

static void join_steps(annealer *self, uint64_t *to, const uint64_t *from, int place) {
    for (int s = self->first_step[place]; s < self->first_step[place + 1]; s++) {
        hc_quotient_join(&self->group, to, from, &self->steps[s]);
        charge(self, WORK_PER_JOIN + self->group.words / 2);
    }
}

/* Adds to `to`, which contains `from`, what one change of the coordinate makes of `from`. The
 * column of the place `skipped` counts as zero. */
static void change_coordinate(annealer *self, uint64_t *to, const uint64_t *from, int i,
                              int skipped) {
    const uint8_t *places = self->module->place[i];
    if (self->module->factors[i] == 1) {
        if (places[0] != skipped)
            join_steps(self, to, from, places[0]);
        return;
    }
    copy(self, self->trial, from);
    for (int f = 0; f < self->module->factors[i]; f++) {
        copy(self, self->spare, self->trial);
        if (places[f] != skipped)
            join_steps(self, self->trial, self->spare, places[f]);
    }
    for (uint32_t w = 0; w < self->group.words; w++)
        to[w] |= self->trial[w];
}

/* Layer r becomes the syndromes within r of the centres, with no change of one coordinate. */
static void dilate(annealer *self, const hc_syndrome *centres, int count, int radius, int kept) {
    memset(self->layers, 0, self->group.words * sizeof(uint64_t));
    for (int c = 0; c < count; c++) {
        uint32_t rank = rank_of(&self->group, &centres[c]);
        self->layers[rank / self->group.bits] |= UINT64_C(1) << rank % self->group.bits;
    }
    for (int r = 1; r <= radius; r++)
        copy(self, layer(self, r), self->layers);
    for (int i = 0; i < self->module->cell.space.n; i++)
        for (int r = radius; r > 0 && i != kept; r--)
            change_coordinate(self, layer(self, r), layer(self, r - 1), i, -1);
}

/* The Gumbel noise that makes the greatest gain a draw from the Boltzmann distribution. */
static double noise(annealer *self) {
    double unit = hc_random_unit(&self->space->sampler.random);
    return -self->temperature * sqrt((double)self->fewest) * hc_log(-hc_log(fmax(unit, 0x1p-53)));
}

static void note_missed(annealer *self, uint32_t missed) {
    self->missed = missed;
    if (missed < self->fewest) {
        self->fewest = missed;
        self->best = self->now;
    }
}

static int convolve(annealer *self, uint32_t count, hc_gain *best, int wanted) {
    charge(self, WORK_PER_MOVE + hc_correlation_work(&self->correlation));
    return hc_correlation_best(&self->correlation, self->left, count, best, wanted,
                               &self->space->sampler.random, self->space->run);
}

static void set_ball(annealer *self, const uint64_t *ball) {
    hc_correlation_set_ball(&self->correlation, ball, self->space->run);
    charge(self, hc_correlation_work(&self->correlation) / 2);
}

/* Replaces the cosets from `first` on, one after another; with `filling`, they are not there yet.
 */
static void move_cosets(annealer *self, int first, int end, bool filling) {
    int R = self->module->cell.R;
    dilate(self, &(hc_syndrome){{0}}, 1, R, -1);
    set_ball(self, layer(self, R));
    for (int at = first; at < end; at++) {
        int moved = at % self->count, present = filling ? at : self->count;
        hc_quotient_fill(&self->group, self->left);
        for (int c = 0; c < present; c++)
            if (c != moved)
                hc_quotient_strike(&self->group, self->left, layer(self, R), &self->now.cosets[c]);
        charge(self, (uint64_t)present * (WORK_PER_TRANSLATION + self->group.words / 2));
        hc_gain rivals[RIVALS] = {{0}}, *chosen = rivals;
        uint32_t count = hc_quotient_count(&self->group, self->left);
        int listed = convolve(self, count, rivals, RIVALS);
        double most = -INFINITY;
        for (hc_gain *rival = rivals; rival < rivals + listed; rival++) {
            double gain = rival->covered + (filling ? 0 : noise(self));
            chosen = gain > most ? rival : chosen;
            most = fmax(most, gain);
        }
        self->now.cosets[moved] = hc_quotient_unrank(&self->group, chosen->rank);
        hc_quotient_strike(&self->group, self->left, layer(self, R), &self->now.cosets[moved]);
        if (present + 1 >= self->count)
            note_missed(self, hc_quotient_count(&self->group, self->left));
    }
}

/* The columns for a place that promise most, by the sum of the convolution over their multiples.
 * The syndromes of the place's part are those whose other digits are zero. */
static int list_columns(annealer *self, int place, uint32_t count, hc_syndrome *columns) {
    const hc_quotient *group = &self->group;
    int p = hc_module_ring(self->module, place)->q, listed = 0;
    hc_gain best[RIVALS];
    int found = convolve(self, count, best, RIVALS);
    if (self->module->parts == 1 && p == 2) {
        for (; listed < found; listed++)
            columns[listed] = hc_quotient_unrank(group, best[listed].rank);
        return listed;
    }
    uint32_t sums[RIVALS + 1] = {0};
    hc_syndrome column = {{0}};
    for (int d = 0; d < group->digits;) {
        for (d = 0; d < group->digits; d++)
            if (group->modulus[d] == p && (column.digit[d] = (uint8_t)((column.digit[d] + 1) % p)))
                break;
        int top = group->digits - 1;
        while (top > 0 && column.digit[top] == 0)
            top--;
        if (column.digit[top] != 1)
            continue;
        uint32_t sum = 0;
        hc_syndrome multiple = column;
        for (int c = 1; c < p; c++, multiple = hc_quotient_add(group, &multiple, &column))
            sum += hc_correlation_at(&self->correlation, rank_of(group, &multiple));
        charge(self, WORK_PER_JOIN * (uint64_t)p);
        int at = listed;
        for (; at > 0 && sums[at - 1] < sum; at--) {
            sums[at] = sums[at - 1];
            columns[at] = columns[at - 1];
        }
        sums[at] = sum;
        columns[at] = column;
        listed += listed < RIVALS;
    }
    return listed;
}

/* `near` becomes the syndromes that lack only the place's column to be within R of the centres. */
static void find_near(annealer *self, const hc_syndrome *centres, int radius, int place) {
    int R = self->module->cell.R, i = self->module->coordinate_of[place];
    dilate(self, centres, self->count, radius, i);
    copy(self, self->near, layer(self, R - 1));
    change_coordinate(self, self->near, layer(self, R - 1), i, place);
}

static uint32_t missed_with(annealer *self, int place, const hc_syndrome *column) {
    hc_syndrome multiple = *column;
    copy(self, self->trial, self->left);
    for (int s = self->first_step[place]; s < self->first_step[place + 1]; s++) {
        hc_quotient_strike(&self->group, self->trial, self->near, &multiple);
        multiple = hc_quotient_add(&self->group, &multiple, column);
        charge(self, WORK_PER_TRANSLATION + self->group.words);
    }
    return hc_quotient_count(&self->group, self->trial);
}

static void move_column(annealer *self, int place) {
    const hc_quotient *group = &self->group;
    int R = self->module->cell.R;
    bool binary = self->module->parts == 1 && group->modulus[0] == 2;
    hc_syndrome negatives[HC_MAX_ANNEALED_COSETS], columns[RIVALS + 1];
    if (!binary) {
        for (int c = 0; c < self->count; c++)
            negatives[c] = hc_quotient_negate(group, &self->now.cosets[c]);
        find_near(self, negatives, R - 1, place);
        set_ball(self, self->near);
    }
    find_near(self, self->now.cosets, R, place);
    if (binary)
        set_ball(self, self->near);
    for (uint32_t w = 0; w < group->words; w++)
        self->left[w] = group->full & ~(layer(self, R)[w] | self->near[w]);
    int listed = list_columns(self, place, hc_quotient_count(group, self->left), columns);
    double least = self->missed - noise(self);
    uint32_t missed = self->missed;
    for (int c = 0; c < listed; c++) {
        if (memcmp(&columns[c], &self->now.columns[place], sizeof *columns) == 0)
            continue;
        uint32_t own = missed_with(self, place, &columns[c]);
        double felt = own - noise(self);
        if (felt < least) {
            least = felt;
            missed = own;
            set_column(self, place, columns[c]);
        }
    }
    note_missed(self, missed);
}

static hc_syndrome syndrome_of(const annealer *self, const hc_subspace *translations,
                               hc_tuple word) {
    hc_syndrome syndrome = {{0}};
    hc_subspace_reduce(self->module, translations, &word);
    for (int d = 0; d < self->group.digits; d++)
        syndrome.digit[d] = word.at[self->place[d]];
    return syndrome;
}

static hc_tuple as_word(const annealer *self, const hc_syndrome *syndrome) {
    hc_tuple word = {{0}};
    for (int d = 0; d < self->group.digits; d++)
        word.at[self->place[d]] = syndrome->digit[d];
    return word;
}

static bool lay_out(annealer *self, const hc_subspace *translations) {
    const hc_module *module = self->module;
    uint8_t moduli[HC_MAX_PLACES], places[HC_MAX_PLACES];
    int digits = 0;
    if (module->cell.space.volume / hc_subspace_size(module, translations) >
        HC_MAX_ANNEALED_SYNDROMES)
        return false;
    for (int place = 0; place < module->places; place++) {
        int p = hc_module_ring(module, place)->q;
        self->first_step[place + 1] = self->first_step[place] + p - 1;
        moduli[digits] = (uint8_t)p;
        places[digits] = (uint8_t)place;
        digits += !(translations->pivots >> place & 1);
    }
    hc_quotient_init(&self->group, digits, moduli, self->space->run->vector);
    for (int d = 0; d < digits; d++)
        self->place[self->group.position[d]] = places[d];
    return digits > 0 && hc_correlation_plan(&self->correlation, &self->group);
}

static void begin(annealer *self, const hc_matrix_candidate *candidate) {
    const hc_subspace *translations = &candidate->prescription.translations;
    const hc_code *leaders = &candidate->leaders;
    for (int place = 0; place < self->module->places; place++) {
        hc_tuple unit = {{0}};
        unit.at[place] = 1;
        set_column(self, place, syndrome_of(self, translations, unit));
    }
    int given = (int)HC_MIN(leaders->size, (size_t)self->count - 1);
    size_t first = hc_random_below(&self->space->sampler.random, leaders->size);
    for (int c = 0; c < given; c++)
        self->now.cosets[c] = syndrome_of(
            self, translations,
            hc_module_unpack(self->module, leaders->words[(first + (size_t)c) % leaders->size]));
    move_cosets(self, given, self->count, true);
}

/* The translations are the kernel of the best matrix. The leaders have the negated syndromes, which
 * do as well. */
static hc_status finish(annealer *self, hc_matrix_candidate *candidate, hc_error *error) {
    const hc_module *module = self->module;
    hc_subspace whole = {0};
    hc_tuple images[HC_MAX_PLACES];
    hc_elimination map;
    for (int place = 0; place < module->places; place++) {
        hc_tuple unit = {{0}};
        unit.at[place] = 1;
        hc_subspace_insert(module, &whole, unit);
        images[place] = as_word(self, &self->best.columns[place]);
    }
    hc_subspace_kernel(module, &whole, images, &map, &candidate->prescription.translations);
    hc_group_clear(&candidate->prescription.symmetries);
    hc_group_init(&candidate->prescription.symmetries, &module->cell.space);
    hc_code_clear(&candidate->leaders);
    hc_code_init(&candidate->leaders, &module->cell.space);
    for (int c = 0; c < self->count; c++) {
        hc_tuple image = as_word(self, &self->best.cosets[c]), leader = {{0}};
        hc_elimination_reduce(module, &map, &image, &leader);
        HC_TRY(hc_code_add(&candidate->leaders, hc_module_pack(module, &leader), error));
    }
    return HC_OK;
}

hc_status hc_anneal(hc_affine_space *space, hc_matrix_candidate *candidate, int cosets,
                    uint64_t work, double *missed, hc_error *error) {
    annealer self = {
        .space = space, .module = &space->digits, .count = cosets, .fewest = UINT32_MAX};
    if (!lay_out(&self, &candidate->prescription.translations))
        return HC_FAIL(error, HC_LIMIT, "these syndromes are not annealed");
    size_t words = self.group.words, layers = (size_t)self.module->cell.R + 1;
    HC_FREED void *tables = hc_allocate_raw(hc_correlation_bytes(&self.correlation), 1);
    HC_FREED uint64_t *bitmaps = hc_allocate((layers + 4) * words, sizeof *bitmaps);
    HC_FREED hc_translation *steps =
        hc_allocate_raw((size_t)self.first_step[self.module->places], sizeof *steps);
    if (!tables || !bitmaps || !steps)
        return HC_FAIL_MEMORY(error);
    hc_correlation_attach(&self.correlation, tables);
    self.steps = steps;
    self.layers = bitmaps + 4 * words;
    self.spare = bitmaps;
    self.near = bitmaps + words;
    self.left = bitmaps + 2 * words;
    self.trial = bitmaps + 3 * words;
    hc_random *random = &space->sampler.random;
    self.temperature =
        space->run->tuning->matrix_temperature * (0.25 + 1.5 * hc_random_unit(random));
    uint64_t end = space->sampler.work + work;
    begin(&self, candidate);
    int places = self.module->places, batch = HC_MIN(cosets, places);
    for (int next = 0; self.fewest > 0 && space->sampler.work < end && !hc_run_stopped(space->run);
         next = (next + batch) % cosets) {
        for (int move = 0; move < places && self.fewest > 0; move++)
            move_column(&self, hc_random_int(random, places));
        move_cosets(&self, next, next + batch, false);
    }
    *missed = (double)self.fewest / self.group.order;
    return finish(&self, candidate, error);
}
