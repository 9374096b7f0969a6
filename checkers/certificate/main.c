/* hamcover-check: the certificate checker with nothing else linked in. */
#include "base/memory.h"
#include "certificate/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { ALL_VALID, NOT_VALID, FAILED };

static const char USAGE[] = "usage: hamcover-check FILE...\n\n"
                            "Checks certificates of lower bounds on K_q(n,R), plain or gzip.\n"
                            "Exit status: 0 all valid, 1 one is not, 2 one could not be checked.\n";

static int check_file(const char *path) {
    hc_certificate_verdict verdict;
    hc_error error;
    if (hc_certificate_check_file(path, hc_memory_installed(), &verdict, &error) != HC_OK) {
        fprintf(stderr, "hamcover-check: %s\n", error.message);
        return FAILED;
    }
    if (!verdict.valid) {
        printf("%s: NOT valid: %s\n", path, verdict.reason);
        return NOT_VALID;
    }
    printf("%s: valid: K%d(%d,%d) >= %" PRIu64 "\n", path, verdict.q, verdict.n, verdict.R,
           verdict.lower_bound);
    return ALL_VALID;
}

int main(int argc, char **argv) {
    int worst = ALL_VALID;
    if (argc < 2) {
        fputs(USAGE, stderr);
        worst = FAILED;
    } else if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        fputs(USAGE, stdout);
    } else if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        puts("hamcover-check " HC_VERSION);
    } else {
        for (int i = 1; i < argc; i++) {
            int next = check_file(argv[i]);
            worst = HC_MAX(worst, next);
        }
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("hamcover-check: cannot write standard output");
        return FAILED;
    }
    return worst;
}
