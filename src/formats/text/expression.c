#include "formats/text/expression.h"

enum { LONGEST_HEAD = 1000, LONGEST_ARGUMENT = 1000, DEEPEST_CALL = 8, LONGEST_VARIABLE = 2 };

static const char WRAPPERS[] =
    "array asarray matrix mat tensor vector of list tuple set frozenset DataFrame GF GF2 GF3 GF4 "
    "ImmutableMatrix ImmutableDenseMatrix MutableDenseMatrix LinearCode GeneratorMatCode "
    "GeneratorMatCodeNC CheckMatCode CheckMatCodeMutable ElementsCode Codeword "
    "from_parity_check_matrix LinearCodeFromCheckMatrix astype tolist toFinset toArray copy rows";

typedef struct open_call {
    hc_slice name;
    const char *operand; /* that the call is part of */
} open_call;

typedef struct head_parser {
    hc_expression expression;
    const char *line, *at;
    const char *operand; /* where the current argument or value begins */
    open_call calls[DEEPEST_CALL];
    bool colon; /* the sign is a colon alone */
} head_parser;

static bool in_name(char character) {
    return hc_is_letter(character) || hc_is_digit(character) || character == '_';
}

static hc_slice name_before(const char *start, const char *end) {
    const char *at = end;
    while (at > start && in_name(at[-1]))
        at--;
    return hc_slice_between(at, end);
}

/* A short name in capitals is a space that the program has made, as in MS([...]), but K(5,1) is a
 * cell. */
bool hc_call_keeps_rows(hc_slice name) {
    name = name_before(name.start, name.start + name.length);
    return hc_slice_is(name, WRAPPERS) ||
           (name.length > 0 && name.length <= LONGEST_VARIABLE && *name.start >= 'A' &&
            *name.start <= 'Y' && *name.start != 'K');
}

bool hc_expression_names_rows(const hc_expression *expression, bool matrix) {
    hc_slice label = expression->label;
    if (label.length == 1)
        return !hc_is_among(*label.start, matrix ? "qnkdrtRN" : "qnkdrtRNKM");
    bool lettered = label.length > 1 && !hc_is_letter(label.start[1]) && *label.start != 'K' &&
                    !hc_slice_holds(label, "= :");
    return lettered || (hc_slice_holds(label, "code word matrix generator check row rad ticket "
                                              "basis solution column") &&
                        !hc_slice_holds(label, "= radius number"));
}

bool hc_expression_changes_rows(const hc_expression *expression, hc_slice line) {
    hc_slice label = expression->label;
    if (hc_slice_holds(line, "stack( concatenate( Concatenation( augment( Join( .append( .extend( "
                             "reshape( block_matrix( +="))
        return true;
    bool transposes = hc_slice_holds(line, "transpose( TransposedMat(") ||
                      hc_slice_is((hc_slice){line.start + line.length - HC_MIN(line.length, 2), 2},
                                  line.length > 2 ? ".T" : "");
    return label.length > 0 &&
           (label.start[label.length - 1] == ']' || (transposes && !hc_slice_holds(line, "* @")));
}

/* The last sign outside brackets counts, so that Lean's type belongs to the label. */
static bool pass_sign(head_parser *self) {
    const char *at = self->at;
    bool comparison = *at == '=' && (at[1] == '=' || hc_is_among(at[-1], "<>=!"));
    bool text_cell = *at == '=' && at[1] == '"' && hc_is_among(at[-1], ",;\t");
    bool assigns = hc_scan_text(&at, ":=") || hc_scan_text(&at, "<-") || hc_scan_text(&at, "=");
    if (comparison || text_cell || !(assigns || hc_scan_text(&at, ":")))
        return false;
    hc_slice label = hc_slice_trim(hc_slice_between(self->line, self->at));
    hc_slice name = self->colon && assigns ? self->expression.name
                                           : name_before(label.start, label.start + label.length);
    self->expression = (hc_expression){.value = at, .label = label, .name = name};
    self->colon = !assigns;
    self->operand = self->at = at;
    return true;
}

/* Whether the bracket opens the list, and not a call, a subscript or a remark. */
static bool opens_list(const head_parser *self) {
    const char *at = self->at, *inside = hc_skip_blanks(at + 1);
    hc_slice before = hc_slice_trim(hc_slice_between(self->operand, at));
    if (at > self->operand && (in_name(at[-1]) || hc_is_among(at[-1], ")]")))
        return *at == '[' && *inside == '[' && self->operand == self->line;
    bool nested = hc_is_among(*inside, "[({\"'\n") || hc_starts_with(inside, "![");
    if (*at == '(' && !hc_is_digit(*inside) && !hc_is_among(*inside, "(\"'-"))
        return false;
    if (self->colon && self->expression.open_calls == 0)
        return nested;
    return nested || (self->operand > self->line &&
                      (before.length == 0 || hc_is_among(before.start[before.length - 1], "*!=+")));
}

static void note_size(head_parser *self) {
    hc_expression *expression = &self->expression;
    hc_slice argument = hc_slice_trim(hc_slice_between(self->operand, self->at));
    const char *at = argument.start;
    uint64_t size;
    if (expression->size_count < 2 && hc_scan_number(&at, &size) &&
        at == argument.start + argument.length &&
        hc_slice_holds(self->calls[expression->open_calls - 1].name, "matrix"))
        expression->sizes[expression->size_count++] = size;
}

static void open_bracket(head_parser *self) {
    hc_slice name = hc_slice_trim(hc_slice_between(self->operand, self->at));
    self->calls[self->expression.open_calls++] = (open_call){name, self->operand};
    self->operand = self->at + 1;
}

