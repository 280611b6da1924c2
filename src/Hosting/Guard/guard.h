/* What the guard's files share. */
#pragma once
#define _GNU_SOURCE
#include <stddef.h>

#define INTERNAL __attribute__((visibility("hidden")))

/* A function to be called in place of one of the C library's. A list of them ends with a null name. */
struct replacement {
    const char *name;
    void *original, *function;
};

#define REPLACE(original, function) {#original, original, function}

/* Makes a loaded library, and those that it needs, call the replacements. */
INTERNAL void redirect_library(void *handle, const struct replacement *replacements);

/* Makes everything that is loaded call the replacements. */
INTERNAL void redirect_process(const struct replacement *replacements);

/* Makes the process allocate from a spare heap from now on, and free nothing. */
INTERNAL void abandon_heap(void);
