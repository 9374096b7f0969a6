#include "pool/picks.h"

#include <string.h>

enum { QUOTED_LENGTH = 20 };

static const char SIGNS[] = "1X2";
static const char BETWEEN_PICKS[] = " \t\r\n,;";
static const char DASHES_TOO[] = " \t\r\n,;-";
static const char WITHIN_A_PICK[] = "/-+()[]";
static const char TIMES_SIGN[] = "\xc3\x97";

/* The sign at the start of the text, or -1. Moves past it. */
static int read_sign(const char **text) {
    static const char *const spellings[HC_POOL_SIGNS] = {"1Hh", "Xx0NnDd", "2Aa"};
    if (strncmp(*text, TIMES_SIGN, strlen(TIMES_SIGN)) == 0) {
        *text += strlen(TIMES_SIGN);
        return 1;
    }
    char letter = *(*text)++;
    for (int sign = 0; sign < HC_POOL_SIGNS; sign++)
        if (strchr(spellings[sign], letter))
            return sign;
    return -1;
}

static hc_status read_pick(hc_pick *pick, const char *text, size_t length, hc_error *error) {
    int shown = (int)HC_MIN(length, QUOTED_LENGTH);
    unsigned picked = 0;
    for (const char *at = text; at < text + length;) {
        if (strchr(WITHIN_A_PICK, *at)) {
            at++;
            continue;
        }
        int sign = read_sign(&at);
        if (sign < 0)
            return HC_FAIL(error, HC_BAD_INPUT, "'%.*s' is not a pick such as 1, X2 or 1X2", shown,
                           text);
        if (picked >> sign & 1)
            return HC_FAIL(error, HC_BAD_INPUT,
                           "'%.*s' has %c twice: put a space between the matches", shown, text,
                           SIGNS[sign]);
        picked |= 1U << sign;
    }
    for (int sign = 0; sign < HC_POOL_SIGNS; sign++)
        if (picked >> sign & 1)
            pick->signs[pick->count++] = (uint8_t)sign;
    return picked ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "'%.*s' has no sign", shown, text);
}

static hc_status read_picks(hc_pool *pool, const char *text, const char *between, hc_error *error) {
    *pool = (hc_pool){.outcomes = 1};
    int matches = 0;
    while (*(text += strspn(text, between))) {
        if (matches == HC_POOL_MOST_MATCHES)
            return HC_FAIL(error, HC_LIMIT, "a pool has at most %d matches", HC_POOL_MOST_MATCHES);
        size_t length = strcspn(text, between);
        hc_pick *pick = &pool->picks[matches++];
        if (read_pick(pick, text, length, error) != HC_OK) {
            hc_error_prefix(error, "match %d", matches);
            return HC_BAD_INPUT;
        }
        pool->with_count[pick->count]++;
        pool->outcomes *= (uint64_t)pick->count;
        text += length;
    }
    if (matches == 0)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the picks are missing: give one for each match, such as 1X2 1X 1 X2");
    return hc_space_init_uniform(&pool->signs, HC_POOL_SIGNS, matches, error);
}

/* A dash parts matches only if it cannot join signs, and nothing else parts them. */
hc_status hc_pool_parse(hc_pool *pool, const char *text, hc_error *error) {
    hc_status status = read_picks(pool, text, BETWEEN_PICKS, error);
    bool dashes = status == HC_BAD_INPUT;
    for (const char *at = text + strspn(text, BETWEEN_PICKS); *at && dashes;) {
        at += strcspn(at, DASHES_TOO);
        size_t gap = strspn(at, DASHES_TOO);
        dashes = at[gap] == '\0' || memchr(at, '-', gap);
        at += gap;
    }
    return dashes && text[strspn(text, DASHES_TOO)] ? read_picks(pool, text, DASHES_TOO, error)
                                                    : status;
}

const char *hc_pool_spell(const hc_pool *pool, hc_word ticket, char text[HC_MAX_LENGTH + 1]) {
    hc_word_format(&pool->signs, ticket, text);
    for (char *at = text; *at; at++)
        *at = SIGNS[*at - '0'];
    return text;
}

void hc_pool_format(const hc_pool *pool, const hc_code *tickets, bool csv, hc_text *text) {
    int n = pool->signs.n;
    for (int i = 0; csv && i < n; i++)
        hc_text_print(text, "Match %d%c", i + 1, i + 1 < n ? ',' : '\n');
    for (size_t k = 0; k < tickets->size; k++) {
        char signs[HC_MAX_LENGTH + 1];
        hc_pool_spell(pool, tickets->words[k], signs);
        for (int i = 0; i < n; i++) {
            hc_text_append(text, signs + i, 1);
            if (csv || i + 1 == n)
                hc_text_append(text, i + 1 < n ? "," : "\n", 1);
        }
    }
}
