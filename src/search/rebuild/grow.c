/* Placing and moving words at maxima of the gain.
 *
 * With many holes, a transform fills the pool, which serves until its best gain has fallen by a
 * set share. With few, climbs on the list of holes feed it instead. */
#include "search/rebuild/builder.h"

#include "search/rebuild/maps.h"

#include <math.h>

enum {
    GREEDY_MOVES = 24,  /* of earlier words, after each placement from the list */
    MOVABLE_PART = 5,   /* greedy moves only the latest fifth: the others cover too much alone */
    CLIMBS = 16,        /* for each placement */
    PATIENCE = 4,       /* of a climb */
    KEPT_SUMMITS = 4096 /* of earlier climbs, in the pool */
};

#define GREEDY_CARE 5.0 /* times the climbs, where no later round will mend a poor placement */
#define TOLERANCE 0.02  /* of an estimated gain */

/* The work to spend on climbs for one placement: no less than the placement itself takes. */
static double climbing_work(const hc_builder *builder) {
    const hc_site *site = &builder->site;
    return (builder->descends ? 1 : GREEDY_CARE) *
           fmax(CLIMBS * hc_ascent_work(&site->task->cell, site->uncovered),
                hc_counts_walk_work(&site->plan.ball, 0));
}

static bool climbing_is_quicker(const hc_builder *builder) {
    const hc_site *site = &builder->site;
    double placements = 1 + HC_GAIN_SLACK * (double)site->uncovered / builder->expected_gain;
    return site->uncovered <= site->holes.capacity &&
           placements * climbing_work(builder) < site->plan.transform.work;
}

static hc_peak climb(hc_site *site, uint8_t *symbols) {
    return hc_ascend(&site->holes, site->plan.ball.cell.R, symbols, PATIENCE, &site->random,
                     &site->work);
}

static hc_status place(hc_builder *builder, hc_word word, hc_error *error) {
    hc_site *site = &builder->site;
    if (site->code.size == builder->task.target)
        HC_TRY(hc_builder_note_nearest(builder, error));
    HC_TRY(hc_site_add(site, word, error));
    builder->placements++;
    builder->expected_gain = site->losses[site->code.size - 1];
    builder->climbed = 0;
    if (!builder->descends && site->listed && site->pool.floor == 0 && site->uncovered > 0) {
        builder->owed_moves = GREEDY_MOVES;
        builder->stage = HC_STAGE_SETTLE;
    }
    return HC_OK;
}

/* An estimated gain is counted exactly first, and a leader that was overrated goes back. */
static hc_status place_leader(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    hc_peak leader = hc_pool_best(&site->pool);
    if (site->pool.estimated) {
        const hc_report *holes = &site->counts.report;
        HC_TRY(hc_counts_walk(&site->counts, leader.word, 0, 0, error));
        site->work += hc_counts_walk_work(&site->plan.ball, holes->count);
        if ((double)holes->count < (1 - TOLERANCE) * leader.gain) {
            hc_pool_revise_best(&site->pool, (uint32_t)holes->count);
            return HC_OK;
        }
    }
    return place(builder, leader.word, error);
}

static hc_status climb_or_place(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    uint8_t symbols[HC_MAX_LENGTH];
    site->pool.floor = 0;
    if (builder->climbed >= climbing_work(builder) && site->pool.words.size > 0) {
        hc_word_unpack(&site->code.space, hc_pool_best(&site->pool).word, symbols);
        site->pool.words.size = HC_MIN(site->pool.words.size, (size_t)KEPT_SUMMITS);
        hc_peak summit = climb(site, symbols);
        if (summit.gain > 0)
            return place(builder, summit.word, error);
        hc_pool_reset(&site->pool, 0);
    }
    double before = site->work;
    hc_word_list_get(&site->holes, hc_random_below(&site->random, site->holes.size), symbols);
    hc_peak peak = climb(site, symbols);
    if (peak.gain == site->uncovered)
        return place(builder, peak.word, error);
    hc_pool_add(&site->pool, peak);
    builder->climbed += site->work - before;
    return HC_OK;
}

hc_status hc_stage_grow(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    if (site->uncovered == 0) {
        site->listed = true;
        site->holes.size = 0;
        builder->stage = HC_STAGE_WEIGH;
        return HC_OK;
    }
    if (site->code.size == 0)
        return place(builder, hc_random_below(&site->random, site->code.space.volume), error);
    if (site->pool.floor > 0 && site->pool.words.size > 0)
        return place_leader(builder, error);
    bool climbs = climbing_is_quicker(builder);
    if (climbs && site->listed)
        return climb_or_place(builder, error);
    builder->map = climbs ? hc_map_holes : hc_map_gains;
    return HC_OK;
}

/* Takes a random codeword out, on the list alone, and climbs from where it stood. */
hc_status hc_stage_settle(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    if (builder->owed_moves == 0 || !site->listed || site->code.size == 0) {
        builder->stage = HC_STAGE_GROW;
        return HC_OK;
    }
    builder->owed_moves--;
    size_t first = builder->descends ? 0 : site->code.size / MOVABLE_PART * (MOVABLE_PART - 1);
    size_t chosen = first + hc_random_below(&site->random, site->code.size - first);
    size_t holes = site->holes.size;
    HC_TRY(hc_site_measure(site, chosen, error));
    if (!hc_site_list_report(site))
        return HC_OK;
    uint8_t symbols[HC_MAX_LENGTH];
    hc_word_unpack(&site->code.space, site->code.words[chosen], symbols);
    hc_word summit = climb(site, symbols).word;
    site->holes.size = holes;
    if (summit == site->code.words[chosen])
        return HC_OK;
    HC_TRY(hc_site_remove(site, chosen, error));
    return hc_site_add(site, summit, error);
}
