/* The choice of group matters far more than the time spent on one, so most probes are brief.
 *
 * There are two populations. Fresh groups enter the nursery, and breed there until it stops
 * improving; then its members are offered to the elite, and it begins again. So a family of groups
 * gets some generations before it must compete with the best.
 *
 * Each move has a fixed share of the work, and the one furthest behind goes next. */
#include "search/orbits/evolution.h"

#include <math.h>
#include <stdlib.h>

static const double SHARES[HC_POPULATIONS][HC_MOVES] = {
    [HC_NURSERY] = {[HC_MOVE_FRESH] = 20,
                    [HC_MOVE_CHANGED_ACTION] = 6,
                    [HC_MOVE_SIBLING] = 14,
                    [HC_MOVE_OVERGROUP] = 5,
                    [HC_MOVE_SUBGROUP] = 3,
                    [HC_MOVE_DESCEND] = 3,
                    [HC_MOVE_AUTOMORPHISMS] = 2,
                    [HC_MOVE_DEEPEN] = 4},
    [HC_ELITE] = {[HC_MOVE_CHANGED_ACTION] = 5,
                  [HC_MOVE_SIBLING] = 14,
                  [HC_MOVE_OVERGROUP] = 3,
                  [HC_MOVE_SUBGROUP] = 4,
                  [HC_MOVE_DESCEND] = 9,
                  [HC_MOVE_AUTOMORPHISMS] = 2,
                  [HC_MOVE_DEEPEN] = 6,
                  [HC_MOVE_GIVEN] = 10}};

/* Under the user's group, only the moves that keep codes invariant under it. */
static const double PRESCRIBED_SHARES[HC_MOVES] = {
    [HC_MOVE_OVERGROUP] = 2, [HC_MOVE_DEEPEN] = 1, [HC_MOVE_GIVEN] = 7};

/* Each attempt draws the share of the points that every element must move from this range. One that
 * fixes many makes orbits of words that lie close together. */
static const double LEAST_MOVED_SHARE = 0.42, MOVED_SHARE_RANGE = 0.25;

/* Fresh orders are most useful a little below the size of the code. One that is off by the second
 * factor gets half as much work. */
static const double BEST_ORDER_RATIO = 0.6, HALF_SHARE_RATIO = 2.8;

enum { MOST_EFFORT = 12, GIVEN_BUDGET_RATIO = 3, NURSERY_PATIENCE = 200, DESCENT_EFFORT = 1 };

/* A code of more orbits than this is better improved than found anew. */
enum { MANY_ORBITS = 16 };

/* The relatives of a start have the first trials to themselves, within this much work. */
enum { START_TRIALS = 30, START_WORK = 1000000000 };

/* A sampled group may have this many orbits at first, and one more for so much work done. */
enum { FIRST_ORBITS = 1 << 21, WORK_PER_ALLOWED_ORBIT = 2000, WORK_PER_ATTEMPT = 3000 };

void hc_evolution_init(hc_evolution *evolution, const hc_task *task) {
    const hc_cell *cell = &task->cell;
    evolution->task = task;
    evolution->limits = hc_orbit_limits_of(task);
    evolution->breeder = (hc_breeder){.sampler = {hc_random_from(task->seed), 0},
                                      .run = &task->run,
                                      .most_order = evolution->limits.sampled_order};
    /* A random code needs the logarithm of the ball times the sphere bound; a good one, half. */
    int ball_bits = 64 - __builtin_clzll(hc_space_ball(&cell->space, cell->R));
    evolution->size_estimate = hc_cell_sphere_bound(cell) * (size_t)(1 + ball_bits / 3);
    for (int i = 0; i < HC_POPULATIONS; i++)
        evolution->populations[i].bar = (double)evolution->size_estimate;
}

void hc_evolution_clear(hc_evolution *evolution) {
    for (int i = 0; i < HC_POPULATIONS; i++)
        hc_population_clear(&evolution->populations[i]);
    hc_breeder_clear(&evolution->breeder);
}

void hc_evolution_note_size(hc_evolution *evolution, size_t size) {
    evolution->size_estimate = HC_MIN(evolution->size_estimate, size);
}

