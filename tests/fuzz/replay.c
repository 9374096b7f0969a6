/* Runs each file that is named through the target that its folder is named after. */
#include "targets.h"

#include "base/file.h"

#include <libgen.h>
#include <stdio.h>

enum { LONGEST_CASE = 1 << 16 };

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        hc_text text = {0};
        hc_error error;
        fprintf(stderr, "%s\n", argv[i]);
        if (hc_file_read(argv[i], LONGEST_CASE, &text, &error) != HC_OK) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
        fuzz_run(hc_path_name(dirname(argv[i])), text.data, text.length);
        hc_text_clear(&text);
    }
    return argc < 2;
}
