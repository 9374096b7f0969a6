/* The choice of group matters far more than the time spent on one, so most probes are brief.
 *
 * There are two populations. Fresh groups enter the recent one, and are varied there until it stops
 * improving; then its members are offered to the elite, and it begins again. So a family of groups
 * gets some generations before it must compete with the best.
 *
 * Each move has a fixed share of the work, and the one furthest behind goes next. */
#include "search/orbits/evolution.h"

/* Under the user's group, only the moves that keep codes invariant under it. */
static const double PRESCRIBED_SHARES[HC_MOVES] = {
    [HC_MOVE_OVERGROUP] = 2, [HC_MOVE_DEEPEN] = 1, [HC_MOVE_GIVEN] = 7};

enum { MOST_EFFORT = 12, GIVEN_BUDGET_RATIO = 3, DESCENT_EFFORT = 1 };

/* A code of more orbits than this is better improved than found anew. */
enum { MANY_ORBITS = 16 };

/* The relatives of a start have the first trials to themselves, within this much work. */
enum { START_TRIALS = 30, START_WORK = 1000000000 };

/* A sampled group may have this many orbits at first, and one more for so much work done. */
enum { FIRST_ORBITS = 1 << 21, WORK_PER_ALLOWED_ORBIT = 2000, WORK_PER_ATTEMPT = 3000 };

void hc_evolution_init(hc_evolution *evolution, const hc_task *task) {
    const hc_cell *cell = &task->cell;
    evolution->task = task;
    evolution->tuning = task->run.tuning;
    evolution->limits = hc_orbit_limits_of(task);
    evolution->variation = (hc_variation){
        .sampler = {.random = hc_random_from(task->seed), .tuning = task->run.tuning},
        .run = &task->run,
        .most_order = evolution->limits.sampled_order};
    /* A random code needs the logarithm of the ball times the sphere bound; a good one, half. */
    int ball_bits = 64 - __builtin_clzll(hc_space_ball(&cell->space, cell->R));
    evolution->size_estimate = hc_cell_sphere_bound(cell) * (size_t)(1 + ball_bits / 3);
    for (int i = 0; i < HC_POPULATIONS; i++)
        evolution->populations[i].threshold = (double)evolution->size_estimate;
}

void hc_evolution_clear(hc_evolution *evolution) {
    for (int i = 0; i < HC_POPULATIONS; i++)
        hc_population_clear(&evolution->populations[i]);
    hc_variation_clear(&evolution->variation);
}

void hc_evolution_note_size(hc_evolution *evolution, size_t size) {
    evolution->size_estimate = HC_MIN(evolution->size_estimate, size);
}

static double share_of(const hc_evolution *evolution, int population, hc_move move) {
    if (move != HC_MOVE_FRESH && move != HC_MOVE_GIVEN &&
        evolution->populations[population].archive.count == 0)
        return 0;
    const hc_population *elite = &evolution->populations[HC_ELITE];
    if (population == HC_RECENT && evolution->task->start && evolution->work < START_WORK &&
        hc_population_best(elite) && elite->trials < START_TRIALS &&
        hc_population_best(elite)->listed.elements.order > 1)
        return 0;
    if (evolution->task->group)
        return population == HC_ELITE ? PRESCRIBED_SHARES[move] : 0;
    const hc_tuning *t = evolution->tuning;
    const double shares[HC_POPULATIONS][HC_MOVES] = {
        {t->recent_fresh, t->recent_action, t->recent_sibling, t->recent_overgroup,
         t->recent_subgroup, t->recent_descent, t->recent_automorphisms, t->recent_deepen, 0},
        {0, t->elite_action, t->elite_sibling, t->elite_overgroup, t->elite_subgroup,
         t->elite_descent, t->elite_automorphisms, t->elite_deepen, t->elite_start}};
    return move == HC_MOVE_GIVEN && !evolution->task->start ? 0 : shares[population][move];
}

/* Of equals, the elite and the later moves go first. */
static hc_share *move_share(hc_evolution *evolution, int population, int move) {
    return &evolution->moves[HC_POPULATIONS * HC_MOVES - 1 - (population * HC_MOVES + move)];
}

static void choose_move(hc_evolution *evolution, hc_proposal *proposal) {
    for (int population = 0; population < HC_POPULATIONS; population++)
        for (int move = 0; move < HC_MOVES; move++)
            move_share(evolution, population, move)->weight =
                share_of(evolution, population, (hc_move)move);
    int next = HC_POPULATIONS * HC_MOVES - 1 -
               hc_schedule_next(evolution->moves, HC_POPULATIONS * HC_MOVES);
    proposal->population = next / HC_MOVES;
    proposal->move = (hc_move)(next % HC_MOVES);
}

