/* The jobs that go over the whole space. A call does a short part of one, and adds to the site's
 * work. Call again, with the site unchanged, until site->under_way is false. */
#pragma once

#include "search/rebuild/site.h"

/* Sets the counts and the number of holes from the code. */
hc_status hc_map_counts(hc_site *site, hc_error *error);

/* Sets the loss of every codeword, and sorts the code. */
hc_status hc_map_losses(hc_site *site, hc_error *error);

/* Fills the pool with the leading peaks of the gain: those within this share of the top. */
#define HC_GAIN_SLACK 0.12
hc_status hc_map_gains(hc_site *site, hc_error *error);

/* Lists the holes, which must fit the list. */
hc_status hc_map_holes(hc_site *site, hc_error *error);

/* The work of either of the first two, for a code of this size. */
double hc_map_work(const hc_site_plan *plan, double codewords);
