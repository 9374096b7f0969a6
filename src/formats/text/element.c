#include "formats/text/element.h"

enum { LARGEST_SIZE = 1 << 16 };

typedef struct parser {
    const hc_ring *field;
    const char *at, *end;
    hc_element_use *use;
    bool found;
} parser;

static bool take(parser *self, const char *expected) {
    return (size_t)(self->end - self->at) >= strlen(expected) && hc_scan_text(&self->at, expected);
}

static bool take_operator(parser *self, char sign) {
    return take(self, (char[]){sign, '\0'}) || take(self, (char[]){' ', sign, ' ', '\0'});
}

static int raise_to(const hc_ring *field, int base, uint64_t exponent) {
    int result = 1;
    for (; exponent > 0; exponent /= 2, base = field->multiply[base][base])
        result = exponent % 2 ? field->multiply[result][base] : result;
    return result;
}

/* The root of the Conway polynomial: x, or in a prime field the least primitive root. */
static int primitive_element(const hc_ring *field) {
    for (int root = field->degree > 1 ? field->characteristic : 1; root < field->q; root++) {
        int order = 1;
        while (order < field->q && raise_to(field, root, (uint64_t)order) != 1)
            order++;
        if (order == field->q - 1)
            return root;
    }
    return -1;
}

uint64_t hc_scan_ring_size(const char **text) {
    uint64_t base, degree = 1, size = 1;
    if (!hc_scan_number(text, &base) || base < 2 || base > LARGEST_SIZE ||
        ((hc_scan_text(text, "^") || hc_scan_text(text, "**")) && !hc_scan_number(text, &degree)))
        return 0;
    for (; degree > 0 && size <= LARGEST_SIZE; degree--)
        size *= base;
    return size;
}

/* Z(s) generates the subfield of s elements. */
static int parse_subfield_root(parser *self) {
    uint64_t size = hc_scan_ring_size(&self->at), q = (uint64_t)self->field->q, tower = size;
    while (size > 1 && tower < q)
        tower *= size;
    int root = primitive_element(self->field);
    if (tower != q || root < 0 || self->at >= self->end || !take(self, ")"))
        return -1;
    return raise_to(self->field, root, (q - 1) / (size - 1));
}

/* A small letter, alpha or omega, Sage's z2, or Magma's F.1 and $.1. */
static int parse_name(parser *self) {
    const char *start = self->at;
    char degree = (char)('0' + self->field->degree);
    if (self->field->degree > 1 &&
        (take(self, (char[]){'z', degree, '\0'}) || take(self, (char[]){'z', '_', degree, '\0'})))
        return self->field->characteristic;
    bool known = take(self, "alpha") || take(self, "omega") || take(self, "\xce\xb1") ||
                 take(self, "\xcf\x89");
    if (!known && (hc_is_letter(*start) || *start == '$'))
        known = take(self, (char[]){*start, '.', '1', '\0'}) ||
                (*start >= 'a' && take(self, (char[]){*start, '\0'}));
    hc_slice name = hc_slice_between(start, self->at), *first = &self->use->name;
    if (!known || self->field->degree == 1)
        return -1;
    *first = first->start ? *first : name;
    return hc_slice_equal(*first, name) ? self->field->characteristic : -1;
}

static int parse_atom(parser *self) {
    uint64_t integer;
    if (self->at >= self->end)
        return -1;
    if (hc_scan_number(&self->at, &integer))
        return integer < (uint64_t)self->field->characteristic ? (int)integer : -1;
    self->found = true;
    if (take(self, "Z("))
        return parse_subfield_root(self);
    if (!take(self, "One("))
        return parse_name(self);
    for (int depth = 1; depth > 0; self->at++) {
        if (self->at == self->end)
            return -1;
        depth += (*self->at == '(') - (*self->at == ')');
    }
    return 1;
}

static int parse_power(parser *self) {
    bool barred = take(self, "~");
    int base = parse_atom(self);
    if (base < 0 || self->at > self->end)
        return -1;
    if (barred || take(self, "\xcc\x84") || take(self, "\xcc\x85"))
        return self->field->q == 4 ? raise_to(self->field, base, 2) : -1;
    uint64_t exponent = take(self, "\xc2\xb2") ? 2 : take(self, "\xc2\xb3") ? 3 : 1;
    if (take(self, "^") || take(self, "**")) {
        base = take(self, "-") ? self->field->inverse[base] : base;
        if (!hc_scan_number(&self->at, &exponent) || self->at > self->end)
            return -1;
    }
    return raise_to(self->field, base, exponent);
}

/* The star may be left out after a coefficient, as in 2a. */
static int parse_product(parser *self) {
    bool coefficient = hc_is_digit(*self->at);
    int product = parse_power(self);
    while (product >= 0 && (take_operator(self, '*') || (coefficient && self->at < self->end &&
                                                         !hc_is_among(*self->at, " +-")))) {
        int factor = parse_power(self);
        product = factor < 0 ? -1 : self->field->multiply[product][factor];
        coefficient = false;
    }
    return product;
}

int hc_element_parse(const hc_ring *field, hc_slice text, hc_element_use *use) {
    parser self = {field, text.start, text.start + text.length, use, false};
    int sum = 0;
    bool negative = take(&self, "-");
    do {
        int term = parse_product(&self);
        if (term < 0)
            return -1;
        sum = field->add[sum][negative ? field->negative[term] : term];
        negative = take_operator(&self, '-');
    } while (negative || take_operator(&self, '+'));
    if (self.at != self.end || !self.found)
        return -1;
    use->found = true;
    use->formula |= text.length > 1;
    return sum;
}
