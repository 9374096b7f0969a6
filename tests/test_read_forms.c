/* Random codes and matrices in every form, with every decoration: the result is that code or a
 * refusal, and never another code. */
#include "support/support.h"

#include "algebra/matrix.h"
#include "base/memory.h"
#include "code/listing.h"
#include "formats/algebra_systems.h"
#include "formats/read.h"

#include <stdio.h>
#include <string.h>

enum { MOST_ROWS = 12, LONGEST_ROW = 12 };

/* LINES have a row each and may be numbered; a TABLE may also have a header and an index. */
typedef enum layout { LINES, TABLE, LIST, OBJECT } layout;
typedef enum notation { LETTER, INTEGER, REAL, DOT, GAP_POWER, NAME_POWER, LATEX_POWER } notation;

static const struct form {
    layout layout;
    notation notation;
    const char *head, *between_symbols, *between_rows, *tail;
} forms[] = {
    {LINES, LETTER, "", "", "\n", ""},
    {LINES, LETTER, "", "", "\n\n", ""},
    {LINES, LETTER, "\"", "", "\"\n\"", "\""},
    {LINES, LETTER, "=\"", "", "\"\n=\"", "\""},
    {LINES, INTEGER, "", " ", "\n", ""},
    {LINES, INTEGER, "   ", "   ", "\n   ", ""},
    {LINES, DOT, " ", " ", "\n ", ""},
    {LINES, NAME_POWER, "", " ", "\n", ""},
    {TABLE, INTEGER, "", ",", "\n", ""},
    {TABLE, INTEGER, "", ";", "\n", ""},
    {TABLE, INTEGER, "", "\t", "\n", ""},
    {TABLE, REAL, "", ",", "\n", ""},
    {LIST, INTEGER, "H = ", " ", "\n    ", ""},
    {LIST, LETTER, "C = {", "", ", ", "}"},
    {LIST, LETTER, "words = ['", "", "', '", "']"},
    {LIST, INTEGER, "[[", ", ", "], [", "]]"},
    {LIST, INTEGER, "[(", ", ", "),\n (", ")]"},
    {LIST, INTEGER, "{{", ", ", "}, {", "}}"},
    {LIST, INTEGER, "[[", " ", "]\n [", "]]"},
    {LIST, INTEGER, "[", " ", "]\n[", "]"},
    {LIST, INTEGER, "A = [", " ", "; ", "];"},
    {LIST, INTEGER, "A = [\n", ", ", ";\n", "\n];"},
    {LIST, INTEGER, "A =\n\n     ", "     ", "\n     ", "\n"},
    {LIST, INTEGER, "A = np.array([[", ", ", "],\n    [", "]], dtype=np.uint8)\nprint(A)"},
    {LIST, INTEGER, "def A : Matrix (Fin k) (Fin n) F :=\n  !![", ", ", ";\n     ", "]"},
    {LIST, INTEGER, "def A := ![![", ", ", "], ![", "]]"},
    {LIST, INTEGER, "words:\n  - [", ", ", "]\n  - [", "]"},
    {LIST, INTEGER, "- - ", "\n  - ", "\n- - ", ""},
    {LIST, INTEGER, "| ", " | ", " |\n| ", " |"},
    {LIST, GAP_POWER, "gap> A := [ [ ", ", ", " ], \n  [ ", " ] ];;"},
    {LIST, NAME_POWER, "sage: A = matrix(F, [[", ", ", "], [", "]])"},
    {LIST, NAME_POWER, "[", "   ", "]\n[", "]"},
    {LIST, LATEX_POWER, "\\[ A = \\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}. \\]"},
    {LIST, INTEGER, "$\\left[\\begin{array}{cc|c}", "&", "\\\\ \\hline ", "\\end{array}\\right]$"},
    {OBJECT, INTEGER, "{\"name\": \"x\", \"rows\": [[", ",", "],[", "]]}"},
    {OBJECT, LETTER, "{\"rows\": [\n  \"", "", "\",\n  \"", "\"\n], \"seed\": 1}"},
};

static const char *const titles[] = {
    "A covering code\n",       "# 0 1 1\n",     "Found in 2019 by tabu search\n\n",
    "K(n,R) <= 12, seed=10\n", "% a comment\n", "-----------\n"};
