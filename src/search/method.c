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
