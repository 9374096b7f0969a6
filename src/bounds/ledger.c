#include "bounds/ledger.h"

#include "base/quantity.h"

#include <stdlib.h>
#include <string.h>

extern const char hc_embedded_published_tsv[], hc_embedded_records_tsv[];
extern const char hc_embedded_sources_tsv[], hc_embedded_keys_tsv[];

/* In records.tsv the file stands where the source does. */
enum { CLAIM_Q, CLAIM_N, CLAIM_R, CLAIM_SIDE, CLAIM_VALUE, CLAIM_SOURCE, CLAIM_KEY };
enum { KEY_ALPHABETS, KEY_SIDE, KEY_LETTER, KEY_INHERITED, KEY_MEANING };

static hc_status read_bound(const hc_tsv_row *row, hc_claim *claim, hc_error *error) {
    uint64_t n, R;
    hc_cell cell;
    HC_TRY(hc_parse_integer(row->field[CLAIM_N], 1, HC_MAX_LENGTH, &n, error));
    HC_TRY(hc_parse_integer(row->field[CLAIM_R], 0, HC_MAX_LENGTH, &R, error));
    HC_TRY(hc_space_parse(&cell.space, row->field[CLAIM_Q], (int)n, error));
    HC_TRY(hc_parse_integer(row->field[CLAIM_VALUE], 1, cell.space.volume, &claim->value, error));
    cell.R = (int)R;
    claim->shape = hc_shape_of(&cell);
    const char *side = row->field[CLAIM_SIDE];
    claim->side = strcmp(side, "lower") == 0 ? HC_LOWER : HC_UPPER;
    if (strcmp(side, hc_side_name(claim->side)) != 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the side is lower or upper, not '%.40s'", side);
    return HC_OK;
}

static hc_status read_claim(hc_ledger *ledger, const hc_tsv_row *row, hc_origin origin,
                            hc_error *error) {
    const char *named = row->field[CLAIM_SOURCE];
    bool own = origin == HC_FROM_RECORDS;
    hc_claim claim = {.origin = origin,
                      .source = own ? HC_OWN_SOURCE : named,
                      .key = row->field[CLAIM_KEY],
                      .file = own ? named : NULL};
    HC_TRY(read_bound(row, &claim, error));
    if (!own && !hc_ledger_reference(ledger, named))
        return HC_FAIL(error, HC_BAD_INPUT, "the source '%.40s' is not in sources.tsv", named);
    return hc_claim_list_add(&ledger->claims, &claim, error);
}

static hc_status read_claims(hc_ledger *ledger, const char *text, hc_origin origin,
                             hc_error *error) {
    bool own = origin == HC_FROM_RECORDS;
    hc_tsv *tsv = own ? &ledger->records : &ledger->published;
    HC_TRY(hc_tsv_parse(tsv, text, error));
    for (size_t i = 0; i < tsv->count; i++) {
        hc_status status = read_claim(ledger, tsv->rows + i, origin, error);
        if (status != HC_OK) {
            hc_error_prefix(error, "%s.tsv, line %d", own ? "records" : "published",
                            tsv->rows[i].line);
            return status;
        }
    }
    return HC_OK;
}

hc_status hc_ledger_read(hc_ledger *ledger, const char *published, const char *records,
                         hc_error *error) {
    *ledger = (hc_ledger){0};
    HC_TRY(hc_tsv_parse(&ledger->sources, hc_embedded_sources_tsv, error));
    HC_TRY(hc_tsv_parse(&ledger->keys, hc_embedded_keys_tsv, error));
    HC_TRY(read_claims(ledger, published ? published : hc_embedded_published_tsv,
                       HC_FROM_LITERATURE, error));
    return read_claims(ledger, records ? records : hc_embedded_records_tsv, HC_FROM_RECORDS, error);
}

void hc_ledger_clear(hc_ledger *ledger) {
    free(ledger->claims.items);
    hc_tsv_clear(&ledger->published);
    hc_tsv_clear(&ledger->records);
    hc_tsv_clear(&ledger->sources);
    hc_tsv_clear(&ledger->keys);
    *ledger = (hc_ledger){0};
}

const char *hc_ledger_reference(const hc_ledger *ledger, const char *source) {
    for (size_t i = 0; i < ledger->sources.count; i++)
        if (strcmp(ledger->sources.rows[i].field[HC_SOURCE_NAME], source) == 0)
            return ledger->sources.rows[i].field[HC_SOURCE_REFERENCE];
    return NULL;
}

/* The range is "3", "6-21" or "mixed". */
static bool in_range(const char *range, const hc_shape *shape) {
    if (hc_shape_mixed(shape))
        return strcmp(range, "mixed") == 0;
    char *end;
    long first = strtol(range, &end, 10), last = *end == '-' ? strtol(end + 1, NULL, 10) : first;
    return first <= shape->q[0] && shape->q[0] <= last;
}

const char *hc_ledger_meaning(const hc_ledger *ledger, const hc_claim *claim, bool *inherited) {
    *inherited = false;
    for (size_t i = 0; i < ledger->keys.count; i++) {
        const char *const *field = ledger->keys.rows[i].field;
        if (strcmp(field[KEY_LETTER], claim->key) == 0 &&
            strcmp(field[KEY_SIDE], hc_side_name(claim->side)) == 0 &&
            in_range(field[KEY_ALPHABETS], &claim->shape)) {
            *inherited = strcmp(field[KEY_INHERITED], "yes") == 0;
            return field[KEY_MEANING];
        }
    }
    return "";
}
