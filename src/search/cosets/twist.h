/* Linear codes with a prescribed symmetry, drawn at random.
 *
 * The *shift* moves the coordinates round cycles, and multiplies by a unit where a cycle wraps,
 * where it may also rotate the like factors of an alphabet.
 * The *scale* multiplies each part by a unit, and so keeps every linear code. A code that the
 * shift keeps too is spanned by *strands*: a seed v with g(shift) v = 0 for a polynomial g of
 * degree d, and its first d - 1 shifts. On each cycle the seed is thus a sequence with the
 * recurrence g that closes up. With cycles of length 1 and g = x - 1, a strand is any row.
 *
 * Further *outer* strands span a supercode, from which cosets may be taken. */
#ifndef HC_SEARCH_COSETS_TWIST_H
#define HC_SEARCH_COSETS_TWIST_H

#include "base/random.h"
#include "search/cosets/linear.h"

enum { HC_MAX_STRAND = 12 };

/* The image of a word has factor[p] * word[from[p]] at place p. */
typedef struct hc_motion {
    uint8_t from[HC_MAX_PLACES], factor[HC_MAX_PLACES];
} hc_motion;

hc_motion hc_motion_identity(void);
hc_tuple hc_motion_apply(const hc_frame *frame, const hc_motion *motion, const hc_tuple *word);

/* Draws the word anew on the cycle through `place`, so that the motion fixes it there. */
void hc_motion_redraw(const hc_frame *frame, const hc_motion *motion, hc_tuple *word, int place,
                      hc_random *random);

typedef struct hc_strand {
    uint8_t part, degree;
    bool outer; /* it belongs to the supercode only */
    uint8_t
        recurrence[HC_MAX_STRAND]; /* term j + degree is the sum of recurrence[i] * term j + i */
    hc_tuple seed;
} hc_strand;

typedef struct hc_twist {
    hc_motion shift, scale;
    int period; /* the length of every cycle of places divides it */
    int strands;
    hc_strand strand[HC_MAX_PLACES];
} hc_twist;

/* Draws cycles whose lengths divide `period`, strands with outer[p] more rows in part p, and with
 * `scaled` the units. False if no strands were found; the rows may still be dependent. */
bool hc_twist_draw(hc_twist *twist, const hc_linear_type *type, const uint8_t *outer, int period,
                   bool scaled, hc_random *random);

void hc_twist_copy(hc_twist *to, const hc_twist *from);

/* The code as it is, with no symmetry prescribed. */
void hc_twist_plain(hc_twist *twist, const hc_linear *code);

/* Draws one seed anew on one cycle. */
void hc_twist_mutate(hc_twist *twist, const hc_frame *frame, hc_random *random);

/* The rows of the outer strands or of the others, with their parts. Returns how many. */
int hc_twist_rows(const hc_twist *twist, const hc_frame *frame, bool outer, hc_tuple *rows,
                  uint8_t *parts);

/* False if the strands span no code of the type. */
bool hc_twist_span(const hc_twist *twist, const hc_linear_type *type, hc_linear *code);

/* shift^shifts * scale^scales. */
hc_motion hc_twist_element(const hc_twist *twist, const hc_frame *frame, int shifts, int scales);

#endif
