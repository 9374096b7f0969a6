#include "command.h"

#include "base/quantity.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Matches "--name", "--name=value" and "-q6"; `attached` is the value or NULL. */
static const option *find_in(const option *table, const char *word, const char **attached) {
    for (; table && table->name; table++) {
        size_t length = strlen(table->name);
        if (strncmp(word, table->name, length) != 0)
            continue;
        const char *rest = word + length;
        if (*rest == '\0' || *rest == '=' || table->name[1] != '-') {
            *attached = *rest == '\0' ? NULL : rest + (*rest == '=');
            return table;
        }
    }
    return NULL;
}

static const option *find_option(const command *which, const char *word, const char **attached) {
    const option *found = NULL;
    for (size_t i = 0; !found && i < MOST_GROUPS; i++)
        found = find_in(which->groups[i].options, strcmp(word, "-h") ? word : "--help", attached);
    return found;
}

static hc_status require_choice(const char *choices, const char *text, hc_error *error) {
    for (const char *next = choices; *next;) {
        size_t length = strcspn(next, "|");
        if (length == strlen(text) && strncmp(next, text, length) == 0)
            return HC_OK;
        next += length + (next[length] == '|');
    }
    return HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not one of %s", text, choices);
}

/* Of an option that is given twice, the last counts. */
static hc_status read_value(request *asked, const option *rule, const char *text, hc_error *error) {
    void *member = (char *)asked + rule->offset;
    uint64_t number;
    switch (rule->kind) {
    case OPTION_FLAG:
        *(bool *)member = true;
        return HC_OK;
    case OPTION_INTEGER:
        HC_TRY(hc_parse_integer(text, rule->least, rule->most, &number, error));
        memcpy(member, rule->size == sizeof(int) ? (void *)&(int){(int)number} : &number,
               rule->size);
        return HC_OK;
    case OPTION_TIME: /* to the library, 0 is the default */
        HC_TRY(hc_parse_time(text, member, error));
        *(double *)member = HC_MAX(*(double *)member, 1e-9);
        return HC_OK;
    case OPTION_BYTES:
        HC_TRY(hc_parse_bytes(text, &number, error));
        *(uint64_t *)member = HC_MAX(number, 1);
        return HC_OK;
    default:
        *(const char **)member = text;
        return rule->kind == OPTION_CHOICE ? require_choice(rule->value, text, error) : HC_OK;
    }
}

static hc_status read_option(request *asked, const option *rule, const char *text,
                             hc_error *error) {
    if ((rule->kind == OPTION_FLAG) != (text == NULL))
        return HC_FAIL(error, HC_BAD_INPUT, "%s %s value", rule->name,
                       text ? "takes no" : "needs a");
    hc_status status = read_value(asked, rule, text, error);
    if (status != HC_OK)
        hc_error_prefix(error, "%s", rule->name);
    if (rule->given)
        *((bool *)asked + rule->given) = true;
    if (rule->offset == offsetof(request, set))
        hc_text_print(&asked->tuning, "%s%s", asked->tuning.length ? "," : "", text);
    if (rule->offset == offsetof(request, where))
        hc_text_print(&asked->conditions, "%s;", text);
    return status;
}

/* K6(8,4), K_6(8,4) or K3^4,2^5(9,2), for a command that takes a cell. It cuts the word short. */
static bool read_cell(request *asked, const command *which, char *word) {
    const char *unused;
    char n[6], R[6], *q = word + 1 + (word[0] && word[1] == '_');
    int end = 0;
    if (!find_option(which, "-q", &unused) || (*word != 'K' && *word != 'k') ||
        sscanf(q, "%*[0-9,^](%5[0-9] , %5[0-9])%n", n, R, &end) != 2 || end == 0 || q[end] != '\0')
        return false;
    asked->query.n = atoi(n);
    asked->query.R = atoi(R);
    *strchr(q, '(') = '\0';
    asked->q = q;
    return true;
}

static hc_status read_alphabets(request *asked, hc_error *error) {
    hc_query *query = &asked->query;
    hc_space space;
    bool listed = strpbrk(asked->q, "^,");
    HC_TRY(hc_space_parse(&space, asked->q, listed ? HC_MAX(query->n, 0) : 1, error));
    query->q = space.q[0];
    if (!listed)
        return HC_OK;
    for (query->n = 0; query->n < space.n; query->n++)
        asked->alphabets[query->n] = space.q[query->n];
    query->alphabets = asked->alphabets;
    return HC_OK;
}

hc_status request_parse(request *asked, const command *which, int argc, char **argv,
                        hc_error *error) {
    *asked = (request){
        .settings = HC_SETTINGS_INIT, .query = {HC_ANY, HC_ANY, HC_ANY, NULL}, .operands = argv};
    bool options_ended = false;
    for (int i = 0; i < argc; i++) {
        char *word = argv[i];
        const char *text = NULL;
        const option *rule = NULL;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (!options_ended && read_cell(asked, which, word))
                continue;
            if (which->operands == OPERANDS_NONE)
                return HC_FAIL(error, HC_BAD_INPUT, "unexpected '%.60s' (see hamcover %s --help)",
                               word, which->name);
            argv[asked->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!(rule = find_option(which, word, &text))) {
            return HC_FAIL(error, HC_BAD_INPUT, "unknown option %.60s (see hamcover %s --help)",
                           word, which->name);
        } else {
            bool follows = !text && rule->kind != OPTION_FLAG && i + 1 < argc;
            HC_TRY(read_option(asked, rule, follows ? argv[++i] : text, error));
        }
    }
    asked->settings.tuning = asked->tuning.data;
    asked->settings.where = asked->conditions.data;
    if (asked->json && asked->settings.output && strcmp(asked->settings.output, "-") == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "-o - and --json would both write to standard output");
    return asked->q ? read_alphabets(asked, error) : HC_OK;
}

void request_clear(request *asked) {
    hc_text_clear(&asked->tuning);
    hc_text_clear(&asked->conditions);
}
