#include "formats/claims.h"

#include "formats/file_name.h"
#include "formats/json_scan.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 6 };

static bool is_mixed(const char *alphabets) {
    return strpbrk(alphabets, "^,") != NULL;
}

void hc_claims_merge(hc_claims *claims, const hc_claims *later) {
    if (claims->n == 0 && !is_mixed(claims->alphabets))
        claims->n = later->n;
    if (claims->alphabets[0] == '\0')
        memcpy(claims->alphabets, later->alphabets, HC_NAME_SIZE);
    if (claims->R < 0)
        claims->R = later->R;
    if (claims->size == 0)
        claims->size = later->size;
}

hc_claims hc_claims_given(const hc_read_options *options, const char *name) {
    hc_claims claims = {.n = options->n, .R = options->has_radius ? options->R : -1};
    snprintf(claims.alphabets, HC_NAME_SIZE, "%s", options->alphabets ? options->alphabets : "");
    hc_file_name parsed;
    if (name && hc_file_name_parse(name, &parsed)) {
        hc_claims named = {.n = parsed.n, .R = parsed.R, .size = parsed.size};
        memcpy(named.alphabets, parsed.alphabets, HC_NAME_SIZE);
        hc_claims_merge(&claims, &named);
    }
    return claims;
}

hc_claims hc_claims_in_yaml(const char *text) {
    hc_claims claims = {.R = -1};
    for (; *text; text = hc_next_line(text)) {
        if (text[1] != ':' || *text == '\n')
            continue;
        const char *number = text + 2 + strspn(text + 2, " \t");
        size_t digits = strspn(number, "0123456789");
        if (digits == 0 || digits > LONGEST_NUMBER ||
            strcspn(number, "#\n") != digits + strspn(number + digits, " \t"))
            continue;
        int value = (int)strtol(number, NULL, 10);
        if (*text == 'q')
            snprintf(claims.alphabets, HC_NAME_SIZE, "%d", value);
        claims.n = *text == 'n' ? value : claims.n;
        claims.R = *text == 'R' ? value : claims.R;
    }
    return claims;
}

hc_status hc_claims_add_json(hc_claims *claims, hc_slice object, bool *structured,
                             hc_error *error) {
    enum { Q, N, RADIUS, SIZE, FORMAT, KEYS };
    static const char *const names[KEYS] = {"q", "n", "R", "M", "format"};
    hc_slice values[KEYS];
    HC_TRY(hc_json_members(object, names, KEYS, values, error));
    *structured = hc_slice_is(hc_json_string(values[FORMAT]), "covering-code/v1");
    hc_slice alphabets = hc_json_string(values[Q]);
    uint64_t numbers[FORMAT] = {0};
    for (int i = alphabets.start ? N : Q; i < FORMAT; i++) {
        uint64_t most = i == SIZE ? UINT64_MAX : INT_MAX;
        hc_slice number = hc_json_string(values[i]).start ? hc_json_string(values[i]) : values[i];
        if (number.start && (!hc_spell_whole_number(number, &numbers[i]) || numbers[i] > most))
            return HC_FAIL(error, HC_BAD_INPUT, "%s is not a whole number from 0 to %" PRIu64,
                           names[i], most);
    }
    int q = (int)numbers[Q], n = (int)numbers[N];
    hc_claims keys = {
        .n = n, .R = values[RADIUS].start ? (int)numbers[RADIUS] : -1, .size = numbers[SIZE]};
    if (alphabets.start)
        memcpy(keys.alphabets, alphabets.start, HC_MIN(alphabets.length, HC_NAME_SIZE - 1));
    else if (q > 0)
        snprintf(keys.alphabets, HC_NAME_SIZE, "%d", q);
    hc_claims_merge(claims, &keys);
    if (q > 0 && strtol(claims->alphabets, NULL, 10) != q)
        return HC_FAIL(error, HC_BAD_INPUT, "the file says q = %s, not %.60s", keys.alphabets,
                       claims->alphabets);
    if (n > 0 && claims->n > 0 && claims->n != n)
        return HC_FAIL(error, HC_BAD_INPUT, "the file says n = %d, not %d", keys.n, claims->n);
    return HC_OK;
}

hc_status hc_claims_words(const hc_claims *claims, hc_spelling *shape, hc_space *mixed,
                          hc_error *error) {
    if (claims->n < 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the length is negative");
    *shape = (hc_spelling){.n = (size_t)claims->n};
    if (claims->alphabets[0] == '\0')
        return HC_OK;
    bool listed = is_mixed(claims->alphabets);
    HC_TRY(hc_space_parse(mixed, claims->alphabets, listed ? claims->n : 1, error));
    for (int i = 0; i < mixed->n; i++)
        shape->q = HC_MAX(shape->q, mixed->q[i]);
    shape->n = listed ? (size_t)mixed->n : shape->n;
    shape->sizes = hc_space_uniform(mixed) ? NULL : mixed->q;
    return HC_OK;
}

hc_status hc_claims_matrix(const hc_claims *claims, bool field, hc_ring *ring, hc_spelling *shape,
                           hc_error *error) {
    hc_space mixed;
    hc_spelling words;
    HC_TRY(hc_claims_words(claims, &words, &mixed, error));
    if (words.q == 0 || words.sizes)
        return HC_FAIL(error, HC_BAD_INPUT, "%s",
                       words.sizes ? "a matrix needs one alphabet, not a mixed space"
                                   : "the alphabet is missing: give -q");
    *shape = (hc_spelling){.matrix = true, .ring = ring, .q = words.q, .n = words.n};
    if (!field)
        hc_ring_init_modular(ring, words.q);
    else if (!hc_ring_init_field(ring, words.q))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "there is no field of %d elements: give --ring for the integers mod %d",
                       words.q, words.q);
    return HC_OK;
}
