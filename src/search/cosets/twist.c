#include "search/cosets/twist.h"

#include <string.h>

enum {
    CLOSING_TRIES = 64,     /* draws of a sequence, before it is left zero */
    POLYNOMIAL_TRIES = 300, /* for one degree */
    DEGREE_TRIES = 6,
    UNROTATED_ODDS = 4,
    SHORT_CYCLE_ODDS = 8 /* one cycle in so many is drawn short although a long one fits */
};

hc_motion hc_motion_identity(void) {
    hc_motion motion;
    for (int place = 0; place < HC_MAX_PLACES; place++) {
        motion.from[place] = (uint8_t)place;
        motion.factor[place] = 1;
    }
    return motion;
}

hc_tuple hc_motion_apply(const hc_frame *frame, const hc_motion *motion, const hc_tuple *word) {
    hc_tuple image = {{0}};
    for (const hc_component *part = frame->part; part < frame->part + frame->parts; part++)
        for (int place = part->first; place < part->end; place++)
            image.at[place] =
                part->ring.multiply[motion->factor[place]][word->at[motion->from[place]]];
    return image;
}

static void compose(const hc_frame *frame, hc_motion *motion, const hc_motion *first) {
    for (int place = 0; place < frame->places; place++) {
        int via = motion->from[place];
        motion->factor[place] =
            hc_frame_ring(frame, place)->multiply[motion->factor[place]][first->factor[via]];
        motion->from[place] = first->from[via];
    }
}

