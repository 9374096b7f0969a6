#include "store/save.h"

#include "base/memory.h"
#include "certificate/save.h"
#include "formats/json.h"
#include "formats/structure.h"

#include "formats/description.h"
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_NAME_VARIANTS = 1000 };
static const char RECORD_SUFFIX[] = ".meta.json", FORM_SUFFIX[] = ".code.json";

hc_status hc_offer_code(hc_offer *offer, const hc_code *code, int R, json_t *record,
                        hc_error *error) {
    *offer = (hc_offer){.claim = {{code->space, R}, HC_UPPER, code->size},
                        .record = record,
                        .form = hc_json_covering_code(code, R)};
    hc_code_format(code, &offer->content);
    return hc_text_status(&offer->content, error);
}

hc_status hc_offer_description(hc_offer *offer, const hc_cell *cell, json_t *description,
                               json_t *record, hc_error *error) {
    static const char *const described[] = {"q", "n", "R", "size", "structure"};
    json_int_t size = json_integer_value(json_object_get(description, "size"));
    *offer = (hc_offer){.claim = {*cell, HC_UPPER, (uint64_t)size}, .described = true};
    json_t *provenance = record ? json_copy(record) : json_object();
    for (size_t i = 0; i < HC_COUNT(described); i++)
        json_object_del(provenance, described[i]);
    json_t *file = hc_json_with(hc_json_merge(hc_json_cell(cell), json_incref(description)),
                                "{s:o}", "provenance", provenance);
    hc_description_format(file, &offer->content);
    json_decref(file);
    return hc_text_status(&offer->content, error);
}

hc_status hc_offer_certificate(hc_offer *offer, const hc_cell *cell, uint64_t lower_bound,
                               const hc_text *certificate, hc_error *error) {
    *offer = (hc_offer){.claim = {*cell, HC_LOWER, lower_bound}};
    hc_text_append(&offer->content, certificate->data, certificate->length);
    return hc_text_status(&offer->content, error);
}

void hc_offer_clear(hc_offer *offer) {
    hc_text_clear(&offer->content);
    json_decref(offer->record);
    json_decref(offer->form);
    *offer = (hc_offer){0};
}

void hc_folder_lock(hc_lock *lock, const char *folder, const hc_run *run, bool *warned) {
    hc_error cause;
    if (hc_lock_take(lock, folder, "save", true, &cause) == HC_OK || *warned)
        return;
    hc_run_note(run, "%s; so no earlier file there is replaced or removed", cause.message);
    *warned = true;
}

static hc_status companion(char name[HC_PATH_SIZE], const char *path, const char *suffix,
                           hc_error *error) {
    size_t length = strlen(path) - (hc_ends_with(path, ".txt") ? strlen(".txt") : 0);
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

/* A record beside a code may say that it was made for another radius. */
static hc_status require_same_radius(const char *path, int R, hc_error *error) {
    char name[HC_PATH_SIZE];
    HC_TRY(companion(name, path, RECORD_SUFFIX, error));
    json_t *record = json_load_file(name, 0, NULL), *stated = json_object_get(record, "R");
    bool same = !stated || json_integer_value(stated) == R;
    json_decref(record);
    return same ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "it is a code of another radius");
}

hc_status hc_value_at(const char *path, hc_statement claim, const hc_run *run, uint64_t *value,
                      hc_error *error) {
    struct stat facts;
    *value = claim.value = 0;
    if (stat(path, &facts) != 0 || (S_ISREG(facts.st_mode) && facts.st_size == 0))
        return HC_OK;
    HC_TRY(require_same_radius(path, claim.cell.R, error));
    HC_TRY(hc_judge_file(&claim, path, false, run, NULL, error));
    *value = claim.value;
    return HC_OK;
}

hc_status hc_offer_write(const hc_offer *offer, const char *path, hc_error *error) {
    if (offer->claim.side == HC_LOWER)
        return hc_certificate_save(path, offer->content.data, offer->content.length, error);
    HC_TRY(hc_file_save(path, offer->content.data, offer->content.length, error));
    HC_TRY(save_companion(offer->record, path, RECORD_SUFFIX, error));
    return save_companion(offer->form, path, FORM_SUFFIX, error);
}

hc_status hc_offer_write_usual(const hc_offer *offer, const char *prefix, bool packed,
                               const hc_run *run, char path[HC_PATH_SIZE], bool *written,
                               hc_error *error) {
    const hc_statement *claim = &offer->claim;
    const char *extension = claim->side == HC_LOWER && packed             ? ".json.gz"
                            : claim->side == HC_LOWER || offer->described ? ".json"
                                                                          : ".txt";
    char alphabets[HC_NAME_SIZE], stem[HC_PATH_SIZE];
    HC_TRY(hc_path_format(stem, error, "%sK%s_%d_%d_%c%" PRIu64, prefix,
                          hc_space_alphabets(&claim->cell.space, alphabets), claim->cell.space.n,
                          claim->cell.R, claim->side == HC_UPPER ? 'M' : 'L', claim->value));
    HC_TRY(hc_path_format(path, error, "%s%s", stem, extension));
    for (int variant = 2; variant < MOST_NAME_VARIANTS; variant++) {
        uint64_t held;
        if (hc_value_at(path, *claim, run, &held, error) == HC_OK &&
            (held == 0 || held == claim->value)) {
            *written = held == 0;
            return *written ? hc_offer_write(offer, path, error) : HC_OK;
        }
        HC_TRY(hc_path_format(path, error, "%s.%d%s", stem, variant, extension));
    }
    return HC_FAIL(error, HC_IO, "cannot write %s%s: other files are in the way", stem, extension);
}

void hc_result_remove(const char *path) {
    hc_error ignored;
    if (unlink(path) != 0)
        return;
    save_companion(NULL, path, RECORD_SUFFIX, &ignored);
    save_companion(NULL, path, FORM_SUFFIX, &ignored);
}
