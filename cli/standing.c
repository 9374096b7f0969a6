#include "standing.h"

#include "console.h"

#include <inttypes.h>

hc_status standing_look_up(standing *bounds, const hc_cell *cell, hc_error *error) {
    bounds->cell = *cell;
    HC_TRY(hc_known_bounds(cell, true, &bounds->published, error));
    return hc_known_bounds(cell, false, &bounds->known, error);
}

static uint64_t value_of(const hc_known *known, bound_side side) {
    return side == UPPER_BOUND ? known->upper : known->lower;
}

static const char *source_of(const hc_known *known, bound_side side) {
    return side == UPPER_BOUND ? known->upper_source : known->lower_source;
}

json_t *standing_json(const standing *bounds, bound_side side) {
    return json_pack("{s:I,s:s,s:I,s:s,s:b}", "best_known",
                     (json_int_t)HC_MIN(value_of(&bounds->known, side), INT64_MAX),
                     "best_known_source", source_of(&bounds->known, side), "best_published",
                     (json_int_t)HC_MIN(value_of(&bounds->published, side), INT64_MAX),
                     "best_published_source", source_of(&bounds->published, side), "listed",
                     bounds->published.listed);
}

static void print_range(const char *label, const hc_cell *cell, const hc_known *known) {
    char name[HC_NAME_SIZE];
    console_result("  %s %" PRIu64 " <= %s <= %" PRIu64 " (%s; %s)", label, known->lower,
                   hc_cell_name(cell, name), known->upper, known->lower_source,
                   known->upper_source);
}

/* How far `value` is on the better side of the bound. */
static int64_t lead(uint64_t value, const hc_known *known, bound_side side) {
    return (int64_t)(side == UPPER_BOUND ? known->upper - value : value - known->lower);
}

static void print_verdict(const standing *bounds, bound_side side, uint64_t value) {
    int64_t over_published = lead(value, &bounds->published, side);
    int64_t over_known = lead(value, &bounds->known, side);
    if (value == value_of(&bounds->known, side == UPPER_BOUND ? LOWER_BOUND : UPPER_BOUND))
        console_result("  this is optimal");
    else if (!bounds->published.listed)
        return;
    else if (over_known > 0)
        console_result("  this is %" PRId64 " better than any bound that hamcover knows of",
                       over_known);
    else if (over_published > 0)
        console_result("  this is %" PRId64 " better than the best published bound",
                       over_published);
    else if (over_known == 0)
        console_result("  this matches the best known bound");
    else
        console_result("  this is %" PRIu64 " short of the best known bound",
                       0 - (uint64_t)over_known);
}

void standing_print(const standing *bounds, bound_side side, uint64_t value) {
    if (bounds->published.listed)
        print_range("published:   ", &bounds->cell, &bounds->published);
    else
        console_result("  we know no published bound for this cell");
    if (!bounds->published.listed || bounds->known.lower != bounds->published.lower ||
        bounds->known.upper != bounds->published.upper)
        print_range(bounds->published.listed ? "with records:" : "by the rules:", &bounds->cell,
                    &bounds->known);
    if (value > 0)
        print_verdict(bounds, side, value);
}
