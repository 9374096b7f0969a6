#include "search/method.h"

#define DECLARE(name) extern const hc_method hc_##name##_method;
#define LIST(name) &hc_##name##_method,
HC_METHODS(DECLARE)
const hc_method *const hc_methods[] = {HC_METHODS(LIST) NULL};

hc_status hc_find_copy(hc_find *to, const hc_find *from, hc_error *error) {
    *to = (hc_find){to->code, from->uncovered, from->method, from->turns};
    return hc_code_copy(&to->code, &from->code, error);
}

void hc_find_move(hc_find *to, hc_find *from) {
    hc_code_clear(&to->code);
    *to = *from;
    *from = (hc_find){0};
}
