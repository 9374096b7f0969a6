/* A finished code, held by its structure: the cosets of a design, and those of its patch. Its
 * words are listed only when it is handed over. */
#ifndef HC_SEARCH_COSETS_ASSEMBLY_H
#define HC_SEARCH_COSETS_ASSEMBLY_H

#include "search/cosets/design.h"
#include "search/cosets/patch.h"
#include "search/method.h"

/* Cosets of the subgroup that some words generate. Word j has order index[j] modulo the earlier. */
typedef struct hc_coset_block {
    int generators;
    hc_tuple generator[HC_MAX_PLACES];
    uint8_t index[HC_MAX_PLACES];
    hc_tuple *leader;
    size_t leaders, capacity;
} hc_coset_block;

/* Starts zeroed. */
typedef struct hc_assembly {
    hc_design design;
    hc_coset_block base, patch;
    uint64_t size; /* 0 for none */
} hc_assembly;

/* `patch` may be NULL. */
hc_status hc_assembly_set(hc_assembly *assembly, const hc_design *design, const hc_patch *patch,
                          hc_error *error);
void hc_assembly_clear(hc_assembly *assembly);

/* Lists the words in the cell, projecting an enlarged alphabet down, and describes them. */
hc_status hc_assembly_report(const hc_assembly *assembly, const hc_cell *cell, hc_find *find,
                             hc_error *error);

#endif
