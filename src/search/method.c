#include "search/method.h"

#define ENTRY(name) extern const hc_method hc_##name##_method;
#include "methods.inc"
#undef ENTRY

#define ENTRY(name) &hc_##name##_method,
const hc_method *const hc_methods[] = {
#include "methods.inc"
    NULL};

void hc_find_clear(hc_find *find) {
    hc_code_clear(&find->code);
    json_decref(find->structure);
    json_decref(find->form);
    find->structure = find->form = NULL;
    find->uncovered = 0;
}

hc_status hc_find_copy(hc_find *to, const hc_find *from, hc_error *error) {
    hc_find_clear(to);
    to->uncovered = from->uncovered;
    to->structure = json_deep_copy(from->structure);
    to->form = json_deep_copy(from->form);
    if ((from->structure && !to->structure) || (from->form && !to->form))
        return HC_FAIL_MEMORY(error);
    return hc_code_copy(&to->code, &from->code, error);
}
