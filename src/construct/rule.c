/* Resizing, in two stages.
 *
 * Fewer symbols. Keep a random subset of each alphabet. A codeword with more than R symbols
 * outside it covers nothing that is left, and any other comes no farther from any word when
 * those symbols are replaced. So some choice leaves no more than the expected number of words.
 *
 * More symbols. Each new symbol of a coordinate imitates the least used old one, and the
 * codewords that have that one are repeated with it. */
#include "construct/rule.h"

#include "base/random.h"

#include <stddef.h>

/* The words of the shape with at most R symbols outside the first kept[i] of each coordinate. */
static uint64_t words_near(const hc_shape *shape, const uint8_t *kept, uint64_t *volume) {
    uint64_t outside[HC_MAX_LENGTH + 1], total = 0;
    int R = shape->R;
    for (int d = 0; d <= R; d++)
        outside[d] = d == 0;
    *volume = 1;
    for (int i = 0; i < shape->n; i++) {
        uint64_t dropped = (uint64_t)(shape->q[i] - kept[i]);
        for (int d = HC_MIN(R, i + 1); d > 0; d--)
            outside[d] = outside[d] * kept[i] + outside[d - 1] * dropped;
        outside[0] *= kept[i];
        *volume *= shape->q[i];
    }
    for (int d = 0; d <= R; d++)
        total += outside[d];
    return total;
}

uint64_t hc_narrowed_size(const hc_shape *from, const hc_shape *to, uint64_t size) {
    uint8_t kept[HC_MAX_LENGTH];
    int narrowed = 0;
    for (int i = 0; i < from->n; i++) {
        kept[i] = (uint8_t)HC_MIN(from->q[i], hc_shape_alphabet(to, i));
        narrowed += kept[i] < from->q[i];
    }
    if (narrowed <= from->R)
        return size;
    uint64_t volume, near = words_near(from, kept, &volume);
    return (uint64_t)((hc_uint128)size * near / volume);
}

uint64_t hc_widened_size(const hc_shape *from, const hc_shape *to, uint64_t size) {
    for (int i = 0; i < to->n; i++) {
        uint64_t old = (uint64_t)hc_shape_alphabet(from, i);
        if (to->q[i] > old)
            size = hc_size_sum(size, hc_size_product(to->q[i] - old, size / old));
    }
    return size;
}

uint64_t hc_shape_sphere_bound(const hc_shape *shape) {
    hc_shape point = hc_shape_uniform(1, shape->n, 0);
    uint64_t volume, ball = words_near(shape, point.q, &volume);
    return (volume - 1) / ball + 1;
}

uint64_t hc_shape_symbol_bound(const hc_shape *shape) {
    return (uint64_t)hc_shape_alphabet(shape, shape->R);
}

static const hc_wording longer_code = {"longer code", "K(n+1,R) <= q K(n,R), K(n+1,R+1) <= K(n,R)"};

static hc_wording resize_wording(const hc_shape *from, const hc_shape *to) {
    bool fewer = false, more = false;
    for (int i = 0; i < HC_MIN(from->n, to->n); i++) {
        fewer |= to->q[i] < from->q[i];
        more |= to->q[i] > from->q[i];
    }
    if (!fewer && !more)
        return to->n < from->n ? (hc_wording){"shorter code", "K(n-1,R) <= K(n,R)"} : longer_code;
    if (to->n != from->n || (fewer && more))
        return (hc_wording){"other alphabets", "symbols are dropped, then others are added"};
    if (fewer)
        return (hc_wording){"smaller alphabet", "a code for more symbols gives one for fewer"};
    return (hc_wording){"larger alphabet",
                        "each new symbol of a coordinate adds at most M/q words"};
}

hc_wording hc_rule_wording(hc_rule rule, const hc_shape *from, const hc_shape *other,
                           const hc_shape *to) {
    static const hc_wording wordings[] = {
        [HC_RULE_RADIUS] = {"larger radius", "K(n,R+1) <= K(n,R)"},
        [HC_RULE_SUM] = {"direct sum", "K(n1+n2,R1+R2) <= K(n1,R1) K(n2,R2)"},
        [HC_RULE_ARRAY] =
            {"alphabet product",
             "K_mq(n,R) <= N K_q(n,R), for an m-ary covering array of N rows and strength n-R"},
        [HC_RULE_PAIRS] = {"alphabet product", "K_ab(n,R1+R2) <= K_a(n,R1) K_b(n,R2)"},
        [HC_RULE_LENGTHEN] = {"Blokhuis-Lam lengthening", "K(qn+1,1) <= q^((q-1)n) K(n,1)"},
        [HC_RULE_CONCATENATE] = {"concatenation",
                                 "K_q(Ln,R) <= q^((L-m)n) K_(q^m)(n,R), L = (q^m-1)/(q-1)"}};
    if (rule == HC_RULE_RESIZE)
        return resize_wording(from, to);
    if (rule == HC_RULE_SUM && (hc_shape_trivial(from) || hc_shape_trivial(other)))
        return longer_code;
    return wordings[rule];
}
