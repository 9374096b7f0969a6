/* The conditions by which a player rules outcomes out. They are parted by ";", "," or "and".
 *
 *     condition = count {"in" span {"," span} | "from" row}
 *     count     = subject range | span subject | number ("<" | "<=") subject range
 *     subject   = signs | "misses" | "run" [signs]
 *     range     = ("=" | ":") span | ("<" | "<=" | ">" | ">=") number
 *     span      = number ["-" number] */
#pragma once

#include "pool/picks.h"

/* Zeroes the demands of the outcomes that break a condition. Fails at the one that leaves none. */
hc_status hc_pool_apply_conditions(const hc_pool *pool, const char *text, uint8_t *demands,
                                   hc_error *error);
