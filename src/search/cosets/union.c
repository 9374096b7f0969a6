#include "search/cosets/union.h"

#include <string.h>

enum { FILL_TRIES = 12 };

bool hc_union_is_symmetric(const hc_union *candidate) {
    int degree = candidate->type->places.degree;
    return hc_points_moved(candidate->qt.shift.image, degree) > 0 ||
           hc_points_moved(candidate->qt.scale.image, degree) > 0;
}

/* The two generators commute, so the orbit is a run of shifts of the orbit under the scale. */
int hc_union_add_orbit(const hc_union *candidate, const hc_linear *code, const hc_tuple *word,
                       int most, hc_syndrome_list *cosets) {
    int count = cosets->count, limit = HC_MIN(count + most, HC_MAX_COSETS);
    for (hc_tuple shifted = *word;;
         shifted = hc_linear_image(code->type, &candidate->qt.shift, &shifted)) {
        int before = count;
        for (hc_tuple scaled = shifted;;) {
            hc_syndrome syndrome = hc_linear_syndrome(code, &scaled);
            if (hc_syndrome_is_among(&syndrome, cosets->syndrome, count))
                break;
            if (count == limit)
                return 0;
            cosets->syndrome[count++] = syndrome;
            scaled = hc_linear_image(code->type, &candidate->qt.scale, &scaled);
            if (memcmp(&scaled, &shifted, sizeof scaled) == 0)
                break;
        }
        if (count == before)
            break;
    }
    int added = count - cosets->count;
    cosets->count = count;
    return added;
}

bool hc_union_cosets(const hc_union *candidate, const hc_linear *code, int but,
                     hc_syndrome_list *cosets) {
    cosets->count = 0;
    for (int j = 0; j < candidate->leaders; j++) {
        const hc_leader *leader = &candidate->leader[j];
        if (j != but && hc_union_add_orbit(candidate, code, &leader->word, leader->cosets,
                                           cosets) != leader->cosets)
            return false;
    }
    return true;
}

void hc_union_fill(hc_union *candidate, const hc_linear *code, int cosets, hc_random *random) {
    const hc_module *module = candidate->type->module;
    hc_syndrome_list all;
    hc_union_cosets(candidate, code, -1, &all);
    for (int failures = 0; all.count < cosets && failures < FILL_TRIES;) {
        hc_leader leader = {0};
        if (failures > 0) {
            leader.shifts = (uint8_t)hc_random_below(random, (uint64_t)candidate->qt.period + 1);
            leader.scales = (uint8_t)hc_random_below(random, (uint64_t)module->cell.space.q[0]);
        }
        hc_symmetry fixer = hc_qt_element(&candidate->qt, code->type, leader.shifts, leader.scales);
        hc_symmetry_draw_fixed(&code->type->places, fixer.image, random, leader.word.at);
        leader.cosets =
            (uint8_t)hc_union_add_orbit(candidate, code, &leader.word, cosets - all.count, &all);
        if (leader.cosets > 0)
            candidate->leader[candidate->leaders++] = leader;
        else
            failures++;
    }
    candidate->cosets = all.count;
}

void hc_union_drop(hc_union *candidate, int leader) {
    candidate->cosets -= candidate->leader[leader].cosets;
    candidate->leader[leader] = candidate->leader[--candidate->leaders];
}

void hc_union_drop_group(hc_union *candidate, const hc_linear *code) {
    hc_syndrome_list all;
    hc_union_cosets(candidate, code, -1, &all);
    hc_qt_plain(&candidate->qt, code);
    candidate->leaders = candidate->cosets = all.count;
    for (int j = 0; j < all.count; j++)
        candidate->leader[j] = (hc_leader){hc_linear_lift(code, &all.syndrome[j]), .cosets = 1};
}

void hc_union_descend(hc_union *candidate, const hc_union *from, const hc_linear_type *type,
                      int part, hc_random *random) {
    const hc_component *component = &type->module->part[part];
    hc_linear code;
    hc_union plain = *from;
    hc_qt_span(&plain.qt, plain.type, &code);
    hc_union_drop_group(&plain, &code);
    int removed = (int)hc_random_below(random, type->k[part] + 1U);
    for (int p = 0; p < part; p++)
        removed += type->k[p];
    *candidate = (hc_union){.type = type, .qt = plain.qt};
    candidate->qt.constituents = 0;
    for (int r = 0; r < code.rows; r++) {
        hc_constituent constituent = plain.qt.constituent[r];
        if (constituent.part == part)
            hc_linear_add_row(&code, &constituent.seed, removed,
                              (uint8_t)hc_random_below(random, (uint64_t)component->ring.q));
        if (r != removed)
            candidate->qt.constituent[candidate->qt.constituents++] = constituent;
    }
    for (int j = 0, first = (int)hc_random_below(random, (uint64_t)plain.leaders);
         j < plain.leaders; j++) {
        for (int factor = 0; factor < component->ring.q; factor++) {
            hc_leader *leader = &candidate->leader[candidate->leaders++];
            *leader = plain.leader[(first + j) % plain.leaders];
            hc_linear_add_row(&code, &leader->word, removed, (uint8_t)factor);
        }
    }
    candidate->cosets = candidate->leaders;
}