static const char *const endings[] = {"\n\n", "\n# end\n", "\nElapsed time: 12.5 seconds\n",
                                      "\n,,,\n"};

typedef struct sample {
    hc_random *random;
    hc_ring field;
    bool has_field, matrix;
    int q, n, rows;
    uint8_t symbols[MOST_ROWS * LONGEST_ROW];
    int bar, group; /* the column before which a bar stands, and the digits of a group; or 0 */
    bool header, index;
    const char *numbering; /* what follows a row's number, or NULL */
} sample;

static int below(const sample *self, size_t count) {
    return (int)hc_random_below(self->random, count);
}

static void print_symbol(const sample *self, notation how, int symbol, hc_text *text) {
    int exponent = 0, root = self->field.characteristic;
    bool power = how >= GAP_POWER && self->has_field && self->field.degree > 1 && symbol > 0;
    for (int element = 1; power && element != symbol; exponent++)
        element = self->field.multiply[element][root];
    if (power && how == GAP_POWER)
        hc_text_print(text, "Z(%d^%d)^%d", root, self->field.degree, exponent);
    else if (power && exponent > 1)
        hc_text_print(text, how == NAME_POWER ? "w^%d" : "\\omega^{%d}", exponent);
    else if (power && exponent == 1)
        hc_text_print(text, how == NAME_POWER ? "w" : "\\omega");
    else if (how == LETTER)
        hc_text_print(text, "%c", "0123456789abcdefghijklmnopqrstuvwxyz"[symbol]);
    else if (how == DOT && symbol == 0)
        hc_text_print(text, ".");
    else
        hc_text_print(text, how == REAL ? "%d.0" : "%d", symbol);
}

static void print_rows(const sample *self, const struct form *form, hc_text *text) {
    for (int j = 0; self->header && j < self->n; j++)
        hc_text_print(text, "%sx%d%s", j > 0 || self->index ? form->between_symbols : "", j + 1,
                      j + 1 == self->n ? "\n" : "");
    for (int i = 0, first = below(self, 2); i < self->rows; i++) {
        hc_text_print(text, "%s", i > 0 ? form->between_rows : form->head);
        if (self->index || self->numbering)
            hc_text_print(text, "%d%s", first + i,
                          self->index ? form->between_symbols : self->numbering);
        for (int j = 0; j < self->n; j++) {
            bool gap = self->group > 0 && j % self->group == 0;
            if (j > 0)
                hc_text_print(text, "%s",
                              j == self->bar ? " | "
                              : gap          ? " "
                                             : form->between_symbols);
            print_symbol(self, form->notation, self->symbols[i * self->n + j], text);
        }
    }
    hc_text_print(text, "%s", form->tail);
}

/* Without -n, groups in a list of words are words, groups of two digits may be symbols, and an
 * index that fits the alphabet and has no header is a coordinate. */
static void decorate(sample *self, const struct form *form, hc_read_options *options,
                     hc_text *text) {
    bool bare = form->layout == LINES && *form->head == '\0';
    self->header = form->layout == TABLE && below(self, 2);
    self->index = form->layout == TABLE && (options->n > 0 || self->header) && below(self, 2);
    self->numbering = bare && below(self, 4) == 0 ? below(self, 2) ? ". " : ": " : NULL;
    bool may_part = bare && (options->n > 0 || self->q <= 10 || form->notation != LETTER);
    self->bar = may_part && below(self, 3) == 0 ? below(self, (size_t)self->n) : 0;
    if (may_part && form->notation == LETTER && (options->n > 0 || self->matrix) && below(self, 2))
        self->group = 2 + below(self, 4);
    if (form->layout != OBJECT && below(self, 2))
        hc_text_print(text, "%s", titles[below(self, HC_COUNT(titles))]);
    print_rows(self, form, text);
    if (form->layout != OBJECT && below(self, 2))
        hc_text_print(text, "%s", endings[below(self, HC_COUNT(endings))]);
}

