/* One worker's searchers, and the policy that shares its time among them. */
#pragma once

#include "base/random.h"
#include "search/common/scheduler.h"
#include "search/portfolio/exchange.h"
#include "search/portfolio/roles.h"

/* A role as one worker fills it. */
typedef struct hc_arm {
    hc_role role;
    hc_task task;
    void *searcher; /* NULL until it is first needed, and between two starts */
    bool retired;

    uint64_t paid_at;     /* the portfolio's work when the arm last improved on the best */
    uint64_t barren_work; /* since its searcher last found anything */
    uint64_t own_work;    /* of its searcher */
    uint64_t restarts;
    size_t smallest;        /* of its searcher's start and covers */
    hc_find start, waiting; /* of a finisher: the code that it is on, and its next */
} hc_arm;

typedef struct hc_portfolio {
    hc_arm arms[HC_MAX_ROLES];
    hc_share shares[HC_MAX_ROLES];
    size_t arm_count;
    const hc_tuning *tuning;
    size_t leader; /* the starter that last improved on the best */
    hc_code best;  /* empty until there is a cover */
    hc_random random;
    uint64_t turns, work, iterations;
} hc_portfolio;

/* `start` is NULL or the search's start, with the number of words that it leaves. */
hc_status hc_portfolio_init(hc_portfolio *portfolio, const hc_roles *roles, uint64_t seed,
                            const hc_find *start, hc_error *error);
void hc_portfolio_clear(hc_portfolio *portfolio);

/* The arm whose turn it is, or NULL when none has anything left to do. */
hc_arm *hc_portfolio_next(hc_portfolio *portfolio);

/* Plays the arm's turn. `better`, zeroed before, gets a cover if it is the smallest so far. */
hc_status hc_portfolio_play(hc_portfolio *portfolio, hc_arm *arm, uint64_t iterations_allowed,
                            hc_find *better, hc_error *error);

/* Takes note of another worker's code. */
hc_status hc_portfolio_adopt(hc_portfolio *portfolio, const hc_post *post, hc_error *error);

/* Replaces `nearest` if one of the searchers has come nearer to a cover of the target size. */
hc_status hc_portfolio_nearest(hc_portfolio *portfolio, hc_find *nearest, hc_error *error);
