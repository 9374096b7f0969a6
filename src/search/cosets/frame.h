/* A frame gives every alphabet an additive group, by writing it as a product of small rings.
 *
 * Each factor of each coordinate is a *place*, and the places that share a ring form a *part*. A
 * word is then a tuple of ring elements, and a code that is linear on every part is a subgroup of
 * the space. Six symbols are Z2 x Z3; eight are GF(8), Z8, Z2^3 or Z2 x Z4. */
#ifndef HC_SEARCH_COSETS_FRAME_H
#define HC_SEARCH_COSETS_FRAME_H

#include "space/ring.h"

enum {
    HC_MAX_PLACES = 64, /* a place has two values or more, and a space at most 2^63 words */
    HC_MAX_PARTS = 18,  /* the prime powers up to 36 */
    HC_MAX_FACTORS = 5  /* of one alphabet */
};

/* What becomes of a factor p^e of an alphabet size. */
typedef enum hc_frame_style {
    HC_FRAME_FIELDS,     /* GF(p^e) */
    HC_FRAME_CYCLIC,     /* Z_(p^e) */
    HC_FRAME_ELEMENTARY, /* Z_p^e */
    HC_FRAME_SPLIT,      /* Z_p x Z_(p^(e-1)) */
    HC_FRAME_ENLARGED,   /* the whole alphabet grows to the next field, and is projected down */
    HC_FRAME_STYLES
} hc_frame_style;

typedef struct hc_tuple {
    uint8_t at[HC_MAX_PLACES];
} hc_tuple;

typedef struct hc_component {
    hc_ring ring;
    int first, end; /* its places */
} hc_component;

typedef struct hc_frame {
    hc_cell cell; /* with the enlarged alphabets, if any */
    int parts, places;
    hc_component part[HC_MAX_PARTS];
    uint8_t part_of[HC_MAX_PLACES], coordinate_of[HC_MAX_PLACES];
    uint8_t factors[HC_MAX_LENGTH], place[HC_MAX_LENGTH][HC_MAX_FACTORS];
    /* A symbol is the sum of value * worth over its places, modulo q. Where the rings are cyclic
     * and coprime, tuples therefore add as symbols do modulo q; for Z2^e, as they do under xor. */
    uint8_t worth[HC_MAX_PLACES];
} hc_frame;

/* False if the style does not apply, or gives what an earlier one gives. The first always does. */
bool hc_frame_init(hc_frame *frame, const hc_cell *cell, hc_frame_style style);

static inline const hc_ring *hc_frame_ring(const hc_frame *frame, int place) {
    return &frame->part[frame->part_of[place]].ring;
}

/* sum += factor * term, on one part. */
void hc_component_add(const hc_component *part, hc_tuple *sum, const hc_tuple *term,
                      uint8_t factor);
void hc_frame_add(const hc_frame *frame, hc_tuple *sum, const hc_tuple *term);
void hc_frame_symbols(const hc_frame *frame, const hc_tuple *tuple, uint8_t *symbols);
hc_tuple hc_frame_tuple(const hc_frame *frame, const uint8_t *symbols);

#endif
