#include "table/audit.h"

#include "base/quantity.h"
#include "certificate/check.h"
#include "formats/read.h"
#include "table/digest.h"
#include "verify/covers.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const double SECONDS_WORTH_REMEMBERING = 0.002;
static const size_t MOST_CODE_BYTES = (size_t)1 << 32;

bool hc_audit_name(const char *name, hc_cell *cell, hc_claim *claim) {
    char alphabets[HC_NAME_SIZE], n[4], R[4], value[20], letter;
    uint64_t length, radius;
    int end = 0, variant = 0;
    hc_error ignored;
    if (sscanf(name, "K%255[0-9,^]_%3[0-9]_%3[0-9]_%c%19[0-9]%n%*1[.]%*[0-9]%n", alphabets, n, R,
               &letter, value, &end, &variant) != 5 ||
        hc_parse_integer(n, 1, HC_MAX_LENGTH, &length, &ignored) != HC_OK ||
        hc_parse_integer(R, 0, UINT8_MAX, &radius, &ignored) != HC_OK ||
        hc_space_parse(&cell->space, alphabets, (int)length, &ignored) != HC_OK ||
        hc_parse_integer(value, 1, cell->space.volume, &claim->value, &ignored) != HC_OK)
        return false;
    cell->R = (int)radius;
    claim->shape = hc_shape_of(cell);
    claim->side = letter == 'M' ? HC_UPPER : HC_LOWER;
    const char *extension = name + HC_MAX(end, variant);
    if (letter == 'M')
        return strcmp(extension, ".txt") == 0;
    return letter == 'L' && (strcmp(extension, ".json") == 0 || strcmp(extension, ".json.gz") == 0);
}

/* False if the user has no cache. */
static bool verdict_path(const hc_stored *file, const hc_text *content, char path[HC_PATH_SIZE]) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    bool own_cache = cache && *cache == '/';
    if (!own_cache && !(home && *home == '/'))
        return false;
    char digest[HC_DIGEST_SIZE], name[HC_NAME_SIZE], subject[2 * HC_NAME_SIZE];
    snprintf(subject, sizeof subject, "%s %s %s %" PRIu64 " %s", HC_VERSION,
             hc_cell_name(&file->cell, name), hc_side_name(file->claim.side), file->claim.value,
             hc_digest(hc_text_string(content), content->length, digest));
    hc_error ignored;
    return hc_path_format(path, &ignored, "%s%s/hamcover/verified/%s", own_cache ? cache : home,
                          own_cache ? "" : "/.cache",
                          hc_digest(subject, strlen(subject), digest)) == HC_OK;
}

static bool remembered(const hc_stored *file, const hc_text *content) {
    char path[HC_PATH_SIZE];
    return verdict_path(file, content, path) && access(path, F_OK) == 0;
}

/* A cache that cannot be written only costs time. */
void hc_audit_remember(const hc_stored *file, const hc_text *content, double began) {
    char path[HC_PATH_SIZE];
    if (hc_clock() - began < SECONDS_WORTH_REMEMBERING || !verdict_path(file, content, path))
        return;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor >= 0)
        close(descriptor);
}

hc_status hc_audit_code(const hc_code *code, int R, const hc_run *run, hc_error *error) {
    uint64_t uncovered;
    HC_TRY(hc_count_uncovered(code, R, run, &uncovered, error));
    if (uncovered > 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the code leaves %" PRIu64 " word%s uncovered",
                       uncovered, uncovered == 1 ? "" : "s");
    return HC_OK;
}

hc_status hc_audit_certificate(const void *bytes, size_t count, const hc_run *run, hc_cell *cell,
                               uint64_t *value, hc_error *error) {
    hc_certificate_verdict verdict;
    HC_TRY(hc_certificate_check(bytes, count, run->memory, &verdict, error));
    if (!verdict.valid)
        return HC_FAIL(error, HC_BAD_INPUT, "the certificate is invalid: %s", verdict.reason);
    cell->R = verdict.R;
    *value = verdict.lower_bound;
    return hc_space_init_uniform(&cell->space, verdict.q, verdict.n, error);
}

static hc_status require_named_bound(const hc_stored *file, const hc_text *content,
                                     const hc_run *run, hc_error *error) {
    hc_cell cell;
    uint64_t value;
    char name[HC_NAME_SIZE];
    HC_TRY(hc_audit_certificate(content->data, content->length, run, &cell, &value, error));
    if (!hc_space_equal(&cell.space, &file->cell.space) || cell.R != file->cell.R ||
        value != file->claim.value)
        return HC_FAIL(error, HC_BAD_INPUT, "it is misnamed: it proves %s >= %" PRIu64,
                       hc_cell_name(&cell, name), value);
    return HC_OK;
}

static hc_status read_named_code(const hc_stored *file, const hc_text *content, const hc_run *run,
                                 hc_code *code, hc_error *error) {
    char alphabets[HC_NAME_SIZE];
    hc_read_options options = {.alphabets = hc_space_alphabets(&file->cell.space, alphabets),
                               .n = file->cell.space.n,
                               .run = run};
    hc_reading reading;
    HC_TRY(hc_code_read_bytes(NULL, content->data, content->length, &options, &reading, error));
    hc_code_clear(code);
    *code = reading.code;
    reading.code = (hc_code){0};
    hc_reading_clear(&reading);
    if (code->size != file->claim.value)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "it has %zu distinct words, not the %" PRIu64 " of its name", code->size,
                       file->claim.value);
    return HC_OK;
}

static hc_status judge(const hc_stored *file, const hc_text *content, const hc_run *run,
                       hc_code *code, hc_error *error) {
    double began = hc_clock();
    if (file->claim.side == HC_UPPER) {
        HC_TRY(read_named_code(file, content, run, code, error));
        HC_TRY(hc_audit_code(code, file->cell.R, run, error));
    } else {
        HC_TRY(require_named_bound(file, content, run, error));
    }
    hc_audit_remember(file, content, began);
    return HC_OK;
}

hc_status hc_audit_file(const hc_stored *file, bool anew, const hc_run *run, hc_code *code,
                        hc_error *error) {
    struct stat facts;
    if (hc_run_stopped(run))
        return HC_FAIL(error, HC_STOPPED, "stopped before the store was verified");
    if (stat(file->path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return HC_FAIL(error, HC_BAD_INPUT, "it is not a regular file");
    hc_text content = {0};
    hc_code unwanted = {0};
    size_t limit = file->claim.side == HC_UPPER ? HC_MIN(MOST_CODE_BYTES, run->memory)
                                                : HC_MAX_CERTIFICATE_BYTES;
    hc_status status = hc_file_read(file->path, limit, &content, error);
    if (status == HC_OK && (anew || !remembered(file, &content)))
        status = judge(file, &content, run, code ? code : &unwanted, error);
    else if (status == HC_OK && code)
        status = read_named_code(file, &content, run, code, error);
    hc_code_clear(&unwanted);
    hc_text_clear(&content);
    return status;
}
