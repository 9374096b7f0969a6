/* A .npy file is a signature, a version, the length of a header, the header as a Python dictionary,
 * and the entries. */
#include "formats/binary.h"

#include "base/memory.h"
#include "formats/json_scan.h"

#include <inttypes.h>
#include <math.h>

enum { VERSION_AT = 6, LENGTH_AT = 8, MOST_AXES = 3, LONGEST_STRING = 1 << 20, UTF32_BYTES = 4 };

typedef struct array {
    const uint8_t *entries;
    char kind;    /* b, i, u or f for numbers, and S or U for strings */
    size_t bytes; /* of an entry */
    bool big_endian;
    int axes;
    uint64_t sizes[MOST_AXES], strides[MOST_AXES];
} array;

static bool begins_with(hc_slice bytes, const char *signature) {
    return bytes.length >= strlen(signature) &&
           memcmp(bytes.start, signature, strlen(signature)) == 0;
}

hc_status hc_require_no_container(hc_slice bytes, hc_error *error) {
    static const char *const kinds[][2] = {
        {"PK\3\4", "a workbook or another zip archive: save as CSV, or unpack it"},
        {"\xd0\xcf\x11\xe0", "a workbook or a document: save as CSV or as text"},
        {"\x1f\x8b", "compressed: unpack it with gunzip"},
        {"%PDF-", "a PDF: copy its words into a text file"},
        {"{\\rtf", "rich text: save as plain text"},
        {"MATLAB 5", "MATLAB's: save as CSV with writematrix"},
        {"MATLAB 7", "MATLAB's: save as CSV with writematrix"}};
    for (size_t i = 0; i < HC_COUNT(kinds); i++)
        if (begins_with(bytes, kinds[i][0]))
            return HC_FAIL(error, HC_BAD_INPUT, "the file is %s", kinds[i][1]);
    return HC_OK;
}

bool hc_is_npy(hc_slice bytes) {
    return begins_with(bytes, "\x93NUMPY");
}

static uint64_t load(const uint8_t *at, size_t bytes, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes; i++)
        value = value << 8 | at[big_endian ? i : bytes - 1 - i];
    return value;
}

/* Such as "<i8", "|b1" or "<U4". */
static bool parse_type(hc_slice type, array *self) {
    uint64_t size;
    const char *digits = type.length > 2 ? type.start + 2 : "";
    if (!hc_scan_number(&digits, &size) || size == 0 || size > LONGEST_STRING)
        return false;
    self->big_endian = *type.start == '>';
    self->kind = type.start[1];
    self->bytes = size * (self->kind == 'U' ? UTF32_BYTES : 1);
    return self->kind == 'f' ? size == sizeof(float) || size == sizeof(double)
                             : hc_is_among(self->kind, size <= sizeof size ? "biuSU" : "SU");
}

/* The entries must fill the rest of the file. */
static bool parse_shape(hc_slice shape, bool first_axis_fastest, size_t rest, array *self) {
    for (hc_slice item = {0}; hc_json_next(shape, NULL, &item);)
        if (self->axes == MOST_AXES ||
            !hc_scan_number(&(const char *){item.start}, &self->sizes[self->axes++]))
            return false;
    uint64_t total = self->bytes;
    for (int i = 0; i < self->axes; i++) {
        int axis = first_axis_fastest ? i : self->axes - 1 - i;
        self->strides[axis] = total;
        if (__builtin_mul_overflow(total, self->sizes[axis], &total))
            return false;
    }
    return self->axes > 0 && total > 0 && total == rest;
}

static void print_string(const array *self, const uint8_t *at, hc_text *text) {
    size_t unit = self->kind == 'U' ? UTF32_BYTES : 1;
    hc_text_append(text, "'", 1);
    for (size_t i = 0; i < self->bytes; i += unit) {
        uint64_t point = load(at + i, unit, self->big_endian);
        bool plain = point <= 'z' && (hc_is_digit((char)point) || hc_is_letter((char)point) ||
                                      hc_is_among((char)point, " +-"));
        hc_text_append(text, plain ? &(char){(char)point} : "?", point > 0);
    }
    hc_text_append(text, "'", 1);
}

/* A fraction becomes "nan", which is no symbol in any locale. */
static void print_number(const array *self, const uint8_t *at, hc_text *text) {
    union {
        uint64_t bits;
        double real;
    } value = {load(at, self->bytes, self->big_endian)};
    union {
        uint32_t bits;
        float real;
    } single = {(uint32_t)value.bits};
    uint64_t sign = UINT64_C(1) << (8 * self->bytes - 1), size = value.bits;
    bool negative = self->kind == 'i' && (size & sign), whole = true;
    size = negative ? 2 * sign - size : size;
    if (self->kind == 'f') {
        double real = self->bytes == sizeof(float) ? (double)single.real : value.real;
        whole = fabs(real) < 0x1p53 && real == floor(real);
        negative = real < 0;
        size = whole ? (uint64_t)fabs(real) : 0;
    }
    if (!whole)
        hc_text_print(text, "nan");
    else if (size <= 9 && !negative)
        hc_text_append(text, &(char){(char)('0' + size)}, 1);
    else
        hc_text_print(text, "%s%" PRIu64, negative ? "-" : "", size);
}

/* NOLINTNEXTLINE(misc-no-recursion): there are at most three axes. */
static void print_axis(const array *self, int axis, const uint8_t *at, hc_text *text) {
    if (axis >= HC_MIN(self->axes, MOST_AXES)) {
        (self->kind == 'S' || self->kind == 'U' ? print_string : print_number)(self, at, text);
        return;
    }
    for (uint64_t i = 0; i < self->sizes[axis]; i++) {
        hc_text_append(text, i == 0 ? "[" : ",\n", i > 0 && axis + 1 < self->axes ? 2 : 1);
        print_axis(self, axis + 1, at + i * self->strides[axis], text);
    }
    hc_text_append(text, "]", 1);
}

hc_status hc_npy_print(hc_slice bytes, hc_text *text, hc_error *error) {
    static const char *const keys[] = {"descr", "fortran_order", "shape"};
    const uint8_t *file = (const uint8_t *)bytes.start;
    size_t start = LENGTH_AT + (bytes.length > VERSION_AT && file[VERSION_AT] > 1 ? 4 : 2);
    size_t length = bytes.length < start ? 0 : load(file + LENGTH_AT, start - LENGTH_AT, false);
    if (bytes.length < start + length)
        return HC_FAIL(error, HC_BAD_INPUT, "the .npy file is cut short");
    HC_FREED char *header = strndup(bytes.start + start, length);
    if (!header)
        return HC_FAIL_MEMORY(error);
    const char *end = header;
    hc_slice values[HC_COUNT(keys)] = {{0}};
    if (hc_json_pass(&end))
        HC_TRY(hc_json_members(hc_slice_between(header, end), keys, HC_COUNT(keys), values, error));
    array self = {.entries = file + start + length};
    if (!parse_type(hc_json_string(values[0]), &self))
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the array holds neither numbers nor strings: save it with dtype=int");
    if (!parse_shape(values[2], hc_slice_is(values[1], "True"), bytes.length - start - length,
                     &self))
        return HC_FAIL(error, HC_BAD_INPUT, "the file is not one whole array of one to three axes");
    print_axis(&self, 0, self.entries, text);
    return hc_text_status(text, error);
}
