/* The constants that steer the searches. data/tuning.tsv lists each with its default, its range
 * and its meaning, so that an experiment needs no rebuild. No result's truth depends on them. */
#pragma once

#include "base/text.h"

typedef struct hc_tuning {
#define ENTRY(type, name, value, least, most, meaning) type name;
#include "tuning.inc"
#undef ENTRY
} hc_tuning;

extern const hc_tuning hc_default_tuning;

/* Applies "name=value", or several of those with commas between. */
hc_status hc_tuning_set(hc_tuning *tuning, const char *assignments, hc_error *error);

/* Appends " --set name=value" for each value that is not the default. */
void hc_tuning_format(const hc_tuning *tuning, hc_text *command);
