/* Text as editors and spreadsheets save it. */
#pragma once

#include "base/text.h"

/* Appends UTF-8, UTF-16 or UTF-32 as UTF-8 with \n for every line ending, without a byte-order
 * mark or a zero byte, and with typographic spaces, quotes, brackets and signs as their ASCII kin.
 * Bytes of other code pages, which can stand only in titles and comments, become '?'. */
hc_status hc_text_decode(const void *bytes, size_t count, hc_text *text, hc_error *error);
