/* What jobs read: the file of the settings, a group, and a selection of cells. */
#pragma once

#include "campaign/selection.h"
#include "formats/read.h"
#include "jobs/call.h"

/* How to read a code, from the settings and from what the query tells of the cell. */
hc_status hc_call_read_options(hc_call *call, hc_read_options *options, hc_error *error);

/* Reads `input`, and passes the reader's notes on. */
hc_status hc_call_read(hc_call *call, const hc_read_options *options, hc_reading *reading,
                       hc_error *error);

/* The same for a file of any number of codes, with a job for each. The result is that of the last,
 * and a success only if all are. */
typedef hc_status hc_code_job(hc_call *call, hc_reading *reading, const char *name,
                              hc_error *error);
hc_status hc_call_read_each(hc_call *call, const hc_read_options *options, hc_code_job *job,
                            hc_error *error);

/* Tells the user what was skipped, and keeps it for the JSON. */
void hc_call_note_reading(hc_call *call, const char *path, const hc_reading *reading);

/* The words of `input`. The file may tell the cell, which is noted in the result. */
hc_status hc_call_read_words(hc_call *call, bool any_radius, hc_cell *cell, hc_code *code,
                             hc_error *error);

/* The cell of a search, and the words that it starts from, if any: a file of them may tell the
 * cell. */
hc_status hc_call_read_start(hc_call *call, hc_cell *cell, hc_code *code, hc_error *error);

/* A text file in any encoding that the readers of codes take, as UTF-8. */
hc_status hc_read_text(const char *path, size_t limit, hc_text *text, hc_error *error);

/* The cycles of `group`, which is those or a file of them. The text stays empty without one. */
hc_status hc_call_read_group(hc_call *call, hc_text *text, hc_error *error);

hc_status hc_call_read_cells(hc_call *call, hc_selection *cells, hc_error *error);