static double orbits_allowed(const hc_evolution *evolution) {
    uint64_t earned = FIRST_ORBITS + evolution->work / WORK_PER_ALLOWED_ORBIT;
    return HC_MIN(evolution->limits.orbits, (double)earned);
}

/* The inverse of the share that an octave has in the work on fresh groups. */
static double octave_cost(const hc_evolution *evolution, int octave) {
    double best = (double)evolution->size_estimate * evolution->tuning->orbits_best_order;
    best = HC_MAX(best, (double)evolution->task->cell.space.volume / orbits_allowed(evolution));
    best = HC_MIN(best, (double)evolution->limits.sampled_order / 2);
    double ratio = (double)((size_t)1 << octave) / best;
    double distance = HC_MAX(ratio, 1 / ratio) / evolution->tuning->orbits_order_width;
    return 1 + distance * distance;
}

/* Counts a typical probe in advance, so that the unlikely octaves wait their turn. */
static int choose_octave(hc_evolution *evolution) {
    int count = 0;
    for (; (size_t)1 << count <= evolution->limits.sampled_order; count++) {
        evolution->octaves[count].weight = 1 / octave_cost(evolution, count);
        evolution->octaves[count].cost = evolution->populations[HC_RECENT].usual_work + 1;
    }
    return HC_MAX(hc_schedule_next(evolution->octaves, count), 0);
}

static hc_status propose_given(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    const hc_task *task = evolution->task;
    const hc_member *best = hc_population_best(&evolution->populations[HC_ELITE]);
    hc_probe_plan *plan = &proposal->plan;
    unsigned probes = ++evolution->given_probes;
    /* Efforts follow the ruler sequence 1 2 1 3 1 2 1 4, so that each gets equal time. */
    plan->effort = HC_MIN(1 + __builtin_ctz(probes), MOST_EFFORT);
    plan->start = task->group && probes % 3 != 1 ? NULL : task->start;
    size_t size = plan->start ? HC_MAX(task->start->size, evolution->size_estimate)
                              : evolution->size_estimate;
    plan->budget = HC_MIN(GIVEN_BUDGET_RATIO * size * probes, task->cell.space.volume);
    if (!task->group)
        return hc_draw_automorphisms(&evolution->variation, task->start, &proposal->listed, error);
    HC_TRY(
        hc_orbit_given_group(task, &proposal->listed, &evolution->variation.sampler.work, error));
    if (best)
        plan->budget = best->code.size - 1;
    else
        plan->budget = HC_MAX(plan->budget, proposal->listed.elements.order);
    plan->orbits = HC_MIN(plan->budget, size) / proposal->listed.elements.order;
    return HC_OK;
}

static void start_from(const hc_member *member, int effort, hc_probe_plan *plan) {
    plan->budget = member->code.size;
    plan->effort = effort;
    plan->start = &member->code;
}

static hc_status propose_relative(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    hc_variation *variation = &evolution->variation;
    hc_member *parent = proposal->parent;
    hc_listed *child = &proposal->listed;
    switch (proposal->move) {
    case HC_MOVE_CHANGED_ACTION:
        return hc_draw_changed_action(variation, &parent->listed, child, error);
    case HC_MOVE_SIBLING:
        return hc_draw_sibling(variation, &parent->listed, child, error);
    case HC_MOVE_OVERGROUP:
        return hc_draw_overgroup(variation, &parent->listed, child, error);
    case HC_MOVE_SUBGROUP:
        return hc_draw_subgroup(variation, &parent->listed, child, error);
    case HC_MOVE_DESCEND:
        start_from(parent, DESCENT_EFFORT, &proposal->plan);
        return hc_draw_subgroup(variation, &parent->listed, child, error);
    case HC_MOVE_AUTOMORPHISMS:
        start_from(parent, 0, &proposal->plan);
        return hc_draw_automorphisms(variation, &parent->code, child, error);
    default:
        parent->effort = HC_MIN(parent->effort + 1, MOST_EFFORT);
        proposal->plan.effort = parent->effort;
        proposal->plan.budget = parent->code.size - 1;
        if (parent->code.size > MANY_ORBITS * parent->listed.elements.order)
            start_from(parent, parent->effort, &proposal->plan);
        return hc_listed_init(child, &parent->listed.group, HC_MAX_GROUP_ORDER, 0,
                              &variation->sampler.work, error);
    }
}

