#include "table/store.h"

#include "base/memory.h"
#include "table/audit.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void set_verdict(hc_store *store, hc_stored *file, hc_verdict verdict) {
    store->changes += file->verdict != verdict && verdict != HC_SOUND;
    file->verdict = verdict;
}

static void reject(hc_store *store, hc_stored *file, hc_error *cause) {
    set_verdict(store, file, HC_REJECTED);
    store->problems++;
    hc_error_prefix(cause, "%s does not count", file->path);
    if (store->report)
        store->report(store->report_data, cause->message);
}

static bool ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return length >= strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}

/* Notes, companions and hidden files are no concern of the store's. */
static bool looks_like_a_result(const char *name) {
    if (*name == '.' || ends_with(name, ".meta.json") || ends_with(name, ".code.json"))
        return false;
    return ends_with(name, ".txt") || ends_with(name, ".json") || ends_with(name, ".gz") ||
           (name[0] == 'K' && name[1] >= '0' && name[1] <= '9');
}

hc_stored *hc_store_find(const hc_store *store, const char *path) {
    for (size_t i = 0; i < store->count; i++)
        if (strcmp(store->files[i]->path, path) == 0)
            return store->files[i];
    return NULL;
}

static hc_status notice(hc_store *store, size_t folder, const char *name, hc_error *error) {
    char path[HC_PATH_SIZE];
    HC_TRY(hc_path_format(path, error, "%s/%s", store->folders[folder], name));
    hc_stored *file = hc_store_find(store, path);
    if (file) {
        if (file->verdict == HC_VANISHED && file->claim.file)
            set_verdict(store, file, HC_UNCHECKED);
        return HC_OK;
    }
    if (!hc_reserve(&store->files, &store->capacity, store->count + 1, sizeof(hc_stored *)) ||
        !(file = calloc(1, sizeof *file + strlen(path) + 1)))
        return HC_FAIL_MEMORY(error);
    store->files[store->count++] = file;
    store->changes++;
    memcpy(file->path, path, strlen(path) + 1);
    file->folder = folder;
    file->claim = (hc_claim){.origin = HC_FROM_STORE, .source = "store", .key = ""};
    if (hc_audit_name(name, &file->cell, &file->claim))
        file->claim.file = file->path;
    else
        reject(store, file,
               &(hc_error){"its name is not like K6_8_4_M166.txt or K13_6_2_L2302.json"});
    return HC_OK;
}

static hc_status list_folder(hc_store *store, size_t folder, hc_error *error) {
    struct dirent **entries;
    int count = scandir(store->folders[folder], &entries, NULL, alphasort);
    if (count < 0)
        return HC_FAIL(error, HC_IO, "cannot read the store %s: %s", store->folders[folder],
                       strerror(errno));
    hc_status status = HC_OK;
    for (int i = 0; i < count; i++) {
        if (status == HC_OK && looks_like_a_result(entries[i]->d_name))
            status = notice(store, folder, entries[i]->d_name, error);
        free(entries[i]);
    }
    free(entries);
    return status;
}

static bool gone(const hc_stored *file) {
    struct stat facts;
    return lstat(file->path, &facts) != 0 && errno == ENOENT;
}

hc_status hc_store_refresh(hc_store *store, hc_error *error) {
    for (size_t i = 0; i < store->count; i++)
        if (store->files[i]->verdict != HC_VANISHED && gone(store->files[i]))
            set_verdict(store, store->files[i], HC_VANISHED);
    for (size_t folder = 0; folder < store->folder_count; folder++)
        HC_TRY(list_folder(store, folder, error));
    return HC_OK;
}

hc_status hc_store_open(hc_store *store, const char *folder, bool create, hc_error *error) {
    if (store->folder_count == HC_STORE_FOLDERS)
        return HC_FAIL(error, HC_LIMIT, "a store has at most %d folders", HC_STORE_FOLDERS);
    if (create && ((mkdir(folder, 0777) != 0 && errno != EEXIST) || access(folder, W_OK) != 0))
        return HC_FAIL(error, HC_IO, "cannot write the store %s: %s", folder, strerror(errno));
    size_t length = strlen(folder);
    while (length > 1 && folder[length - 1] == '/')
        length--;
    HC_TRY(hc_path_format(store->folders[store->folder_count], error, "%.*s", (int)length, folder));
    return list_folder(store, store->folder_count++, error);
}

bool hc_store_find_shipped(char folder[HC_PATH_SIZE]) {
    /* Installed, then in a build tree, which links to the source tree's. */
    static const char *const places[] = {"../share/hamcover/records", "records"};
    const char *chosen = getenv("HAMCOVER_RECORDS");
    char program[HC_PATH_SIZE], place[HC_PATH_SIZE];
    hc_error ignored;
    if (chosen)
        return realpath(chosen, folder);
    if (!realpath("/proc/self/exe", program))
        return false;
    for (size_t i = 0; i < HC_COUNT(places); i++)
        if (hc_path_format(place, &ignored, "%.*s%s", (int)(hc_path_name(program) - program),
                           program, places[i]) == HC_OK &&
            realpath(place, folder))
            return true;
    return false;
}

