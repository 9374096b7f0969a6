#include "pool/conditions.h"

#include "formats/text/scan.h"

#include <strings.h>

/* It counts the matches that end in one of their `counted` signs, or the longest run of one such.
 */
typedef struct condition {
    unsigned counted[HC_POOL_MOST_MATCHES];
    bool run;
    uint64_t least, most;
} condition;

/* Moves past one of the words or marks, in either case, and the blanks after it. */
static bool take(const char **at, const char *words) {
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' '))
        if (strncasecmp(*at, words, length) == 0 &&
            !(hc_is_letter(*words) && hc_is_letter((*at)[length]))) {
            *at = hc_skip_blanks(*at + length);
            return true;
        }
    return false;
}

static bool take_number(const char **at, uint64_t *number) {
    bool found = hc_scan_number(at, number) && *number <= INT32_MAX;
    *at = hc_skip_blanks(*at);
    return found;
}

static bool take_span(const char **at, uint64_t *least, uint64_t *most) {
    if (!take_number(at, least))
        return false;
    *most = *least;
    return !take(at, "- .. to \xe2\x80\x93") || (take_number(at, most) && *least <= *most);
}

static bool take_range(const char **at, condition *self) {
    self->most = UINT64_MAX;
    if (take(at, ">= \xe2\x89\xa5"))
        return take_number(at, &self->least);
    if (take(at, "<= \xe2\x89\xa4"))
        return take_number(at, &self->most);
    if (take(at, ">"))
        return take_number(at, &self->least) && ++self->least;
    if (take(at, "<"))
        return take_number(at, &self->most) && self->most-- > 0;
    take(at, "== = :");
    return take_span(at, &self->least, &self->most);
}

/* A bit for each sign, or 0. */
static unsigned take_signs(const hc_pool *pool, const char **at) {
    static const char *const names[] = {"homes home", "draws draw", "aways away"};
    unsigned signs = 0;
    for (size_t sign = 0; sign < HC_COUNT(names) && hc_pool_has_usual_signs(pool); sign++)
        if (take(at, names[sign]))
            return 1U << sign;
    for (const char *next = *at; *next; *at = next += *next == '+') {
        int sign = hc_pool_scan_sign(pool, &next);
        if (sign < 0)
            break;
        signs |= 1U << sign;
    }
    *at = hc_skip_blanks(*at + (signs && **at == 's'));
    return signs;
}

/* A number after a comma is a match, unless it is the sign of the next condition. */
static bool take_matches(const char **at, int n, uint64_t *group) {
    take(at, "matches match");
    for (*group = 0;; *at = hc_skip_blanks(*at + 1)) {
        uint64_t first, last;
        if (!take_span(at, &first, &last) || first < 1 || last > (uint64_t)n)
            return false;
        *group |= (UINT64_C(1) << last) - (UINT64_C(1) << (first - 1));
        const char *next = **at == ',' ? hc_skip_blanks(*at + 1) : "";
        if (!take_number(&next, &first) || hc_is_among(*next, "=:<>+Xxs"))
            return true;
    }
}

/* The start of "3-6 X", or of "3<=X<=6", which differs from "1<=2" by its second sign. */
static bool take_leading_range(const char **at, condition *self, bool *chained) {
    const char *next = *at;
    uint64_t least, most;
    if (!take_span(&next, &least, &most))
        return false;
    bool weak = least == most && take(&next, "<="),
         strict = least == most && !weak && take(&next, "<");
    *chained = (weak || strict) && *hc_skip_blanks(next + strcspn(next, "<;,\n ")) == '<';
    if (least == most && !*chained)
        return false;
    *self = (condition){.least = least + strict, .most = most};
    *at = next;
    return true;
}

static hc_status parse(const hc_pool *pool, const char **at, condition *self, hc_error *error) {
    int n = pool->signs.n;
    bool chained = false, led = take_leading_range(at, self, &chained);
    bool misses = take(at, "misses miss errors"), based = false;
    self->run = !misses && take(at, "runs run");
    if (self->run)
        take(at, "of");
    unsigned signs = misses ? 0 : take_signs(pool, at);
    if (!(signs || misses || self->run) || !((led && !chained) || take_range(at, self)))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "write it like X=3-6, 2<=1 in 1-4, run<=3, or misses<=2 from a row");
    uint64_t group = UINT64_MAX;
    uint8_t base[HC_POOL_MOST_MATCHES] = {0};
    for (;;) {
        if (take(at, "in @")) {
            if (!take_matches(at, n, &group))
                return HC_FAIL(error, HC_BAD_INPUT, "name matches from 1 to %d, as in 1-4,7", n);
        } else if (misses && take(at, "from against of vs")) {
            size_t length = strcspn(*at, " \t\n;,");
            HC_TRY(hc_pool_parse_row(pool, *at, length, base, error));
            *at = hc_skip_blanks(*at + length);
            based = true;
        } else {
            break;
        }
    }
    if (misses && !based)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the base row is missing: add 'from' and a sign for each match");
    for (int i = 0; i < n; i++)
        self->counted[i] = !(group >> i & 1) ? 0 : misses ? ~(1U << base[i]) : signs ? signs : ~0U;
    if (**at && !take(at, "; , \n and && &"))
        return HC_FAIL(error, HC_BAD_INPUT, "'%.*s' is not understood", HC_QUOTE(hc_line_at(*at)));
    return HC_OK;
}

static bool holds(const hc_pool *pool, const condition *self, const uint8_t *places) {
    uint64_t count = 0, longest = 0;
    for (int i = 0, last = -1; i < pool->signs.n; i++) {
        int sign = pool->picks[i][places[i]];
        uint64_t counted = self->counted[i] >> sign & 1;
        count = self->run && (sign != last || !counted) ? counted : count + counted;
        longest = HC_MAX(longest, count);
        last = sign;
    }
    return self->least <= longest && longest <= self->most;
}

/* Returns how many outcomes are left. */
static uint64_t apply(const hc_pool *pool, const condition *self, uint8_t *demands) {
    uint8_t places[HC_MAX_LENGTH] = {0};
    uint64_t left = 0;
    for (hc_word outcome = 0; outcome < pool->picked.volume; outcome++) {
        if (demands[outcome] > 0 && !holds(pool, self, places))
            demands[outcome] = 0;
        left += demands[outcome] > 0;
        for (int i = pool->signs.n - 1; i >= 0 && ++places[i] == pool->picked.q[i]; i--)
            places[i] = 0;
    }
    return left;
}

hc_status hc_pool_apply_conditions(const hc_pool *pool, const char *text, uint8_t *demands,
                                   hc_error *error) {
    for (int number = 1; *(text += strspn(text, " \t\n;,")); number++) {
        const char *start = text;
        condition next = {0};
        hc_status status = parse(pool, &text, &next, error);
        size_t length = strcspn(start, ";\n");
        if (status == HC_OK && apply(pool, &next, demands) == 0) {
            length = HC_MIN(length, (size_t)(text - start));
            status = HC_FAIL(error, HC_BAD_INPUT, "it leaves no outcome of the picks%s",
                             number > 1 ? " and the conditions before it" : "");
        }
        if (status != HC_OK) {
            hc_error_prefix(error, "condition %d, '%.*s'", number,
                            HC_QUOTE(hc_slice_trim((hc_slice){start, length})));
            return status;
        }
    }
    return HC_OK;
}