static void make_expected(const sample *self, hc_code *code) {
    hc_run run = hc_run_default();
    assert_ok(hc_space_init_uniform(&code->space, self->q, self->n, &error));
    for (int i = 0; i < self->rows && !self->matrix; i++)
        assert_ok(
            hc_code_add(code, hc_word_pack(&code->space, &self->symbols[i * self->n]), &error));
    if (self->matrix) {
        HC_SCOPED(hc_coset_code) span = {0};
        hc_matrix matrix = {&self->field, (size_t)self->rows, (size_t)self->n, self->symbols};
        assert_ok(hc_matrix_span(&matrix, true, &run, &span, &error));
        assert_ok(hc_coset_code_add(&span, NULL, &error));
        assert_ok(hc_coset_code_list(&span, &run, code, &error));
    }
    hc_code_sort(code);
}

static bool is_same(const hc_code *a, const hc_code *b) {
    return hc_space_equal(&a->space, &b->space) && a->size == b->size &&
           memcmp(a->words, b->words, a->size * sizeof(hc_word)) == 0;
}

static sample random_sample(hc_random *random) {
    static const int alphabets[] = {2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10, 11, 16, 25, 36};
    sample self = {.random = random};
    self.q = alphabets[below(&self, HC_COUNT(alphabets))];
    self.has_field = hc_ring_init_field(&self.field, self.q);
    self.matrix = self.has_field && below(&self, 2);
    self.n = 2 + below(&self, LONGEST_ROW - 1);
    self.rows = 1 + below(&self, !self.matrix ? MOST_ROWS : self.q < 5 ? 4 : 2);
    for (int i = 0; i < self.rows * self.n; i++)
        self.symbols[i] = (uint8_t)below(&self, (size_t)self.q);
    return self;
}

static void the_result_is_the_code_or_a_refusal(void **state) {
    (void)state;
    hc_random random = hc_random_from(11);
    hc_run run = hc_run_default();
    int rounds = test_rounds(20000), refusals = 0;
    for (int round = 0; round < rounds; round++) {
        sample self = random_sample(&random);
        const struct form *form = &forms[below(&self, HC_COUNT(forms))];
        char q[8];
        snprintf(q, sizeof q, "%d", self.q);
        hc_read_options options = {q, below(&self, 2) * self.n, .generator = self.matrix,
                                   .run = &run};
        HC_SCOPED(hc_text) text = {0};
        HC_SCOPED(hc_code) code = {0};
        HC_SCOPED(hc_readings) read = {0};
        hc_error error;
        decorate(&self, form, &options, &text);
        make_expected(&self, &code);
        if (hc_codes_read_bytes(NULL, text.data, text.length, &options, &read, &error) != HC_OK)
            refusals++;
        else if (read.count > 1 || !is_same(&read.items[0].code, &code))
            fail_msg("another code for -q %s -n %d, matrix %d:\n%s", q, options.n, self.matrix,
                     text.data);
    }
    assert_in_range(refusals, 0, rounds / 10);
}

static void gap_and_sage_are_read_back(void **state) {
    (void)state;
    hc_random random = hc_random_from(12);
    for (int round = 0; round < test_rounds(400); round++) {
        hc_space space = random_space(&random, UINT64_C(1) << 40);
        if (round % 4 < 3)
            assert_ok(hc_space_init_uniform(&space, 2 + round / 4 % 35, 1 + round % 7, &error));
        HC_SCOPED(hc_code) code;
        HC_SCOPED(hc_text) text = {0};
        HC_SCOPED(hc_reading) read = {0};
        random_code(&random, &space, 1 + hc_random_below(&random, 5), &code);
        (hc_random_below(&random, 2) ? hc_code_format_gap : hc_code_format_sage)(&code, &text);
        char q[HC_NAME_SIZE];
        hc_read_options options = {.alphabets = hc_space_alphabets(&space, q),
                                   .format = space.n == 1 ? HC_INPUT_SYMBOLS : HC_INPUT_AUTO};
        hc_error error = {"another code"};
        if (hc_code_read_bytes(NULL, text.data, text.length, &options, &read, &error) != HC_OK ||
            !is_same(&read.code, &code))
            fail_msg("%s for -q %s:\n%s", error.message, q, text.data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_result_is_the_code_or_a_refusal),
                                       cmocka_unit_test(gap_and_sage_are_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
