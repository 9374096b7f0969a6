/* covering-code/v1, the format of github.com/thiagopatzdorf/Matematica: cosets of a linear base,
 * cosets of further subgroups, and single words. */
#include "formats/reader.h"

#include "base/memory.h"
#include "formats/json_scan.h"

/* Codes up to this size are listed even for a caller that could do without. */
static const double ALWAYS_LISTED = 1 << 20;

typedef struct document {
    hc_ring ring;
    size_t n;
    bool alone; /* it has one part */
    hc_reader *reader;
    const hc_run *run;
    hc_error *error;
} document;

static bool spell_row(hc_slice item, int q, size_t length, uint8_t *row) {
    hc_slice word = hc_json_string(item), entry = {0};
    if (word.start ? word.length != length : !hc_json_is_list(item))
        return false;
    for (size_t j = 0; j < length; j++) {
        uint64_t value = word.start ? (uint64_t)hc_digit_value(word.start[j]) : UINT64_MAX;
        if (!word.start &&
            !(hc_json_next(item, NULL, &entry) && hc_spell_whole_number(entry, &value)))
            return false;
        if (value >= (uint64_t)q)
            return false;
        row[j] = (uint8_t)value;
    }
    return word.start || !hc_json_next(item, NULL, &entry);
}

/* Reads a list of strings, or of lists of integers. A missing list is empty. Free `entries`. */
static hc_status read_rows(const document *self, hc_slice list, const char *key, size_t length,
                           uint8_t **entries, hc_matrix *rows) {
    *rows = (hc_matrix){&self->ring, 0, length, NULL};
    if (list.start && !hc_json_is_list(list))
        return HC_FAIL(self->error, HC_BAD_INPUT, "%s is not a list", key);
    size_t capacity = 0;
    for (hc_slice item = {0}; hc_json_next(list, NULL, &item); rows->rows++) {
        if (!hc_reserve(entries, &capacity, (rows->rows + 1) * length + 1, 1))
            return HC_FAIL_MEMORY(self->error);
        rows->entries = *entries;
        if (!spell_row(item, self->ring.q, length, *entries + rows->rows * length))
            return HC_FAIL(self->error, HC_BAD_INPUT,
                           "entry %zu of %s is not %zu symbols from 0 to %d", rows->rows + 1, key,
                           length, self->ring.q - 1);
    }
    return HC_OK;
}

/* Adds a coset for each word of the list, or with `checks`, for each syndrome. */
static hc_status add_cosets(const document *self, hc_slice list, const char *key,
                            const hc_matrix *checks, hc_coset_code *code) {
    hc_matrix rows;
    HC_FREED uint8_t *entries = NULL;
    HC_TRY(read_rows(self, list, key, checks ? checks->rows : self->n, &entries, &rows));
    HC_TRY(hc_run_require_memory(self->run, 2 * (double)(rows.rows * code->addition.width), key,
                                 self->error));
    HC_FREED uint8_t *word = hc_allocate(1 + HC_MAX_SYMBOL_DIGITS, self->n);
    if (!word)
        return HC_FAIL_MEMORY(self->error);
    for (size_t i = 0; i < rows.rows; i++) {
        const uint8_t *row = entries + i * rows.columns;
        if (hc_run_stopped(self->run))
            return HC_FAIL(self->error, HC_STOPPED, "stopped while reading");
        hc_status status = checks ? hc_matrix_solve(checks, row, word, self->error) : HC_OK;
        if (status != HC_OK) {
            hc_error_prefix(self->error, "entry %zu of %s", i + 1, key);
            return status;
        }
        hc_addition_split(&code->addition, checks ? word : row, word + self->n);
        HC_TRY(hc_coset_code_add(code, word + self->n, self->error));
    }
    return HC_OK;
}

static hc_status require_agreement(const document *self, const hc_matrix *generator,
                                   const hc_matrix *checks, const hc_coset_code *kernel) {
    HC_SCOPED(hc_coset_code) span = {0};
    HC_TRY(hc_matrix_span(generator, false, self->run, &span, self->error));
    bool same = span.checks.rank == kernel->checks.rank &&
                (span.checks.rank == 0 ||
                 memcmp(span.checks.order, kernel->checks.order, span.checks.rank) == 0);
    for (size_t i = 0; i < generator->rows && same; i++)
        same = hc_matrix_maps(checks, generator->entries + i * self->n, NULL);
    return same ? HC_OK
                : HC_FAIL(self->error, HC_BAD_INPUT,
                          "generator and parity_check give different codes");
}

static hc_status take(const document *self, hc_coset_code *code) {
    hc_space space;
    bool listed = hc_coset_code_size(code) <= ALWAYS_LISTED &&
                  hc_coset_code_space(code, &space, self->error) == HC_OK;
    return hc_reader_take_cosets(self->reader, code,
                                 self->reader->options->keep_cosets && self->alone && !listed);
}

static bool has_entries(hc_slice list) {
    return hc_json_is_list(list) ? hc_json_next(list, NULL, &(hc_slice){0}) : list.start != NULL;
}

