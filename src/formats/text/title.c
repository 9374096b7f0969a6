#include "formats/text/title.h"

enum { LONGEST_TITLE = 1 << 20, SHORTEST_TELLING_WORD = 3, YEAR_DIGITS = 4, DECIMAL = 10 };

static const char INDEX_NAMES[] = "id idx index no no. nr nr. number row rad ticket match name "
                                  "label Unnamed:";

/* A unit is what should be one symbol: a character of a run, or else a cell. */
typedef struct census {
    size_t cells, characters, units, symbols, letters, digits;
    size_t near_words;  /* cells within one of the length of a word */
    size_t short_cells; /* of one character, or with a power */
    size_t last_run;    /* the symbols in the cells at the end that hold nothing else */
    hc_slice first;
    bool holds_word, formula, repeats; /* the last: the first cell comes again */
} census;

/* Titles mention years and the game, and neither is taken for a word. */
static bool is_title_word(hc_slice cell) {
    return (cell.length == YEAR_DIGITS && hc_slice_is((hc_slice){cell.start, 2}, "19 20")) ||
           hc_slice_is(cell, "1X2");
}

static void count_cell(census *found, const hc_spelling *spelling, hc_slice cell, char next) {
    size_t right, units = hc_count_symbols(spelling, cell, &right), digits = 0;
    size_t length = spelling->format == HC_INPUT_HEX ? (spelling->n + 3) / 4 : spelling->n;
    for (size_t i = 0; i < cell.length; i++) {
        found->letters += hc_is_letter(cell.start[i]);
        digits += hc_is_digit(cell.start[i]);
        found->formula |= cell.start[i] == '=';
    }
    found->formula |= hc_is_letter(*cell.start) && next == '(';
    found->repeats |= hc_slice_equal(found->first, cell);
    found->first = found->cells++ == 0 ? cell : found->first;
    found->characters += cell.length;
    found->digits += digits;
    found->units += units;
    found->symbols += right;
    found->near_words += cell.length + 1 >= length && cell.length <= length + 1;
    found->short_cells += cell.length == 1 || memchr(cell.start, '^', cell.length);
    bool telling = right == units && (digits > 0 || spelling->q <= DECIMAL) &&
                   (found->cells == 1 || !is_title_word(cell)) && !hc_slice_is(cell, "1X2");
    found->last_run = telling ? found->last_run + units : 0;
    found->holds_word |= telling && length >= SHORTEST_TELLING_WORD &&
                         (spelling->role == HC_CELL_IS_RUN || spelling->format == HC_INPUT_HEX
                              ? cell.length == length
                              : found->last_run == length);
}

static census take_census(const hc_spelling *spelling, hc_slice text) {
    census found = {0};
    hc_lexer lexer = hc_spelling_lexer(spelling, text.start);
    for (hc_token cell;
         hc_lexer_next_cell(&lexer, &cell) && lexer.next <= text.start + text.length;)
        count_cell(&found, spelling, cell.text, *lexer.next);
    return found;
}

/* Whether a cell is a run or a symbol, since a first row may be written unlike the others. */
bool hc_text_holds_word(const hc_spelling *spelling, hc_slice text) {
    hc_spelling other = *spelling;
    other.role = spelling->role == HC_CELL_IS_RUN ? HC_CELL_IS_SYMBOL : HC_CELL_IS_RUN;
    return text.length > 0 &&
           (take_census(spelling, text).holds_word ||
            (spelling->role != HC_CELL_IS_NUMBER && take_census(&other, text).holds_word));
}

/* "[7, 4, 3] Linear Code over GF(2)", and R's header "[,1] [,2]". */
static bool describes_code(hc_slice line) {
    line = hc_slice_trim(line);
    const char *end = line.start + strspn(line.start, "[(0123456789, ");
    return hc_starts_with(line.start, "[,") ||
           (hc_is_among(*line.start, "[(") && hc_is_among(*end, "])") &&
            end - line.start < (ptrdiff_t)sizeof "[100000, 100000, 100000]" &&
            hc_slice_holds(hc_slice_between(end, line.start + line.length), "code"));
}

