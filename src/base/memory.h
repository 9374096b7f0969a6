/* Allocation with overflow checks. Everything here is released with free(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

enum { HC_ALIGNMENT = 64 };

/* A zeroed array, aligned for any vector and followed by HC_ALIGNMENT spare bytes so that a
 * kernel may load past its end. Large ones ask for huge pages. NULL on failure only. */
void *hc_allocate(size_t count, size_t size);

/* As hc_allocate, but not zeroed, so that untouched pages cost nothing. */
void *hc_allocate_raw(size_t count, size_t size);

/* Makes room for `needed` items in the array whose pointer is at `array`, doubling its capacity.
 * On failure the array is unchanged. */
bool hc_reserve(void *array, size_t *capacity, size_t needed, size_t size);

/* Variables that are released when their block ends, however it does:
 *
 *     HC_SCOPED(hc_code) code = {0};      by hc_code_clear
 *     HC_FREED uint8_t *marks = ...;      by free */
#define HC_SCOPED(type) __attribute__((cleanup(type##_clear))) type
#define HC_FREED __attribute__((cleanup(hc_free_at)))

static inline void hc_free_at(void *variable) {
    free(*(void **)variable);
}

/* Physical memory, or the limit of the control group or address space where that is lower. */
uint64_t hc_memory_installed(void);

/* The least limit of the groups that the file `membership` lists and of those above them, in the
 * hierarchy of version 1 or 2 under `root`. UINT64_MAX if there is none. */
uint64_t hc_memory_of_control_groups(const char *membership, const char *root);
