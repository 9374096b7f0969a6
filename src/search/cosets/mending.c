/* A mending patches one of the best designs. It starts with cosets of a random subcode, and goes
 * down the chain whenever it stalls. Each further mending of a design takes longer, and puts the
 * design further back in the queue. */
#include "search/cosets/searcher.h"

#include <math.h>

enum {
    MOST_WORDS = 1 << 20,
    MOST_CENTRES = 400,          /* at the start, if a subcode is large enough */
    LONGEST_DESCENT = 100000000, /* work, for it cannot be split */
    LEAST_WORK = 2000000,        /* of a spell */
    WORD_WORK = 1000             /* and for each word left */
};

/* Mendings get this share of the work, times e for each HOPEFUL_GAP that the outlook is below
 * the goal. */
static const double MENDING_SHARE = 0.2, LARGEST_SHARE = 0.35, HOPEFUL_GAP = 0.03;
static const double DESCENT_SHARE = 0.4;   /* of the mendings that have found nothing */
static const double QUEUE_PENALTY = 0.004; /* on the outlook, times the root of the mendings */

static hc_elite *most_deserving(hc_coset_searcher *searcher) {
    hc_elite *chosen = NULL;
    double least = INFINITY;
    for (hc_dish *dish = searcher->menu.dish; dish < searcher->menu.dish + searcher->menu.dishes;
         dish++) {
        for (hc_elite *elite = dish->elite; elite < dish->elite + dish->elites; elite++) {
            double rank = elite->outlook * (1 + QUEUE_PENALTY * sqrt(elite->patchings));
            double words = (double)hc_design_words_left(&elite->design);
            if (rank < least && words <= MOST_WORDS &&
                hc_design_size(&elite->design) + 1 < searcher->goal &&
                hc_patch_bytes(&dish->type.frame->cell, words) <=
                    (double)searcher->task.run.memory / 2) {
                least = rank;
                chosen = elite;
            }
        }
    }
    return chosen;
}

hc_status hc_mending_begin(hc_coset_searcher *searcher, hc_error *error) {
    if (searcher->mending.active ||
        (double)searcher->mending_work > LARGEST_SHARE * (double)searcher->work)
        return HC_OK;
    hc_elite *elite = most_deserving(searcher);
    if (!elite)
        return HC_OK;
    double gap = elite->outlook / (double)searcher->goal - 1;
    double spell_work = (LEAST_WORK + WORD_WORK * (double)hc_design_words_left(&elite->design)) *
                        (1 + sqrt(elite->patchings));
    double share = fmin(LARGEST_SHARE, MENDING_SHARE * exp(-gap / HOPEFUL_GAP));
    if ((double)searcher->mending_work + spell_work > share * (double)searcher->work)
        return HC_OK;
    elite->patchings++;
    hc_coset_shop *shop = &searcher->shop;
    hc_mending *mending = &searcher->mending;
    HC_TRY(hc_coset_shop_use(shop, elite->design.type, searcher->task.run.memory / 2, error));
    mending->design = searcher->episode.walk.design = elite->design;
    hc_coset_walk_load(&searcher->episode.walk);
    if (hc_run_stopped(shop->run) || searcher->episode.walk.design.left == 0)
        return HC_OK;
    double size =
        fmin(elite->outlook, (double)searcher->goal - 1) - (double)hc_design_size(&elite->design);
    /* Uniform on a logarithmic scale. */
    double least = fmax(2, size / MOST_CENTRES);
    uint64_t step = (uint64_t)(least * pow(size / least, hc_random_unit(&shop->random)));
    HC_TRY(hc_patch_init(&mending->patch, &shop->code, shop->left, step,
                         hc_random_next(&shop->random), error));
    shop->work += mending->patch.work;
    mending->active = true;
    mending->paid = false;
    mending->share = share;
    mending->spell_work = (uint64_t)spell_work;
    mending->spell_end = mending->patch.work + mending->spell_work;
    return HC_OK;
}

static void end(hc_mending *mending) {
    hc_patch_clear(&mending->patch);
    mending->active = false;
}

static hc_status move(hc_coset_searcher *searcher, hc_error *error) {
    hc_mending *mending = &searcher->mending;
    hc_patch *patch = &mending->patch;
    size_t centres = patch->centres;
    HC_TRY(hc_patch_move(patch, searcher->goal - 1 - hc_design_size(&mending->design), error));
    if (patch->centres != centres)
        mending->spell_end = patch->work + mending->spell_work;
    if (patch->uncovered > 0)
        return HC_OK;
    mending->paid = true;
    return hc_coset_searcher_found(searcher, &mending->design, patch, error);
}

static uint64_t descent_work(const hc_patch *patch) {
    uint64_t centres = patch->centres * (patch->step / patch->list.step[patch->level - 1]);
    return 4 * centres * hc_leftover_scan_work(&patch->list);
}

/* At each level, a spell of symbol changes is followed by one with the stock. */
static hc_status next_spell(hc_coset_searcher *searcher, hc_error *error) {
    hc_mending *mending = &searcher->mending;
    hc_patch *patch = &mending->patch;
    if (patch->stock.items > 0 && !patch->stock.first)
        HC_TRY(hc_stock_build(&patch->stock, &patch->list, patch->step, patch->within, &patch->work,
                              error));
    else if (patch->level > 0 && descent_work(patch) <= LONGEST_DESCENT &&
             (mending->paid || hc_random_unit(&patch->random) < DESCENT_SHARE))
        HC_TRY(hc_patch_descend(patch, error));
    else
        return HC_OK;
    mending->spell_end = patch->work + mending->spell_work;
    return HC_OK;
}

hc_status hc_mending_step(hc_coset_searcher *searcher, hc_error *error) {
    hc_mending *mending = &searcher->mending;
    hc_patch *patch = &mending->patch;
    uint64_t before = patch->work;
    bool useful = hc_design_size(&mending->design) + 1 < searcher->goal;
    if (useful && patch->work < mending->spell_end)
        HC_TRY(move(searcher, error));
    if (useful && patch->work >= mending->spell_end)
        HC_TRY(next_spell(searcher, error));
    searcher->shop.work += patch->work - before;
    if (!useful || patch->work >= mending->spell_end)
        end(mending);
    return HC_OK;
}
