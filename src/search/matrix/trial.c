#include "search/matrix/trial.h"

#include "base/memory.h"

enum { WORK_PER_LEADER = 200, WORK_PER_SUM = 30, WORK_BETWEEN_POLLS = 1 << 22 };

void hc_matrix_candidate_clear(hc_matrix_candidate *candidate) {
    hc_prescription_clear(&candidate->prescription);
    hc_code_clear(&candidate->leaders);
}

void hc_trial_clear(hc_trial *trial) {
    hc_orbit_graph_clear(&trial->graph);
    hc_orbit_cover_clear(&trial->cover);
    free(trial->orbits);
}

hc_status hc_matrix_candidate_list(const hc_matrix_candidate *candidate,
                                   const hc_affine_space *space, hc_code *code, hc_error *error) {
    const hc_module *module = &space->digits;
    const hc_subspace *translations = &candidate->prescription.translations;
    HC_SCOPED(hc_code) generators = {.space = module->cell.space};
    for (int i = 0; i < translations->dimension; i++)
        HC_TRY(hc_code_add(&generators, hc_module_pack(module, &translations->rows[i]), error));
    hc_code_init(code, &module->cell.space);
    hc_run patient = hc_run_unstoppable(space->run);
    HC_TRY(hc_cosets_list(&(hc_cosets){generators, candidate->leaders}, HC_ADD_DIGITWISE, &patient,
                          code, error));
    hc_structure *structure = hc_code_structure(code);
    if (!structure)
        return HC_FAIL_MEMORY(error);
    structure->style = module->style;
    structure->linear_size = hc_subspace_size(module, translations);
    hc_code_move(&structure->cosets.generators, &generators);
    HC_TRY(hc_code_copy(&structure->cosets.leaders, &candidate->leaders, error));
    return hc_group_copy(&structure->group, &candidate->prescription.symmetries, error);
}

static hc_status keep_orbit(hc_trial *trial, uint32_t orbit, hc_error *error) {
    if (!hc_reserve(&trial->orbits, &trial->capacity, trial->count + 1, sizeof orbit))
        return HC_FAIL_MEMORY(error);
    trial->orbits[trial->count++] = orbit;
    return HC_OK;
}

/* The syndromes of the start's words, or only of its leaders, as a list and as marks. */
static size_t list_syndromes(const hc_orbit_graph *graph, const hc_trial_plan *plan,
                             uint32_t *syndromes, bool *marked) {
    const hc_module *module = &graph->space->digits;
    const hc_code *leaders = &plan->start->leaders;
    const hc_subspace *translations = &plan->start->prescription.translations;
    size_t count = 0;
    for (size_t i = 0; i < leaders->size; i++) {
        syndromes[count] =
            hc_orbit_graph_syndrome(graph, hc_module_unpack(module, leaders->words[i]));
        count += !marked[syndromes[count]];
        marked[syndromes[count - 1]] = true;
    }
    for (int row = 0; row < translations->dimension && plan->inherits; row++) {
        uint32_t step = hc_orbit_graph_syndrome(graph, translations->rows[row]);
        for (size_t i = 0; i < count && step != 0; i++) {
            syndromes[count] = hc_orbit_graph_add(graph, syndromes[i], step);
            count += !marked[syndromes[count]];
            marked[syndromes[count - 1]] = true;
        }
    }
    graph->space->sampler.work += WORK_PER_LEADER * leaders->size + WORK_PER_SUM * count;
    return count;
}

static hc_status find_start(hc_trial *trial, const hc_trial_plan *plan, hc_error *error) {
    const hc_orbit_graph *graph = &trial->graph;
    trial->count = 0;
    if (!plan->start)
        return HC_OK;
    HC_FREED uint32_t *syndromes = hc_allocate_raw(graph->count + 1, sizeof *syndromes);
    HC_FREED bool *marked = hc_allocate(graph->count + graph->orbits, sizeof *marked);
    if (!syndromes || !marked)
        return HC_FAIL_MEMORY(error);
    size_t count = list_syndromes(graph, plan, syndromes, marked);
    bool *kept = marked + graph->count;
    for (size_t i = 0; i < count; i++) {
        uint32_t orbit = graph->orbit_of[syndromes[i]];
        if (!kept[orbit])
            HC_TRY(keep_orbit(trial, orbit, error));
        kept[orbit] = true;
    }
    return HC_OK;
}

/* The steps without progress that a cover of this size is worth. */
static double patience(const hc_tuning *tuning, const hc_trial_plan *plan, uint64_t size,
                       size_t chosen) {
    double excess = HC_MAX((double)size / plan->good_size - 1, 0) / tuning->matrix_good_excess;
    return (tuning->matrix_patience + tuning->matrix_patience_per_orbit * (double)chosen) *
           (1 + tuning->matrix_good_patience / (1 + excess * excess));
}

