/* The large neighbourhood search of Marosi (arXiv:2608.19872, section 5.2), from cover to cover.
 *
 * A round removes words of small loss and some at random, lets other words settle towards the
 * holes, grows the code back to a cover, and prunes it. If the cover has grown, it is undone. */
#include "search/rebuild/builder.h"

#include "base/memory.h"
#include "search/rebuild/maps.h"

#include <math.h>
#include <string.h>

enum { PLACE_BITS = 29 }; /* a key holds a loss above a place in the code */

#define SMALLEST_ROUND 2.0 /* words */
#define LARGEST_ROUND 0.3  /* of the code */
#define RANDOM_SHARE 0.1   /* of the words removed */
#define LOSS_BLUR 1.0      /* a loss counts as up to this much more, at random */
/* Settling per word removed, in the largest round. Few holes draw few words, so less in others. */
#define MOVES_PER_REMOVAL 20.0
#define SUSPECT_SHARE 0.5      /* per word removed, this many are checked for being redundant */
#define WEIGHING_INTERVAL 4.0  /* between maps of the losses, in the work of one */
#define WALKS_PER_REMOVAL 20.0 /* about what a round costs */

static int compare_keys(const void *left, const void *right) {
    size_t a = *(const size_t *)left, b = *(const size_t *)right;
    return (a > b) - (a < b);
}

/* Queues the words of least loss. They are taken from the end of the code, so that removing one
 * leaves the places of the others as they are. */
static hc_status queue_weakest(hc_builder *builder, size_t count, bool noisy, hc_error *error) {
    hc_site *site = &builder->site;
    size_t size = site->code.size;
    if (!hc_reserve(&builder->queue, &builder->queue_capacity, size, sizeof(size_t)))
        return HC_FAIL_MEMORY(error);
    for (size_t i = 0; i < size; i++) {
        double loss = site->losses[i];
        if (noisy && hc_random_unit(&site->random) * (double)size < RANDOM_SHARE * (double)count)
            loss = 0;
        else if (noisy)
            loss *= 1 + LOSS_BLUR * hc_random_unit(&site->random);
        builder->queue[i] = (size_t)loss << PLACE_BITS | i;
    }
    qsort(builder->queue, size, sizeof(size_t), compare_keys);
    builder->queued = HC_MIN(count, size);
    for (size_t i = 0; i < builder->queued; i++)
        builder->queue[i] &= ((size_t)1 << PLACE_BITS) - 1;
    qsort(builder->queue, builder->queued, sizeof(size_t), compare_keys);
    site->work += HC_SORT_WORK * (double)size;
    return HC_OK;
}

/* The size of a round has density 1/k^2, so that each order of magnitude gets the same time. It is
 * large enough to be worth the sorting, and the first rounds are short. */
hc_status hc_stage_choose(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    double size = (double)site->code.size, walk = hc_counts_walk_work(&site->plan.ball, 0);
    double least = fmax(SMALLEST_ROUND, HC_SORT_WORK * size / (WALKS_PER_REMOVAL * walk));
    double most = fmax(2 * least, fmin(LARGEST_ROUND * size, least * (double)builder->rounds));
    double draw = hc_random_unit(&site->random);
    builder->removed = (size_t)(1 / (draw / most + (1 - draw) / least));
    builder->stage = HC_STAGE_REMOVE;
    return queue_weakest(builder, builder->removed, true, error);
}

hc_status hc_stage_remove(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    if (builder->queued > 0)
        return hc_site_remove(site, builder->queue[--builder->queued], error);
    builder->expected_gain = 1 + (double)site->uncovered / (double)builder->removed;
    double share = (double)builder->removed / (LARGEST_ROUND * (double)(site->code.size + 1));
    builder->owed_moves = (size_t)(MOVES_PER_REMOVAL * (double)builder->removed * fmin(share, 1));
    builder->stage = HC_STAGE_SETTLE;
    return HC_OK;
}

hc_status hc_stage_weigh(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    size_t suspects = (size_t)(SUSPECT_SHARE * (double)builder->removed);
    double work = hc_map_work(&site->plan, (double)site->code.size);
    if (site->under_way || site->work - builder->weighed_at > WEIGHING_INTERVAL * work) {
        HC_TRY(hc_map_losses(site, error));
        if (site->under_way)
            return HC_OK;
        builder->weighed_at = site->work;
        suspects = 0;
        for (size_t i = 0; i < site->code.size; i++)
            suspects += site->losses[i] == 0;
    }
    builder->stage = HC_STAGE_PRUNE;
    return queue_weakest(builder, suspects, false, error);
}

static hc_status keep_cover(hc_builder *builder, hc_error *error) {
    const hc_task *task = &builder->task;
    hc_site *site = &builder->site;
    size_t size = site->code.size;
    if (!hc_reserve(&builder->cover_losses, &builder->cover_loss_capacity, size, sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    memcpy(builder->cover_losses, site->losses, size * sizeof(uint32_t));
    if (size != builder->cover.size)
        HC_TRY(hc_code_copy_words(&builder->news, &site->code, error));
    bool enough = size <= HC_MAX(task->target, hc_cell_sphere_bound(&task->cell));
    builder->stage = enough || !builder->descends ? HC_STAGE_DONE : HC_STAGE_CHOOSE;
    return hc_code_copy_words(&builder->cover, &site->code, error);
}

hc_status hc_stage_prune(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    if (builder->queued > 0) {
        size_t place = builder->queue[--builder->queued];
        HC_TRY(hc_site_measure(site, place, error));
        return site->losses[place] == 0 ? hc_site_remove(site, place, error) : HC_OK;
    }
    builder->rounds++;
    HC_TRY(hc_site_sort(site, error));
    if (builder->cover.size == 0 || site->code.size <= builder->cover.size)
        return keep_cover(builder, error);
    builder->undone = builder->redone = 0;
    builder->stage = HC_STAGE_UNDO;
    return HC_OK;
}

/* Merges the two sorted lists, and walks the ball of each word that only one of them has. */
hc_status hc_stage_undo(hc_builder *builder, hc_error *error) {
    hc_site *site = &builder->site;
    const hc_code *code = &site->code, *cover = &builder->cover;
    for (; builder->undone < code->size || builder->redone < cover->size;
         builder->undone++, builder->redone++) {
        hc_word extra = builder->undone < code->size ? code->words[builder->undone] : UINT64_MAX;
        hc_word missing =
            builder->redone < cover->size ? cover->words[builder->redone] : UINT64_MAX;
        if (extra != missing) {
            ++*(extra < missing ? &builder->undone : &builder->redone);
            return hc_site_walk(site, HC_MIN(extra, missing), extra < missing ? -1 : 1, error);
        }
    }
    memcpy(site->losses, builder->cover_losses, cover->size * sizeof(uint32_t));
    site->listed = site->uncovered == 0;
    builder->stage = HC_STAGE_CHOOSE;
    return hc_code_copy_words(&site->code, cover, error);
}