static double share_of(const hc_evolution *evolution, int population, hc_move move) {
    if (move != HC_MOVE_FRESH && move != HC_MOVE_GIVEN &&
        evolution->populations[population].count == 0)
        return 0;
    const hc_population *elite = &evolution->populations[HC_ELITE];
    if (population == HC_NURSERY && evolution->task->start && evolution->work < START_WORK &&
        elite->count > 0 && elite->trials < START_TRIALS &&
        elite->members[0]->listed.elements.order > 1)
        return 0;
    if (evolution->task->group)
        return population == HC_ELITE ? PRESCRIBED_SHARES[move] : 0;
    return move == HC_MOVE_GIVEN && !evolution->task->start ? 0 : SHARES[population][move];
}

/* A move that is not open yet saves nothing up for later. */
static void choose_move(hc_evolution *evolution, hc_proposal *proposal) {
    double least = INFINITY;
    for (int population = HC_ELITE; population >= HC_NURSERY; population--) {
        for (int move = HC_MOVES - 1; move >= 0; move--) {
            if (share_of(evolution, population, (hc_move)move) > 0 &&
                evolution->served[population][move] < least) {
                least = evolution->served[population][move];
                proposal->population = population;
                proposal->move = (hc_move)move;
                proposal->share = share_of(evolution, population, proposal->move);
            }
        }
    }
    for (int population = 0; population < HC_POPULATIONS; population++)
        for (int move = 0; move < HC_MOVES; move++)
            evolution->served[population][move] =
                HC_MAX(evolution->served[population][move], least);
}

static double orbits_allowed(const hc_evolution *evolution) {
    uint64_t earned = FIRST_ORBITS + evolution->work / WORK_PER_ALLOWED_ORBIT;
    return HC_MIN(evolution->limits.orbits, (double)earned);
}

/* The inverse of the share that an octave has in the work on fresh groups. */
static double octave_price(const hc_evolution *evolution, int octave) {
    double best = (double)evolution->size_estimate * BEST_ORDER_RATIO;
    best = HC_MAX(best, (double)evolution->task->cell.space.volume / orbits_allowed(evolution));
    best = HC_MIN(best, (double)evolution->limits.sampled_order / 2);
    double ratio = (double)((size_t)1 << octave) / best;
    double distance = HC_MAX(ratio, 1 / ratio) / HALF_SHARE_RATIO;
    return 1 + distance * distance;
}

/* Counts a typical probe in advance, so that the unlikely octaves wait their turn. */
static int choose_octave(const hc_evolution *evolution) {
    double probe = evolution->populations[HC_NURSERY].usual_work + 1, least = INFINITY;
    int chosen = 0;
    for (int octave = 0; (size_t)1 << octave <= evolution->limits.sampled_order; octave++) {
        double served = evolution->octave_served[octave] + probe * octave_price(evolution, octave);
        if (served < least) {
            least = served;
            chosen = octave;
        }
    }
    return chosen;
}

