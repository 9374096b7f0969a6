/* A union of cosets of a linear code, closed under that code's shift and scale.
 *
 * It is given by one *leader* word for each orbit of cosets. A leader that some element of the
 * group fixes has a short orbit; it remembers that element, so as to stay fixed when it changes. */
#pragma once

#include "search/cosets/quasi_twisted.h"

enum { HC_MAX_COSETS = 64 };

typedef struct hc_leader {
    hc_tuple word;
    uint8_t shifts, scales; /* the word is fixed by shift^shifts * scale^scales */
    uint8_t cosets;         /* in its orbit */
} hc_leader;

typedef struct hc_union {
    const hc_linear_type *type;
    hc_qt_code qt;
    int leaders, cosets;
    hc_leader leader[HC_MAX_COSETS];
    uint32_t holes, left; /* the syndromes that one coset leaves, and that all leave */
} hc_union;

typedef struct hc_syndrome_list {
    int count;
    hc_syndrome syndrome[HC_MAX_COSETS];
} hc_syndrome_list;

static inline uint64_t hc_union_size(const hc_union *candidate) {
    return (uint64_t)candidate->cosets * candidate->type->size;
}

static inline uint64_t hc_union_words_left(const hc_union *candidate) {
    return candidate->left * candidate->type->size;
}

/* Whether the group does anything. */
bool hc_union_is_symmetric(const hc_union *candidate);

/* Appends the cosets in the orbit of the word, and returns how many: 0, with nothing appended, if
 * they are there already or are more than `most`. */
int hc_union_add_orbit(const hc_union *candidate, const hc_linear *code, const hc_tuple *word,
                       int most, hc_syndrome_list *cosets);

/* The cosets of all leaders but one (-1 for none). False if an orbit has another size than its
 * leader says, as may happen when the code has changed. */
bool hc_union_cosets(const hc_union *candidate, const hc_linear *code, int but,
                     hc_syndrome_list *cosets);

/* Adds random leaders, long orbits first, to come as near as it can to so many cosets. */
void hc_union_fill(hc_union *candidate, const hc_linear *code, int cosets, hc_random *random);

void hc_union_drop(hc_union *candidate, int leader);

/* The same code without a group: every coset has a leader. */
void hc_union_drop_group(hc_union *candidate, const hc_linear *code);

/* The words of `from`, as cosets of a random subcode of the type, which has one row fewer in
 * `part`. They must not be too many. Those of one old coset stay together, and a random one comes
 * last. */
void hc_union_descend(hc_union *candidate, const hc_union *from, const hc_linear_type *type,
                      int part, hc_random *random);