/* A group like one that was probed k times is probed again once in k^2 + 1 times. */
static bool worth_probing(hc_evolution *evolution, const hc_proposal *proposal) {
    bool asked = proposal->move >= HC_MOVE_DEEPEN;
    if (proposal->plan.budget == 0 ||
        proposal->listed.orbits[1] > (asked ? evolution->limits.orbits : orbits_allowed(evolution)))
        return false;
    uint64_t key = proposal->listed.fingerprint;
    if (proposal->plan.start)
        key += hc_mix(proposal->plan.start->size);
    uint8_t *visits = &evolution->visits[key % HC_VISIT_SLOTS];
    if (!asked && hc_random_int(&evolution->variation.sampler.random, *visits * *visits + 1) > 0)
        return false;
    *visits = (uint8_t)HC_MIN(*visits + 1, UINT8_MAX);
    return true;
}

static void charge(hc_evolution *evolution, const hc_proposal *proposal, uint64_t work) {
    evolution->work += work;
    hc_schedule_charge(move_share(evolution, proposal->population, proposal->move), work);
    if (proposal->move == HC_MOVE_FRESH)
        hc_schedule_charge(&evolution->octaves[proposal->octave], work);
    else if (proposal->move == HC_MOVE_DEEPEN) /* each failure makes success less likely */
        proposal->ranked->spent[HC_USE_DEEPEN] += (double)(work << proposal->plan.effort);
    else if (proposal->ranked)
        proposal->ranked->spent[HC_USE_VARY] += (double)work;
}

hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    hc_variation *variation = &evolution->variation;
    variation->moved_share =
        evolution->tuning->orbits_least_moved +
        evolution->tuning->orbits_moved_range * hc_random_unit(&variation->sampler.random);
    variation->sampler.work = WORK_PER_ATTEMPT;
    *proposal = (hc_proposal){.plan.seed = hc_random_next(&variation->sampler.random)};
    choose_move(evolution, proposal);
    hc_population *population = &evolution->populations[proposal->population];
    proposal->plan.budget = (size_t)population->threshold;
    hc_status status;
    if (proposal->move == HC_MOVE_GIVEN) {
        status = propose_given(evolution, proposal, error);
    } else if (proposal->move == HC_MOVE_FRESH) {
        proposal->octave = choose_octave(evolution);
        status = hc_draw_fresh(variation, &evolution->task->cell.space, proposal->octave,
                               &proposal->listed, error);
    } else {
        int use = proposal->move == HC_MOVE_DEEPEN ? HC_USE_DEEPEN : HC_USE_VARY;
        proposal->ranked = hc_archive_pick(&population->archive, use, 2);
        proposal->parent = &population->slot[proposal->ranked->slot];
        status = propose_relative(evolution, proposal, error);
    }
    charge(evolution, proposal, variation->sampler.work);
    if (status != HC_OK || worth_probing(evolution, proposal))
        return status;
    hc_listed_clear(&proposal->listed);
    return HC_LIMIT;
}

static void restart_recent(hc_evolution *evolution) {
    hc_population *recent = &evolution->populations[HC_RECENT],
                  *elite = &evolution->populations[HC_ELITE];
    if (recent->archive.count == 0 ||
        recent->trials < recent->improved + (uint64_t)evolution->tuning->orbits_recent_patience)
        return;
    for (int rank = 0; rank < recent->archive.count; rank++) {
        const hc_elite *member = &recent->archive.members[rank];
        hc_population_offer(elite, &recent->slot[member->slot], member->spent, evolution->tuning);
    }
    *recent = (hc_population){.threshold = recent->threshold, .usual_work = recent->usual_work};
}

void hc_evolution_conclude(hc_evolution *evolution, hc_proposal *proposal, hc_probe *probe) {
    hc_population *population = &evolution->populations[proposal->population];
    uint64_t work = hc_probe_work(probe);
    size_t size = probe->best.size;
    charge(evolution, proposal, work);
    if (size > 0 && (proposal->move != HC_MOVE_DESCEND || size < proposal->parent->code.size)) {
        hc_member member = {proposal->listed, probe->best, proposal->plan.effort};
        proposal->listed = (hc_listed){0};
        probe->best = (hc_code){0};
        hc_population_offer(population, &member, (double[]){(double)work, (double)work},
                            evolution->tuning);
        hc_evolution_note_size(evolution, size);
    }
    if (proposal->move <= HC_MOVE_SUBGROUP)
        hc_population_note_trial(population, work, size > 0, evolution->tuning);
    restart_recent(evolution);
}