static hc_status propose_given(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    const hc_task *task = evolution->task;
    const hc_population *elite = &evolution->populations[HC_ELITE];
    hc_probe_plan *plan = &proposal->plan;
    unsigned probes = ++evolution->given_probes;
    /* Efforts follow the ruler sequence 1 2 1 3 1 2 1 4, so that each gets equal time. */
    plan->effort = HC_MIN(1 + __builtin_ctz(probes), MOST_EFFORT);
    plan->start = task->group && probes % 3 != 1 ? NULL : task->start;
    size_t size = plan->start ? HC_MAX(task->start->size, evolution->size_estimate)
                              : evolution->size_estimate;
    plan->budget = HC_MIN(GIVEN_BUDGET_RATIO * size * probes, task->cell.space.volume);
    if (!task->group)
        return hc_breed_automorphisms(&evolution->breeder, task->start, &proposal->listed, error);
    HC_TRY(hc_orbit_given_group(task, &proposal->listed, &evolution->breeder.sampler.work, error));
    if (elite->count > 0)
        plan->budget = elite->members[0]->code.size - 1;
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
    hc_breeder *breeder = &evolution->breeder;
    hc_member *parent = proposal->parent;
    hc_listed *child = &proposal->listed;
    switch (proposal->move) {
    case HC_MOVE_CHANGED_ACTION:
        return hc_breed_changed_action(breeder, &parent->listed, child, error);
    case HC_MOVE_SIBLING:
        return hc_breed_sibling(breeder, &parent->listed, child, error);
    case HC_MOVE_OVERGROUP:
        return hc_breed_overgroup(breeder, &parent->listed, child, error);
    case HC_MOVE_SUBGROUP:
        return hc_breed_subgroup(breeder, &parent->listed, child, error);
    case HC_MOVE_DESCEND:
        start_from(parent, DESCENT_EFFORT, &proposal->plan);
        return hc_breed_subgroup(breeder, &parent->listed, child, error);
    case HC_MOVE_AUTOMORPHISMS:
        start_from(parent, 0, &proposal->plan);
        return hc_breed_automorphisms(breeder, &parent->code, child, error);
    default:
        parent->effort = HC_MIN(parent->effort + 1, MOST_EFFORT);
        proposal->plan.effort = parent->effort;
        proposal->plan.budget = parent->code.size - 1;
        if (parent->code.size > MANY_ORBITS * parent->listed.elements.order)
            start_from(parent, parent->effort, &proposal->plan);
        return hc_listed_init(child, &parent->listed.group, HC_MAX_ORDER, 0, &breeder->sampler.work,
                              error);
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
    if (!asked && hc_sample_below(&evolution->breeder.sampler, *visits * *visits + 1) > 0)
        return false;
    *visits = (uint8_t)HC_MIN(*visits + 1, UINT8_MAX);
    return true;
}

static void charge(hc_evolution *evolution, const hc_proposal *proposal, uint64_t work) {
    evolution->work += work;
    evolution->served[proposal->population][proposal->move] += (double)work / proposal->share;
    if (proposal->move == HC_MOVE_FRESH)
        evolution->octave_served[proposal->octave] +=
            (double)work * octave_price(evolution, proposal->octave);
    else if (proposal->move == HC_MOVE_DEEPEN) /* each failure makes success less likely */
        proposal->parent->work[HC_USE_DEEPEN] += work << proposal->plan.effort;
    else if (proposal->parent)
        proposal->parent->work[HC_USE_BREED] += work;
}

hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    hc_breeder *breeder = &evolution->breeder;
    breeder->moved_share =
        LEAST_MOVED_SHARE + MOVED_SHARE_RANGE * hc_random_unit(&breeder->sampler.random);
    breeder->sampler.work = WORK_PER_ATTEMPT;
    *proposal = (hc_proposal){.plan.seed = hc_random_next(&breeder->sampler.random)};
    choose_move(evolution, proposal);
    const hc_population *population = &evolution->populations[proposal->population];
    proposal->plan.budget = (size_t)population->bar;
    hc_status status;
    if (proposal->move == HC_MOVE_GIVEN) {
        status = propose_given(evolution, proposal, error);
    } else if (proposal->move == HC_MOVE_FRESH) {
        proposal->octave = choose_octave(evolution);
        status = hc_breed_fresh(breeder, &evolution->task->cell.space, proposal->octave,
                                &proposal->listed, error);
    } else {
        proposal->parent = hc_population_pick(
            population, proposal->move == HC_MOVE_DEEPEN ? HC_USE_DEEPEN : HC_USE_BREED);
        status = propose_relative(evolution, proposal, error);
    }
    charge(evolution, proposal, breeder->sampler.work);
    if (status != HC_OK || worth_probing(evolution, proposal))
        return status;
    hc_listed_clear(&proposal->listed);
    return HC_LIMIT;
}

static void renew_nursery(hc_evolution *evolution) {
    hc_population *nursery = &evolution->populations[HC_NURSERY],
                  *elite = &evolution->populations[HC_ELITE];
    if (nursery->count == 0 || nursery->trials < nursery->improved + NURSERY_PATIENCE)
        return;
    hc_population_merge(elite, nursery);
    *nursery = (hc_population){.bar = nursery->bar, .usual_work = nursery->usual_work};
}

hc_status hc_evolution_conclude(hc_evolution *evolution, hc_proposal *proposal, hc_probe *probe,
                                hc_error *error) {
    hc_population *population = &evolution->populations[proposal->population];
    uint64_t work = hc_probe_work(probe);
    size_t size = probe->best.size;
    charge(evolution, proposal, work);
    if (size > 0 && (proposal->move != HC_MOVE_DESCEND || size < proposal->parent->code.size)) {
        hc_member *member = malloc(sizeof *member);
        if (!member)
            return HC_FAIL_MEMORY(error);
        *member = (hc_member){proposal->listed, probe->best, proposal->plan.effort, {work, work}};
        proposal->listed = (hc_listed){0};
        probe->best = (hc_code){0};
        hc_population_offer(population, member);
        hc_evolution_note_size(evolution, size);
    }
    if (proposal->move <= HC_MOVE_SUBGROUP)
        hc_population_note_trial(population, work, size > 0);
    renew_nursery(evolution);
    return HC_OK;
}
