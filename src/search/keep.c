#include "search/keep.h"

#include "formats/file_name.h"
#include "formats/json.h"
#include "formats/read.h"
#include "verify/covers.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_NAME_VARIANTS = 1000 };
static const char RECORD_SUFFIX[] = ".meta.json", FORM_SUFFIX[] = ".code.json";

static hc_status companion(char name[HC_PATH_SIZE], const char *path, const char *suffix,
                           hc_error *error) {
    size_t length = strlen(path);
    if (length > 4 && strcmp(path + length - 4, ".txt") == 0)
        length -= 4;
    return hc_path_format(name, error, "%.*s%s", (int)length, path, suffix);
}

/* Without a value, what described an earlier code at this path is removed. */
static hc_status save_companion(const json_t *value, const char *path, const char *suffix,
                                hc_error *error) {
    char name[HC_PATH_SIZE];
    HC_TRY(companion(name, path, suffix, error));
    if (value)
        return hc_json_save(value, name, error);
    unlink(name);
    return HC_OK;
}

static hc_status save_companions(const json_t *record, const json_t *form, const char *path,
                                 hc_error *error) {
    HC_TRY(save_companion(record, path, RECORD_SUFFIX, error));
    return save_companion(form, path, FORM_SUFFIX, error);
}

hc_status hc_code_save_with(const hc_code *code, const json_t *record, const json_t *form,
                            const char *path, hc_error *error) {
    HC_TRY(hc_code_save(code, path, error));
    return save_companions(record, form, path, error);
}

void hc_code_remove(const char *path) {
    hc_error ignored;
    if (unlink(path) == 0)
        save_companions(NULL, NULL, path, &ignored);
}

static hc_status beside_output(const hc_keeper *keeper, const char *name, char path[HC_PATH_SIZE],
                               hc_error *error) {
    const char *output = keeper->output ? keeper->output : "";
    return hc_path_format(path, error, "%.*s%s", (int)(hc_path_name(output) - output), output,
                          name);
}

/* A record beside the file may say that it was made for another radius. */
static hc_status require_same_cell(const hc_keeper *keeper, const char *path, hc_error *error) {
    char name[HC_PATH_SIZE];
    HC_TRY(companion(name, path, RECORD_SUFFIX, error));
    json_t *record = json_load_file(name, 0, NULL), *R = json_object_get(record, "R");
    bool same = !R || json_integer_value(R) == keeper->cell.R;
    json_decref(record);
    return same ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "%s is a code of another radius", path);
}

/* The size of the cover in a file, or SIZE_MAX if there is no file or an empty one. Fails if the
 * file holds anything else. */
static hc_status cover_size_at(const hc_keeper *keeper, const char *path, size_t *size,
                               hc_error *error) {
    struct stat facts;
    *size = SIZE_MAX;
    if (stat(path, &facts) != 0 || facts.st_size == 0)
        return HC_OK;
    HC_TRY(require_same_cell(keeper, path, error));
    char alphabets[HC_NAME_SIZE], name[HC_NAME_SIZE];
    hc_read_options options = {.alphabets = hc_space_alphabets(&keeper->cell.space, alphabets),
                               .n = keeper->cell.space.n,
                               .run = &keeper->run};
    hc_reading reading;
    HC_TRY(hc_code_read(path, &options, &reading, error));
    uint64_t uncovered;
    hc_status status =
        hc_count_uncovered(&reading.code, keeper->cell.R, &keeper->run, &uncovered, error);
    *size = reading.code.size;
    hc_reading_clear(&reading);
    if (status == HC_OK && uncovered > 0)
        return HC_FAIL(error, HC_BAD_INPUT, "%s is no cover for %s", path,
                       hc_cell_name(&keeper->cell, name));
    return status;
}

/* An output that is named like a code must not come to hold another. */
static hc_status read_output_name(hc_keeper *keeper, hc_error *error) {
    hc_file_name name;
    hc_cell named;
    if (!hc_file_name_parse(keeper->output, &name))
        return HC_OK;
    keeper->named_size = name.size;
    if (hc_file_name_cell(&name, &named, error) == HC_OK && named.R == keeper->cell.R &&
        hc_space_equal(&named.space, &keeper->cell.space))
        return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT, "%s is named for another cell; --force uses it anyway",
                   keeper->output);
}

static hc_status require_free_output(const hc_keeper *keeper, size_t target, hc_error *error) {
    size_t size;
    hc_error cause;
    if (cover_size_at(keeper, keeper->output, &size, &cause) != HC_OK)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the output holds something else, which only --force overwrites: %s",
                       cause.message);
    if (size < target)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds a smaller code, of %zu words, which only --force overwrites",
                       keeper->output, size);
    return HC_OK;
}

