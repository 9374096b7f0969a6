#include "support/support.h"

#include "base/file.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void the_least_limit_of_nested_groups_counts(void **state) {
    (void)state;
    static const char *const tree[][2] = {{"a", NULL},
                                          {"a/b", NULL},
                                          {"memory", NULL},
                                          {"memory/c", NULL},
                                          {"a/memory.max", "3000\n"},
                                          {"a/b/memory.max", "max\n"},
                                          {"memory/c/memory.limit_in_bytes", "2000\n"},
                                          {"two", "0::/a/b\n"},
                                          {"one", "5:cpu:/a\n4:memory:/c/gone\n"},
                                          {"none", "0::/\n"}};
    static const uint64_t limits[] = {3000, 2000, UINT64_MAX};
    char root[] = "/tmp/hamcover-XXXXXX", paths[HC_COUNT(tree)][HC_PATH_SIZE];
    assert_non_null(mkdtemp(root));
    for (size_t i = 0; i < HC_COUNT(tree); i++) {
        snprintf(paths[i], HC_PATH_SIZE, "%s/%s", root, tree[i][0]);
        if (tree[i][1])
            assert_ok(hc_file_save(paths[i], tree[i][1], strlen(tree[i][1]), &error));
        else
            assert_int_equal(mkdir(paths[i], S_IRWXU), 0);
    }
    for (size_t i = 0; i < HC_COUNT(limits); i++)
        assert_int_equal(
            hc_memory_of_control_groups(paths[HC_COUNT(tree) - HC_COUNT(limits) + i], root),
            limits[i]);
    for (size_t i = HC_COUNT(tree); i-- > 0;)
        remove(paths[i]);
    remove(root);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_least_limit_of_nested_groups_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