hc_status hc_store_open_shipped(hc_store *store, hc_error *error) {
    char shipped[HC_PATH_SIZE], first[HC_PATH_SIZE];
    if (!hc_store_find_shipped(shipped) ||
        (store->folder_count > 0 && realpath(store->folders[0], first) && !strcmp(first, shipped)))
        return HC_OK;
    return hc_store_open(store, shipped, false, error);
}

void hc_store_clear(hc_store *store) {
    for (size_t i = 0; i < store->count; i++)
        free(store->files[i]);
    free(store->files);
    *store = (hc_store){0};
}

/* Takes in what an audit said. Only a stop or a lack of memory is passed on. */
static hc_status conclude(hc_store *store, hc_stored *file, hc_status status, hc_error *cause,
                          hc_error *error) {
    if (status == HC_STOPPED || status == HC_NO_MEMORY) {
        *error = *cause;
        return status;
    }
    if (status == HC_OK)
        set_verdict(store, file, HC_SOUND);
    else if (gone(file))
        set_verdict(store, file, HC_VANISHED);
    else
        reject(store, file, cause);
    return HC_OK;
}

typedef struct audit {
    hc_stored *file;
    hc_status status;
    hc_error cause;
} audit;

/* Files are shared out among the threads, or the threads among the files if those are few. */
static hc_status run_audits(hc_store *store, audit *audits, size_t count, hc_error *error) {
    int workers = count > (size_t)store->run.threads ? store->run.threads : 1;
    hc_run run = store->run;
    run.threads /= workers;
    run.memory /= (uint64_t)workers;
    run.progress = NULL;
#pragma omp parallel for schedule(dynamic) num_threads(workers)
    for (size_t i = 0; i < count; i++) {
        audit *one = audits + i;
        hc_run_progress(&store->run, "verifying %s (%zu of %zu)", one->file->path, i + 1, count);
        one->status = hc_audit_file(one->file, store->anew, &run, NULL, &one->cause);
    }
    for (audit *one = audits; one < audits + count; one++) {
        if (one->status == HC_LIMIT && workers > 1)
            one->status = hc_audit_file(one->file, store->anew, &store->run, NULL, &one->cause);
        HC_TRY(conclude(store, one->file, one->status, &one->cause, error));
    }
    return HC_OK;
}

bool hc_stored_matches(const hc_stored *file, const hc_shape *shape, hc_side side) {
    return (side == HC_SIDES || file->claim.side == side) &&
           (!shape || hc_shape_equal(&file->claim.shape, shape));
}

hc_status hc_store_verify(hc_store *store, const hc_shape *shape, hc_side side, hc_error *error) {
    audit *audits = hc_allocate_raw(store->count, sizeof *audits);
    if (!audits)
        return HC_FAIL_MEMORY(error);
    size_t count = 0, vanished = 0;
    for (size_t i = 0; i < store->count; i++)
        if (store->files[i]->verdict == HC_UNCHECKED &&
            hc_stored_matches(store->files[i], shape, side))
            audits[count++].file = store->files[i];
    hc_status status = run_audits(store, audits, count, error);
    for (size_t i = 0; i < count; i++)
        vanished += audits[i].file->verdict == HC_VANISHED;
    free(audits);
    if (status != HC_OK || vanished == 0)
        return status;
    /* A file is removed only once a better one is in place. */
    HC_TRY(hc_store_refresh(store, error));
    return hc_store_verify(store, shape, side, error);
}

hc_status hc_store_best(hc_store *store, const hc_cell *cell, hc_side side, const hc_stored **best,
                        hc_error *error) {
    hc_shape shape = hc_shape_of(cell);
    *best = NULL;
    HC_TRY(hc_store_verify(store, &shape, side, error));
    for (size_t i = 0; i < store->count; i++) {
        const hc_stored *file = store->files[i];
        if (file->verdict == HC_SOUND && hc_stored_matches(file, &shape, side) &&
            (!*best || hc_side_better(side, file->claim.value, (*best)->claim.value)))
            *best = file;
    }
    return HC_OK;
}

hc_status hc_store_load(hc_store *store, const char *path, hc_code *code, hc_error *error) {
    hc_stored *file = hc_store_find(store, path);
    hc_error cause;
    if (!file || !file->claim.file || file->claim.side != HC_UPPER)
        return HC_FAIL(error, HC_BAD_INPUT, "%s is not a code of the store", path);
    hc_status status = hc_audit_file(file, store->anew, &store->run, code, &cause);
    HC_TRY(conclude(store, file, status, &cause, error));
    if (status == HC_OK)
        return HC_OK;
    HC_TRY(hc_store_refresh(store, error));
    return HC_FAIL(error, HC_IO, "%s has changed", path);
}
