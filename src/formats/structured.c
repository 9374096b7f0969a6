/* covering-code/v1, the format of github.com/thiagopatzdorf/Matematica: cosets of a linear base,
 * cosets of further subgroups, and single words. */
#include "formats/structured.h"

#include "base/memory.h"
#include "code/listing.h"

#include <string.h>

/* Codes up to this size are listed even for a caller that could do without. */
static const double ALWAYS_LISTED = 1 << 20;
/* With so few words and so many syndromes, the whole space is quicker to scan. */
static const double FEW_WORDS = 16, MANY_SYNDROMES = 1 << 24;

typedef struct document {
    hc_ring ring;
    size_t n;
    const hc_read_options *options;
    hc_reading *reading;
    hc_error *error;
} document;

hc_status hc_reading_take(hc_reading *reading, hc_coset_code *code, bool keep,
                          const hc_read_options *options, hc_error *error) {
    double syndromes = hc_span_size(&code->checks);
    bool tiny = syndromes > MANY_SYNDROMES && hc_coset_code_size(code) <= FEW_WORDS;
    if (keep && syndromes <= HC_MAX_SYNDROMES && !tiny) {
        reading->cosets = malloc(sizeof *code);
        if (!reading->cosets)
            return HC_FAIL_MEMORY(error);
        *reading->cosets = *code;
        *code = (hc_coset_code){0};
        return HC_OK;
    }
    hc_status status = hc_coset_code_space(code, &reading->code.space, error);
    if (status == HC_OK)
        status = hc_coset_code_list(code, options->run, &reading->code, error);
    if (status == HC_LIMIT)
        hc_error_prefix(error, "%sthe words cannot be listed",
                        keep && !tiny ? "there are more than the limit of 2^33 syndromes, and "
                                      : "");
    return status;
}

hc_status hc_matrix_shape(const hc_claims *claims, bool field, hc_ring *ring, hc_grid_shape *shape,
                          hc_error *error) {
    hc_space mixed;
    HC_TRY(hc_claims_shape(claims, shape, &mixed, error));
    if (shape->q == 0 || shape->sizes)
        return HC_FAIL(error, HC_BAD_INPUT, "%s",
                       shape->sizes ? "a matrix needs one alphabet, not a mixed space"
                                    : "the alphabet is missing: give -q");
    shape->ring = ring;
    if (!field)
        hc_ring_init_modular(ring, shape->q);
    else if (!hc_ring_init_field(ring, shape->q))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "there is no field of %d elements: give --ring for the integers mod %d",
                       shape->q, shape->q);
    return HC_OK;
}

static bool spell_row(const json_t *item, int q, size_t length, uint8_t *row) {
    const hc_spelling letters = {.format = HC_INPUT_WORDS};
    if ((json_is_string(item) ? json_string_length(item) : json_array_size(item)) != length ||
        !(json_is_string(item) || json_is_array(item)))
        return false;
    for (size_t j = 0; j < length; j++) {
        const json_t *entry = json_array_get(item, j);
        json_int_t value = json_is_string(item) ? hc_spell(&letters, json_string_value(item) + j, 1)
                           : json_is_integer(entry) ? json_integer_value(entry)
                                                    : -1;
        if (value < 0 || value >= q)
            return false;
        row[j] = (uint8_t)value;
    }
    return true;
}

/* Reads a list of strings, or of lists of integers. A missing list is empty. Free its entries. */
static hc_status read_rows(const document *self, const json_t *object, const char *key,
                           size_t length, hc_matrix *rows) {
    const json_t *list = json_object_get(object, key);
    *rows = (hc_matrix){&self->ring, 0, length, NULL};
    if (list && !json_is_array(list) && !json_is_null(list))
        return HC_FAIL(self->error, HC_BAD_INPUT, "%s is not a list", key);
    uint8_t *entries = NULL;
    for (size_t capacity = 0; rows->rows < json_array_size(list); rows->rows++) {
        if (!hc_reserve(&entries, &capacity, (rows->rows + 1) * length + 1, 1))
            return HC_FAIL_MEMORY(self->error);
        rows->entries = entries;
        if (!spell_row(json_array_get(list, rows->rows), self->ring.q, length,
                       entries + rows->rows * length))
            return HC_FAIL(self->error, HC_BAD_INPUT,
                           "entry %zu of %s is not %zu symbols from 0 to %d", rows->rows + 1, key,
                           length, self->ring.q - 1);
    }
    return HC_OK;
}

