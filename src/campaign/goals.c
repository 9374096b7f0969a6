#include "campaign/goals.h"

#include "base/memory.h"
#include "bounds/build.h"
#include "bounds/table.h"

hc_status hc_goals_update(hc_goal *goal, hc_store *store, hc_error *error) {
    const hc_stored *best;
    HC_TRY(hc_store_best(store, &goal->cell, goal->side, &best, error));
    goal->stored = best ? best->claim.value : 0;
    return HC_OK;
}

static hc_goal *find_goal(const hc_goal_list *goals, int q, int n, int R, hc_side side) {
    for (hc_goal *goal = goals->items; goal < goals->items + goals->count; goal++)
        if (goal->cell.space.q[0] == q && goal->cell.space.n == n && goal->cell.R == R &&
            goal->side == side)
            return goal;
    return NULL;
}

static hc_status add_cell(hc_goal_list *goals, const hc_table *table, const hc_shape *shape,
                          hc_error *error) {
    if (!hc_reserve(&goals->items, &goals->capacity, goals->count + HC_SIDES, sizeof(hc_goal)))
        return HC_FAIL_MEMORY(error);
    for (hc_side side = HC_LOWER; side < HC_SIDES; side++) {
        hc_entry entry = hc_table_entry(table, shape, side, true);
        hc_side other = side == HC_LOWER ? HC_UPPER : HC_LOWER;
        goals->items[goals->count++] =
            (hc_goal){.cell = hc_shape_cell(shape),
                      .side = side,
                      .published = entry.value,
                      .opposite = hc_table_entry(table, shape, other, false).value,
                      .listed = entry.listed,
                      .inherited = entry.inherited};
    }
    return HC_OK;
}

/* The cells of the ledger, or the one in focus. */
static hc_status add_cells(hc_goal_list *goals, const hc_cell *focus, hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open(&table, NULL, focus, error);
    if (status == HC_OK && focus) {
        hc_shape shape = hc_shape_of(focus);
        status = add_cell(goals, &table, &shape, error);
    }
    for (size_t i = 0; status == HC_OK && !focus && i < table.count; i++)
        if (!hc_shape_mixed(&table.cells[i]))
            status = add_cell(goals, &table, &table.cells[i], error);
    hc_table_clear(&table);
    return status;
}

/* A range reaches only cells of the ledger, but a single cell may lie outside it. */
static hc_status add_single_cells(hc_goal_list *goals, const hc_selection *cells, hc_error *error) {
    for (const hc_box *box = cells->boxes; box && box < cells->boxes + cells->count; box++) {
        int q = box->least[HC_BOX_Q], n = box->least[HC_BOX_N];
        hc_cell cell = {.R = box->least[HC_BOX_R]};
        if (!hc_box_is_one_cell(box) || find_goal(goals, q, n, cell.R, HC_LOWER))
            continue;
        HC_TRY(hc_space_init_uniform(&cell.space, q, n, error));
        if (cell.R <= n)
            HC_TRY(add_cells(goals, &cell, error));
    }
    return HC_OK;
}

static void learn(void *goals, const hc_journal_entry *job) {
    hc_goal *goal = find_goal(goals, job->q, job->n, job->R, job->side);
    if (goal)
        hc_goal_learn(goal, job);
}

hc_status hc_goals_catch_up(hc_goal_list *goals, hc_store *store, hc_error *error) {
    long before = goals->journal_read;
    HC_TRY(hc_journal_read(store->folders[0], &goals->journal_read, learn, goals, error));
    if (goals->journal_read == before)
        return HC_OK;
    HC_TRY(hc_store_refresh(store, error));
    for (hc_goal *goal = goals->items; goal < goals->items + goals->count; goal++) {
        if (goal->stale && !goal->done)
            HC_TRY(hc_goals_update(goal, store, error));
        goal->stale = false;
    }
    return HC_OK;
}

hc_status hc_goals_open(hc_goal_list *goals, const hc_selection *cells, const bool sides[HC_SIDES],
                        hc_store *store, hc_error *error) {
    HC_TRY(add_cells(goals, NULL, error));
    HC_TRY(add_single_cells(goals, cells, error));
    for (hc_goal *goal = goals->items; goal < goals->items + goals->count; goal++) {
        const hc_space *space = &goal->cell.space;
        goal->done =
            !sides[goal->side] || !hc_selection_holds(cells, space->q[0], space->n, goal->cell.R);
        goals->selected += !goal->done;
        if (!goal->done && goal->published != goal->opposite)
            hc_goal_appraise(goal);
        if (sides[goal->side])
            HC_TRY(hc_goals_update(goal, store, error));
        goal->stored_at_first = goal->stored;
    }
    if (goals->selected == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "no cell of the ledger is among the cells given");
    return hc_goals_catch_up(goals, store, error);
}

/* A code that is too large to build, or that time does not allow, is left for another day. */
static hc_status store_consequence(hc_goal *goal, hc_store *store, const hc_run *run,
                                   hc_error *error) {
    HC_SCOPED(hc_construction) built = {0};
    HC_SCOPED(hc_offer) offer = {0};
    const hc_stored *added;
    hc_status status = hc_construct(&goal->cell, store, run, &built, error);
    if (status == HC_OK)
        status = hc_offer_code(&offer, &built.code, goal->cell.R,
                               hc_construction_record(&built, goal->cell.R), error);
    if (status == HC_OK)
        status = hc_store_add(store, &offer, &added, error);
    if (status != HC_OK && status != HC_LIMIT && status != HC_STOPPED)
        return status;
    return hc_goals_update(goal, store, error);
}

static bool has_cell(const hc_table *table, const hc_shape *shape) {
    for (size_t i = 0; i < table->count; i++)
        if (hc_shape_equal(&table->cells[i], shape))
            return true;
    return false;
}

hc_status hc_goals_apply_rules(hc_goal_list *goals, hc_store *store, const hc_run *run,
                               hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open_constructible(&table, store, NULL, error);
    for (size_t i = 0; status == HC_OK && i < goals->count; i++) {
        hc_goal *goal = &goals->items[i];
        hc_shape shape = hc_shape_of(&goal->cell);
        if (goal->side != HC_UPPER || !has_cell(&table, &shape))
            continue;
        goal->start = hc_table_entry(&table, &shape, HC_UPPER, false).value;
        if (goal->start < hc_goal_to_beat(goal) && !hc_run_stopped(run))
            status = store_consequence(goal, store, run, error);
    }
    hc_table_clear(&table);
    return status;
}
