#include "transform/tile.h"

/* Rows are first numbered by their names, in which a star is the symbol q. */
typedef struct naming {
    int step[HC_MAX_LENGTH]; /* between names that differ by one on an axis */
    int stars[HC_TILE_ROWS], last_star[HC_TILE_ROWS];
    uint8_t place[HC_TILE_ROWS];
} naming;

static int symbol_of(const hc_plan *plan, const naming *names, int name, int axis) {
    return name / names->step[axis] % (plan->q[axis] + 1);
}

/* Returns the number of rows with stars. */
static int name_rows(const hc_plan *plan, naming *names) {
    for (int axis = plan->row_axis - 1, step = 1; axis >= plan->tile_axis; axis--) {
        names->step[axis] = step;
        step *= plan->q[axis] + 1;
    }
    int starred = plan->rows - (int)(plan->size[plan->tile_axis] / plan->size[plan->row_axis]);
    for (int name = 0, plain = starred, earlier = starred; name < plan->rows; name++) {
        names->last_star[name] = plan->tile_axis - 1;
        for (int axis = plan->tile_axis; axis < plan->row_axis; axis++)
            if (symbol_of(plan, names, name, axis) == plan->q[axis]) {
                names->stars[name]++;
                names->last_star[name] = axis;
            }
        names->place[name] = (uint8_t)(names->stars[name] ? --earlier : plain++);
    }
    return starred;
}

void hc_tile_init(hc_tile *tile, const hc_plan *plan) {
    naming names = {0};
    *tile = (hc_tile){.plan = plan};
    if (plan->tile_merges)
        return;
    tile->starred = name_rows(plan, &names);
    for (int name = 0; name < plan->rows; name++) {
        hc_tile_row *row = &tile->rows[names.place[name]];
        int last = names.last_star[name];
        for (int a = 1; names.stars[name] && a <= plan->q[last]; a++)
            row->below[row->below_count++] = names.place[name - a * names.step[last]];
        for (int axis = last + 1; axis < plan->row_axis; axis++) {
            int rise = plan->q[axis] - symbol_of(plan, &names, name, axis);
            row->above[row->above_count++] = names.place[name + rise * names.step[axis]];
        }
        for (int t = 0; t <= plan->R; t++)
            tile->weights[t][names.place[name]] = plan->coefficient[t + names.stars[name]];
    }
}