/* Whether what follows a name such as "H =" or "words:" is rows, and not a count or prose. */
static bool value_is_rows(const hc_spelling *spelling, const hc_expression *head) {
    census found = take_census(spelling, hc_line_at(head->value));
    bool letter = head->label.length == 1 || !hc_is_letter(head->label.start[1]);
    if (2 * found.symbols <= found.units || (found.digits == 0 && found.symbols < found.units))
        return false;
    if (spelling->n == 0 || spelling->role == HC_CELL_IS_NUMBER)
        return found.symbols == found.units && (found.cells > 1 || (letter && spelling->n > 0));
    if (found.cells == 1 && !letter)
        return found.units == spelling->n && spelling->n >= SHORTEST_TELLING_WORD;
    return found.units + 1 >= spelling->n && (found.units > 1 || spelling->n == 1);
}

static bool is_far_from_words(const hc_spelling *spelling, census found, bool below_words) {
    size_t n = spelling->n;
    bool run = spelling->role == HC_CELL_IS_RUN || spelling->format == HC_INPUT_HEX;
    bool any_length = n == 0 || spelling->role == HC_CELL_IS_NUMBER;
    bool whole = !run || found.cells == 1 || (n == 0 && spelling->matrix);
    if (found.symbols == found.units && ((whole && (any_length || found.digits > 0)) ||
                                         (run && found.cells > 1 && found.units == n)))
        return false;
    if (found.formula || (found.letters == 0 && found.digits > 0))
        return found.formula;
    if (spelling->role == HC_CELL_IS_NUMBER)
        return 2 * found.symbols <= found.units &&
               !(found.cells == 1 && 2 * found.digits > found.characters) &&
               !(run && found.near_words == found.cells && found.digits > 0);
    if (n == 0)
        return found.symbols < found.units || found.near_words == found.cells;
    if (run ? below_words && found.cells == 1 && found.units == n && found.letters > 0
            : (below_words || spelling->matrix || found.digits > 0 || found.repeats) &&
                  found.short_cells == n && found.cells == n)
        return false;
    bool shaped = run ? found.near_words == found.cells : 2 * found.symbols > n;
    bool one_slip = found.characters == n && found.symbols + 1 == n && found.digits > 0;
    return !one_slip && (!shaped || 2 * found.symbols <= found.units);
}

bool hc_line_is_title(const hc_spelling *spelling, const char *line, const hc_expression *head,
                      bool below_words) {
    size_t length = strnlen(line, LONGEST_TITLE);
    if (head->has_list || (length == LONGEST_TITLE && !memchr(line, '\n', length)))
        return false;
    hc_slice text = hc_line_at(line);
    if (describes_code(text) ||
        (head->label.length > 0 && hc_starts_with(hc_skip_blanks(head->value), "GF(") &&
         !hc_slice_holds(text, "[")))
        return true;
    if (hc_expression_names_rows(head, spelling->matrix) && value_is_rows(spelling, head))
        return false;
    census found = take_census(spelling, text);
    const char *first = hc_skip_blanks(line);
    if (hc_is_among(*first, "[({!") &&
        (found.cells == 0 || hc_is_among(*hc_skip_blanks(first + 1), "[({!\"'")))
        return false;
    if (spelling->indexed) {
        hc_lexer lexer = hc_spelling_lexer(spelling, line);
        hc_skip_row_label(spelling, &lexer, 1);
        census rest = take_census(spelling, hc_line_at(lexer.next));
        if (rest.units > 1 && rest.units + 1 >= spelling->n)
            return !rest.holds_word && is_far_from_words(spelling, rest, below_words);
    }
    bool ends_with_word = spelling->role == HC_CELL_IS_NUMBER
                              ? found.last_run >= SHORTEST_TELLING_WORD
                              : found.last_run == spelling->n && spelling->n > 1 &&
                                    (spelling->n > 2 || head->label.length > 1);
    return !ends_with_word && !hc_text_holds_word(spelling, text) &&
           is_far_from_words(spelling, found, below_words);
}

