/* A union of cosets of a linear code, closed under the group that its twist generates.
 *
 * It is given by one *leader* word for each orbit of cosets. A leader that some element of the
 * group fixes has a short orbit; it remembers that element, so as to stay fixed when it changes. */
#ifndef HC_SEARCH_COSETS_DESIGN_H
#define HC_SEARCH_COSETS_DESIGN_H

#include "search/cosets/twist.h"

enum { HC_MAX_COSETS = 64 };

typedef struct hc_leader {
    hc_tuple word;
    uint8_t shifts, scales; /* the word is fixed by shift^shifts * scale^scales */
    uint8_t cosets;         /* in its orbit */
} hc_leader;

typedef struct hc_design {
    const hc_linear_type *type;
    hc_twist twist;
    int leaders, cosets;
    hc_leader leader[HC_MAX_COSETS];
    uint32_t holes, left; /* the syndromes that one coset leaves, and that all leave */
} hc_design;

typedef struct hc_cosets {
    int count;
    hc_syndrome syndrome[HC_MAX_COSETS];
} hc_cosets;

static inline uint64_t hc_design_size(const hc_design *design) {
    return (uint64_t)design->cosets * design->type->size;
}

static inline uint64_t hc_design_words_left(const hc_design *design) {
    return design->left * design->type->size;
}

/* Whether the group does anything. */
bool hc_design_is_twisted(const hc_design *design);

/* Appends the cosets in the orbit of the word, and returns how many: 0, with nothing appended, if
 * they are there already or are more than `most`. */
int hc_design_add_orbit(const hc_design *design, const hc_linear *code, const hc_tuple *word,
                        int most, hc_cosets *cosets);

/* The cosets of all leaders but one (-1 for none). False if an orbit has another size than its
 * leader says, as may happen when the code has changed. */
bool hc_design_cosets(const hc_design *design, const hc_linear *code, int but, hc_cosets *cosets);

/* A random word that the motion fixes. */
hc_tuple hc_design_draw_word(const hc_frame *frame, const hc_motion *fixer, hc_random *random);

/* Adds random leaders, long orbits first, to come as near as it can to so many cosets. */
void hc_design_fill(hc_design *design, const hc_linear *code, int cosets, hc_random *random);

void hc_design_drop(hc_design *design, int leader);

/* The same code without a group: every coset has a leader. */
void hc_design_untwist(hc_design *design, const hc_linear *code);

/* The words of `from`, as cosets of a random subcode of the type, which has one row fewer in
 * `part`. They must not be too many. Those of one old coset stay together, and a random one comes
 * last. */
void hc_design_descend(hc_design *design, const hc_design *from, const hc_linear_type *type,
                       int part, hc_random *random);

#endif
