/* The choice of group matters far more than the time spent on one, so most probes are brief.
 *
 * Each kind of move has a fixed share of the work, and the one furthest behind goes next. Fresh
 * groups share theirs among the octaves of order around the size of a good code. The other moves
 * start from a member of the population. */
#include "search/orbits/evolution.h"

#include "group/automorphisms.h"
#include "search/orbits/tune.h"

#include <math.h>

static const double SHARES[HC_MOVES] = {
    [HC_MOVE_FRESH] = 0.3,      [HC_MOVE_CHANGED_ACTION] = 0.15, [HC_MOVE_SIBLING] = 0.2,
    [HC_MOVE_OVERGROUP] = 0.07, [HC_MOVE_SUBGROUP] = 0.15,       [HC_MOVE_DEEPEN] = 0.13};

/* Under the user's group, every code stays invariant under it. */
static const double PRESCRIBED_SHARES[HC_MOVES] = {
    [HC_MOVE_OVERGROUP] = 0.2, [HC_MOVE_DEEPEN] = 0.1, [HC_MOVE_GIVEN] = 0.7};

static const double START_SHARE = 0.2;

/* Elements that fix many points make orbits of words that lie close together. */
static const double LEAST_MOVED_SHARE = 0.4, MOVED_SHARE_RANGE = 0.3;

enum { MOST_SAMPLED_ORDER = 1 << HC_OCTAVES, MOST_EFFORT = 12, SMALL_CODE = 1024 };
enum {
    MOST_ORBITS = 1 << 30,
    BYTES_PER_ORBIT = 2,
    MOST_MATRIX_BYTES = 1 << 26,
    MOST_BUDGET_RATIO = 3
};

/* A sampled group may have this many orbits at first, and one more for so much work done. */
enum { FIRST_ORBITS = 1 << 21, WORK_PER_ALLOWED_ORBIT = 2000, WORK_PER_ATTEMPT = 1000 };

#define NAUTY_WORK (2 * HC_WORK_PER_SECOND)

/* A quarter of the memory each for the group, the prefixes, the matrix and the rest. */
hc_orbit_limits hc_orbit_limits_of(const hc_task *task) {
    hc_group layout;
    hc_group_init(&layout, &task->cell.space);
    uint64_t quarter = task->run.memory / 4;
    uint64_t per_element = 3 * hc_listed_bytes(&layout, 1) + hc_transversal_bytes(&layout, 1);
    return (hc_orbit_limits){.order = HC_MIN(quarter / per_element, HC_MAX_ORDER),
                             .orbits = (double)HC_MIN(quarter / BYTES_PER_ORBIT, MOST_ORBITS),
                             .matrix_blocks =
                                 HC_MIN(quarter, MOST_MATRIX_BYTES) / sizeof(hc_bit_block)};
}

hc_status hc_orbit_given_group(const hc_task *task, hc_listed *listed, uint64_t *work,
                               hc_error *error) {
    hc_orbit_limits limits = hc_orbit_limits_of(task);
    hc_group group;
    HC_TRY(hc_group_parse(&group, &task->cell.space, task->group, error));
    hc_status status = hc_listed_init(listed, &group, limits.order, 0, work, error);
    hc_group_clear(&group);
    if (status == HC_LIMIT)
        return HC_FAIL(error, status,
                       "the group has more than %zu elements, the most that %s; give a subgroup",
                       limits.order,
                       limits.order < HC_MAX_ORDER ? "fit the memory" : "the search takes");
    if (status != HC_OK || listed->orbits[1] <= limits.orbits)
        return status;
    hc_error_set(error, "the group has %.0f orbits, and at most %.0f %s; give a larger group",
                 listed->orbits[1], limits.orbits,
                 limits.orbits < MOST_ORBITS ? "fit the memory" : "are searched");
    hc_listed_clear(listed);
    return HC_LIMIT;
}

void hc_evolution_init(hc_evolution *evolution, const hc_task *task) {
    const hc_cell *cell = &task->cell;
    evolution->task = task;
    evolution->limits = hc_orbit_limits_of(task);
    evolution->breeder =
        (hc_breeder){.sampler = {hc_random_from(task->seed), 0}, .run = &task->run};
    /* A random code needs the logarithm of the ball times the sphere bound; a good one, half. */
    int ball_bits = 64 - __builtin_clzll(hc_space_ball(&cell->space, cell->R));
    evolution->size_estimate = hc_cell_sphere_bound(cell) * (size_t)(1 + ball_bits / 3);
    evolution->bar = (double)evolution->size_estimate;
}

void hc_evolution_clear(hc_evolution *evolution) {
    hc_population_clear(&evolution->population);
    hc_group_clear(&evolution->given);
}

