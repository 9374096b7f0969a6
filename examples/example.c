/* Finds a code for the football pool of four matches, verifies it, and looks up the cell. */
#include <hamcover.h>

#include <inttypes.h>
#include <stdio.h>

int main(void) {
    hc_query pool = {.q = 3, .n = 4, .R = 1};
    hc_settings settings = HC_SETTINGS_INIT;
    settings.seconds = 10;
    settings.fresh = true;

    hc_result *found = NULL, *verified = NULL, *known = NULL;
    hc_error error;
    hc_status status = hc_search_code(&pool, &settings, &found, &error);
    if (status == HC_OK)
        status = hc_verify_words(&pool, found->words, found->size, NULL, &verified, &error);
    if (status == HC_OK)
        status = hc_look_up_bounds(&pool, NULL, &known, &error);

    if (status == HC_OK)
        printf("K3(4,1): %zu words of covering radius %d; at least %" PRIu64 " are needed\n",
               verified->size, verified->radius, known->cells[0]->lower);
    else
        fprintf(stderr, "%s\n", error.message);
    hc_result_free(found);
    hc_result_free(verified);
    hc_result_free(known);
    return status != HC_OK;
}
