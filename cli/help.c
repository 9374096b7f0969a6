#include "help.h"

#include <stdio.h>

enum { HELP_COLUMN = 24 };

void help_version(void) {
    printf("hamcover %s (vector path: %s)\n", HC_VERSION, hc_vector_name(hc_vector_best()));
}

void help_overview(void) {
    puts("usage: hamcover COMMAND [options]\n\n"
         "Covering codes: K_q(n,R) is the least number of words of length n over q symbols\n"
         "such that every word is within Hamming distance R of one of them.\n");
    for (const command *const *next = commands; *next; next++)
        printf("  %-10s %s\n", (*next)->name, (*next)->summary);
    puts("\nhamcover COMMAND --help lists a command's options.\n"
         "Exit status: 0 yes, 1 no, 2 bad usage, bad input, a limit or a failed write.");
}

static void print_options(const option *table) {
    for (; table && table->name; table++) {
        int width = printf("  %s %s", table->name, table->value ? table->value : "");
        if (width >= HELP_COLUMN) {
            putchar('\n');
            width = 0;
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", table->help);
    }
}

void help_command(const command *which) {
    printf("usage: hamcover %s [options] %s\n\n%s\n\n", which->name,
           which->operands ? which->operands : "", which->summary);
    for (size_t i = 0; i < MAX_OPTION_TABLES; i++)
        print_options(which->options[i]);
    print_options(common_options);
    printf("\nexample: hamcover %s\n", which->example);
}
