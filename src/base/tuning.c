#include "base/tuning.h"

#include "base/memory.h"
#include "base/quantity.h"

#include <math.h>
#include <string.h>

const hc_tuning hc_default_tuning = {
#define ENTRY(type, name, value, least, most, meaning) value,
#include "tuning.inc"
#undef ENTRY
};

typedef struct constant {
    const char *name;
    size_t offset;
    bool whole;
    double least, most;
} constant;

static const constant constants[] = {
#define ENTRY(type, name, value, least, most, meaning)                                             \
    {#name, offsetof(hc_tuning, name), sizeof(type) == sizeof(int), least, most},
#include "tuning.inc"
#undef ENTRY
};

static double value_of(const hc_tuning *tuning, const constant *which) {
    const void *place = (const char *)tuning + which->offset;
    return which->whole ? *(const int *)place : *(const double *)place;
}

static hc_status assign(hc_tuning *tuning, char *name, hc_error *error) {
    char *text = strchr(name, '=');
    if (!text)
        return HC_FAIL(error, HC_BAD_INPUT, "'%.60s' is not like name=value", name);
    *text++ = '\0';
    const constant *which = constants;
    while (strcmp(which->name, name) != 0)
        if (++which == constants + HC_COUNT(constants))
            return HC_FAIL(error, HC_BAD_INPUT, "there is no constant '%.60s' in tuning.tsv", name);
    double value;
    if (hc_parse_real(text, &value, error) != HC_OK || value < which->least ||
        value > which->most || (which->whole && value != floor(value)))
        return HC_FAIL(error, HC_BAD_INPUT, "%s takes a %snumber from %g to %g, not '%.40s'", name,
                       which->whole ? "whole " : "", which->least, which->most, text);
    void *place = (char *)tuning + which->offset;
    if (which->whole)
        *(int *)place = (int)value;
    else
        *(double *)place = value;
    return HC_OK;
}

hc_status hc_tuning_set(hc_tuning *tuning, const char *assignments, hc_error *error) {
    HC_FREED char *copy = strdup(assignments);
    if (!copy)
        return HC_FAIL_MEMORY(error);
    for (char *rest = copy; rest;)
        HC_TRY(assign(tuning, strsep(&rest, ","), error));
    return HC_OK;
}

void hc_tuning_format(const hc_tuning *tuning, hc_text *command) {
    for (const constant *which = constants; which < constants + HC_COUNT(constants); which++)
        if (value_of(tuning, which) != value_of(&hc_default_tuning, which))
            hc_text_print(command, " --set %s=%.15g", which->name, value_of(tuning, which));
}