static hc_status descend(hc_trial *trial, const hc_trial_plan *plan, uint64_t coset_size,
                         hc_matrix_candidate *candidate, hc_error *error) {
    const hc_run *run = trial->graph.space->run;
    hc_orbit_cover *cover = &trial->cover;
    uint64_t idle = 0, polled = 0;
    size_t fewest = SIZE_MAX;
    for (;; idle++) {
        hc_cover_state state = hc_orbit_cover_state(cover);
        uint64_t size = state.cost * coset_size;
        if (state.uncovered == 0) {
            candidate->score = (double)(candidate->size = size);
            trial->count = 0;
            for (size_t i = 0; i < state.chosen; i++)
                HC_TRY(keep_orbit(trial, hc_orbit_cover_chosen(cover, i), error));
            if (state.cost == 1 || size <= plan->target)
                return HC_OK;
            hc_orbit_cover_lower_budget(cover, state.cost - 1);
            idle = 0;
            fewest = SIZE_MAX;
            continue;
        }
        if (state.uncovered < fewest) {
            fewest = state.uncovered;
            idle = 0;
            if (candidate->size > 0)
                candidate->score = (double)candidate->size -
                                   HC_MIN((double)(candidate->size - size),
                                          run->tuning->matrix_step_worth * (double)size) /
                                       (double)(fewest + 1);
        }
        uint64_t reached = candidate->size > 0 ? candidate->size : plan->most_size;
        if (state.work >= plan->most_work ||
            (state.work >= plan->least_work &&
             (double)idle > patience(run->tuning, plan, reached, state.chosen)))
            return HC_OK;
        if (state.work > polled + WORK_BETWEEN_POLLS && (polled = state.work, hc_run_stopped(run)))
            return HC_OK;
        HC_TRY(hc_orbit_cover_step(cover, error));
    }
}

/* A hash of what no equivalence changes: the sizes of the orbits and of their neighbourhoods. */
static uint64_t key_of(const hc_orbit_graph *graph) {
    uint64_t key = hc_mix(graph->count);
    for (uint32_t orbit = 0; orbit < graph->orbits; orbit++) {
        const uint32_t *neighbours = graph->neighbours + orbit * graph->degree;
        uint64_t own = (uint64_t)hc_orbit_graph_orbit_size(graph, orbit) << 32;
        for (size_t s = 0; s < graph->degree; s++)
            own += neighbours[s] == orbit;
        key += hc_mix(own);
    }
    return key;
}

static hc_status list_leaders(const hc_trial *trial, hc_code *leaders, hc_error *error) {
    const hc_orbit_graph *graph = &trial->graph;
    const hc_module *module = &graph->space->digits;
    hc_code_clear(leaders);
    hc_code_init(leaders, &module->cell.space);
    for (const uint32_t *orbit = trial->orbits; orbit < trial->orbits + trial->count; orbit++)
        for (uint32_t at = graph->starts[*orbit]; at < graph->starts[*orbit + 1]; at++) {
            hc_tuple leader = hc_orbit_graph_leader(graph, graph->members[at]);
            HC_TRY(hc_code_add(leaders, hc_module_pack(module, &leader), error));
        }
    graph->space->sampler.work += WORK_PER_LEADER * leaders->size;
    return HC_OK;
}

hc_status hc_trial_run(hc_trial *trial, hc_affine_space *space, const hc_trial_plan *plan,
                       hc_matrix_candidate *candidate, hc_error *error) {
    const hc_orbit_graph *graph = &trial->graph;
    uint64_t coset_size = hc_subspace_size(&space->digits, &candidate->prescription.translations);
    candidate->size = 0;
    candidate->orbits = 0;
    if (coset_size > plan->most_size)
        return HC_FAIL(error, HC_LIMIT, "one coset is too large");
    HC_TRY(hc_orbit_graph_build(&trial->graph, space, &candidate->prescription, plan->most_orbits,
                                error));
    candidate->orbits = graph->orbits;
    HC_TRY(find_start(trial, plan, error));
    HC_TRY(hc_orbit_cover_open(&trial->cover, graph,
                               HC_MIN(plan->most_size / coset_size, graph->count), trial->orbits,
                               trial->count, plan->most_bytes, error));
    hc_status status = descend(trial, plan, coset_size, candidate, error);
    candidate->spent = hc_orbit_cover_state(&trial->cover).work;
    space->sampler.work += candidate->spent;
    if (status != HC_OK && status != HC_LIMIT)
        return status;
    if (candidate->size == 0)
        return HC_FAIL(error, HC_LIMIT, "no cover was found");
    candidate->key = key_of(graph);
    return list_leaders(trial, &candidate->leaders, error);
}
