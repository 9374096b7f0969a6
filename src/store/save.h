/* Writing a code or a certificate into a folder. Both the files that a command leaves and those of
 * a store go by the same rules:
 *
 * - A file appears whole, by rename, before any that it beats is removed.
 * - Nothing gives way but to a better result. Of two equal ones, the first stays.
 * - A file that is not what its name says is left alone, and ours gets a numbered name.
 * - The folder is locked meanwhile. Where it cannot be, no file of another run is touched. */
#pragma once

#include "base/lock.h"
#include "store/verdict.h"

#include <jansson.h>

/* Starts zeroed. */
typedef struct hc_offer {
    hc_statement claim;
    hc_text content;
    bool described;        /* the content is a code's description, and not its words */
    json_t *record, *form; /* for a code's .meta.json and .code.json; either may be NULL */
} hc_offer;

/* The code is sorted. Takes the record over. */
hc_status hc_offer_code(hc_offer *offer, const hc_code *code, int R, json_t *record,
                        hc_error *error);
/* The description is of hc_describe, and stays the caller's. So does the record, of which the file
 * keeps what the description does not say. */
hc_status hc_offer_description(hc_offer *offer, const hc_cell *cell, json_t *description,
                               json_t *record, hc_error *error);
hc_status hc_offer_certificate(hc_offer *offer, const hc_cell *cell, uint64_t lower_bound,
                               const hc_text *certificate, hc_error *error);
void hc_offer_clear(hc_offer *offer);

/* Says so in a note, once for each `warned`, if the folder cannot be locked. */
void hc_folder_lock(hc_lock *lock, const char *folder, const hc_run *run, bool *warned);

/* The value that the file proves for the cell and side, or 0 if there is no file or an empty one.
 * Fails if it holds anything else. */
hc_status hc_value_at(const char *path, hc_statement claim, const hc_run *run, uint64_t *value,
                      hc_error *error);

/* Writes exactly there, in gzip if the path ends in .gz, with the companions. */
hc_status hc_offer_write(const hc_offer *offer, const char *path, hc_error *error);

/* Writes under the usual name, after `prefix`, unless an equal result has that name already. */
hc_status hc_offer_write_usual(const hc_offer *offer, const char *prefix, bool packed,
                               const hc_run *run, char path[HC_PATH_SIZE], bool *written,
                               hc_error *error);

/* Removes a file with its companions. */
void hc_result_remove(const char *path);
