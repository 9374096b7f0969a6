#include "formats/text/markup.h"

#include "formats/text/scan.h"

static const char MATRICES[] = "matrix pmatrix bmatrix smallmatrix psmallmatrix bsmallmatrix array "
                               "matrix* pmatrix* bmatrix*";
static const char WITH_COLUMN_LAYOUT[] = "array tabular longtable";
static const char LAYOUT_COMMANDS[] =
    "left right middle big bigl bigr bigg biggl biggr hline hdashline toprule midrule bottomrule "
    "quad qquad centering displaystyle scriptsize footnotesize small tiny tt bf rm texttt textbf "
    "text mathbf mathtt mathrm mathcal mathsf boldsymbol bm nonumber";
static const char COMMANDS_WITH_ARGUMENT[] = "label tag phantom hphantom hspace vspace cline";
static const char SPREADSHEET_ERRORS[] =
    "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #WERT! #BEZUG!";

/* No step writes more than it has read. */
typedef struct rewriter {
    const char *start, *from;
    char *to;
    int open_matrices;
    uint64_t grouping; /* a bit for each open brace: whether it is LaTeX's own */
    bool lean_arrays;  /* #[ opens an array, not a comment */
    bool python_prompts, unclosed_comment;
} rewriter;

static char last_written(const rewriter *self) {
    if (self->to == self->start)
        return '\n';
    return self->to[-1];
}

static void drop_until(rewriter *self, const char *end) {
    for (; self->from < end; self->from++)
        if (*self->from == '\n')
            *self->to++ = self->open_matrices > 0 ? '\v' : '\n';
}

static void drop_line(rewriter *self) {
    self->from += strcspn(self->from, "\n");
}

/* Moves past a short {argument} or [option], and gives its content. */
static hc_slice take_group(rewriter *self, char open, char close) {
    enum { LONGEST_GROUP = 400 };
    const char *start = self->from;
    for (int i = 0, depth = 0; *start == open && i < LONGEST_GROUP && start[i]; i++) {
        depth += (start[i] == open) - (start[i] == close);
        if (depth == 0) {
            self->from += i + 1;
            return (hc_slice){start + 1, (size_t)i - 1};
        }
    }
    return (hc_slice){start, 0};
}

static void begin_line(rewriter *self) {
    static const char *const prompts[] = {"gap> ", "sage: ", "....: ", ">>> ", "julia> ", "> "};
    const char *line = hc_skip_blanks(self->from);
    self->python_prompts |= hc_starts_with(line, ">>> ");
    for (size_t i = 0; i < HC_COUNT(prompts) && !hc_is_digit(*line); i++)
        if (hc_scan_text(&line, prompts[i]))
            self->from = line;
    if (self->python_prompts && hc_scan_text(&line, "... "))
        self->from = line;
    hc_slice rule = {line, hc_is_among(*line, "[|") ? strspn(line, "[]|-+: ") : 0};
    if (hc_starts_with(line, "```") ||
        (hc_slice_holds(rule, "--- -+-") && hc_ends_line(line[rule.length])))
        drop_line(self);
}

static void rewrite_environment(rewriter *self, bool begins) {
    hc_slice name = take_group(self, '{', '}');
    bool matrix = hc_slice_is(name, MATRICES), layout = hc_slice_is(name, WITH_COLUMN_LAYOUT);
    if (begins && hc_is_letter(self->from[*self->from == '[']))
        take_group(self, '[', ']');
    if (begins && layout)
        take_group(self, '{', '}');
    if (matrix) {
        self->open_matrices += begins ? 1 : -1;
        *self->to++ = begins ? '[' : ']';
    }
}

/* Commands that are not known stay, so that \cdots is refused as a symbol. */
static void rewrite_command(rewriter *self) {
    hc_slice name = {++self->from, 0};
    for (; hc_is_letter(*self->from); self->from++)
        name.length++;
    if (hc_slice_is(name, "begin end")) {
        rewrite_environment(self, *name.start == 'b');
    } else if (hc_slice_is(name, COMMANDS_WITH_ARGUMENT)) {
        take_group(self, '{', '}');
    } else if (hc_slice_is(name, "mid vert")) {
        *self->to++ = '|';
    } else if (hc_slice_is(name, "bar overline")) {
        *self->to++ = '~';
        self->from += *self->from == ' ';
    } else if (hc_slice_is(name, LAYOUT_COMMANDS)) {
        self->from += *self->from == '.' && hc_slice_is(name, "left right");
        if (hc_slice_is(name, "quad qquad"))
            *self->to++ = ' ';
    } else {
        size_t kept = name.length + !hc_slice_is(name, "alpha omega");
        memmove(self->to, self->from - kept, kept);
        self->to += kept;
        return;
    }
    if (*self->from == '{' && last_written(self) != '[') {
        self->grouping = self->grouping << 1 | 1;
        self->from++;
    }
}

