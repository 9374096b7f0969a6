#include "store/output.h"

#include "base/memory.h"
#include "formats/file_name.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

/* A file that is named like a result must not come to hold another. */
static hc_status read_name(hc_output *output, hc_error *error) {
    hc_file_name name;
    hc_cell cell;
    if (!hc_file_name_parse(output->file, &name))
        return HC_OK;
    output->named.value = output->named.side == HC_UPPER ? name.size : name.lower_bound;
    HC_TRY(hc_file_name_cell(&name, &cell, error));
    if (cell.R == output->named.cell.R && hc_space_equal(&cell.space, &output->named.cell.space))
        return HC_OK;
    return HC_FAIL(error, HC_BAD_INPUT,
                   "%s is named for another cell: it is for %s; --force uses it anyway",
                   output->file, hc_cell_name(&cell, (char[HC_NAME_SIZE]){0}));
}

hc_status hc_output_open(hc_output *output, hc_statement wanted, const char *file, bool force,
                         const hc_run *run, hc_error *error) {
    *output = (hc_output){.named = {wanted.cell, wanted.side},
                          .run = hc_run_unstoppable(run),
                          .file = file,
                          .force = force};
    if (!file)
        return hc_file_require_writable("the current folder", error);
    HC_TRY(hc_file_require_writable(file, error));
    HC_TRY(hc_path_format(output->prefix, error, "%.*s", (int)(hc_path_name(file) - file), file));
    struct stat facts;
    output->streaming =
        strcmp(file, "-") == 0 || (stat(file, &facts) == 0 && !S_ISREG(facts.st_mode));
    if (output->streaming || force)
        return HC_OK;
    HC_TRY(read_name(output, error));
    uint64_t held;
    hc_error cause;
    if (hc_value_at(file, wanted, &output->run, &held, &cause) != HC_OK)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds something else, which only --force overwrites: %s", file,
                       cause.message);
    if (held != 0 && held < wanted.value)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "%s holds a smaller code, of %" PRIu64
                       " words, which only --force overwrites",
                       file, held);
    return HC_OK;
}

/* Whether the named file may serve, and what it holds for others. Another process may have written
 * since, so it is judged again if it has changed. */
static bool may_use_file(const hc_output *output, uint64_t value, bool locked, uint64_t *held) {
    struct stat now;
    hc_error ignored;
    *held = 0;
    if (!output->file || (output->named.value != 0 && output->named.value != value))
        return false;
    if (output->force || (stat(output->file, &now) == 0 && now.st_ino == output->written_inode &&
                          (uint64_t)now.st_size == output->written_bytes))
        return true;
    return hc_value_at(output->file, output->named, &output->run, held, &ignored) == HC_OK &&
           (*held == 0 || *held == value ||
            (locked && hc_side_better(output->named.side, value, *held)));
}

hc_status hc_output_save(hc_output *output, const hc_offer *offer, hc_error *error) {
    if (output->streaming) {
        output->last.length = 0;
        hc_text_append(&output->last, offer->content.data, offer->content.length);
        HC_TRY(hc_text_status(&output->last, error));
        return hc_path_format(output->path, error, "%s", output->file);
    }
    HC_SCOPED(hc_lock) lock = {0};
    hc_folder_lock(&lock, *output->prefix ? output->prefix : ".", &output->run, &output->warned);
    char path[HC_PATH_SIZE];
    struct stat facts;
    uint64_t held;
    bool created = false;
    if (may_use_file(output, offer->claim.value, lock.held, &held)) {
        HC_TRY(hc_path_format(path, error, "%s", output->file));
        if (held != offer->claim.value) {
            created = stat(path, &facts) != 0;
            HC_TRY(hc_offer_write(offer, path, error));
            output->written_inode = stat(path, &facts) == 0 ? facts.st_ino : 0;
            output->written_bytes = (uint64_t)facts.st_size;
        }
    } else {
        HC_TRY(hc_offer_write_usual(offer, output->prefix, false, &output->run, path, &created,
                                    error));
    }
    if (strcmp(path, output->path) == 0)
        return HC_OK;
    if (!output->file || strcmp(output->file, output->path) != 0)
        hc_output_withdraw(output);
    output->created = created;
    memcpy(output->path, path, sizeof path);
    return HC_OK;
}

void hc_output_withdraw(hc_output *output) {
    if (output->created)
        hc_result_remove(output->path);
    output->created = false;
}

hc_status hc_output_finish(hc_output *output, hc_error *error) {
    const hc_text *last = &output->last;
    return last->length > 0 ? hc_file_save(output->file, last->data, last->length, error) : HC_OK;
}

void hc_output_clear(hc_output *output) {
    hc_text_clear(&output->last);
}

hc_status hc_output_require_new(const char *file, bool force, hc_error *error) {
    struct stat there;
    if (!force && strcmp(file, "-") != 0 && stat(file, &there) == 0 && S_ISREG(there.st_mode) &&
        there.st_size > 0)
        return HC_FAIL(error, HC_BAD_INPUT, "%s exists: give --force to overwrite it", file);
    return hc_file_require_writable(file, error);
}
