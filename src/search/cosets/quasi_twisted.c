#include "search/cosets/quasi_twisted.h"

#include <string.h>

enum {
    CLOSING_TRIES = 64,     /* draws of a sequence, before it is left zero */
    POLYNOMIAL_TRIES = 300, /* for one degree */
    DEGREE_TRIES = 6,
    UNROTATED_ODDS = 4,
    SHORT_CYCLE_ODDS = 8 /* one cycle in so many is drawn short although a long one fits */
};

/* Makes the symmetry take the value v at one place to factor * v at another. */
static void set_place(hc_symmetry *symmetry, const hc_linear_type *type, int from, int to,
                      uint8_t factor) {
    const hc_ring *ring = hc_module_ring(type->module, from);
    for (int v = 0; v < ring->q; v++)
        symmetry->image[type->places.first[from] + v] =
            (hc_point)(type->places.first[to] + ring->multiply[factor][v]);
}

hc_symmetry hc_qt_element(const hc_qt_code *qt, const hc_linear_type *type, int shifts,
                          int scales) {
    hc_symmetry product = hc_symmetry_identity();
    for (int j = 0; j < shifts + scales; j++)
        hc_symmetry_compose(type->places.degree, j < shifts ? qt->shift.image : qt->scale.image,
                            product.image, product.image);
    return product;
}

static uint8_t random_element(const hc_ring *ring, hc_random *random) {
    return (uint8_t)hc_random_below(random, (uint64_t)ring->q);
}

static uint8_t random_unit(const hc_ring *ring, hc_random *random) {
    for (;;) {
        uint8_t element = random_element(ring, random);
        if (ring->inverse[element])
            return element;
    }
}

/* A cycle of the shift, from its least place on. The first takes the last over `wrap`. */
typedef struct cycle {
    int length;
    uint8_t wrap, place[HC_MAX_PLACES];
} cycle;

static cycle cycle_through(const hc_symmetry *shift, const hc_linear_type *type, int place) {
    const hc_group *places = &type->places;
    int least = place, at = place;
    while ((at = hc_symmetry_coordinate(places, shift->image, at)) != place)
        least = HC_MIN(least, at);
    cycle found = {0};
    for (at = least; found.length == 0 || at != least;) {
        found.place[found.length++] = (uint8_t)at;
        hc_point one = shift->image[places->first[at] + 1];
        found.wrap = hc_module_ring(type->module, at)->inverse[places->symbol[one]];
        at = places->coordinate[one];
    }
    return found;
}

/* Continues the first terms by the recurrence, and says whether term j + length is wrap * term j.
 */
static bool closes(const hc_ring *ring, const hc_constituent *constituent, uint8_t *term,
                   int length, uint8_t wrap) {
    for (int j = 0; j < length; j++) {
        uint8_t sum = 0;
        for (int i = 0; i < constituent->degree; i++)
            sum = ring->add[sum][ring->multiply[constituent->recurrence[i]][term[j + i]]];
        term[j + constituent->degree] = sum;
    }
    for (int j = 0; j < constituent->degree; j++)
        if (term[j + length] != ring->multiply[wrap][term[j]])
            return false;
    return true;
}

/* Returns whether the sequence drawn is other than zero. */
static bool draw_sequence(const hc_ring *ring, hc_constituent *constituent, const cycle *on,
                          hc_random *random) {
    uint8_t term[HC_MAX_PLACES + HC_MAX_DEGREE] = {0}, any = 0;
    bool closed = false;
    for (int try = 0; try < CLOSING_TRIES && !closed; try++) {
        for (int j = 0; j < constituent->degree; j++)
            term[j] = j < on->length ? random_element(ring, random)
                                     : ring->multiply[on->wrap][term[j - on->length]];
        closed = closes(ring, constituent, term, on->length, on->wrap);
    }
    for (int j = 0; j < on->length; j++)
        any |= constituent->seed.at[on->place[j]] = closed ? term[j] : 0;
    return any != 0;
}

