/* A campaign's crew of MPI ranks. Rank 0 coordinates, and every other rank is a worker. */
#ifndef CLI_RANKS_H
#define CLI_RANKS_H

#include "campaign/crew.h"

typedef enum rank_role {
    RANK_ALONE,       /* no launcher, or a single rank: use threads */
    RANK_COORDINATOR, /* `crew` is open */
    RANK_WORKER       /* has already served, until the coordinator closed the crew */
} rank_role;

hc_status ranks_join(hc_run *run, hc_crew *crew, rank_role *role, hc_error *error);

#endif
