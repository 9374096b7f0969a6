#include "search/cosets/design.h"

#include <string.h>

enum { FILL_TRIES = 12 };

static bool is_identity(const hc_motion *motion) {
    hc_motion identity = hc_motion_identity();
    return memcmp(motion, &identity, sizeof identity) == 0;
}

bool hc_design_is_twisted(const hc_design *design) {
    return !is_identity(&design->twist.shift) || !is_identity(&design->twist.scale);
}

/* The two generators commute, so the orbit is a run of shifts of the orbit under the scale. */
int hc_design_add_orbit(const hc_design *design, const hc_linear *code, const hc_tuple *word,
                        int most, hc_cosets *cosets) {
    const hc_frame *frame = design->type->frame;
    int count = cosets->count, limit = HC_MIN(count + most, HC_MAX_COSETS);
    for (hc_tuple shifted = *word;;
         shifted = hc_motion_apply(frame, &design->twist.shift, &shifted)) {
        int before = count;
        for (hc_tuple scaled = shifted;;) {
            hc_syndrome syndrome = hc_linear_syndrome(code, &scaled);
            if (hc_syndrome_is_among(&syndrome, cosets->syndrome, count))
                break;
            if (count == limit)
                return 0;
            cosets->syndrome[count++] = syndrome;
            scaled = hc_motion_apply(frame, &design->twist.scale, &scaled);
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

bool hc_design_cosets(const hc_design *design, const hc_linear *code, int but, hc_cosets *cosets) {
    cosets->count = 0;
    for (int j = 0; j < design->leaders; j++) {
        const hc_leader *leader = &design->leader[j];
        if (j != but && hc_design_add_orbit(design, code, &leader->word, leader->cosets, cosets) !=
                            leader->cosets)
            return false;
    }
    return true;
}

hc_tuple hc_design_draw_word(const hc_frame *frame, const hc_motion *fixer, hc_random *random) {
    hc_tuple word = {{0}};
    for (int place = 0; place < frame->places; place++)
        if (fixer->from[place] <= place) /* true somewhere on every cycle */
            hc_motion_redraw(frame, fixer, &word, place, random);
    return word;
}

void hc_design_fill(hc_design *design, const hc_linear *code, int cosets, hc_random *random) {
    const hc_frame *frame = design->type->frame;
    hc_cosets all;
    hc_design_cosets(design, code, -1, &all);
    for (int failures = 0; all.count < cosets && failures < FILL_TRIES;) {
        hc_leader leader = {0};
        if (failures > 0) {
            leader.shifts = (uint8_t)hc_random_below(random, (uint64_t)design->twist.period + 1);
            leader.scales = (uint8_t)hc_random_below(random, (uint64_t)frame->cell.space.q[0]);
        }
        hc_motion fixer = hc_twist_element(&design->twist, frame, leader.shifts, leader.scales);
        leader.word = hc_design_draw_word(frame, &fixer, random);
        leader.cosets =
            (uint8_t)hc_design_add_orbit(design, code, &leader.word, cosets - all.count, &all);
        if (leader.cosets > 0)
            design->leader[design->leaders++] = leader;
        else
            failures++;
    }
    design->cosets = all.count;
}

void hc_design_drop(hc_design *design, int leader) {
    design->cosets -= design->leader[leader].cosets;
    design->leader[leader] = design->leader[--design->leaders];
}

void hc_design_untwist(hc_design *design, const hc_linear *code) {
    hc_cosets all;
    hc_design_cosets(design, code, -1, &all);
    hc_twist_plain(&design->twist, code);
    design->leaders = design->cosets = all.count;
    for (int j = 0; j < all.count; j++)
        design->leader[j] = (hc_leader){hc_linear_lift(code, &all.syndrome[j]), .cosets = 1};
}

void hc_design_descend(hc_design *design, const hc_design *from, const hc_linear_type *type,
                       int part, hc_random *random) {
    const hc_component *component = &type->frame->part[part];
    hc_linear code;
    hc_design plain = *from;
    hc_twist_span(&plain.twist, plain.type, &code);
    hc_design_untwist(&plain, &code);
    int removed = (int)hc_random_below(random, type->k[part] + 1U);
    for (int p = 0; p < part; p++)
        removed += type->k[p];
    *design = (hc_design){.type = type, .twist = plain.twist};
    design->twist.strands = 0;
    for (int r = 0; r < code.rows; r++) {
        hc_strand strand = plain.twist.strand[r];
        if (strand.part == part)
            hc_linear_add_row(&code, &strand.seed, removed,
                              (uint8_t)hc_random_below(random, (uint64_t)component->ring.q));
        if (r != removed)
            design->twist.strand[design->twist.strands++] = strand;
    }
    for (int j = 0, first = (int)hc_random_below(random, (uint64_t)plain.leaders);
         j < plain.leaders; j++) {
        for (int factor = 0; factor < component->ring.q; factor++) {
            hc_leader *leader = &design->leader[design->leaders++];
            *leader = plain.leader[(first + j) % plain.leaders];
            hc_linear_add_row(&code, &leader->word, removed, (uint8_t)factor);
        }
    }
    design->cosets = design->leaders;
}