static void rewrite_backslash(rewriter *self) {
    char next = self->from[1];
    if (hc_is_letter(next)) {
        rewrite_command(self);
        return;
    }
    self->from += 1 + (next != '\0');
    if (next == '\\') {
        if (*self->from == '[' &&
            hc_slice_holds((hc_slice){self->from, strnlen(self->from, 8)}, "pt] ex] em] mm]"))
            take_group(self, '[', ']');
        *self->to++ = ';';
    } else if (next == '\n') { /* GAP breaks a line anywhere, even inside a number */
        if (hc_is_among(last_written(self), " ,"))
            *self->to++ = '\v';
    } else if (next != '\0') {
        *self->to++ = (char)(hc_is_among(next, "[](),;:! ") ? ' ' : next);
    }
}

static void rewrite_brace(rewriter *self) {
    bool opens = *self->from == '{';
    bool grouping =
        opens ? hc_is_among(last_written(self), "^_") || self->from[1] == '\\' : self->grouping & 1;
    self->grouping = opens ? self->grouping << 1 | grouping : self->grouping >> 1;
    if (!grouping)
        *self->to++ = *self->from;
    self->from++;
}

/* A mark other than # begins a comment only at the start of a line or before a letter, since
 * "% 2" and "-- 1" are none. */
static bool drop_comment(rewriter *self) {
    const char *at = self->from;
    if (*at == '/' && hc_is_among(at[1], "*-") && !self->unclosed_comment) {
        const char *end = strstr(at + 2, at[1] == '*' ? "*/" : "-/");
        self->unclosed_comment = !end;
        drop_until(self, end ? end + 2 : at);
        return end;
    }
    bool first = last_written(self) == '\n' && *at != '-';
    bool marked = hc_scan_text(&at, "//") || hc_scan_text(&at, "%") || hc_scan_text(&at, "-- ");
    at = hc_skip_blanks(at);
    bool prose = hc_is_letter(*at) && (at[1] == ' ' || hc_is_letter(at[1]));
    if (!marked || !(first || prose || *at == '\n'))
        return false;
    /* Signs may end a line with "-- ". */
    if (*self->from == '-' && !prose)
        return false;
    drop_line(self);
    return true;
}

/* NumPy prints the entries of a list as np.int64(1). */
static bool unwrap_scalar(rewriter *self) {
    const char *at = self->from;
    if (!hc_scan_text(&at, "np.int") && !hc_scan_text(&at, "np.uint") &&
        !hc_scan_text(&at, "np.float"))
        return false;
    at += strspn(at, "0123456789");
    size_t length = *at == '(' ? strspn(at + 1, "-.0123456789") : 0;
    if (length == 0 || at[1 + length] != ')')
        return false;
    memmove(self->to, at + 1, length);
    self->to += length;
    self->from = at + length + 2;
    return true;
}

/* A spreadsheet's error would pass for a comment, and take the rest of its row with it. */
static hc_status rewrite_hash(rewriter *self, hc_error *error) {
    hc_slice cell = {self->from, strcspn(self->from, " \t\n,;\"")};
    if (hc_slice_is(cell, SPREADSHEET_ERRORS))
        return HC_FAIL(error, HC_BAD_INPUT, "line %zu: %.*s is a spreadsheet's error, not a symbol",
                       1 + hc_count_line_breaks(hc_slice_between(self->start, self->to)),
                       HC_QUOTE(cell));
    if (self->lean_arrays && self->from[1] == '[')
        self->from++;
    else
        drop_line(self);
    return HC_OK;
}

static bool has_lean_arrays(const char *text) {
    for (const char *at = text; (at = strstr(at, ":=")); at += 2)
        if (hc_starts_with(at + 2 + strspn(at + 2, " \n["), "#[") &&
            (at[2 + strspn(at + 2, " \n")] == '#' || at[3 + strspn(at + 2, " \n")] == '#'))
            return true;
    return strstr(text, "#[#[");
}

hc_status hc_markup_remove(char *text, hc_error *error) {
    rewriter self = {.start = text, .from = text, .to = text, .lean_arrays = has_lean_arrays(text)};
    begin_line(&self);
    for (char next; (next = *self.from);) {
        size_t plain = strcspn(self.from, "\n#\\{}$%/-n");
        if (plain > 0) {
            memmove(self.to, self.from, plain);
            self.to += plain;
            self.from += plain;
        } else if (next == '\n') {
            drop_until(&self, self.from + 1);
            begin_line(&self);
        } else if (next == '#') {
            HC_TRY(rewrite_hash(&self, error));
        } else if (next == '\\') {
            rewrite_backslash(&self);
        } else if (next == '{' || next == '}') {
            rewrite_brace(&self);
        } else if (next == '$' && !hc_starts_with(self.from, "$.1")) {
            self.from++;
        } else if (!(next == 'n' ? unwrap_scalar(&self) : drop_comment(&self))) {
            *self.to++ = *self.from++;
        }
    }
    *self.to = '\0';
    return HC_OK;
}
