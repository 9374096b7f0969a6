/* The conditions by which a player rules outcomes out. They are parted by ";", "," or "and".
 *
 *     condition = subject range {"in" matches | "from" row}
 *     subject   = signs | "misses" | "run" [signs]
 *     range     = ("=" | ":") number ["-" number] | ("<" | "<=" | ">" | ">=") number
 *     matches   = number ["-" number] {"," number ["-" number]} */
#pragma once

#include "pool/picks.h"

/* Zeroes the demands of the outcomes that break a condition. Fails at the one that leaves none. */
hc_status hc_pool_apply_conditions(const hc_pool *pool, const char *text, uint8_t *demands,
                                   hc_error *error);
