/* hamcover: find covering codes, prove lower bounds, and verify both. */
#ifndef HAMCOVER_H
#define HAMCOVER_H

#define HC_VERSION "1.0.0"

/* Later releases may add values; treat any that is not HC_OK as a failure. */
typedef enum hc_status {
    HC_OK = 0,
    HC_BAD_INPUT = 1,   /* an argument or a file makes no sense */
    HC_LIMIT = 2,       /* the job is past a stated limit or the memory allowed */
    HC_NO_MEMORY = 3,   /* an allocation failed */
    HC_IO = 4,          /* a file could not be read or written */
    HC_STOPPED = 5,     /* time ran out or the stop callback fired before there was an answer */
    HC_UNAVAILABLE = 6, /* this build or machine lacks what was asked for */
    HC_INTERNAL = 7     /* two independent checks disagree: a fault in hamcover */
} hc_status;

#endif