hc_motion hc_twist_element(const hc_twist *twist, const hc_frame *frame, int shifts, int scales) {
    hc_motion motion = hc_motion_identity();
    for (int j = 0; j < shifts + scales; j++)
        compose(frame, &motion, j < shifts ? &twist->shift : &twist->scale);
    return motion;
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

void hc_motion_redraw(const hc_frame *frame, const hc_motion *motion, hc_tuple *word, int place,
                      hc_random *random) {
    const hc_ring *ring = hc_frame_ring(frame, place);
    for (int try = 0; try <= ring->q; try++) {
        uint8_t start = try < ring->q ? random_element(ring, random) : 0, value = start;
        int at = place;
        do {
            word->at[at] = value;
            value = ring->multiply[ring->inverse[motion->factor[at]]][value];
            at = motion->from[at];
        } while (at != place);
        if (value == start)
            return;
    }
}

/* A cycle of the shift, from its least place on. The last takes `wrap` times the first. */
typedef struct cycle {
    int length;
    uint8_t wrap, place[HC_MAX_PLACES];
} cycle;

static cycle cycle_through(const hc_motion *shift, int place) {
    int least = place;
    for (int at = shift->from[place]; at != place; at = shift->from[at])
        least = HC_MIN(least, at);
    cycle found = {0};
    for (int at = least; found.length == 0 || at != least; at = shift->from[at]) {
        found.place[found.length++] = (uint8_t)at;
        found.wrap = shift->factor[at];
    }
    return found;
}

/* Continues the first terms by the recurrence, and says whether term j + length is wrap * term j.
 */
static bool closes(const hc_ring *ring, const hc_strand *strand, uint8_t *term, int length,
                   uint8_t wrap) {
    for (int j = 0; j < length; j++) {
        uint8_t sum = 0;
        for (int i = 0; i < strand->degree; i++)
            sum = ring->add[sum][ring->multiply[strand->recurrence[i]][term[j + i]]];
        term[j + strand->degree] = sum;
    }
    for (int j = 0; j < strand->degree; j++)
        if (term[j + length] != ring->multiply[wrap][term[j]])
            return false;
    return true;
}

/* Returns whether the sequence drawn is other than zero. */
static bool draw_sequence(const hc_ring *ring, hc_strand *strand, const cycle *on,
                          hc_random *random) {
    uint8_t term[HC_MAX_PLACES + HC_MAX_STRAND] = {0}, any = 0;
    bool closed = false;
    for (int try = 0; try < CLOSING_TRIES && !closed; try++) {
        for (int j = 0; j < strand->degree; j++)
            term[j] = j < on->length ? random_element(ring, random)
                                     : ring->multiply[on->wrap][term[j - on->length]];
        closed = closes(ring, strand, term, on->length, on->wrap);
    }
    for (int j = 0; j < on->length; j++)
        any |= strand->seed.at[on->place[j]] = closed ? term[j] : 0;
    return any != 0;
}

/* A random divisor of x^period - wrap, of degree at most `room`. */
static bool draw_recurrence(const hc_ring *ring, hc_strand *strand, int room, int period,
                            uint8_t wrap, hc_random *random) {
    int highest = HC_MIN(HC_MIN(room, period), HC_MAX_STRAND);
    for (int round = 0; round < DEGREE_TRIES; round++) {
        uint64_t one = hc_random_below(random, (uint64_t)highest);
        uint64_t other = hc_random_below(random, (uint64_t)highest);
        strand->degree = (uint8_t)(1 + HC_MAX(one, other));
        for (int try = 0; try < POLYNOMIAL_TRIES; try++) {
            uint8_t term[HC_MAX_PLACES + HC_MAX_STRAND] = {0};
            term[strand->degree - 1] = 1;
            for (int i = 0; i < strand->degree; i++)
                strand->recurrence[i] = random_element(ring, random);
            if (closes(ring, strand, term, period, wrap))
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
static void close_cycle(hc_motion *shift, const hc_frame *frame, int last, int first, int period,
                        hc_random *random) {
    const uint8_t *place = frame->place[first];
    for (int f = 0, length = 1; f < frame->factors[first]; f += length) {
        int alike = 1;
        while (f + alike < frame->factors[first] &&
               frame->part_of[place[f + alike]] == frame->part_of[place[f]])
            alike++;
        length =
            hc_random_below(random, UNROTATED_ODDS) ? draw_length(period, alike, alike, random) : 1;
        for (int j = 0; j < length; j++)
            shift->from[frame->place[last][f + j]] = place[f + (j + 1) % length];
    }
}

/* Only coordinates of one alphabet size share a cycle. */
static void draw_cycles(hc_motion *shift, const hc_frame *frame, int period, hc_random *random) {
    const hc_space *space = &frame->cell.space;
    for (int q = HC_MIN_ALPHABET; q <= HC_MAX_ALPHABET; q++) {
        int alike[HC_MAX_LENGTH], count = 0;
        for (int i = 0; i < space->n; i++)
            if (space->q[i] == q)
                alike[count++] = i;
        for (int first = 0, length = 0; first < count; first += length) {
            const int *on = alike + first;
            length = draw_length(period, count, count - first, random);
            for (int j = 0; j + 1 < length; j++)
                for (int f = 0; f < frame->factors[on[0]]; f++)
                    shift->from[frame->place[on[j]][f]] = frame->place[on[j + 1]][f];
            close_cycle(shift, frame, on[length - 1], on[0], period / length, random);
        }
    }
}

/* Draws the seeds of one part on one cycle. A short cycle gets a wrap on which some seed lives. */
static void draw_on_cycle(hc_twist *twist, const hc_ring *ring, int first_strand, cycle *on,
                          hc_random *random) {
    bool alive = false;
    for (int try = 0; try < 2 * ring->q && !alive; try++) {
        if (on->length < twist->period)
            on->wrap = random_unit(ring, random);
        for (int s = first_strand; s < twist->strands; s++)
            alive |= draw_sequence(ring, &twist->strand[s], on, random);
    }
    twist->shift.factor[on->place[on->length - 1]] = on->wrap;
}

static bool draw_part(hc_twist *twist, const hc_linear_type *type, int p, int outer, bool scaled,
                      hc_random *random) {
    const hc_component *part = &type->frame->part[p];
    const hc_ring *ring = &part->ring;
    uint8_t scale = scaled ? random_unit(ring, random) : 1;
    uint8_t wrap = twist->period > 1 && hc_random_below(random, 2) ? random_unit(ring, random) : 1;
    int first_strand = twist->strands;
    for (int room = type->k[p] + outer; room > 0;) {
        hc_strand *strand = &twist->strand[twist->strands++];
        *strand = (hc_strand){.part = (uint8_t)p, .outer = room <= outer};
        if (!draw_recurrence(ring, strand, strand->outer ? room : room - outer, twist->period, wrap,
                             random))
            return false;
        room -= strand->degree;
    }
    for (int place = part->first; place < part->end; place++) {
        twist->scale.factor[place] = scale;
        cycle on = cycle_through(&twist->shift, place);
        if (on.place[0] != place)
            continue;
        on.wrap = wrap;
        draw_on_cycle(twist, ring, first_strand, &on, random);
    }
    return true;
}

bool hc_twist_draw(hc_twist *twist, const hc_linear_type *type, const uint8_t *outer, int period,
                   bool scaled, hc_random *random) {
    twist->shift = twist->scale = hc_motion_identity();
    twist->period = period;
    twist->strands = 0;
    draw_cycles(&twist->shift, type->frame, period, random);
    for (int p = 0; p < type->frame->parts; p++)
        if (!draw_part(twist, type, p, outer[p], scaled, random))
            return false;
    return true;
}

void hc_twist_plain(hc_twist *twist, const hc_linear *code) {
    twist->shift = twist->scale = hc_motion_identity();
    twist->period = 1;
    twist->strands = code->rows;
    for (int r = 0; r < code->rows; r++)
        twist->strand[r] =
            (hc_strand){code->type->frame->part_of[code->pivot[r]], 1, false, {1}, code->row[r]};
}

void hc_twist_mutate(hc_twist *twist, const hc_frame *frame, hc_random *random) {
    for (int try = 0; try < CLOSING_TRIES && twist->strands > 0; try++) {
        hc_strand *strand = &twist->strand[hc_random_below(random, (uint64_t)twist->strands)];
        const hc_component *part = &frame->part[strand->part];
        int place = part->first + (int)hc_random_below(random, (uint64_t)(part->end - part->first));
        cycle on = cycle_through(&twist->shift, place);
        hc_tuple before = strand->seed;
        draw_sequence(&part->ring, strand, &on, random);
        if (memcmp(&before, &strand->seed, sizeof before) != 0)
            return;
    }
}

void hc_twist_copy(hc_twist *to, const hc_twist *from) {
    memcpy(to, from, offsetof(hc_twist, strand) + (size_t)from->strands * sizeof(hc_strand));
}

int hc_twist_rows(const hc_twist *twist, const hc_frame *frame, bool outer, hc_tuple *rows,
                  uint8_t *parts) {
    int count = 0;
    for (const hc_strand *strand = twist->strand; strand < twist->strand + twist->strands;
         strand++) {
        for (int j = 0; j < strand->degree && strand->outer == outer; j++, count++) {
            rows[count] =
                j ? hc_motion_apply(frame, &twist->shift, &rows[count - 1]) : strand->seed;
            parts[count] = strand->part;
        }
    }
    return count;
}

bool hc_twist_span(const hc_twist *twist, const hc_linear_type *type, hc_linear *code) {
    uint8_t parts[HC_MAX_PLACES];
    code->type = type;
    hc_twist_rows(twist, type->frame, false, code->row, parts);
    return hc_linear_reduce(code);
}
