/* The one place where the kinds of certificate are told apart. */
#include "base/file.h"
#include "certificate/kinds.h"

#include <string.h>

/* A file that names no kind is of the first. */
static const struct {
    const char *name;
    hc_status (*check)(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                       hc_error *error);
} KINDS[] = {{"sdp", hc_sdp_check}, {"counting", hc_counting_check}};

hc_status hc_check_spend(uint64_t *memory, uint64_t bytes, hc_error *error) {
    if (bytes > *memory)
        return HC_FAIL(error, HC_LIMIT, "the check needs more memory than is allowed (--memory)");
    *memory -= bytes;
    return HC_OK;
}

/* No sound bound passes q^n, so it fits the verdict. */
bool hc_verdict_conclude(hc_certificate_verdict *verdict, const mpz_t bound, const mpz_t claim) {
    verdict->lower_bound = mpz_get_ui(bound);
    return mpz_cmp(claim, bound) <= 0 ||
           HC_REJECT(verdict, "the claim is above the %lu that is proved", mpz_get_ui(bound));
}

static hc_status check_by_kind(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                               hc_error *error) {
    const json_t *kind = json_object_get(root, "kind");
    for (size_t i = 0; i < HC_COUNT(KINDS); i++)
        if (!kind || (json_string_length(kind) == strlen(KINDS[i].name) &&
                      strcmp(json_string_value(kind), KINDS[i].name) == 0)) {
            verdict->kind = KINDS[i].name;
            return KINDS[i].check(root, memory, verdict, error);
        }
    return hc_field_fail(kind, "kind", "\"sdp\" or \"counting\"", error);
}

hc_status hc_certificate_check(const void *bytes, size_t count, uint64_t memory,
                               hc_certificate_verdict *verdict, hc_error *error) {
    *verdict = (hc_certificate_verdict){0};
    json_t *root;
    HC_TRY(hc_certificate_unpack(bytes, count, &memory, &root, error));
    hc_status status = check_by_kind(root, memory, verdict, error);
    json_decref(root);
    if (!verdict->valid)
        verdict->lower_bound = 0;
    return status;
}

hc_status hc_certificate_read_file(const char *path, uint64_t memory, hc_text *bytes,
                                   hc_error *error) {
    hc_status status = hc_file_read(path, HC_MIN(memory, HC_MAX_CERTIFICATE_BYTES), bytes, error);
    if (status == HC_LIMIT && memory < HC_MAX_CERTIFICATE_BYTES)
        hc_error_prefix(error, "more memory is needed (--memory)");
    return status;
}

hc_status hc_certificate_check_file(const char *path, uint64_t memory,
                                    hc_certificate_verdict *verdict, hc_error *error) {
    *verdict = (hc_certificate_verdict){0};
    hc_text bytes = {0};
    hc_status status = hc_certificate_read_file(path, memory, &bytes, error);
    if (status == HC_OK) {
        status = hc_certificate_check(bytes.data, bytes.length, memory, verdict, error);
        if (status != HC_OK)
            hc_error_prefix(error, "%s", path);
    }
    hc_text_clear(&bytes);
    return status;
}