size_t hc_line_numbers_columns(const hc_spelling *spelling, const char *line, bool *fits) {
    hc_lexer lexer = hc_spelling_lexer(spelling, line);
    hc_element_use use = {0};
    uint64_t count = 0, first = 0, value;
    *fits = true;
    hc_token cell;
    for (; (cell = hc_lexer_next(&lexer)).kind == HC_TOKEN_CELL; count++) {
        if (cell.text.length == 1 && hc_is_letter(*cell.text.start))
            value = (uint64_t)(hc_digit_value(*cell.text.start) - DECIMAL);
        else if (!hc_spell_whole_number(cell.text, &value))
            return 0;
        first = count == 0 ? value : first;
        if (first > 1 || value != first + count)
            return 0;
        int symbol = hc_spell_symbol(spelling, cell.text, &use);
        *fits &= symbol >= 0 &&
                 symbol < hc_alphabet_of_column(spelling, count < spelling->n ? count : 0);
    }
    return cell.kind == HC_TOKEN_END && count > 1 ? count : 0;
}

static size_t count_cells(const hc_spelling *spelling, const char *line, hc_token *first) {
    hc_lexer lexer = hc_spelling_lexer(spelling, line);
    size_t count = hc_lexer_next_cell(&lexer, first);
    for (hc_token cell; count <= HC_MAX_COLUMNS && hc_lexer_next_cell(&lexer, &cell);)
        count++;
    return count;
}

/* pandas and R leave the index without a name. A header's names may hold spaces. */
bool hc_header_marks_index(const hc_spelling *spelling, const char *header, const char *row) {
    hc_token name, cell;
    size_t names = count_cells(spelling, header, &name), cells = count_cells(spelling, row, &cell);
    hc_lexer lexer = hc_spelling_lexer(spelling, name.text.start + name.text.length);
    hc_token second = hc_lexer_next(&lexer);
    if (hc_slice_is(name.text, INDEX_NAMES) && names >= cells && second.kind == HC_TOKEN_CELL &&
        (second.dividers > 0 || *name.text.start == 'U' ||
         (names == cells && !hc_is_digit(*second.text.start))))
        return true;
    return names + 1 >= cells && cells > 1 &&
           (name.dividers > cell.dividers ||
            (names + 1 == cells && hc_is_among(*header, " \"") && !hc_is_among(*row, " \t")));
}

/* NumPy's "1. 0. 2." begins with a symbol, and so does "1. 0 2." of a careless hand. */
bool hc_scan_row_number(const char **line, uint64_t *number) {
    const char *at = hc_skip_blanks(*line);
    bool bracket = hc_is_among(*at, "[(");
    at += bracket;
    if (!hc_scan_number(&at, number))
        return false;
    at += bracket && *at == ',';
    const char *next = hc_skip_blanks(at + (*at != '\0'));
    bool dotted =
        *at == '.' && (next == at + 1 || hc_is_among(next[strspn(next, "-0123456789")], "."));
    if (!hc_is_among(*at, bracket ? "])" : ".):") || dotted || hc_ends_line(*next) ||
        (next == at + 1 && *at != ')') || (bracket && hc_is_among(*next, "[(,;")))
        return false;
    *line = next;
    return true;
}

/* In a pool, the names of the teams and "Match 3" are one label. */
hc_slice hc_skip_row_label(const hc_spelling *spelling, hc_lexer *lexer, size_t ordinal) {
    hc_lexer ahead = *lexer;
    hc_token first = hc_lexer_next(&ahead), cell = first;
    if (first.kind != HC_TOKEN_CELL)
        return (hc_slice){first.text.start, 0};
    hc_spelling run = *spelling;
    run.role = HC_CELL_IS_RUN;
    for (bool label = true; label;) {
        *lexer = ahead;
        bool after_name = cell.text.length > 1 && hc_is_letter(ahead.next[-1]);
        cell = hc_lexer_next(&ahead);
        uint64_t number;
        size_t right;
        if (cell.kind != HC_TOKEN_CELL)
            break;
        bool in_team_name = spelling->transposed && spelling->signs &&
                            hc_cells_are_symbols(spelling) && cell.dividers == 0 &&
                            cell.text.length > 1 && first.text.length > 1;
        label = in_team_name ? true
                : hc_spell_whole_number(cell.text, &number)
                    ? after_name && cell.gap == HC_GAP_SPACE && number == ordinal
                    : spelling->format == HC_INPUT_POOL && cell.text.length > 1 &&
                          hc_count_symbols(&run, cell.text, &right) > 2 * right;
    }
    return first.text;
}
