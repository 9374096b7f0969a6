#include "campaign/agenda.h"

#include "base/memory.h"
#include "table/construct.h"
#include "table/table.h"

hc_status hc_agenda_update(hc_goal *goal, hc_store *store, hc_error *error) {
    const hc_stored *best;
    HC_TRY(hc_store_best(store, &goal->cell, goal->side, &best, error));
    goal->stored = best ? best->claim.value : 0;
    return HC_OK;
}

static hc_goal *find_goal(const hc_agenda *agenda, int q, int n, int R, hc_side side) {
    for (hc_goal *goal = agenda->goals; goal < agenda->goals + agenda->count; goal++)
        if (goal->cell.space.q[0] == q && goal->cell.space.n == n && goal->cell.R == R &&
            goal->side == side)
            return goal;
    return NULL;
}

static hc_status add_cell(hc_agenda *agenda, const hc_table *table, const hc_shape *shape,
                          hc_error *error) {
    if (!hc_reserve(&agenda->goals, &agenda->capacity, agenda->count + HC_SIDES, sizeof(hc_goal)))
        return HC_FAIL_MEMORY(error);
    for (hc_side side = HC_LOWER; side < HC_SIDES; side++) {
        hc_entry entry = hc_table_entry(table, shape, side, true);
        hc_side other = side == HC_LOWER ? HC_UPPER : HC_LOWER;
        agenda->goals[agenda->count++] =
            (hc_goal){.cell = hc_shape_cell(shape),
                      .side = side,
                      .published = entry.value,
                      .opposite = hc_table_entry(table, shape, other, false).value,
                      .inherited = entry.inherited};
    }
    return HC_OK;
}

/* The cells of the ledger, or the one in focus. */
static hc_status add_cells(hc_agenda *agenda, const hc_cell *focus, hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open(&table, NULL, focus, error);
    if (status == HC_OK && focus) {
        hc_shape shape = hc_shape_of(focus);
        status = add_cell(agenda, &table, &shape, error);
    }
    for (size_t i = 0; status == HC_OK && !focus && i < table.count; i++)
        if (!hc_shape_mixed(&table.cells[i]))
            status = add_cell(agenda, &table, &table.cells[i], error);
    hc_table_clear(&table);
    return status;
}

/* A range reaches only cells of the ledger, but a single cell may lie outside it. */
static hc_status add_single_cells(hc_agenda *agenda, const hc_selection *cells, hc_error *error) {
    for (const hc_box *box = cells->boxes; box && box < cells->boxes + cells->count; box++) {
        int q = box->least[HC_BOX_Q], n = box->least[HC_BOX_N];
        hc_cell cell = {.R = box->least[HC_BOX_R]};
        if (!hc_box_is_one_cell(box) || find_goal(agenda, q, n, cell.R, HC_LOWER))
            continue;
        HC_TRY(hc_space_init_uniform(&cell.space, q, n, error));
        if (cell.R <= n)
            HC_TRY(add_cells(agenda, &cell, error));
    }
    return HC_OK;
}

static void learn(void *agenda, const hc_journal_entry *job) {
    hc_goal *goal = find_goal(agenda, job->q, job->n, job->R, job->side);
    if (goal)
        hc_goal_learn(goal, job);
}

hc_status hc_agenda_open(hc_agenda *agenda, const hc_selection *cells, const bool sides[HC_SIDES],
                         hc_store *store, hc_error *error) {
    HC_TRY(add_cells(agenda, NULL, error));
    HC_TRY(add_single_cells(agenda, cells, error));
    for (hc_goal *goal = agenda->goals; goal < agenda->goals + agenda->count; goal++) {
        const hc_space *space = &goal->cell.space;
        goal->done =
            !sides[goal->side] || !hc_selection_holds(cells, space->q[0], space->n, goal->cell.R);
        agenda->selected += !goal->done;
        if (!goal->done && goal->published != goal->opposite)
            hc_goal_appraise(goal);
        if (sides[goal->side])
            HC_TRY(hc_agenda_update(goal, store, error));
        goal->stored_at_first = goal->stored;
    }
    if (agenda->selected == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "no cell of the ledger is among the cells given");
    return hc_journal_read(store->folders[0], learn, agenda, error);
}

/* A code that is too large to build, or that time does not allow, is left for another day. */
static hc_status store_consequence(hc_goal *goal, hc_store *store, const hc_run *run,
                                   hc_error *error) {
    hc_construction built = {0};
    hc_status status = hc_construct(&goal->cell, store, run, &built, error);
    if (status == HC_OK) {
        json_t *record = hc_construction_record(&built, goal->cell.R);
        const hc_stored *added;
        status = record ? hc_store_add_code(store, &built.code, goal->cell.R, record, NULL, &added,
                                            error)
                        : HC_FAIL_MEMORY(error);
        json_decref(record);
    }
    hc_construction_clear(&built);
    if (status != HC_OK && status != HC_LIMIT && status != HC_STOPPED)
        return status;
    return hc_agenda_update(goal, store, error);
}

static bool has_cell(const hc_table *table, const hc_shape *shape) {
    for (size_t i = 0; i < table->count; i++)
        if (hc_shape_equal(&table->cells[i], shape))
            return true;
    return false;
}

hc_status hc_agenda_spread(hc_agenda *agenda, hc_store *store, const hc_run *run, hc_error *error) {
    hc_table table;
    hc_status status = hc_table_open_constructible(&table, store, NULL, error);
    for (size_t i = 0; status == HC_OK && i < agenda->count; i++) {
        hc_goal *goal = &agenda->goals[i];
        hc_shape shape = hc_shape_of(&goal->cell);
        if (goal->side != HC_UPPER || !has_cell(&table, &shape))
            continue;
        goal->start = hc_table_entry(&table, &shape, HC_UPPER, false).value;
        if (goal->start < hc_goal_bar(goal) && !hc_run_stopped(run))
            status = store_consequence(goal, store, run, error);
    }
    hc_table_clear(&table);
    return status;
}