static hc_status read_base(const document *self, hc_slice base) {
    enum { GENERATOR, CHECKS, SYNDROMES, LEADERS, KEYS };
    static const char *const keys[KEYS] = {"generator", "parity_check", "coset_syndromes",
                                           "coset_reps"};
    hc_slice lists[KEYS];
    HC_TRY(hc_json_members(base, keys, KEYS, lists, self->error));
    hc_matrix generator, checks;
    HC_FREED uint8_t *generator_entries = NULL;
    HC_FREED uint8_t *check_entries = NULL;
    HC_TRY(read_rows(self, lists[GENERATOR], keys[GENERATOR], self->n, &generator_entries,
                     &generator));
    HC_TRY(read_rows(self, lists[CHECKS], keys[CHECKS], self->n, &check_entries, &checks));
    if (!lists[CHECKS].start && (!lists[GENERATOR].start || has_entries(lists[SYNDROMES])))
        return HC_FAIL(self->error, HC_BAD_INPUT, "parity_check is missing");
    HC_SCOPED(hc_coset_code) code = {0};
    HC_TRY(lists[CHECKS].start ? hc_matrix_kernel(&checks, &code, self->error)
                               : hc_matrix_span(&generator, false, self->run, &code, self->error));
    if (lists[CHECKS].start && lists[GENERATOR].start)
        HC_TRY(require_agreement(self, &generator, &checks, &code));
    HC_TRY(add_cosets(self, lists[SYNDROMES], keys[SYNDROMES], &checks, &code));
    HC_TRY(add_cosets(self, lists[LEADERS], keys[LEADERS], NULL, &code));
    if (code.count == 0)
        return HC_FAIL(self->error, HC_BAD_INPUT, "there are no coset_syndromes or coset_reps");
    return take(self, &code);
}

static hc_status read_block(const document *self, hc_slice block) {
    static const char *const keys[] = {"generators", "reps"};
    hc_slice lists[HC_COUNT(keys)];
    HC_TRY(hc_json_members(block, keys, HC_COUNT(keys), lists, self->error));
    if (!lists[0].start || !lists[1].start)
        return HC_FAIL(self->error, HC_BAD_INPUT, "it needs generators and reps");
    hc_matrix generators;
    HC_FREED uint8_t *entries = NULL;
    HC_SCOPED(hc_coset_code) code = {0};
    HC_TRY(read_rows(self, lists[0], keys[0], self->n, &entries, &generators));
    HC_TRY(hc_matrix_span(&generators, false, self->run, &code, self->error));
    HC_TRY(add_cosets(self, lists[1], keys[1], NULL, &code));
    return code.count > 0 ? take(self, &code) : HC_OK;
}

static hc_status read_patch(const document *self, hc_slice list) {
    hc_matrix words;
    HC_FREED uint8_t *entries = NULL;
    hc_code *code = &self->reader->next.code;
    HC_TRY(read_rows(self, list, "patch_words", self->n, &entries, &words));
    HC_TRY(hc_space_init_uniform(&code->space, self->ring.q, (int)self->n, self->error));
    for (size_t i = 0; i < words.rows; i++)
        HC_TRY(hc_code_add(code, hc_word_pack(&code->space, entries + i * self->n), self->error));
    return HC_OK;
}

static hc_status read_parts(document *self, hc_slice base, hc_slice blocks, hc_slice patch) {
    size_t parts = (size_t)(base.start != NULL) + has_entries(patch), number = 0;
    for (hc_slice block = {0}; parts < 2 && hc_json_next(blocks, NULL, &block);)
        parts++;
    self->alone = parts == 1;
    if (blocks.start && !hc_json_is_list(blocks))
        return HC_FAIL(self->error, HC_BAD_INPUT, "subcode_cosets is not a list");
    hc_status status = base.start ? read_base(self, base) : HC_OK;
    for (hc_slice block = {0}; status == HC_OK && hc_json_next(blocks, NULL, &block); number++)
        status = read_block(self, block);
    if (status == HC_OK)
        return has_entries(patch) ? read_patch(self, patch) : HC_OK;
    if (number == 0)
        hc_error_prefix(self->error, "linear_base");
    else
        hc_error_prefix(self->error, "entry %zu of subcode_cosets", number);
    return status;
}

hc_status hc_read_structured(hc_reader *reader, hc_slice object, const hc_claims *claims) {
    enum { GROUP, BASE, BLOCKS, PATCH, KEYS };
    static const char *const keys[KEYS] = {"group", "linear_base", "subcode_cosets", "patch_words"};
    hc_error *error = reader->error;
    hc_slice values[KEYS];
    HC_TRY(hc_json_members(object, keys, KEYS, values, error));
    hc_slice group = hc_json_string(values[GROUP]);
    if (values[GROUP].start && !hc_slice_is(group, "Zq xor"))
        return HC_FAIL(error, HC_BAD_INPUT, "the group must be \"Zq\" or \"xor\"");
    document self = {.reader = reader, .run = reader->options->run, .error = error};
    hc_spelling shape;
    HC_TRY(hc_claims_matrix(claims, false, &self.ring, &shape, error));
    if (hc_slice_is(group, "xor") &&
        !(hc_ring_init_field(&self.ring, shape.q) && self.ring.characteristic == 2))
        return HC_FAIL(error, HC_BAD_INPUT, "the group \"xor\" needs a power of two, not q = %d",
                       shape.q);
    if (shape.n == 0 || shape.n > HC_MAX_COLUMNS)
        return HC_FAIL(error, HC_BAD_INPUT, "n must be 1 to %d", HC_MAX_COLUMNS);
    self.n = shape.n;
    HC_TRY(read_parts(&self, values[BASE], values[BLOCKS], values[PATCH]));
    if (reader->next.code.size == 0 && !reader->next.cosets)
        return HC_FAIL(error, HC_BAD_INPUT, "the file holds no words");
    return hc_reader_finish_code(reader, claims);
}
