/* Which methods a search runs, on how many workers, and with how much memory each. */
#pragma once

#include "search/portfolio/search.h"

enum { HC_MAX_ROLES = 16 };

typedef struct hc_role {
    const hc_method *method;
    bool finishing; /* works on the covers of other roles, and on the start */
    double promise;
} hc_role;

/* Every worker runs one searcher for each role. */
typedef struct hc_roles {
    hc_role role[HC_MAX_ROLES];
    size_t count;
    int workers;
    const char *credited; /* the method that the user named, or NULL */
    hc_task task;         /* of one searcher that starts, but for the seed */
} hc_roles;

hc_status hc_roles_choose(hc_roles *roles, const hc_search_plan *plan, hc_error *error);