/* Takes a factor off the text before a bracket. What remains must leave the rows alone. */
static void judge_operand(hc_expression *expression, hc_slice text) {
    const char *star = memchr(text.start, '*', text.length);
    if (star && !expression->factor.start) {
        expression->factor = hc_slice_trim(hc_slice_between(text.start, star));
        text = hc_slice_trim(hc_slice_between(star + 1, text.start + text.length));
    }
    if (text.length == 0)
        return;
    char last = text.start[text.length - 1];
    bool harmless = last == '!' || last == '=' || hc_call_keeps_rows(text) ||
                    (last == ')' && hc_slice_holds(text, "Space( GF("));
    if (!harmless || hc_slice_holds(text, "+ * @ | ~ -"))
        expression->unknown = text;
}

static hc_expression finish_head(head_parser *self) {
    hc_expression *expression = &self->expression;
    hc_slice before = hc_slice_trim(hc_slice_between(self->operand, self->at));
    for (int i = 0; i < expression->open_calls; i++)
        judge_operand(expression, self->calls[i].name);
    if (self->operand > self->line || hc_slice_holds(before, "* !"))
        judge_operand(expression, before);
    else
        expression->label = before;
    expression->value = self->at;
    expression->has_list = true;
    return *expression;
}

/* A head goes on over the end of a line inside a call, and after an operator. */
static bool head_goes_on(const head_parser *self) {
    int open = self->expression.open_calls;
    hc_slice before = hc_slice_trim(hc_slice_between(self->operand, self->at));
    return open > 0 ? before.length == 0 || hc_call_keeps_rows(self->calls[open - 1].name)
                    : before.length > 0 && self->operand > self->line &&
                          hc_is_among(before.start[before.length - 1], "*!");
}

/* A label may begin with a number if a word follows, as in "9 words:". */
static bool may_be_head(const char *line) {
    const char *at = line;
    uint64_t count;
    if (hc_scan_number(&at, &count))
        return *at == ' ' && hc_is_letter(at[1]) && hc_is_letter(at[2]);
    return hc_is_letter(*line) || (*line & 0x80);
}

hc_expression hc_expression_parse_head(const char *line) {
    const char *start = hc_skip_blanks(line);
    if (!may_be_head(start))
        return (hc_expression){.value = line};
    head_parser self = {{.value = line}, .line = start, .at = start + 1, .operand = start};
    int *open = &self.expression.open_calls;
    while (*self.at && self.at - start < LONGEST_HEAD && *open < DEEPEST_CALL) {
        char next = *self.at;
        if ((next == '\n' && !head_goes_on(&self)) || (next == ';' && *open == 0))
            break;
        if (*open == 0 && pass_sign(&self))
            continue;
        if (hc_is_among(next, "[({") && opens_list(&self))
            return finish_head(&self);
        if (hc_is_among(next, "[({") ||
            (next == '<' && hc_slice_is(name_before(start, self.at), "LinearCode"))) {
            open_bracket(&self);
        } else if (*open > 0 && hc_is_among(next, ",|])}")) {
            note_size(&self);
            self.operand = hc_is_among(next, ",|") ? self.at + 1 : self.calls[--*open].operand;
        }
        self.at++;
    }
    hc_expression *found = &self.expression;
    return (hc_expression){.value = found->value, .label = found->label, .name = found->name};
}

/* Up to the comma, bracket or end that closes it. */
static hc_slice take_argument(const char **at) {
    const char *start = *at;
    for (int depth = 0; **at && *at - start < LONGEST_ARGUMENT; ++*at) {
        if (depth == 0 && hc_is_among(**at, ",;)\n"))
            break;
        depth += (**at == '(') - (**at == ')');
    }
    return hc_slice_trim(hc_slice_between(start, *at));
}

/* Moves past one part of a tail, if it is known. */
static bool pass_tail_part(hc_expression *expression, const char **at) {
    char next = *(*at)++;
    if (expression->open_calls > 0 && hc_is_among(next, ")>")) {
        expression->open_calls--;
        return true;
    }
    if (expression->open_calls > 0 && hc_is_among(next, ",:")) {
        *at += strspn(*at, " \t\n");
        hc_slice argument = take_argument(at);
        return !hc_is_digit(*argument.start) && !hc_slice_holds(argument, "[ { row col");
    }
    if (next == '*' && !expression->factor.start) {
        expression->factor = take_argument(at);
        return true;
    }
    if (next == '%' || (next == 'm' && hc_scan_text(at, "od "))) {
        *at = hc_skip_blanks(*at);
        return hc_scan_number(at, &expression->modulus);
    }
    if (next == '.' && hc_is_letter(**at)) {
        hc_slice method = {*at, 0};
        for (; in_name(**at); ++*at)
            method.length++;
        if (hc_scan_text(at, "("))
            take_argument(at), hc_scan_text(at, ")");
        return hc_slice_is(method, WRAPPERS);
    }
    return hc_is_among(next, ",.|") || (next == '\n' && expression->open_calls > 0);
}

const char *hc_expression_parse_tail(hc_expression *expression, const char *tail) {
    for (const char *at = tail;;) {
        const char *part = at = hc_skip_blanks(at);
        if (expression->open_calls == 0 && (hc_ends_line(*at) || *at == ';'))
            return at + strspn(at, ";");
        if (*at == '\0' || !pass_tail_part(expression, &at)) {
            expression->unknown = *part ? hc_line_at(part) : (hc_slice){"(", 1};
            return part;
        }
    }
}
