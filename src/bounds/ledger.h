/* The claims of data/, which are built into the program, with their sources and Kéri's keys. */
#pragma once

#include "base/tsv.h"
#include "bounds/claim.h"

/* Nothing published later is in the ledger. */
#define HC_LEDGER_DATE "2026-11-26"

/* The source of every claim in data/records.tsv. */
#define HC_OWN_SOURCE "hamcover"

enum { HC_SOURCE_NAME, HC_SOURCE_KIND, HC_SOURCE_REFERENCE }; /* the columns of `sources` */

typedef struct hc_ledger {
    hc_claim_list claims; /* the published ones, then hamcover's records */
    hc_tsv published, records, sources, keys;
} hc_ledger;

/* The texts of published.tsv and records.tsv, or NULL for the built-in ones. Clear the ledger
 * after a failure too. */
hc_status hc_ledger_read(hc_ledger *ledger, const char *published, const char *records,
                         hc_error *error);
void hc_ledger_clear(hc_ledger *ledger);

/* Where the source can be found; NULL for an unknown one. */
const char *hc_ledger_reference(const hc_ledger *ledger, const char *source);

/* What the claim's key means, or "". `inherited` is set if it stands for a general rule. */
const char *hc_ledger_meaning(const hc_ledger *ledger, const hc_claim *claim, bool *inherited);
