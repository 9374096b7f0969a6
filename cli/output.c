#include "output.h"

#include "base/file.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

hc_status output_reserve(const arguments *given, const char **path, hc_error *error) {
    const char *output = arguments_text(given, "-o", "-");
    *path = strcmp(output, "-") != 0 ? output : NULL;
    if (!*path)
        return HC_OK;
    struct stat there;
    if (!arguments_have(given, "--force") && stat(output, &there) == 0 && S_ISREG(there.st_mode) &&
        there.st_size > 0)
        return HC_FAIL(error, HC_BAD_INPUT, "%s exists: give --force to overwrite it", output);
    return hc_file_require_writable(output, error);
}

bool output_format_is(const arguments *given, const char *format) {
    const char *dot = strrchr(arguments_text(given, "-o", ""), '.');
    return strcasecmp(arguments_text(given, "--format", dot ? dot + 1 : ""), format) == 0;
}
