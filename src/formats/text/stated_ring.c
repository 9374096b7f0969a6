#include "formats/text/stated_ring.h"

#include <inttypes.h>

enum { GF4 = 4 };

static const struct ring_name {
    const char *start;
    bool field;
} ring_names[] = {{"GF(", true},        {"FiniteField(", true},  {"Z(", true},
                  {"ZMod ", false},     {"Zmod(", false},        {"ZmodnZ(", false},
                  {"Integers(", false}, {"IntegerRing(", false}, {"IntegerModRing(", false}};

void hc_stated_ring_scan(hc_stated_ring *stated, hc_slice text) {
    for (size_t i = 0; i < text.length; i++) {
        for (size_t k = 0; k < HC_COUNT(ring_names); k++) {
            const char *at = text.start + i;
            if ((i > 0 && hc_is_letter(at[-1])) || !hc_scan_text(&at, ring_names[k].start))
                continue;
            uint64_t size = hc_scan_ring_size(&at);
            uint64_t *known = ring_names[k].field ? &stated->field : &stated->modulus;
            /* GF(2, 3) has a degree. */
            if (*at != ',' || !hc_is_digit(*hc_skip_blanks(at + 1)))
                *known = HC_MAX(*known, size);
        }
    }
    stated->other_root |= hc_slice_holds(text, "modulus polynomial ext<") ||
                          (hc_slice_holds(text, ")^") && !hc_slice_holds(text, ")^0"));
    stated->integer_codes |= hc_slice_holds(text, "galois order=");
    stated->linear |= hc_slice_holds(text, "MatCode( LinearCode( LinearCode<");
}

static hc_status check_matrix(const hc_stated_ring *stated, const hc_grid *grid, hc_error *error) {
    const hc_ring *ring = grid->spelling.ring;
    uint64_t q = (uint64_t)ring->q, size = stated->field ? stated->field : stated->modulus;
    bool is_field = true;
    for (int i = 1; i < ring->q; i++)
        is_field &= ring->inverse[i] != 0;
    if (size > 0 && size != q)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the file's matrix is over a ring of %" PRIu64 " elements, not %d: give -q "
                       "%" PRIu64,
                       size, ring->q, size);
    if (stated->field ? !is_field : stated->modulus && ring->degree > 1)
        return HC_FAIL(error, HC_BAD_INPUT, "the file's matrix is over %s",
                       stated->field ? "a field: leave out --ring"
                                     : "the integers mod q: give --ring");
    hc_slice name = grid->elements.name;
    if (name.start && !grid->elements.formula && !stated->in_brackets &&
        hc_digit_value(*name.start) < ring->q)
        return HC_FAIL(
            error, HC_BAD_INPUT,
            "'%.*s' may be the symbol %d or the field's root: write it as %d or as %.*s^1",
            HC_QUOTE(name), hc_digit_value(*name.start), hc_digit_value(*name.start),
            HC_QUOTE(name));
    return HC_OK;
}

hc_status hc_stated_ring_check(const hc_stated_ring *stated, const hc_grid *grid,
                               const hc_read_options *options, hc_error *error) {
    const hc_spelling *spelling = &grid->spelling;
    if (stated->linear && !spelling->matrix && options->format == HC_INPUT_AUTO)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the file makes a linear code of its rows: give --generator or "
                       "--parity-check, or --input-format symbols to read them as words");
    if (grid->dots && grid->zeros)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "both '.' and 0 occur, so a dot may stand for something else: write 0");
    if (grid->elements.name.start && stated->other_root && spelling->q > GF4)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the file defines '%.*s' itself, and hamcover takes the root of the Conway "
                       "polynomial: write the matrix over that, without the definition",
                       HC_QUOTE(grid->elements.name));
    bool sums_of_ones =
        grid->elements.found || (stated->converted && stated->field && !stated->integer_codes);
    if (grid->beyond_prime_field && sums_of_ones)
        return HC_FAIL(
            error, HC_BAD_INPUT,
            "an integer of %d or more may be a sum of ones or the number of an element "
            "of GF(%d): write the elements all by name, or all as numbers without a call",
            spelling->ring->characteristic, spelling->q);
    return spelling->matrix ? check_matrix(stated, grid, error) : HC_OK;
}
