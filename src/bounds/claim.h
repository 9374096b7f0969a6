/* A claim is a bound that is taken as given: cited from a source, or backed by a file. */
#pragma once

#include "space/shape.h"

#include <stddef.h>

typedef enum hc_origin { HC_FROM_LITERATURE, HC_FROM_RECORDS, HC_FROM_STORE } hc_origin;

typedef struct hc_claim {
    hc_shape shape;
    hc_side side;
    hc_origin origin;
    uint64_t value;
    const char *source;
    const char *key;  /* Kéri's letter, or "" */
    const char *file; /* the path of a code or certificate, or NULL */
} hc_claim;

/* Starts as {0}; free `items`. The strings belong to whoever added the claim. */
typedef struct hc_claim_list {
    hc_claim *items;
    size_t count, capacity;
} hc_claim_list;

hc_status hc_claim_list_add(hc_claim_list *claims, const hc_claim *claim, hc_error *error);
