/* A patching patches one of the best candidates. It starts with cosets of a random subcode, and
 * goes down the chain whenever it stalls. Each further patching of a candidate takes longer, and
 * puts the candidate further back in the queue. */
#include "search/cosets/searcher.h"

#include "base/real.h"

#include <math.h>

enum {
    MOST_WORDS = 1 << 20,
    LONGEST_DESCENT = 100000000, /* work, for it cannot be split */
    LEAST_WORK = 2000000,        /* of a phase */
    WORD_WORK = 1000             /* and for each word left */
};

static hc_elite *most_deserving(hc_coset_searcher *searcher, const hc_union **candidate) {
    hc_elite *chosen = NULL;
    double least = INFINITY, memory = (double)searcher->task.run.memory / 2;
    for (size_t j = 0; j < searcher->types.count; j++) {
        hc_type_history *history = &searcher->types.history[j];
        for (int rank = 0; rank < history->elites.count; rank++) {
            hc_elite *elite = &history->elites.members[rank];
            const hc_union *kept = hc_type_elite(history, rank);
            double score =
                elite->score * (1 + searcher->tuning->patch_queue_penalty * sqrt(elite->spent[0]));
            double words = (double)hc_union_words_left(kept);
            if (score < least && words <= MOST_WORDS && hc_union_size(kept) + 1 < searcher->goal &&
                hc_patch_bytes(&history->type.module->cell, words) <= memory) {
                least = score;
                chosen = elite;
                *candidate = kept;
            }
        }
    }
    return chosen;
}

hc_status hc_patching_begin(hc_coset_searcher *searcher, hc_error *error) {
    if (searcher->patching.active ||
        (double)searcher->patching_work >
            searcher->tuning->patch_largest_share * (double)searcher->work)
        return HC_OK;
    const hc_union *candidate = NULL;
    hc_elite *elite = most_deserving(searcher, &candidate);
    if (!elite)
        return HC_OK;
    double gap = elite->score / (double)searcher->goal - 1;
    double phase_work = (LEAST_WORK + WORD_WORK * (double)hc_union_words_left(candidate)) *
                        (1 + sqrt(elite->spent[0]));
    double share =
        fmin(searcher->tuning->patch_largest_share,
             searcher->tuning->patch_share * hc_exp(-gap / searcher->tuning->patch_hopeful_gap));
    if ((double)searcher->patching_work + phase_work > share * (double)searcher->work)
        return HC_OK;
    elite->spent[0]++;
    hc_coset_tables *tables = &searcher->tables;
    hc_patching *patching = &searcher->patching;
    HC_TRY(hc_coset_tables_use(tables, candidate->type, searcher->task.run.memory / 2, error));
    patching->candidate = searcher->episode.walk.candidate = *candidate;
    hc_coset_walk_load(&searcher->episode.walk);
    if (hc_run_stopped(tables->run) || searcher->episode.walk.candidate.left == 0)
        return HC_OK;
    double size = fmin(elite->score, (double)searcher->goal - 1) - (double)hc_union_size(candidate);
    /* Uniform on a logarithmic scale. */
    double least = fmax(2, size / searcher->tuning->patch_most_centres);
    uint64_t step = (uint64_t)(least * hc_pow(size / least, hc_random_unit(&tables->random)));
    HC_TRY(hc_patch_init(&patching->patch, &tables->code, tables->left, step,
                         hc_random_next(&tables->random), searcher->tuning, error));

    tables->work += patching->patch.work;
    patching->active = true;
    patching->paid = false;
    patching->share = share;
    patching->phase_work = (uint64_t)phase_work;
    patching->phase_end = patching->patch.work + patching->phase_work;
    return HC_OK;
}

static void end(hc_patching *patching) {
    hc_patch_clear(&patching->patch);
    patching->active = false;
}

static hc_status move(hc_coset_searcher *searcher, hc_error *error) {
    hc_patching *patching = &searcher->patching;
    hc_patch *patch = &patching->patch;
    size_t centres = patch->centres;
    HC_TRY(hc_patch_move(patch, searcher->goal - 1 - hc_union_size(&patching->candidate), error));
    if (patch->centres != centres)
        patching->phase_end = patch->work + patching->phase_work;
    if (patch->uncovered > 0)
        return HC_OK;
    patching->paid = true;
    return hc_coset_searcher_found(searcher, &patching->candidate, patch, error);
}

static uint64_t descent_work(const hc_patch *patch) {
    uint64_t centres = patch->centres * (patch->step / patch->list.step[patch->level - 1]);
    return 4 * centres * hc_holes_scan_work(&patch->list);
}

/* At each level, a phase of symbol changes is followed by one with the heavy words. */
static hc_status next_phase(hc_coset_searcher *searcher, hc_error *error) {
    hc_patching *patching = &searcher->patching;
    hc_patch *patch = &patching->patch;
    if (patch->heavy.cosets.count > 0 && !patch->heavy.first)
        HC_TRY(hc_heavy_words_build(&patch->heavy, &patch->list, patch->step, patch->within,
                                    &patch->work, error));
    else if (patch->level > 0 && descent_work(patch) <= LONGEST_DESCENT &&
             (patching->paid ||
              hc_random_unit(&patch->random) < searcher->tuning->patch_descent_share))
        HC_TRY(hc_patch_descend(patch, error));
    else
        return HC_OK;
    patching->phase_end = patch->work + patching->phase_work;
    return HC_OK;
}

hc_status hc_patching_step(hc_coset_searcher *searcher, hc_error *error) {
    hc_patching *patching = &searcher->patching;
    hc_patch *patch = &patching->patch;
    uint64_t before = patch->work;
    bool useful = hc_union_size(&patching->candidate) + 1 < searcher->goal;
    if (useful && patch->work < patching->phase_end)
        HC_TRY(move(searcher, error));
    if (useful && patch->work >= patching->phase_end)
        HC_TRY(next_phase(searcher, error));
    searcher->tables.work += patch->work - before;
    if (!useful || patch->work >= patching->phase_end)
        end(patching);
    return HC_OK;
}
