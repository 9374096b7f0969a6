/* Adding to a store. The new file is in place, whole, before any that it beats is removed, and
 * the folder is locked meanwhile so that of two writers the better one stays. Where a file system
 * has no locks, both may stay. */
#include "certificate/save.h"
#include "search/keep.h"
#include "table/audit.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct deposit {
    hc_cell cell;
    hc_side side;
    uint64_t value;
    char name[HC_NAME_SIZE];
    hc_text content;
    double began; /* when its verification did */
    const hc_code *code;
    const json_t *record, *form;
} deposit;

static bool is_rival(const hc_stored *file, const deposit *offer) {
    hc_shape shape = hc_shape_of(&offer->cell);
    return file->folder == 0 && file->verdict == HC_SOUND &&
           hc_stored_matches(file, &shape, offer->side);
}

static bool has_as_good(const hc_store *store, const deposit *offer) {
    for (size_t i = 0; i < store->count; i++)
        if (is_rival(store->files[i], offer) &&
            !hc_side_better(offer->side, offer->value, store->files[i]->claim.value))
            return true;
    return false;
}

/* The usual name, with a number if a damaged file has taken it. */
static hc_status choose_path(const hc_store *store, const deposit *offer, char path[HC_PATH_SIZE],
                             hc_error *error) {
    int stem = (int)strcspn(offer->name, ".");
    const char *packed = offer->side == HC_LOWER ? ".gz" : "";
    struct stat facts;
    HC_TRY(hc_path_format(path, error, "%s/%s%s", store->folders[0], offer->name, packed));
    for (int variant = 2; lstat(path, &facts) == 0; variant++)
        HC_TRY(hc_path_format(path, error, "%s/%.*s.%d%s%s", store->folders[0], stem, offer->name,
                              variant, offer->name + stem, packed));
    return HC_OK;
}

static hc_status place(hc_store *store, const deposit *offer, const hc_stored **added,
                       hc_error *error) {
    hc_shape shape = hc_shape_of(&offer->cell);
    char path[HC_PATH_SIZE];
    HC_TRY(hc_store_refresh(store, error));
    HC_TRY(hc_store_verify(store, &shape, offer->side, error));
    if (has_as_good(store, offer))
        return HC_OK;
    HC_TRY(choose_path(store, offer, path, error));
    HC_TRY(offer->code ? hc_code_save_with(offer->code, offer->record, offer->form, path, error)
                       : hc_file_save(path, offer->content.data, offer->content.length, error));
    for (size_t i = 0; i < store->count; i++) {
        if (is_rival(store->files[i], offer) && offer->code)
            hc_code_remove(store->files[i]->path);
        else if (is_rival(store->files[i], offer))
            unlink(store->files[i]->path);
    }
    HC_TRY(hc_store_refresh(store, error));
    hc_stored *file = hc_store_find(store, path);
    if (file && file->claim.file) {
        file->verdict = HC_SOUND;
        hc_audit_remember(file, &offer->content, offer->began);
        *added = file;
    }
    return HC_OK;
}

/* Releases the offer. */
static hc_status place_locked(hc_store *store, deposit *offer, const hc_stored **added,
                              hc_error *error) {
    hc_status status = store->folder_count > 0
                           ? hc_text_status(&offer->content, error)
                           : HC_FAIL(error, HC_BAD_INPUT, "the store has no folder");
    int lock = status == HC_OK ? open(store->folders[0], O_RDONLY | O_CLOEXEC) : -1;
    if (lock >= 0)
        flock(lock, LOCK_EX);
    if (status == HC_OK)
        status = place(store, offer, added, error);
    if (lock >= 0)
        close(lock);
    hc_text_clear(&offer->content);
    return status;
}

hc_status hc_store_add_code(hc_store *store, const hc_code *code, int R, const json_t *record,
                            const json_t *form, const hc_stored **added, hc_error *error) {
    deposit offer = {.cell = {code->space, R},
                     .side = HC_UPPER,
                     .value = code->size,
                     .began = hc_clock(),
                     .code = code,
                     .record = record,
                     .form = form};
    *added = NULL;
    if (has_as_good(store, &offer))
        return HC_OK;
    for (size_t i = 0; i < code->size; i++)
        if (code->words[i] >= code->space.volume || (i > 0 && code->words[i - 1] >= code->words[i]))
            return HC_FAIL(error, HC_BAD_INPUT, "the code is not a sorted set of words");
    HC_TRY(hc_audit_code(code, R, &store->run, error));
    hc_code_file_name(&offer.cell, code->size, offer.name);
    hc_code_format(code, &offer.content);
    return place_locked(store, &offer, added, error);
}

hc_status hc_store_add_certificate(hc_store *store, const void *bytes, size_t count,
                                   const hc_stored **added, hc_error *error) {
    deposit offer = {.side = HC_LOWER, .began = hc_clock()};
    *added = NULL;
    HC_TRY(hc_audit_certificate(bytes, count, &store->run, &offer.cell, &offer.value, error));
    hc_certificate_file_name(&offer.cell, offer.value, offer.name);
    hc_status status = HC_OK;
    if (count >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0)
        hc_text_append(&offer.content, bytes, count);
    else
        status = hc_certificate_gzip(bytes, count, &offer.content, error);
    if (status == HC_OK)
        return place_locked(store, &offer, added, error);
    hc_text_clear(&offer.content);
    return status;
}
