#include "jobs/certificate_output.h"

#include "certificate/check.h"
#include "certificate/save.h"
#include "formats/file_name.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_NAME_VARIANTS = 1000 };

/* The bound that a file proves for the cell, or 0 if there is no file or an empty one. Fails if
 * the file holds anything else. */
static hc_status bound_at(const hc_certificate_output *place, const char *path, uint64_t *bound,
                          hc_error *error) {
    struct stat facts;
    *bound = 0;
    if (stat(path, &facts) != 0 || (S_ISREG(facts.st_mode) && facts.st_size == 0))
        return HC_OK;
    if (!S_ISREG(facts.st_mode))
        return HC_FAIL(error, HC_BAD_INPUT, "%s is not a plain file", path);
    hc_certificate_verdict held;
    HC_TRY(hc_certificate_check_file(path, place->memory, &held, error));
    if (!held.valid)
        return HC_FAIL(error, HC_BAD_INPUT, "%s is not valid: %s", path, held.reason);
    if (held.q != hc_space_uniform(&place->cell.space) || held.n != place->cell.space.n ||
        held.R != place->cell.R)
        return HC_FAIL(error, HC_BAD_INPUT, "%s is for K%d(%d,%d)", path, held.q, held.n, held.R);
    *bound = held.lower_bound;
    return HC_OK;
}

static hc_status read_output_name(hc_certificate_output *place, hc_error *error) {
    hc_file_name name;
    hc_cell named;
    if (!hc_file_name_parse(place->output, &name))
        return HC_OK;
    place->named_bound = name.lower_bound;
    if (hc_file_name_cell(&name, &named, error) == HC_OK && named.R == place->cell.R &&
        hc_space_equal(&named.space, &place->cell.space))
        return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "%s is named for another cell; --force uses it anyway",
                   place->output);
}

hc_status hc_certificate_output_open(hc_certificate_output *place, const hc_cell *cell,
                                     const char *output, bool force, uint64_t memory,
                                     hc_error *error) {
    *place =
        (hc_certificate_output){.cell = *cell, .output = output, .force = force, .memory = memory};
    char name[HC_NAME_SIZE];
    if (!output)
        return hc_file_require_writable(hc_certificate_file_name(cell, 0, name), error);
    HC_TRY(hc_file_require_writable(output, error));
    struct stat facts;
    place->streaming =
        strcmp(output, "-") == 0 || (stat(output, &facts) == 0 && !S_ISREG(facts.st_mode));
    if (place->streaming || force)
        return HC_OK;
    uint64_t held;
    hc_status status = bound_at(place, output, &held, error);
    if (status != HC_OK)
        hc_error_prefix(error, "the output holds something else, which only --force overwrites");
    return status == HC_OK ? read_output_name(place, error) : HC_BAD_INPUT;
}

static hc_status beside_output(const hc_certificate_output *place, const char *name,
                               char path[HC_PATH_SIZE], hc_error *error) {
    const char *output = place->output ? place->output : "";
    return hc_path_format(path, error, "%.*s%s", (int)(hc_path_name(output) - output), output,
                          name);
}

static bool may_replace(const hc_certificate_output *place, const char *path, uint64_t bound) {
    uint64_t held;
    hc_error ignored;
    return bound_at(place, path, &held, &ignored) == HC_OK && held <= bound;
}

/* The usual name, or a numbered one if a file of that name is not what it claims to be. */
static hc_status find_usual_path(const hc_certificate_output *place, uint64_t bound,
                                 char path[HC_PATH_SIZE], hc_error *error) {
    char name[HC_NAME_SIZE], usual[HC_PATH_SIZE];
    HC_TRY(beside_output(place, hc_certificate_file_name(&place->cell, bound, name), usual, error));
    HC_TRY(hc_path_format(path, error, "%s", usual));
    for (int variant = 2; variant < MOST_NAME_VARIANTS; variant++) {
        if (may_replace(place, path, bound))
            return HC_OK;
        HC_TRY(hc_path_format(path, error, "%.*s.%d.json", (int)(strrchr(usual, '.') - usual),
                              usual, variant));
    }
    return HC_FAIL(error, HC_IO, "cannot write %s: other files are in the way", usual);
}

void hc_certificate_output_withdraw(hc_certificate_output *place) {
    if (place->created)
        unlink(place->path);
    place->created = false;
}

static hc_status save_locked(hc_certificate_output *place, const hc_proof *proof, hc_error *error) {
    uint64_t bound = proof->lower_bound;
    bool at_output = place->output && (place->named_bound == 0 || place->named_bound == bound) &&
                     (place->force || may_replace(place, place->output, bound));
    char path[HC_PATH_SIZE];
    HC_TRY(at_output ? hc_path_format(path, error, "%s", place->output)
                     : find_usual_path(place, bound, path, error));
    bool fresh = access(path, F_OK) != 0;
    HC_TRY(hc_certificate_save(path, proof->certificate.data, proof->certificate.length, error));
    if (strcmp(path, place->path) == 0)
        return HC_OK;
    hc_certificate_output_withdraw(place);
    place->created = fresh;
    memcpy(place->path, path, sizeof path);
    return HC_OK;
}

/* The lock keeps two runs from each judging a file and then both replacing it. */
hc_status hc_certificate_output_save(void *data, const hc_proof *proof, hc_error *error) {
    hc_certificate_output *place = data;
    if (place->streaming)
        return HC_OK;
    char folder[HC_PATH_SIZE];
    HC_TRY(beside_output(place, ".", folder, error));
    int lock = open(folder, O_RDONLY | O_CLOEXEC);
    if (lock >= 0)
        flock(lock, LOCK_EX);
    hc_status status = save_locked(place, proof, error);
    if (lock >= 0)
        close(lock);
    return status;
}

hc_status hc_certificate_output_finish(hc_certificate_output *place, const hc_proof *proof,
                                       hc_error *error) {
    if (!place->streaming || proof->lower_bound == 0)
        return HC_OK;
    HC_TRY(hc_path_format(place->path, error, "%s", place->output));
    return hc_certificate_save(place->output, proof->certificate.data, proof->certificate.length,
                               error);
}