static double share_of(const hc_evolution *evolution, hc_move move) {
    if (move != HC_MOVE_FRESH && move != HC_MOVE_GIVEN && evolution->population.count == 0)
        return 0;
    if (evolution->task->group)
        return PRESCRIBED_SHARES[move];
    if (move == HC_MOVE_GIVEN)
        return evolution->task->start ? START_SHARE : 0;
    return TUNE(20 + move, SHARES[move]);
}

static hc_move next_move(const hc_evolution *evolution) {
    hc_move next = HC_MOVE_GIVEN;
    double least = INFINITY;
    for (int move = HC_MOVES - 1; move >= 0; move--) {
        double share = share_of(evolution, (hc_move)move);
        if (share > 0 && (double)evolution->move_work[move] / share < least) {
            least = (double)evolution->move_work[move] / share;
            next = (hc_move)move;
        }
    }
    return next;
}

static double orbits_allowed(const hc_evolution *evolution) {
    uint64_t earned = FIRST_ORBITS + evolution->work / WORK_PER_ALLOWED_ORBIT;
    return HC_MIN(evolution->limits.orbits, (double)earned);
}

static int next_octave(const hc_evolution *evolution) {
    double size = (double)evolution->size_estimate,
           volume = (double)evolution->task->cell.space.volume;
    double lowest = HC_MAX(size / TUNE(12, 12), volume / orbits_allowed(evolution) / 2);
    double highest = HC_MAX(size * TUNE(13, 2), 2 * lowest);
    int next = -1;
    for (int octave = HC_OCTAVES - 1; octave >= 0; octave--) {
        double order = (double)(1 << octave);
        if (order <= highest && (next < 0 || (order >= lowest && evolution->octave_work[octave] <
                                                                     evolution->octave_work[next])))
            next = octave;
    }
    return next;
}

static hc_status propose_given(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    const hc_task *task = evolution->task;
    int probes = evolution->given_probes++;
    /* Efforts follow the ruler sequence 0 1 0 2 0 1 0 3, so that each gets equal time. */
    proposal->plan.effort = HC_MIN(1 + __builtin_ctz((unsigned)probes + 1), MOST_EFFORT);
    proposal->plan.start = task->group && probes % 2 ? NULL : task->start;
    if (proposal->plan.start)
        proposal->plan.budget =
            MOST_BUDGET_RATIO * HC_MAX(task->start->size, evolution->size_estimate);
    else if (evolution->population.count > 0)
        proposal->plan.budget = evolution->population.members[0]->code.size - 1;
    else
        proposal->plan.budget = task->cell.space.volume;
    if (task->group)
        return hc_orbit_given_group(task, &proposal->listed, &evolution->breeder.sampler.work,
                                    error);
    if (probes == 0) {
        hc_automorphisms found;
        hc_status status =
            hc_automorphisms_init(&found, task->start, NAUTY_WORK, &task->run, error);
        evolution->breeder.sampler.work += found.work;
        evolution->given = found.group;
        hc_text_clear(&found.order);
        HC_TRY(status);
    }
    return hc_breed_within(&evolution->breeder, &evolution->given, &proposal->listed, error);
}

static hc_status propose_relative(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    hc_breeder *breeder = &evolution->breeder;
    hc_member *member = proposal->parent;
    hc_listed parent;
    HC_TRY(hc_listed_init(&parent, &member->group, evolution->limits.order, 0,
                          &breeder->sampler.work, error));
    if (proposal->move == HC_MOVE_DEEPEN) {
        proposal->listed = parent;
        member->effort = HC_MIN(member->effort + 1, MOST_EFFORT);
        proposal->plan.effort = member->effort;
        proposal->plan.budget = member->code.size - 1;
        return HC_OK;
    }
    hc_status status = HC_OK;
    switch (proposal->move) {
    case HC_MOVE_CHANGED_ACTION:
        status = hc_breed_changed_action(breeder, &parent, &proposal->listed, error);
        break;
    case HC_MOVE_SIBLING:
        status = hc_breed_sibling(breeder, &parent, &proposal->listed, error);
        break;
    case HC_MOVE_OVERGROUP:
        status = hc_breed_overgroup(breeder, &parent, &proposal->listed, error);
        break;
    default:
        status = hc_breed_subgroup(breeder, &parent, &proposal->listed, error);
        proposal->plan.start = &member->code;
        proposal->plan.budget = member->code.size;
        proposal->plan.effort = (int)TUNE(14, 1);
    }
    hc_listed_clear(&parent);
    return status;
}

