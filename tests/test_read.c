#include "support/support.h"

#include "formats/file_name.h"
#include "formats/read.h"

#include <string.h>

typedef struct fixture {
    const char *text;
    hc_read_options options;
    const char *expected; /* the words, or a part of the error */
} fixture;

#define TERNARY .alphabets = "3"
#define V1(q, keys) "{\"format\": \"covering-code/v1\", \"q\": " #q ", \"n\": 2, " keys "}"
#define BASE(keys) "\"linear_base\": {" keys "}"
#define CLEAN "0120\n1201\n2222\n"

static void require_words(const void *bytes, size_t count, const hc_read_options *options,
                          const char *expected) {
    hc_reading reading;
    hc_error error;
    if (hc_code_read_bytes("sample", bytes, count, options, &reading, &error) != HC_OK)
        fail_msg("%s\nin\n%s", error.message, (const char *)bytes);
    hc_text words = {0};
    hc_code_format(&reading.code, &words);
    if (strcmp(words.data, expected) != 0)
        fail_msg("%s\ngave\n%s", (const char *)bytes, words.data);
    hc_text_clear(&words);
    hc_reading_clear(&reading);
}

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts are split over lines. */
static const char *const spellings[] = {
    CLEAN,
    "\357\273\2772222\r\n\r\n0120\r\n1201",
    "0120\r1201\r2222\r\x1a",
    "# made by a search\n0120 # first\n  1201\t\n2222\n0120\n",
    "K3(4,1) = 9\nA covering code with 3 words, \xe9t\xe9\n-----\n" CLEAN,
    "x1,x2,x3,x4\n0,1,2,0\n1,2,0,1\n,,,\n2,2,2,2,\n",
    "sep=;\nA;B;C;D\n\"0\";\"1\";\"2\";\"0\"\n1;2;0;1\n2;2;2;2\n",
    "0,1,2,3\n0,1,2,0\n1,2,0,1\n2,2,2,2\n",
    "Tickets\n1\t2\t3\t4\n0\t1\t2\t0\n1\t2\t0\t1\n2\t2\t2\t2\n",
    "word\n=\"0120\"\n'1201\n\342\200\2342222\xe2\x80\x9d\xc2\xa0\n",
    "0.0 1.0 2.0 0.0\n1. 2. 0. 1.\n2.000e+00 2.000e+00 2.000e+00 2.000e+00\n",
    "{\\scriptsize\n\\begin{verbatim}\n0120  1201\n2222\n\\end{verbatim}\n}\n",
    "{\"0120\", \"1201\",\n \"2222\"}",
    "C = {0120, 1201, 2222}",
    "\"0 1 2 0\",\"1 2 0 1\"\n\"2 2 2 2\"\n",
    "0,1,2,0 ; 1,2,0,1 ; 2,2,2,2",
    "[0 1 2 0\n 1 2 0 1\n 2 2 2 2]",
    "[[0,1,2,0],[1,2,0,1],[2,2,2,2]]",
    "[\n [\n  0,\n  1,\n  2,\n  0\n ],\n [1, 2, 0, 1], [2, 2, 2, 2]\n]\n",
    "code := [ [ 0, 1,\n  2, 0 ], [ 1, 2, 0, 1 ], \n  [ 2, 2, 2, 2 ] ];;\n",
    "[(0, 1, 2, 0), (1, 2, 0, 1), (2, 2, 2, 2)]",
    "array([[0, 1, 2, 0],\n       [1, 2, 0, 1],\n       [2, 2, 2, 2]])",
    "[0 1 2 0]\n[1 2 0 1]\n[2 2 2 2]\n",
    "---\nname: \"a b\"\nwords:\n  - [0, 1, 2, 0]\n  - [1, 2, 0, 1]\n  - [2, 2, 2, 2]\nsize: 3\n",
    "- - 0\n  - 1\n  - 2\n  - 0\n- - 1\n  - 2\n  - 0\n  - 1\n- - 2\n  - 2\n  - 2\n  - 2\n",
    "- '0120'\n- '1201'\n- '2222'\n",
    "{\"q\": 3, \"n\": 4.0, \"words\": [[0, 1, 2, 0], [1, 2, 0, 1], [2, 2, 2, 2]]}",
    "```json\n{\"format\": \"covering-code/v1\", \"patch_words\": [\"0120\", [1, 2, 0, 1], "
    "\"2222\"]}\n```\n",
    "[ [ 0*Z(3), Z(3)^0, Z(3), 0*Z(3) ], [ Z(3)^0, Z(3), 0*Z(3), Z(3)^0 ], [ Z(3), Z(3), Z(3), "
    "Z(3) ] ]",
    "1X21\nx21x\n2222\n",
    "Match 1,Match 2,Match 3,Match 4\n1,X,2,1\nX,2,1,X\n2,2,2,2\n",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static void every_spelling_gives_the_same_code(void **state) {
    (void)state;
    for (size_t i = 0; i < HC_COUNT(spellings); i++)
        for (int n = 0; n <= 4; n += 4)
            require_words(spellings[i], strlen(spellings[i]),
                          &(hc_read_options){TERNARY, .n = strstr(spellings[i], "/v1") ? 4 : n},
                          CLEAN);
}

static void wide_encodings_are_read_with_or_without_a_mark(void **state) {
    (void)state;
    for (size_t kind = 0; kind < 8; kind++) {
        size_t width = kind & 1 ? 4 : 2, count = 0;
        uint8_t bytes[128] = {0};
        for (int i = kind & 2 ? -1 : 0; i < (int)strlen(CLEAN); i++, count += width) {
            unsigned point = i < 0 ? 0xfeff : (unsigned)CLEAN[i];
            bytes[count + (kind & 4 ? width - 1 : 0)] = (uint8_t)point;
            bytes[count + (kind & 4 ? width - 2 : 1)] = (uint8_t)(point >> 8);
        }
        hc_read_options options = {TERNARY};
        hc_reading reading;
        require_words(bytes, count, &options, CLEAN);
        assert_fails(hc_code_read_bytes(NULL, bytes, count - 1, &options, &reading, &error),
                     HC_BAD_INPUT, "ends inside a character");
    }
}

static const fixture settled[] = {
    {"0A\nb1\n", {.alphabets = "12"}, "0a\nb1\n"},
    {"0 10\n11 1\n", {.alphabets = "12"}, "0a\nb1\n"},
    {"10 11\n", {.alphabets = "12", .format = HC_INPUT_WORDS}, "10\n11\n"},
    {"10 11\n", {.alphabets = "12", .format = HC_INPUT_SYMBOLS}, "ab\n"},
    {"0,1,2\n2,2,2\n", {TERNARY, .header = true}, "222\n"},
    {"0,1,2\n2,2,2\n", {TERNARY, .format = HC_INPUT_SYMBOLS}, "012\n222\n"},
    {"Title\n0,1,2\n2,2,2\n", {TERNARY, .header = true}, "222\n"},
    {"012\n222\n", {TERNARY}, "012\n222\n"},
    {"[[0,1,2],[2,2,2]]", {TERNARY}, "012\n222\n"},
    {"3 3 1\n012\n", {TERNARY, .header = true}, "012\n"},
    {"131\n223\n", {TERNARY, .one_based = true}, "020\n112\n"},
    {"11\n22\n", {TERNARY}, "11\n22\n"},
    {"11\n22\n", {.format = HC_INPUT_POOL}, "00\n22\n"},
    {"XXX\n111\n", {0}, "000\n111\n"},
    {"XXX\n111\n", {TERNARY}, "000\n111\n"},
    {"X2X1\n21XX\n1X21\n", {.alphabets = "3^2,2^2"}, "0110\n1200\n2001\n"},
    {" 1 -1 +1\n\xe2\x88\x92"
     "1 -1  1\n",
     {0},
     "010\n110\n"},
    {"+-+\n--+\n", {.format = HC_INPUT_SIGNS}, "010\n110\n"},
    {"1 -1 1\n", {.complements = true}, "010\n101\n"},
    {"0x1F\n02\n", {.n = 5, .format = HC_INPUT_HEX}, "00010\n11111\n"},
    {"a\n3\n", {.format = HC_INPUT_HEX}, "0011\n1010\n"},
    {"q: 3\nn: 2\nwords:\n- [0, 2]\n", {0}, "02\n"},
    {"size 12\n01\n20\n", {TERNARY, .n = 2}, "01\n20\n"},
    {"[13 11]\n[0 10]\n", {.alphabets = "16", .n = 2}, "0a\ndb\n"},
    {"G = 110, 011", {.alphabets = "2", .generator = true}, "000\n011\n101\n110\n"},
    {"0\n2\n", {TERNARY}, "0\n2\n"},
    {"[(0, a, a + 1), (1, z2 + 1, z2)]", {.alphabets = "4"}, "023\n132\n"},
    {"[[2*a + 1, a^2, 2]]", {.alphabets = "9"}, "742\n"},
    {"[ [ Z(2^4)^4, Z(2^2), Z(2)^0 ] ]", {.alphabets = "16"}, "361\n"},
    {"1 2\n", {.alphabets = "4", .generator = true}, "00\n12\n23\n31\n"},
    {"1 2\n", {.alphabets = "4", .generator = true, .ring = true}, "00\n12\n20\n32\n"},
    {"1 -1\n2 1\n", {TERNARY, .parity_check = true}, "00\n11\n22\n"},
    {V1(3, BASE("\"parity_check\": [\"21\"], \"coset_syndromes\": [\"1\"]")), {0}, "01\n12\n20\n"},
    {V1(4, BASE("\"parity_check\": [\"22\", \"01\"], \"coset_syndromes\": [\"01\"]")),
     {0},
     "11\n31\n"},
    {V1(3, BASE("\"generator\": [\"11\"], \"coset_reps\": [\"01\"]") ", \"patch_words\": [\"00\"]"),
     {0},
     "00\n01\n12\n20\n"},
    {V1(4, "\"subcode_cosets\": [{\"generators\": [\"13\"], \"reps\": [\"01\"]}]"),
     {0},
     "01\n10\n23\n32\n"},
    {V1(4,
        "\"group\": \"xor\", \"subcode_cosets\": [{\"generators\": [\"13\"], \"reps\": [\"01\"]}]"),
     {0},
     "01\n12\n"},
};

static void options_settle_the_reading(void **state) {
    (void)state;
    for (const fixture *next = settled; next < settled + HC_COUNT(settled); next++)
        require_words(next->text, strlen(next->text), &next->options, next->expected);
}

static const fixture errors[] = {
    {"", {TERNARY}, "sample: the file holds no words"},
    {"only prose\n", {TERNARY}, "the last one is 'only prose'"},
    {CLEAN, {0}, "the alphabet is missing: give -q"},
    {CLEAN, {.alphabets = "37"}, "2 to 36 symbols"},
    {CLEAN, {.alphabets = "3^2,2^2", .n = 5}, "has 4 coordinates"},
    {CLEAN, {.alphabets = "3^2,2^2"}, "line 1: '2' in column 3 is not a symbol from 0 to 1"},
    {CLEAN, {TERNARY, .n = 5}, "line 1: '0120' has 4 symbols, not 5"},
    {CLEAN, {TERNARY, .complements = true}, "needs a binary code"},
    {CLEAN, {TERNARY, .format = HC_INPUT_HEX}, "does not fit the alphabet"},
    {"0120\r\n\r\n120\r\n", {TERNARY}, "line 3: '120' has 3 symbols, not 4"},
    {"0120\n1231\n", {TERNARY}, "line 2: '3' in column 3"},
    {"0120\n1201 the end\n", {TERNARY}, "line 2: 't'"},
    {"O120\n1201\n", {TERNARY}, "line 1: 'O' in column 1"},
    {"012\n1201\n", {TERNARY, .n = 4}, "--header skips"},
    {"0120 is the first\n1201\n", {TERNARY}, "line 1"},
    {"0 l 2 0\n1 2 0 1\n", {TERNARY}, "line 1: 'l' in column 2"},
    {"0,1,2,0\n1,,0,1\n", {TERNARY}, "line 2: the row has 3 symbols, not 4"},
    {"0 1 2 0\n", {TERNARY, .n = 2}, "line 1: the row has 4 symbols, not 2"},
    {"0 1 2 0\n1 2.5 0 1\n", {TERNARY}, "line 2: '2.5'"},
    {"[[0,1,2,0],\n[1,2,0,1]", {TERNARY}, "line 1: the bracket is never closed"},
    {"[0,1,2,0]]\n", {TERNARY}, "line 1: ']' closes no bracket"},
    {"0120\n\x01\x02", {TERNARY}, "line 2: control character 1"},
    {"0,1,2\n2,2,2\n", {TERNARY}, "line 1: '0,1,2' may be a header or a word: give --header"},
    {"10 11\n", {.alphabets = "12", .n = 2}, "give --input-format words or"},
    {"131\n223\n", {TERNARY}, "give --one-based"},
    {"130\n", {TERNARY, .one_based = true}, "'0' in column 3 is not a symbol from 1 to 3"},
    {"XXX\nX?X\n111\n", {TERNARY}, "line 2: '?' is not 1, X or 2"},
    {"11\nXX\n22\n", {.alphabets = "3,2"}, "column 2 has 1, X and 2"},
    {"1 -1\n1 0\n", {0}, "line 2: '0' is not 1 or -1"},
    {"0006f\n", {.alphabets = "2", .n = 20}, "--input-format hex"},
    {"3f\n", {.n = 5, .format = HC_INPUT_HEX}, "line 1: '3f' does not fit into 5 bits"},
    {"1f\n1g\n", {.format = HC_INPUT_HEX}, "line 2: '1g' is not a number in hex"},
    {"0,1,2,0\n#N/A,2,0,1\n", {TERNARY}, "line 2: #N/A is a spreadsheet's error"},
    {"1 1\n", {.alphabets = "6", .generator = true}, "no field of 6 elements: give --ring"},
    {"1 1\n", {.alphabets = "3,2", .generator = true}, "not a mixed space"},
    {"1 0;0 1\n0 1;1 1\n", {TERNARY, .generator = true}, "length 2 or 4: give -n"},
    {"0,0,0\n1,NaN,1\n", {TERNARY}, "line 2: 'NaN' in column 2"},
    {"1 1\n", {.generator = true}, "the alphabet is missing"},
    {"1 a\n",
     {.alphabets = "16", .n = 2, .generator = true},
     "may be the symbol 10 or the field's root"},
    {"1 1\n", {TERNARY, .generator = true, .parity_check = true}, "not both"},
    {"1 1\n", {TERNARY, .ring = true}, "--ring needs"},
    {"1 1\n", {TERNARY, .generator = true, .one_based = true}, "a matrix takes neither"},
    {"1111111111111111111111111111111\n", {.alphabets = "2", .parity_check = true}, "2^28"},
    {"111111111111111111111111111111111111111111111111111111111111111111111\n",
     {.alphabets = "2", .generator = true},
     "2^33 syndromes"},
    {"# note\n{\"q\": 3,\n\"n\": }", {0}, "line 3: bad JSON"},
    {"{\"q\": 3} 012", {0}, "more text after"},
    {"{\"q\": 3}", {0}, "has no list named \"words\""},
    {"{\"q\": 3, \"R\": -1}", {0}, "R is not a whole number"},
    {"{\"q\": 3, \"words\": [\"01\", \"title\"]}", {0}, "line 1: 'title' has 5 symbols"},
    {V1(4, "\"patch_words\": [\"01\"]"), {TERNARY}, "the file says q = 4, not 3"},
    {V1(3, "\"patch_words\": [\"01\"]"), {.n = 3}, "the file says n = 2, not 3"},
    {V1(3, "\"patch_words\": []"), {0}, "holds no words"},
    {V1(3, "\"patch_words\": \"01\""), {0}, "patch_words is not a list"},
    {V1(3, "\"patch_words\": [\"01\", \"03\"]"), {0}, "entry 2 of patch_words is not 2 symbols"},
    {V1(3, "\"group\": \"xor\""), {0}, "needs a power of two"},
    {V1(3, "\"group\": \"or\""), {0}, "the group must be"},
    {V1(3, "\"subcode_cosets\": [{}]"), {0}, "entry 1 of subcode_cosets: it needs generators"},
    {V1(3, BASE("\"generator\": [\"11\"]")), {0}, "no coset_syndromes or coset_reps"},
    {V1(3, BASE("\"generator\": [\"11\"], \"coset_syndromes\": [\"0\"]")),
     {0},
     "parity_check is missing"},
    {V1(3, BASE("\"generator\": [\"11\"], \"parity_check\": [\"11\"]")), {0}, "different codes"},
    {V1(4, BASE("\"parity_check\": [\"22\"], \"coset_syndromes\": [\"1\"]")),
     {0},
     "no word has this syndrome"},
    {"zzzzzzzzzzzzz\n", {.alphabets = "36"}, "limit of 2^63 words"},
    {"0000000000000000\n", {.format = HC_INPUT_HEX}, "the length is 64, and the limit is 63"},
};

static void errors_name_the_line_and_the_cause(void **state) {
    (void)state;
    for (const fixture *next = errors; next < errors + HC_COUNT(errors); next++) {
        hc_reading reading;
        hc_error error;
        if (hc_code_read_bytes("sample", next->text, strlen(next->text), &next->options, &reading,
                               &error) == HC_OK)
            fail_msg("no error in\n%s", next->text);
        assert_contains(error.message, next->expected);
    }
}

static void what_is_dropped_is_reported(void **state) {
    (void)state;
    const char *text = "My code\n\nword\n0120\n0120\n1201\n0120\n";
    hc_reading reading;
    assert_ok(hc_code_read_bytes("old/K3_4_1_M9.txt", text, strlen(text), &(hc_read_options){0},
                                 &reading, &error));
    assert_int_equal(reading.titles, 2);
    assert_int_equal(reading.duplicates, 2);
    assert_int_equal(reading.claimed_size, 9);
    assert_true(reading.has_radius && reading.cell.R == 1 && reading.cell.space.volume == 81);
    assert_string_equal(reading.skipped.data, "line 1: skipped as a title: My code\n"
                                              "line 3: skipped as a title: word\n");
    assert_string_equal(reading.notes.data, "2 repeated words are counted once\n");
    hc_reading_clear(&reading);
}

static void whatever_is_written_is_read_back(void **state) {
    (void)state;
    hc_random random = hc_random_from(2);
    for (int round = 0; round < test_rounds(3000); round++) {
        hc_cell cell = {random_space(&random, UINT64_C(1) << 50), round % 20};
        hc_code code;
        random_code(&random, &cell.space, 1 + hc_random_below(&random, 4), &code);
        hc_text text = {0};
        hc_code_format(&code, &text);
        char name[HC_NAME_SIZE];
        hc_reading reading;
        assert_ok(hc_code_read_bytes(hc_code_file_name(&cell, code.size, name), text.data,
                                     text.length, &(hc_read_options){0}, &reading, &error));
        assert_true(hc_space_equal(&reading.cell.space, &cell.space) && reading.cell.R == cell.R);
        assert_true(reading.code.size == code.size && reading.claimed_size == code.size);
        assert_memory_equal(reading.code.words, code.words, code.size * sizeof(hc_word));
        hc_reading_clear(&reading);
        hc_text_clear(&text);
        hc_code_clear(&code);
    }
}

static void names_give_the_cell(void **state) {
    (void)state;
    hc_file_name name;
    assert_true(hc_file_name_parse("K2_9_1_M62/best_q6_n8_R4_M166.txt", &name));
    assert_true(name.n == 8 && name.R == 4 && name.size == 166 && name.lower_bound == 0);
    assert_string_equal(name.alphabets, "6");
    assert_true(hc_file_name_parse("K13_6_2_L2302.json.gz", &name));
    assert_true(name.size == 0 && name.lower_bound == 2302);
    assert_string_equal(name.rest, ".json.gz");
    assert_true(hc_file_name_parse("my_K5_7_3__85.txt", &name) && name.R == 3 && name.size == 0);
    assert_false(hc_file_name_parse("K20_3_1536.hex", &name));
    assert_false(hc_file_name_parse("K6_8_4_M166/code.txt", &name));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_code),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(options_settle_the_reading),
        cmocka_unit_test(errors_name_the_line_and_the_cause),
        cmocka_unit_test(what_is_dropped_is_reported),
        cmocka_unit_test(whatever_is_written_is_read_back),
        cmocka_unit_test(names_give_the_cell)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
