/* The rules that make a code from one or two others. Each says K(to) <= f(K(from)) for a rising
 * function f, so each also carries a lower bound the other way, from `to` back to `from`. */
#pragma once

#include "space/shape.h"

typedef enum hc_rule {
    HC_RULE_NONE,
    HC_RULE_RADIUS,      /* K(n,R+1) <= K(n,R) */
    HC_RULE_SUM,         /* K(n1+n2,R1+R2) <= K(n1,R1) K(n2,R2) */
    HC_RULE_RESIZE,      /* other alphabets, where a missing coordinate has one symbol */
    HC_RULE_ARRAY,       /* K_mq(n,R) <= K_q(n,R) times a covering array of strength n-R */
    HC_RULE_PAIRS,       /* K_ab(n,R1+R2) <= K_a(n,R1) K_b(n,R2) */
    HC_RULE_LENGTHEN,    /* K_q(qn+1,1) <= q^((q-1)n) K_q(n,1) */
    HC_RULE_CONCATENATE, /* K_q(Ln,R) <= q^((L-m)n) K_(q^m)(n,R), L = (q^m-1)/(q-1) */
} hc_rule;

/* One use of a rule, between the nodes of a closure. Except for HC_RULE_RESIZE, f multiplies:
 * by the size of the code of `other`, or by `factor` where `other` is -1. */
typedef struct hc_step {
    hc_rule rule;
    int to, from, other;
    uint64_t factor;
} hc_step;

/* The alphabet of coordinate i, which is 1 past the end. */
static inline int hc_shape_alphabet(const hc_shape *shape, int i) {
    return i < shape->n ? shape->q[i] : 1;
}

/* The most words that a code of `size` words has after each stage of resizing: first the
 * alphabets that shrink, then those that grow. The radii are equal. */
uint64_t hc_narrowed_size(const hc_shape *from, const hc_shape *to, uint64_t size);
uint64_t hc_widened_size(const hc_shape *from, const hc_shape *to, uint64_t size);

/* The sphere bound. */
uint64_t hc_shape_sphere_bound(const hc_shape *shape);

/* The (R+1)-th largest alphabet: fewer words leave a symbol unused in R+1 coordinates. */
uint64_t hc_shape_symbol_bound(const hc_shape *shape);

typedef struct hc_wording {
    const char *name, *statement;
} hc_wording;

/* What the rule is called, and says, when it leads from one shape to another. `other` is NULL for
 * a rule of one code. */
hc_wording hc_rule_wording(hc_rule rule, const hc_shape *from, const hc_shape *other,
                           const hc_shape *to);
