#include "bounds/claim.h"

#include "base/memory.h"

hc_status hc_claim_list_add(hc_claim_list *claims, const hc_claim *claim, hc_error *error) {
    if (!hc_reserve(&claims->items, &claims->capacity, claims->count + 1, sizeof *claim))
        return HC_FAIL_MEMORY(error);
    claims->items[claims->count++] = *claim;
    return HC_OK;
}