/* Adds a coset for each word of the list, or with `checks`, for each syndrome. */
static hc_status add_cosets(const document *self, const json_t *object, const char *key,
                            const hc_matrix *checks, hc_coset_code *code) {
    hc_matrix rows;
    hc_status status = read_rows(self, object, key, checks ? checks->rows : self->n, &rows);
    uint8_t *word = hc_allocate(1 + HC_MAX_SYMBOL_DIGITS, self->n);
    status = word ? status : HC_FAIL_MEMORY(self->error);
    if (status == HC_OK)
        status = hc_run_require_memory(
            self->options->run, 2 * (double)(rows.rows * code->addition.width), key, self->error);
    for (size_t i = 0; i < rows.rows && status == HC_OK; i++) {
        const uint8_t *row = rows.entries + i * rows.columns;
        if (hc_run_stopped(self->options->run)) {
            status = HC_FAIL(self->error, HC_STOPPED, "stopped while reading");
        } else if (checks && (status = hc_matrix_solve(checks, row, word, self->error)) != HC_OK) {
            hc_error_prefix(self->error, "entry %zu of %s", i + 1, key);
        } else {
            hc_addition_split(&code->addition, checks ? word : row, word + self->n);
            status = hc_coset_code_add(code, word + self->n, self->error);
        }
    }
    free(word);
    free((void *)rows.entries);
    return status;
}

static hc_status require_agreement(const document *self, const hc_matrix *generator,
                                   const hc_matrix *checks, const hc_coset_code *kernel) {
    hc_coset_code span = {0};
    hc_status status = hc_matrix_span(generator, false, self->options->run, &span, self->error);
    bool same = status == HC_OK && span.checks.rank == kernel->checks.rank &&
                memcmp(span.checks.order, kernel->checks.order, span.checks.rank) == 0;
    for (size_t i = 0; i < generator->rows && same; i++)
        same = hc_matrix_maps(checks, generator->entries + i * self->n, NULL);
    hc_coset_code_clear(&span);
    if (status == HC_OK && !same)
        return HC_FAIL(self->error, HC_BAD_INPUT,
                       "generator and parity_check give different codes");
    return status;
}

static bool has_list(const json_t *object, const char *key) {
    return json_is_array(json_object_get(object, key));
}

static hc_status build_base(const document *self, const json_t *base, const hc_matrix *generator,
                            const hc_matrix *checks, hc_coset_code *code) {
    if (has_list(base, "parity_check")) {
        HC_TRY(hc_matrix_kernel(checks, code, self->error));
        if (has_list(base, "generator"))
            HC_TRY(require_agreement(self, generator, checks, code));
    } else if (has_list(base, "generator") &&
               json_array_size(json_object_get(base, "coset_syndromes")) == 0) {
        HC_TRY(hc_matrix_span(generator, false, self->options->run, code, self->error));
    } else {
        return HC_FAIL(self->error, HC_BAD_INPUT, "parity_check is missing");
    }
    HC_TRY(add_cosets(self, base, "coset_syndromes", checks, code));
    HC_TRY(add_cosets(self, base, "coset_reps", NULL, code));
    if (code->count == 0)
        return HC_FAIL(self->error, HC_BAD_INPUT, "there are no coset_syndromes or coset_reps");
    return HC_OK;
}

static hc_status take(const document *self, hc_coset_code *code, bool alone) {
    hc_space space;
    bool listed = hc_coset_code_size(code) <= ALWAYS_LISTED &&
                  hc_coset_code_space(code, &space, self->error) == HC_OK;
    return hc_reading_take(self->reading, code, self->options->keep_cosets && alone && !listed,
                           self->options, self->error);
}

