/* Quasi-twisted codes: linear codes with a prescribed symmetry, drawn at random.
 *
 * The *shift* moves the coordinates round cycles, and multiplies by a unit where a cycle wraps,
 * where it may also rotate the like factors of an alphabet. The *scale* multiplies each part by a
 * unit, and so keeps every linear code. Both are symmetries of the space of places.
 *
 * A code that the shift keeps is spanned by *constituents*: a seed v with g(shift) v = 0 for a
 * polynomial g of degree d, and its first d - 1 shifts. On each cycle the seed is thus a sequence
 * with a recurrence that closes up. With cycles of length 1, a constituent is any row. Further
 * *outer* constituents span a supercode, from which cosets may be taken. */
#pragma once

#include "base/random.h"
#include "search/cosets/linear.h"

enum { HC_MAX_DEGREE = 12 };

typedef struct hc_constituent {
    uint8_t part, degree;
    bool outer;                        /* it belongs to the supercode only */
    uint8_t recurrence[HC_MAX_DEGREE]; /* term j + degree = sum of recurrence[i] * term j + i */
    hc_tuple seed;
} hc_constituent;

typedef struct hc_qt_code {
    hc_symmetry shift, scale;
    int period; /* the length of every cycle of places divides it */
    int constituents;
    hc_constituent constituent[HC_MAX_PLACES];
} hc_qt_code;

/* Draws cycles whose lengths divide `period`, constituents with outer[p] more rows in part p, and
 * with `scaled` the units. False if no constituents were found; the rows may still be dependent. */
bool hc_qt_draw(hc_qt_code *qt, const hc_linear_type *type, const uint8_t *outer, int period,
                bool scaled, hc_random *random);

/* The code as it is, with no symmetry prescribed. */
void hc_qt_plain(hc_qt_code *qt, const hc_linear *code);

typedef struct hc_qt_change {
    int constituent;
    hc_tuple seed;
} hc_qt_change;

/* Draws one seed anew on one cycle, and returns the change that undoes that. */
hc_qt_change hc_qt_mutate(hc_qt_code *qt, const hc_linear_type *type, hc_random *random);

/* Makes a change, and returns the one that undoes it. */
hc_qt_change hc_qt_apply(hc_qt_code *qt, hc_qt_change change);

/* The rows of the outer constituents or of the others, with their parts. Returns how many. */
int hc_qt_rows(const hc_qt_code *qt, const hc_linear_type *type, bool outer, hc_tuple *rows,
               uint8_t *parts);

/* False if the constituents span no code of the type. */
bool hc_qt_span(const hc_qt_code *qt, const hc_linear_type *type, hc_linear *code);

/* shift^shifts * scale^scales. */
hc_symmetry hc_qt_element(const hc_qt_code *qt, const hc_linear_type *type, int shifts, int scales);
