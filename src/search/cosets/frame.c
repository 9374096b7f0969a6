#include "search/cosets/frame.h"

#include <string.h>

typedef struct ring_factor {
    int size, worth;
} ring_factor;

static int smallest_prime(int q) {
    int p = 2;
    while (q % p != 0)
        p++;
    return p;
}

/* The largest power of its smallest prime that divides q. */
static int first_power(int q) {
    int p = smallest_prime(q), power = p;
    while (q % (power * p) == 0)
        power *= p;
    return power;
}

static int factorise(int q, hc_frame_style style, ring_factor *factors) {
    int count = 0;
    for (int rest = q; rest > 1; rest /= first_power(rest)) {
        int p = smallest_prime(rest), power = first_power(rest), worth = q / power;
        int splits = style == HC_FRAME_ELEMENTARY ? HC_MAX_FACTORS : style == HC_FRAME_SPLIT;
        for (; splits > 0 && power > p; splits--, power /= p, worth *= p)
            factors[count++] = (ring_factor){p, worth};
        factors[count++] = (ring_factor){power, worth};
    }
    return count;
}

/* Whether the style does something of its own with q symbols. */
static bool is_special(int q, hc_frame_style style) {
    if (style == HC_FRAME_ENLARGED)
        return first_power(q) != q;
    for (int rest = q; rest > 1; rest /= first_power(rest)) {
        int p = smallest_prime(rest);
        if (first_power(rest) >= (style == HC_FRAME_SPLIT ? p * p * p : p * p))
            return true;
    }
    return style == HC_FRAME_FIELDS;
}

static bool enlarge(hc_space *space) {
    uint8_t sizes[HC_MAX_LENGTH];
    for (int i = 0; i < space->n; i++)
        for (sizes[i] = space->q[i]; first_power(sizes[i]) != sizes[i];)
            sizes[i]++;
    hc_error ignored;
    return hc_space_init(space, space->n, sizes, &ignored) == HC_OK;
}

/* Adds the part of all factors of one size, if there are any. */
static void add_part(hc_frame *frame, int size, hc_frame_style style) {
    int first = frame->places;
    for (int i = 0; i < frame->cell.space.n; i++) {
        ring_factor factors[HC_MAX_FACTORS];
        int count = factorise(frame->cell.space.q[i], style, factors);
        for (int f = 0; f < count; f++) {
            if (factors[f].size != size)
                continue;
            int place = frame->places++;
            frame->part_of[place] = (uint8_t)frame->parts;
            frame->coordinate_of[place] = (uint8_t)i;
            frame->worth[place] = (uint8_t)factors[f].worth;
            frame->place[i][frame->factors[i]++] = (uint8_t)place;
        }
    }
    if (frame->places == first)
        return;
    hc_component *part = &frame->part[frame->parts++];
    part->first = first;
    part->end = frame->places;
    if (style == HC_FRAME_FIELDS || style == HC_FRAME_ENLARGED)
        hc_ring_init_field(&part->ring, size);
    else
        hc_ring_init_modular(&part->ring, size);
}

bool hc_frame_init(hc_frame *frame, const hc_cell *cell, hc_frame_style style) {
    bool special = false;
    for (int i = 0; i < cell->space.n; i++)
        special |= is_special(cell->space.q[i], style);
    memset(frame, 0, sizeof *frame);
    frame->cell = *cell;
    if (!special || (style == HC_FRAME_ENLARGED && !enlarge(&frame->cell.space)))
        return false;
    for (int size = HC_MIN_ALPHABET; size <= HC_MAX_ALPHABET; size++)
        add_part(frame, size, style);
    return true;
}

void hc_component_add(const hc_component *part, hc_tuple *sum, const hc_tuple *term,
                      uint8_t factor) {
    const uint8_t *times = part->ring.multiply[factor];
    for (int place = part->first, end = part->end; place < end; place++)
        sum->at[place] = part->ring.add[sum->at[place]][times[term->at[place]]];
}

void hc_frame_add(const hc_frame *frame, hc_tuple *sum, const hc_tuple *term) {
    for (const hc_component *part = frame->part; part < frame->part + frame->parts; part++)
        for (int place = part->first; place < part->end; place++)
            sum->at[place] = part->ring.add[sum->at[place]][term->at[place]];
}

static uint8_t symbol_at(const hc_frame *frame, const hc_tuple *tuple, int i) {
    int symbol = 0, q = frame->cell.space.q[i];
    for (int f = 0; f < frame->factors[i]; f++) {
        symbol += tuple->at[frame->place[i][f]] * frame->worth[frame->place[i][f]];
        symbol -= symbol >= q ? q : 0;
    }
    return (uint8_t)symbol;
}

void hc_frame_symbols(const hc_frame *frame, const hc_tuple *tuple, uint8_t *symbols) {
    for (int i = 0; i < frame->cell.space.n; i++)
        symbols[i] = symbol_at(frame, tuple, i);
}

hc_tuple hc_frame_tuple(const hc_frame *frame, const uint8_t *symbols) {
    hc_tuple tuple = {{0}};
    for (int i = 0; i < frame->cell.space.n; i++)
        while (symbol_at(frame, &tuple, i) != symbols[i])
            for (const uint8_t *place = frame->place[i];
                 ++tuple.at[*place] == hc_frame_ring(frame, *place)->q; place++)
                tuple.at[*place] = 0;
    return tuple;
}