hc_status hc_keeper_open(hc_keeper *keeper, const hc_cell *cell, const char *output, size_t target,
                         bool force, const hc_run *run, hc_error *error) {
    *keeper = (hc_keeper){.cell = *cell, .run = *run, .output = output, .force = force};
    keeper->run.deadline = INFINITY;
    keeper->run.stop = NULL;
    char name[HC_NAME_SIZE];
    HC_TRY(hc_file_require_writable(output ? output : hc_code_file_name(cell, 0, name), error));
    if (!output)
        return HC_OK;
    struct stat facts;
    keeper->streaming =
        strcmp(output, "-") == 0 || (stat(output, &facts) == 0 && !S_ISREG(facts.st_mode));
    if (keeper->streaming || force)
        return HC_OK;
    HC_TRY(read_output_name(keeper, error));
    return require_free_output(keeper, target, error);
}

typedef struct place {
    char path[HC_PATH_SIZE];
    bool filled; /* with an equally good cover, which stays */
} place;

/* Whether the output may be used for a cover of this size. */
static bool try_output(const hc_keeper *keeper, size_t size, place *where) {
    size_t held = SIZE_MAX;
    hc_error ignored;
    if (!keeper->output || (keeper->named_size != 0 && keeper->named_size != size))
        return false;
    /* Another process may have written since, so the file is judged again if it has changed. */
    struct stat now;
    bool ours = stat(keeper->output, &now) == 0 && now.st_ino == keeper->written_inode &&
                (uint64_t)now.st_size == keeper->written_bytes;
    if (!keeper->force && !ours && cover_size_at(keeper, keeper->output, &held, &ignored) != HC_OK)
        return false;
    where->filled = held == size;
    return held >= size && hc_path_format(where->path, &ignored, "%s", keeper->output) == HC_OK;
}

/* The usual name, or a numbered one if a file of that name is not what it claims to be. */
static hc_status find_usual_place(const hc_keeper *keeper, size_t size, place *where,
                                  hc_error *error) {
    char name[HC_NAME_SIZE], usual[HC_PATH_SIZE];
    HC_TRY(beside_output(keeper, hc_code_file_name(&keeper->cell, size, name), usual, error));
    HC_TRY(hc_path_format(where->path, error, "%s", usual));
    for (int variant = 2; variant < MOST_NAME_VARIANTS; variant++) {
        size_t held;
        if (cover_size_at(keeper, where->path, &held, error) == HC_OK &&
            (held == size || held == SIZE_MAX)) {
            where->filled = held == size;
            return HC_OK;
        }
        HC_TRY(hc_path_format(where->path, error, "%.*s.%d.txt", (int)strlen(usual) - 4, usual,
                              variant));
    }
    return HC_FAIL(error, HC_IO, "cannot write %s: other files are in the way", usual);
}

static hc_status save_locked(hc_keeper *keeper, const hc_code *code, const json_t *record,
                             const json_t *form, hc_error *error) {
    place where;
    bool at_output = try_output(keeper, code->size, &where);
    if (!at_output)
        HC_TRY(find_usual_place(keeper, code->size, &where, error));
    if (!where.filled)
        HC_TRY(hc_code_save_with(code, record, form, where.path, error));
    struct stat written;
    if (at_output && !where.filled && stat(where.path, &written) == 0) {
        keeper->written_inode = written.st_ino;
        keeper->written_bytes = (uint64_t)written.st_size;
    }
    if (keeper->owns_path && strcmp(keeper->path, where.path) != 0)
        hc_code_remove(keeper->path);
    keeper->owns_path = !at_output && !where.filled;
    memcpy(keeper->path, where.path, sizeof keeper->path);
    return HC_OK;
}

hc_status hc_keeper_save(hc_keeper *keeper, const hc_code *code, const json_t *record,
                         const json_t *form, hc_error *error) {
    if (keeper->streaming) {
        HC_TRY(hc_path_format(keeper->path, error, "%s", keeper->output));
        return hc_code_copy(&keeper->last, code, error);
    }
    /* The lock keeps two jobs from each judging a file and then both replacing it. A file system
     * without locks still gets whole files. */
    char folder[HC_PATH_SIZE];
    HC_TRY(beside_output(keeper, ".", folder, error));
    int lock = open(folder, O_RDONLY | O_CLOEXEC);
    if (lock >= 0)
        flock(lock, LOCK_EX);
    hc_status status = save_locked(keeper, code, record, form, error);
    if (lock >= 0)
        close(lock);
    return status;
}

hc_status hc_keeper_save_partial(hc_keeper *keeper, const hc_find *partial, char path[HC_PATH_SIZE],
                                 hc_error *error) {
    path[0] = '\0';
    if (keeper->streaming)
        return HC_OK;
    char alphabets[HC_NAME_SIZE], name[HC_PATH_SIZE];
    HC_TRY(hc_path_format(name, error, "partial-q%s-n%d-R%d-%zuwords-%" PRIu64 "holes.txt",
                          hc_space_alphabets(&keeper->cell.space, alphabets), keeper->cell.space.n,
                          keeper->cell.R, partial->code.size, partial->uncovered));
    HC_TRY(beside_output(keeper, name, path, error));
    return hc_code_save(&partial->code, path, error);
}

hc_status hc_keeper_close(hc_keeper *keeper, hc_error *error) {
    hc_status status =
        keeper->last.size > 0 ? hc_code_save(&keeper->last, keeper->output, error) : HC_OK;
    hc_code_clear(&keeper->last);
    return status;
}
