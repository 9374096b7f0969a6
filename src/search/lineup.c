#include "search/lineup.h"

#include <string.h>

static bool takes_options(const hc_method *method, const hc_task *task) {
    return (!task->group || method->takes_group) && (!task->device || method->takes_device);
}

static void share_out(hc_lineup *lineup, const hc_task *whole, int workers) {
    lineup->workers = workers;
    lineup->task.run.threads = 1;
    lineup->task.run.memory = whole->run.memory / ((size_t)workers * lineup->role_count);
}

/* One method gets a worker a thread, or fewer if the memory demands it. */
static hc_status choose_alone(hc_lineup *lineup, const hc_method *method, const hc_task *whole,
                              hc_error *error) {
    if (!takes_options(method, whole))
        return HC_FAIL(error, HC_BAD_INPUT, "the method %s takes no %s", method->name,
                       whole->group && !method->takes_group ? "--group" : "--device");
    *lineup = (hc_lineup){.roles = {{method, false, 1}}, .role_count = 1, .task = *whole};
    double promise;
    for (int workers = method->threaded ? 1 : whole->run.threads;; workers--) {
        share_out(lineup, whole, workers);
        if (method->threaded)
            lineup->task.run.threads = whole->run.threads;
        hc_status status = method->assess(&lineup->task, &promise, error);
        if (status != HC_LIMIT || workers == 1)
            return status;
    }
}

static void add_role(hc_lineup *lineup, const hc_method *method, bool finishing, double promise) {
    if (promise > 0 && lineup->role_count < HC_MAX_ROLES)
        lineup->roles[lineup->role_count++] = (hc_role){method, finishing, promise};
}

/* A finisher is judged on a stand-in, since the covers that it will get do not exist yet. */
static hc_status assess_role(const hc_lineup *lineup, const hc_method *method, bool finishing,
                             double *promise, hc_error *error) {
    hc_task task = lineup->task;
    hc_word zero = 0;
    hc_code stand_in = {.space = task.cell.space, .words = &zero, .size = 1};
    task.start = finishing ? &stand_in : NULL;
    *promise = 0;
    return method->assess(&task, promise, error);
}

/* The least promising of the roles that cannot run on their share, or role_count. */
static size_t find_misfit(const hc_lineup *lineup) {
    size_t misfit = lineup->role_count;
    for (size_t i = 0; i < lineup->role_count; i++) {
        const hc_role *role = &lineup->roles[i];
        double promise;
        hc_error ignored;
        if (assess_role(lineup, role->method, role->finishing, &promise, &ignored) != HC_OK &&
            (misfit == lineup->role_count || role->promise < lineup->roles[misfit].promise))
            misfit = i;
    }
    return misfit;
}

static bool has_starter(const hc_lineup *lineup) {
    for (size_t i = 0; i < lineup->role_count; i++)
        if (!lineup->roles[i].finishing)
            return true;
    return false;
}

static void drop_misfits(hc_lineup *lineup, const hc_task *whole) {
    while (lineup->role_count > 0) {
        share_out(lineup, whole, whole->run.threads);
        size_t misfit = find_misfit(lineup);
        if (misfit == lineup->role_count)
            return;
        lineup->roles[misfit] = lineup->roles[--lineup->role_count];
    }
}

/* Adds the most promising finisher that fits beside a method that runs alone. */
static void add_finisher(hc_lineup *lineup, const hc_task *whole) {
    hc_lineup pair = *lineup;
    pair.role_count = 2;
    share_out(&pair, whole, lineup->workers);
    double promise, highest = 0;
    hc_error ignored;
    if (pair.roles[0].method->assess(&pair.task, &promise, &ignored) != HC_OK)
        return;
    for (const hc_method *const *method = hc_methods; *method; method++) {
        if (*method != pair.roles[0].method && (*method)->finishes &&
            assess_role(&pair, *method, true, &promise, &ignored) == HC_OK && promise > highest) {
            highest = promise;
            pair.roles[1] = (hc_role){*method, true, promise};
            *lineup = pair;
        }
    }
}

/* The user's group must survive, so its codes are not finished. */
static hc_status choose_named(hc_lineup *lineup, const hc_method *method, const hc_task *whole,
                              hc_error *error) {
    HC_TRY(choose_alone(lineup, method, whole, error));
    if (method->hands_on && !whole->group)
        add_finisher(lineup, whole);
    lineup->credited = method->name;
    return HC_OK;
}

/* Every method with promise, in each role that it can fill. If the memory does not stretch that
 * far, the most promising starter runs alone. */
static hc_status choose_portfolio(hc_lineup *lineup, const hc_task *whole, hc_error *error) {
    *lineup = (hc_lineup){.task = *whole};
    lineup->task.start = NULL;
    hc_role favourite = {.promise = -1};
    hc_status refusal = HC_OK;
    for (const hc_method *const *method = hc_methods; *method; method++) {
        if (!takes_options(*method, whole))
            continue;
        double promise;
        hc_error cause;
        hc_status status = assess_role(lineup, *method, false, &promise, &cause);
        if (status != HC_OK) {
            hc_error earlier = *error;
            hc_error_set(error, "%s%s%s", refusal == HC_OK ? "" : earlier.message,
                         refusal == HC_OK ? "" : "; ", cause.message);
            refusal = refusal == HC_LIMIT ? refusal : status;
        }
        if (status == HC_OK && promise > favourite.promise)
            favourite = (hc_role){*method, false, promise};
        if (status == HC_OK && (*method)->starts)
            add_role(lineup, *method, false, promise);
        if ((*method)->finishes && assess_role(lineup, *method, true, &promise, &cause) == HC_OK)
            add_role(lineup, *method, true, promise);
    }
    if (!favourite.method && refusal == HC_OK)
        return HC_FAIL(error, HC_BAD_INPUT, "no method takes both --group and --device");
    if (!favourite.method)
        return refusal;
    drop_misfits(lineup, whole);
    if (whole->group || whole->device || !has_starter(lineup))
        return choose_alone(lineup, favourite.method, whole, error);
    return HC_OK;
}

hc_status hc_lineup_choose(hc_lineup *lineup, const hc_search_plan *plan, hc_error *error) {
    const hc_task *task = &plan->task;
    if (task->start && !hc_space_equal(&task->start->space, &task->cell.space))
        return HC_FAIL(error, HC_BAD_INPUT, "the start is a code in another space");
    if (HC_MAX(hc_cell_sphere_bound(&task->cell), task->target) > HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT, "the code would have more than the limit of 2^28 words");
    if (!plan->method || strcmp(plan->method, "auto") == 0)
        return choose_portfolio(lineup, task, error);
    for (const hc_method *const *method = hc_methods; *method; method++)
        if (strcmp(plan->method, (*method)->name) == 0)
            return choose_named(lineup, *method, task, error);
    return HC_FAIL(error, HC_BAD_INPUT, "there is no search method '%.60s'", plan->method);
}
