/* The contents of a .meta.json file: how a code was found, and how to find it again. */
#pragma once

#include "search/portfolio/search.h"

#include <jansson.h>

/* `inputs` is the part of the command that the plan cannot tell: --fresh, or where the start came
 * from. NULL without memory. */
json_t *hc_search_record(const hc_search_plan *plan, const hc_find *outcome, const char *inputs);

/* Appends " NAME VALUE", with the value quoted for a shell where it must be. */
void hc_append_option(hc_text *command, const char *name, const char *value);
