/* A code's structure as JSON. */
#pragma once

#include "code/structure.h"

#include <jansson.h>

/* A list of strings, and a string in cycle notation. NULL without memory. */
json_t *hc_json_words(const hc_code *words);
json_t *hc_json_group(const hc_group *group);

/* What .meta.json has under `structure`. NULL if there is none, or no memory. */
json_t *hc_json_structure(const hc_structure *structure, const hc_space *space);

/* The very same words as a covering-code/v1 object, or NULL where that cannot express them. */
json_t *hc_json_covering_code(const hc_code *code, int R);