static hc_status read_base(const document *self, const json_t *base, bool alone) {
    hc_matrix generator, checks = {0};
    hc_coset_code code = {0};
    hc_status status = read_rows(self, base, "generator", self->n, &generator);
    if (status == HC_OK)
        status = read_rows(self, base, "parity_check", self->n, &checks);
    if (status == HC_OK)
        status = build_base(self, base, &generator, &checks, &code);
    if (status == HC_OK)
        status = take(self, &code, alone);
    else
        hc_error_prefix(self->error, "linear_base");
    hc_coset_code_clear(&code);
    free((void *)generator.entries);
    free((void *)checks.entries);
    return status;
}

/* Cosets of the subgroup that `generators` spans, which for single words is missing. */
static hc_status read_block(const document *self, const json_t *generators_in, const json_t *block,
                            const char *key, bool alone) {
    hc_matrix generators;
    hc_coset_code code = {0};
    hc_status status = read_rows(self, generators_in, "generators", self->n, &generators);
    if (status == HC_OK)
        status = hc_matrix_span(&generators, false, self->options->run, &code, self->error);
    if (status == HC_OK)
        status = add_cosets(self, block, key, NULL, &code);
    if (status == HC_OK && code.count > 0)
        status = take(self, &code, alone);
    hc_coset_code_clear(&code);
    free((void *)generators.entries);
    return status;
}

static hc_status read_parts(const document *self, const json_t *root) {
    const json_t *base = json_object_get(root, "linear_base");
    const json_t *blocks = json_object_get(root, "subcode_cosets");
    const json_t *patch = json_object_get(root, "patch_words");
    bool has_base = base && !json_is_null(base);
    bool has_patch =
        json_is_array(patch) ? json_array_size(patch) > 0 : patch && !json_is_null(patch);
    bool alone = (size_t)has_base + has_patch + json_array_size(blocks) == 1;
    if (blocks && !json_is_null(blocks) && !json_is_array(blocks))
        return HC_FAIL(self->error, HC_BAD_INPUT, "subcode_cosets is not a list");
    if (has_base)
        HC_TRY(read_base(self, base, alone));
    for (size_t i = 0; i < json_array_size(blocks); i++) {
        const json_t *block = json_array_get(blocks, i);
        hc_status status = has_list(block, "generators") && has_list(block, "reps")
                               ? read_block(self, block, block, "reps", alone)
                               : HC_FAIL(self->error, HC_BAD_INPUT, "it needs generators and reps");
        if (status != HC_OK) {
            hc_error_prefix(self->error, "entry %zu of subcode_cosets", i + 1);
            return status;
        }
    }
    return has_patch ? read_block(self, NULL, root, "patch_words", false) : HC_OK;
}

hc_status hc_read_structured(const json_t *root, const hc_claims *claims,
                             const hc_read_options *options, hc_reading *reading, hc_error *error) {
    const json_t *group = json_object_get(root, "group");
    const char *name = !group || json_is_null(group) ? "Zq" : json_string_value(group);
    bool xor = name && strcmp(name, "xor") == 0;
    if (!xor&&(!name || strcmp(name, "Zq") != 0))
        return HC_FAIL(error, HC_BAD_INPUT, "the group must be \"Zq\" or \"xor\"");
    document self = {.options = options, .reading = reading, .error = error};
    hc_grid_shape shape;
    HC_TRY(hc_matrix_shape(claims, false, &self.ring, &shape, error));
    if (xor&&(shape.q &(shape.q - 1)) != 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the group \"xor\" needs a power of two, not q = %d",
                       shape.q);
    if (xor)
        hc_ring_init_field(&self.ring, shape.q);
    if (shape.n == 0 || shape.n > HC_MAX_COLUMNS)
        return HC_FAIL(error, HC_BAD_INPUT, "n must be 1 to %d", HC_MAX_COLUMNS);
    self.n = shape.n;
    HC_TRY(read_parts(&self, root));
    if (reading->code.size == 0 && !reading->cosets)
        return HC_FAIL(error, HC_BAD_INPUT, "the file holds no words");
    return HC_OK;
}