/* A group like one that was probed k times is probed again once in k + 1 times. */
static bool worth_probing(hc_evolution *evolution, const hc_proposal *proposal) {
    bool repeated = proposal->move == HC_MOVE_GIVEN || proposal->move == HC_MOVE_DEEPEN;
    if (proposal->plan.budget == 0 ||
        proposal->listed.orbits[1] >
            (repeated ? evolution->limits.orbits : orbits_allowed(evolution)))
        return false;
    uint64_t key = proposal->listed.fingerprint;
    if (proposal->plan.start)
        key += hc_mix(proposal->plan.start->size);
    uint8_t *visits = &evolution->visits[key % HC_VISIT_SLOTS];
    if (!repeated && hc_sample_below(&evolution->breeder.sampler, *visits * *visits + 1) > 0)
        return false;
    *visits = (uint8_t)HC_MIN(*visits + 1, UINT8_MAX);
    return true;
}

static void charge(hc_evolution *evolution, const hc_proposal *proposal, uint64_t work) {
    evolution->work += work;
    evolution->move_work[proposal->move] += work;
    if (proposal->move == HC_MOVE_FRESH)
        evolution->octave_work[proposal->octave] += work;
    if (proposal->parent)
        proposal->parent->work[proposal->move == HC_MOVE_DEEPEN ? HC_USE_DEEPEN : HC_USE_BREED] +=
            work;
}

hc_status hc_evolution_propose(hc_evolution *evolution, hc_proposal *proposal, hc_error *error) {
    hc_breeder *breeder = &evolution->breeder;
    const hc_space *space = &evolution->task->cell.space;
    int points = 0;
    for (int i = 0; i < space->n; i++)
        points += space->q[i];
    double moved = TUNE(15, LEAST_MOVED_SHARE) +
                   TUNE(16, MOVED_SHARE_RANGE) * hc_random_unit(&breeder->sampler.random);
    breeder->least_moved = (int)(moved * points);
    breeder->most_order = HC_MIN(evolution->limits.order, MOST_SAMPLED_ORDER);
    breeder->sampler.work = WORK_PER_ATTEMPT;
    *proposal = (hc_proposal){.move = next_move(evolution)};
    proposal->plan.seed = hc_random_next(&breeder->sampler.random);
    proposal->plan.budget = (size_t)evolution->bar;
    hc_status status;
    if (proposal->move == HC_MOVE_GIVEN) {
        status = propose_given(evolution, proposal, error);
    } else if (proposal->move == HC_MOVE_FRESH) {
        proposal->octave = next_octave(evolution);
        status =
            hc_breed_fresh(breeder, space, (size_t)1 << proposal->octave, &proposal->listed, error);
    } else {
        proposal->parent =
            hc_population_pick(&evolution->population,
                               proposal->move == HC_MOVE_DEEPEN ? HC_USE_DEEPEN : HC_USE_BREED);
        status = propose_relative(evolution, proposal, error);
    }
    charge(evolution, proposal, breeder->sampler.work);
    if (status != HC_OK || worth_probing(evolution, proposal))
        return status;
    hc_listed_clear(&proposal->listed);
    return HC_LIMIT;
}

/* A probe that passes the bar costs far more than one that fails. The bar moves so that those that
 * pass take a fixed share of the work; quickly at first, since it begins as a guess. */
static void move_bar(hc_evolution *evolution, const hc_probe *probe) {
    double work = (double)hc_probe_work(probe), seen = (double)++evolution->first_probes;
    evolution->usual_work += (work - evolution->usual_work) / HC_MIN(seen, 32);
    double rate = HC_MAX(TUNE(30, 0.01), 1 / (seen + 4)) * HC_MIN(work / evolution->usual_work, 4);
    if (evolution->population.count == 0)
        rate = 0.1;
    evolution->bar *= 1 + rate * (TUNE(31, 0.3) - (probe->best.size > 0));
    evolution->bar = HC_MIN(evolution->bar, (double)evolution->task->cell.space.volume);
    if (evolution->population.count > 0)
        evolution->bar =
            HC_MAX(evolution->bar, 1.02 * (double)evolution->population.members[0]->code.size);
}

hc_status hc_evolution_conclude(hc_evolution *evolution, const hc_proposal *proposal,
                                const hc_probe *probe, hc_error *error) {
    charge(evolution, proposal, hc_probe_work(probe));
    if (proposal->move <= HC_MOVE_OVERGROUP)
        move_bar(evolution, probe);
    const hc_code *code = &probe->best;
    if (code->size == 0 ||
        (proposal->move == HC_MOVE_SUBGROUP && code->size >= proposal->parent->code.size))
        return HC_OK;
    hc_member candidate = {.group = proposal->listed.group,
                           .code = *code,
                           .fingerprint = proposal->listed.fingerprint,
                           .effort = proposal->plan.effort,
                           .work = {hc_probe_work(probe), hc_probe_work(probe)}};
    bool joined;
    HC_TRY(hc_population_offer(&evolution->population, &candidate, &joined, error));
    evolution->size_estimate = evolution->population.members[0]->code.size;
    return HC_OK;
}
