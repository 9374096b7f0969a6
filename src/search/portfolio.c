/* Stride scheduling: each arm gets time in proportion to its weight, which is its method's promise
 * raised by recent success. "Recent" is relative to the work done so far, so that the policy is the
 * same for a search of a second and one of a day. */
#include "search/portfolio.h"

#include <math.h>

/* Turns grow with the search: early ones are short, so that every method is heard soon. */
static const uint64_t SHORTEST_TURN = HC_WORK_PER_SECOND / 200,
                      LONGEST_TURN = HC_WORK_PER_SECOND / 4;
static const double TURN_GROWTH = 1.15;

static const double RECENT_BOOST = 3; /* added for an improvement just now */
static const double LEADER_BOOST = 2; /* added for the starter behind the best code */
static const double FINISHER_SHARE = 0.3;

/* A cover is worth finishing up to this much above the best. */
static const double PROMISING_EXCESS = 0.03;
/* A finisher that has found nothing for this share of all the work moves to a waiting code, and
 * its weight has halved. */
static const double PATIENCE = 0.02;

static void close_searcher(hc_arm *arm) {
    if (arm->searcher)
        arm->role.method->close(arm->searcher);
    arm->searcher = NULL;
}

void hc_portfolio_clear(hc_portfolio *portfolio) {
    for (size_t i = 0; i < portfolio->arm_count; i++) {
        close_searcher(&portfolio->arms[i]);
        hc_find_clear(&portfolio->arms[i].start.find);
        hc_find_clear(&portfolio->arms[i].waiting.find);
    }
    hc_code_clear(&portfolio->best);
}

/* Puts the code before every finisher of another method that has no smaller one waiting. */
static hc_status offer(hc_portfolio *portfolio, const hc_find *find, const hc_method *maker,
                       hc_error *error) {
    for (hc_arm *arm = portfolio->arms; arm < portfolio->arms + portfolio->arm_count; arm++) {
        size_t waiting = arm->waiting.find.code.size;
        if (!arm->role.finishing || arm->role.method == maker ||
            (waiting > 0 && waiting < find->code.size))
            continue;
        HC_TRY(hc_find_copy(&arm->waiting.find, find, error));
        arm->waiting.method = maker ? maker->name : NULL;
    }
    return HC_OK;
}

hc_status hc_portfolio_init(hc_portfolio *portfolio, const hc_lineup *lineup, uint64_t seed,
                            const hc_find *start, hc_error *error) {
    *portfolio = (hc_portfolio){
        .arm_count = lineup->role_count, .leader = HC_MAX_ROLES, .random = hc_random_from(seed)};
    for (size_t i = 0; i < lineup->role_count; i++)
        portfolio->arms[i] = (hc_arm){.role = lineup->roles[i], .task = lineup->task};
    if (!start)
        return HC_OK;
    if (start->uncovered == 0)
        HC_TRY(hc_code_copy(&portfolio->best, &start->code, error));
    return offer(portfolio, start, NULL, error);
}

static bool is_ready(const hc_arm *arm) {
    return !arm->retired &&
           (!arm->role.finishing || arm->searcher || arm->waiting.find.code.size > 0);
}

hc_arm *hc_portfolio_next(hc_portfolio *portfolio) {
    hc_arm *next = NULL, *end = portfolio->arms + portfolio->arm_count;
    for (hc_arm *arm = portfolio->arms; arm < end; arm++)
        if (is_ready(arm) && (!next || arm->pass < next->pass ||
                              (arm->pass == next->pass && arm->role.promise > next->role.promise)))
            next = arm;
    /* An idle finisher does not save up time. */
    for (hc_arm *arm = portfolio->arms; next && arm < end; arm++)
        arm->pass = fmax(arm->pass, next->pass);
    return next;
}

static double staleness(const hc_portfolio *portfolio, const hc_arm *arm) {
    return (double)arm->barren_work / (PATIENCE * (double)(portfolio->work + 1));
}

static double weight(const hc_portfolio *portfolio, const hc_arm *arm) {
    double recency = (double)arm->paid_at / (double)(portfolio->work + 1);
    double boost = 1 + RECENT_BOOST * recency;
    if (arm->role.finishing)
        boost *= FINISHER_SHARE / (1 + staleness(portfolio, arm));
    else if (arm == portfolio->arms + portfolio->leader)
        boost += LEADER_BOOST;
    return arm->role.promise * boost;
}

static bool should_move_on(const hc_portfolio *portfolio, const hc_arm *arm) {
    size_t waiting = arm->waiting.find.code.size;
    return waiting > 0 &&
           (!arm->searcher || waiting < arm->smallest || staleness(portfolio, arm) >= 1);
}

static hc_status prepare(hc_portfolio *portfolio, hc_arm *arm, hc_error *error) {
    if (should_move_on(portfolio, arm)) {
        close_searcher(arm);
        hc_find_clear(&arm->start.find);
        arm->start = arm->waiting;
        arm->waiting = (hc_outcome){0};
        arm->task.start = &arm->start.find.code;
        /* A cover is finished word by word, however far off the target is. */
        if (arm->start.find.uncovered == 0)
            arm->task.target = 0;
    }
    if (arm->searcher)
        return HC_OK;
    arm->task.seed = hc_random_next(&portfolio->random);
    arm->smallest = arm->task.start ? arm->task.start->size : SIZE_MAX;
    arm->barren_work = 0;
    double promise;
    HC_TRY(arm->role.method->assess(&arm->task, &promise, error));
    return arm->role.method->open(&arm->task, &arm->searcher, error);
}

