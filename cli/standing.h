/* How a result compares with the bounds that are known. */
#ifndef CLI_STANDING_H
#define CLI_STANDING_H

#include "table/known.h"

#include <jansson.h>

typedef enum bound_side { LOWER_BOUND, UPPER_BOUND } bound_side;

typedef struct standing {
    hc_cell cell;
    hc_known published, known; /* without and with hamcover's own records */
} standing;

hc_status standing_look_up(standing *bounds, const hc_cell *cell, hc_error *error);

/* The keys best_known and best_published, each with its source. */
json_t *standing_json(const standing *bounds, bound_side side);

/* Prints the known bounds and, unless `value` is 0, a verdict on it. */
void standing_print(const standing *bounds, bound_side side, uint64_t value);

#endif
