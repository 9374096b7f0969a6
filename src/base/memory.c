#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, FIRST_CAPACITY = 16, LONGEST_LINE = 4096 };

void *hc_allocate_raw(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - HUGE_PAGE)
        return NULL;
    bytes += HC_ALIGNMENT;
    bool huge = bytes >= HUGE_PAGE;
    void *block = NULL;
    if (posix_memalign(&block, huge ? HUGE_PAGE : HC_ALIGNMENT, bytes) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

void *hc_allocate(size_t count, size_t size) {
    void *block = hc_allocate_raw(count, size);
    if (block)
        memset(block, 0, count * size + HC_ALIGNMENT);
    return block;
}

bool hc_reserve(void *array, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    size_t larger = *capacity < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * *capacity;
    if (larger < needed)
        larger = needed;
    size_t bytes;
    if (__builtin_mul_overflow(larger, size, &bytes))
        return false;
    void *items;
    memcpy(&items, array, sizeof items);
    items = realloc(items, bytes);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = larger;
    return true;
}

static uint64_t lower_to_file(uint64_t bytes, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        return bytes;
    char line[32];
    uint64_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit > 0 && limit < bytes ? limit : bytes;
}

/* A group is bound by the limits of all the groups above it. Inside a container the upper folders
 * of its path may be missing, and the root's file is then its own. */
static uint64_t lower_to_group(uint64_t bytes, const char *root, const char *controller,
                               char *group, const char *file) {
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[2 * LONGEST_LINE];
        snprintf(path, sizeof path, "%s%s%s/%s", root, controller, group, file);
        bytes = lower_to_file(bytes, path);
    }
    return bytes;
}

uint64_t hc_memory_of_control_groups(const char *membership, const char *root) {
    uint64_t bytes = UINT64_MAX;
    FILE *file = fopen(membership, "r");
    for (char line[LONGEST_LINE]; file && fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (*controllers == '\0')
            bytes = lower_to_group(bytes, root, "", group, "memory.max");
        else if (strstr(controllers, "memory"))
            bytes = lower_to_group(bytes, root, "/memory", group, "memory.limit_in_bytes");
    }
    if (file)
        fclose(file);
    return bytes;
}

uint64_t hc_memory_installed(void) {
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t allowed = hc_memory_of_control_groups("/proc/self/cgroup", "/sys/fs/cgroup");
    bytes = allowed < bytes ? allowed : bytes;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < bytes)
        bytes = limit.rlim_cur;
    return bytes;
}
