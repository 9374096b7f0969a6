/* Seeded random numbers (SplitMix64, by Steele, Lea and Flood), the same on every machine. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef unsigned __int128 hc_uint128;

typedef struct hc_random {
    uint64_t state;
} hc_random;

/* A bijection of 64-bit integers in which every bit affects every other; also a hash. */
static inline uint64_t hc_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline hc_random hc_random_from(uint64_t seed) {
    return (hc_random){hc_mix(seed)};
}

static inline uint64_t hc_random_next(hc_random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return hc_mix(random->state);
}

/* In 0..bound-1. */
static inline uint64_t hc_random_below(hc_random *random, uint64_t bound) {
    return (uint64_t)(((hc_uint128)hc_random_next(random) * bound) >> 64);
}

/* In 0..bound-1, for small bounds. */
static inline int hc_random_int(hc_random *random, int bound) {
    return (int)hc_random_below(random, (uint64_t)bound);
}

/* In [0, 1). */
static inline double hc_random_unit(hc_random *random) {
    return (double)(hc_random_next(random) >> 11) * 0x1p-53;
}

static inline bool hc_random_chance(hc_random *random, double probability) {
    return hc_random_unit(random) < probability;
}

/* The position of a random set bit; there must be one. */
static inline size_t hc_random_bit(hc_random *random, uint64_t mask) {
    unsigned turn = (unsigned)(hc_random_next(random) % 64);
    uint64_t turned = mask >> turn | mask << (-turn % 64);
    return ((unsigned)__builtin_ctzll(turned) + turn) % 64;
}