static hc_status take_best(hc_portfolio *portfolio, const hc_code *code, size_t arm,
                           hc_error *error) {
    portfolio->arms[arm].paid_at = portfolio->work;
    if (!portfolio->arms[arm].role.finishing)
        portfolio->leader = arm;
    return hc_code_copy(&portfolio->best, code, error);
}

static bool is_better(const hc_portfolio *portfolio, const hc_code *code) {
    return portfolio->best.size == 0 || code->size < portfolio->best.size;
}

hc_status hc_portfolio_adopt(hc_portfolio *portfolio, const hc_post *post, hc_error *error) {
    return is_better(portfolio, &post->code) ? take_best(portfolio, &post->code, post->arm, error)
                                             : HC_OK;
}

/* Adds to a finisher's structure what it started from. */
static hc_status note_origin(hc_find *cover, const hc_outcome *start, hc_error *error) {
    if (!start->method)
        return HC_OK;
    json_t *structure = cover->structure ? json_copy(cover->structure) : json_object();
    json_decref(cover->structure);
    cover->structure = structure;
    json_t *origin = json_pack("{s:s,s:I,s:o*}", "method", start->method, "size",
                               (json_int_t)start->find.code.size, "structure",
                               json_deep_copy(start->find.structure));
    return json_object_set_new(structure, "from", origin) == 0 ? HC_OK : HC_FAIL_MEMORY(error);
}

static hc_status take_cover(hc_portfolio *portfolio, hc_arm *arm, hc_find *cover,
                            hc_outcome *better, hc_error *error) {
    hc_code_sort(&cover->code);
    size_t size = cover->code.size;
    bool improves = is_better(portfolio, &cover->code);
    bool is_news = size < arm->smallest || !arm->role.finishing;
    if (size < arm->smallest)
        arm->barren_work = 0;
    arm->smallest = HC_MIN(arm->smallest, size);
    HC_TRY(note_origin(cover, &arm->start, error));
    if (improves)
        HC_TRY(take_best(portfolio, &cover->code, (size_t)(arm - portfolio->arms), error));
    if (is_news && (double)size <= (double)portfolio->best.size * (1 + PROMISING_EXCESS) + 1)
        HC_TRY(offer(portfolio, cover, arm->role.method, error));
    if (improves) {
        *better = (hc_outcome){*cover, arm->role.method->name, (json_int_t)portfolio->turns};
        *cover = (hc_find){0};
    }
    return HC_OK;
}

static uint64_t turn_length(uint64_t turns) {
    double work = (double)SHORTEST_TURN;
    for (uint64_t i = 0; i < turns && work < (double)LONGEST_TURN; i++)
        work *= TURN_GROWTH;
    return HC_MIN((uint64_t)work, LONGEST_TURN);
}

static bool can_do_without(const hc_portfolio *portfolio, const hc_arm *arm) {
    for (size_t i = 0; i < portfolio->arm_count; i++)
        if (&portfolio->arms[i] != arm && !portfolio->arms[i].role.finishing &&
            !portfolio->arms[i].retired)
            return true;
    return portfolio->arm_count > 1 && portfolio->best.size > 0;
}

hc_status hc_portfolio_play(hc_portfolio *portfolio, hc_arm *arm, uint64_t iterations_allowed,
                            hc_outcome *better, hc_error *error) {
    bool informed = portfolio->best.size > 0 && !arm->role.finishing;
    hc_turn turn = {.work_allowed = turn_length(portfolio->turns++),
                    .iterations_allowed = iterations_allowed,
                    .best = informed ? &portfolio->best : NULL};
    hc_status status = prepare(portfolio, arm, error);
    if (status == HC_OK)
        status = arm->role.method->advance(arm->searcher, &turn, error);
    /* One method at its limit does not end a portfolio. */
    if (status == HC_LIMIT && can_do_without(portfolio, arm)) {
        status = HC_OK;
        turn.exhausted = true;
    }
    uint64_t work = HC_MAX(turn.work, SHORTEST_TURN);
    portfolio->work += work;
    portfolio->iterations += turn.iterations;
    arm->barren_work += work;
    if (status == HC_OK && turn.cover.code.size > 0)
        status = take_cover(portfolio, arm, &turn.cover, better, error);
    hc_find_clear(&turn.cover);
    arm->pass += (double)work / weight(portfolio, arm);
    if (turn.exhausted && arm->role.finishing)
        close_searcher(arm);
    arm->retired = turn.exhausted && !arm->role.finishing;
    return status;
}

hc_status hc_portfolio_nearest(hc_portfolio *portfolio, hc_outcome *nearest, hc_error *error) {
    hc_status status = HC_OK;
    for (size_t i = 0; i < portfolio->arm_count && status == HC_OK; i++) {
        const hc_arm *arm = &portfolio->arms[i];
        if (!arm->searcher || !arm->role.method->nearest || arm->task.target == 0)
            continue;
        hc_outcome partial = {.method = arm->role.method->name,
                              .turns = (json_int_t)portfolio->turns};
        status = arm->role.method->nearest(arm->searcher, &partial.find, error);
        size_t size = partial.find.code.size;
        if (status == HC_OK && size > 0 && size <= arm->task.target &&
            (nearest->find.code.size == 0 || partial.find.uncovered < nearest->find.uncovered))
            hc_outcome_move(nearest, &partial);
        hc_find_clear(&partial.find);
    }
    return status;
}