/* A random divisor of x^period - wrap, of degree at most `room`. */
static bool draw_recurrence(const hc_ring *ring, hc_constituent *constituent, int room, int period,
                            uint8_t wrap, hc_random *random) {
    int highest = HC_MIN(HC_MIN(room, period), HC_MAX_DEGREE);
    for (int round = 0; round < DEGREE_TRIES; round++) {
        uint64_t one = hc_random_below(random, (uint64_t)highest);
        uint64_t other = hc_random_below(random, (uint64_t)highest);
        constituent->degree = (uint8_t)(1 + HC_MAX(one, other));
        for (int try = 0; try < POLYNOMIAL_TRIES; try++) {
            uint8_t term[HC_MAX_PLACES + HC_MAX_DEGREE] = {0};
            term[constituent->degree - 1] = 1;
            for (int i = 0; i < constituent->degree; i++)
                constituent->recurrence[i] = random_element(ring, random);
            if (closes(ring, constituent, term, period, wrap))
                return true;
        }
    }
    return false;
}

/* A divisor of the period, at most `room`: usually the largest that is at most `whole`. */
static int draw_length(int period, int whole, int room, hc_random *random) {
    int longest = HC_MIN(period, whole);
    while (period % longest != 0)
        longest--;
    if (longest <= room && hc_random_below(random, SHORT_CYCLE_ODDS) != 0)
        return longest;
    for (;;) {
        int length = 1 + (int)hc_random_below(random, (uint64_t)HC_MIN(period, room));
        if (period % length == 0)
            return length;
    }
}

/* Leads the places of coordinate `last` to those of `first`. Where the alphabet has several factors
 * alike they come back rotated, in cycles whose lengths divide `period`. */
static void close_cycle(hc_symmetry *shift, const hc_linear_type *type, int last, int first,
                        int period, hc_random *random) {
    const hc_module *module = type->module;
    const uint8_t *place = module->place[first];
    for (int f = 0, length = 1; f < module->factors[first]; f += length) {
        int alike = 1;
        while (f + alike < module->factors[first] &&
               module->part_of[place[f + alike]] == module->part_of[place[f]])
            alike++;
        length =
            hc_random_below(random, UNROTATED_ODDS) ? draw_length(period, alike, alike, random) : 1;
        for (int j = 0; j < length; j++)
            set_place(shift, type, module->place[last][f + j], place[f + (j + 1) % length], 1);
    }
}

/* Only coordinates of one alphabet size share a cycle. */
static void draw_cycles(hc_symmetry *shift, const hc_linear_type *type, int period,
                        hc_random *random) {
    const hc_module *module = type->module;
    const hc_space *space = &module->cell.space;
    for (int q = HC_MIN_ALPHABET; q <= HC_MAX_ALPHABET; q++) {
        int alike[HC_MAX_LENGTH], count = 0;
        for (int i = 0; i < space->n; i++)
            if (space->q[i] == q)
                alike[count++] = i;
        for (int first = 0, length = 0; first < count; first += length) {
            const int *on = alike + first;
            length = draw_length(period, count, count - first, random);
            for (int j = 0; j + 1 < length; j++)
                for (int f = 0; f < module->factors[on[0]]; f++)
                    set_place(shift, type, module->place[on[j]][f], module->place[on[j + 1]][f], 1);
            close_cycle(shift, type, on[length - 1], on[0], period / length, random);
        }
    }
}

/* Draws the seeds of one part on one cycle. A short cycle gets a wrap on which some seed lives. */
static void draw_on_cycle(hc_qt_code *qt, const hc_ring *ring, int first, cycle *on,
                          hc_random *random) {
    bool alive = false;
    for (int try = 0; try < 2 * ring->q && !alive; try++) {
        if (on->length < qt->period)
            on->wrap = random_unit(ring, random);
        for (int s = first; s < qt->constituents; s++)
            alive |= draw_sequence(ring, &qt->constituent[s], on, random);
    }
}

