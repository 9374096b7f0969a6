#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>

/* Gives the bytes to the reader of that name. Aborts if it breaks a promise, or does not exist. */
void fuzz_run(const char *name, const void *bytes, size_t count);

#endif
