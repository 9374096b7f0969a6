/* Files that are not text. */
#pragma once

#include "base/text.h"
#include "formats/text/scan.h"

bool hc_is_npy(hc_slice bytes);

/* Appends an array that numpy.save wrote, as a nested list. */
hc_status hc_npy_print(hc_slice bytes, hc_text *text, hc_error *error);

/* Refuses a workbook, an archive or the like, and names the way out. */
hc_status hc_require_no_container(hc_slice bytes, hc_error *error);
