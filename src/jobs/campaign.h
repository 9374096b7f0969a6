/* The command `campaign`. */
#pragma once

#include "campaign/workers.h"

/* As hc_run_campaign, on workers that the caller has opened, such as the ranks of MPI. */
hc_status hc_run_campaign_on(hc_workers *workers, const hc_settings *settings, hc_result **result,
                             hc_error *error);