static bool draw_part(hc_qt_code *qt, const hc_linear_type *type, int p, int outer, bool scaled,
                      hc_random *random) {
    const hc_component *part = &type->module->part[p];
    const hc_ring *ring = &part->ring;
    uint8_t scale = scaled ? random_unit(ring, random) : 1;
    uint8_t wrap = qt->period > 1 && hc_random_below(random, 2) ? random_unit(ring, random) : 1;
    int first = qt->constituents;
    for (int room = type->k[p] + outer; room > 0;) {
        hc_constituent *constituent = &qt->constituent[qt->constituents++];
        *constituent = (hc_constituent){.part = (uint8_t)p, .outer = room <= outer};
        if (!draw_recurrence(ring, constituent, constituent->outer ? room : room - outer,
                             qt->period, wrap, random))
            return false;
        room -= constituent->degree;
    }
    for (int place = part->first; place < part->end; place++) {
        set_place(&qt->scale, type, place, place, scale);
        cycle on = cycle_through(&qt->shift, type, place);
        if (on.place[0] != place)
            continue;
        on.wrap = wrap;
        draw_on_cycle(qt, ring, first, &on, random);
        set_place(&qt->shift, type, on.place[on.length - 1], place, ring->inverse[on.wrap]);
    }
    return true;
}

bool hc_qt_draw(hc_qt_code *qt, const hc_linear_type *type, const uint8_t *outer, int period,
                bool scaled, hc_random *random) {
    qt->shift = qt->scale = hc_symmetry_identity();
    qt->period = period;
    qt->constituents = 0;
    draw_cycles(&qt->shift, type, period, random);
    for (int p = 0; p < type->module->parts; p++)
        if (!draw_part(qt, type, p, outer[p], scaled, random))
            return false;
    return true;
}

void hc_qt_plain(hc_qt_code *qt, const hc_linear *code) {
    qt->shift = qt->scale = hc_symmetry_identity();
    qt->period = 1;
    qt->constituents = code->rows;
    for (int r = 0; r < code->rows; r++)
        qt->constituent[r] = (hc_constituent){
            code->type->module->part_of[code->pivot[r]], 1, false, {1}, code->row[r]};
}

hc_qt_change hc_qt_mutate(hc_qt_code *qt, const hc_linear_type *type, hc_random *random) {
    hc_qt_change undo = {0};
    for (int try = 0; try < CLOSING_TRIES && qt->constituents > 0; try++) {
        undo.constituent = hc_random_int(random, qt->constituents);
        hc_constituent *changed = &qt->constituent[undo.constituent];
        const hc_component *part = &type->module->part[changed->part];
        int place = part->first + hc_random_int(random, part->end - part->first);
        cycle on = cycle_through(&qt->shift, type, place);
        undo.seed = changed->seed;
        draw_sequence(&part->ring, changed, &on, random);
        if (memcmp(&undo.seed, &changed->seed, sizeof undo.seed) != 0)
            break;
    }
    return undo;
}

hc_qt_change hc_qt_apply(hc_qt_code *qt, hc_qt_change change) {
    hc_qt_change undo = {change.constituent, qt->constituent[change.constituent].seed};
    qt->constituent[change.constituent].seed = change.seed;
    return undo;
}

int hc_qt_rows(const hc_qt_code *qt, const hc_linear_type *type, bool outer, hc_tuple *rows,
               uint8_t *parts) {
    int count = 0;
    for (const hc_constituent *constituent = qt->constituent;
         constituent < qt->constituent + qt->constituents; constituent++) {
        for (int j = 0; j < constituent->degree && constituent->outer == outer; j++, count++) {
            rows[count] =
                j ? hc_linear_image(type, &qt->shift, &rows[count - 1]) : constituent->seed;
            parts[count] = constituent->part;
        }
    }
    return count;
}

bool hc_qt_span(const hc_qt_code *qt, const hc_linear_type *type, hc_linear *code) {
    uint8_t parts[HC_MAX_PLACES];
    code->type = type;
    hc_qt_rows(qt, type, false, code->row, parts);
    return hc_linear_reduce(code);
}
