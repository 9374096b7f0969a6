#include "certificate/counting/lean.h"

#include "certificate/counting/certificate.h"
#include "certificate/kinds.h"

#include <inttypes.h>
#include <string.h>

/* The files of checkers/lean/Counting, each after those that it imports. */
extern const char hc_embedded_Checker_lean[], hc_embedded_Sums_lean[], hc_embedded_Convexity_lean[],
    hc_embedded_Enumeration_lean[], hc_embedded_Words_lean[], hc_embedded_Profiles_lean[],
    hc_embedded_Chain_lean[], hc_embedded_Theorem_lean[];
static const char *const MODULES[] = {hc_embedded_Checker_lean,   hc_embedded_Sums_lean,
                                      hc_embedded_Convexity_lean, hc_embedded_Enumeration_lean,
                                      hc_embedded_Words_lean,     hc_embedded_Profiles_lean,
                                      hc_embedded_Chain_lean,     hc_embedded_Theorem_lean};

/* In profiles times (terms + 1) times (R + 1). At this size the kernel takes some 2 GB. */
enum { KERNEL_SIZE = 100000 };

static const char BY_KERNEL[] = "Lean's kernel checks all of it.";
static const char BY_COMPILER[] =
    "The certificate is too large for Lean's kernel alone, so `native_decide` evaluates it.\n"
    "That step trusts Lean's compiler too, and shows as an axiom.";

static void print_integer(hc_text *lean, const char *before, const mpz_t number) {
    char digits[HC_MAX_DIGITS + 2];
    gmp_snprintf(digits, sizeof digits, "%Zd", number);
    hc_text_print(lean, "%s%s", before, digits);
}

static void print(const hc_counting_certificate *certificate, double profiles, uint64_t bound,
                  hc_text *lean) {
    int q = certificate->q, n = certificate->n, R = certificate->R;
    bool small = profiles * (double)(certificate->term_count + 1) * (R + 1) <= KERNEL_SIZE;
    hc_text_print(
        lean,
        "/-! # K%d(%d,%d) ≥ %" PRIu64 "\n\n"
        "The theorem at the end states this in Lean's own terms, and all else is its proof.\n"
        "%s\n\nWritten by hamcover %s for Lean 4.33, under the MIT licence. -/\n",
        q, n, R, bound, small ? BY_KERNEL : BY_COMPILER, HC_VERSION);
    for (size_t i = 0; i < HC_COUNT(MODULES); i++)
        hc_text_print(lean, "\n%s", strstr(MODULES[i], "/-!")); /* without its imports */
    hc_text_print(
        lean,
        "\n/-- If every word of length %d over %d symbols differs from some member of `C` in "
        "at most %d\ncoordinates, then `C` has at least %" PRIu64 " members. -/\n",
        n, q, R, bound);
    hc_text_print(lean,
                  "theorem K%d_%d_%d : ∀ C : List (Fin %d → Fin %d),\n"
                  "    (∀ w : Fin %d → Fin %d, ∃ c ∈ C, (List.finRange %d).countP "
                  "(fun i => w i ≠ c i) ≤ %d) →\n    %" PRIu64 " ≤ C.length :=\n",
                  q, n, R, n, q, n, q, n, R, bound);
    print_integer(lean, "  Counting.certify ", certificate->unit);
    hc_text_print(lean, " [");
    for (size_t i = 0; i < certificate->term_count; i++) {
        const hc_counting_term *term = &certificate->terms[i];
        hc_text_print(lean, "%s\n    ⟨%d, %d, %d", i > 0 ? "," : "", term->k, term->s, term->c);
        print_integer(lean, ", ", term->w);
        hc_text_print(lean, "⟩");
    }
    hc_text_print(lean, "] (by %s)\n\n#print axioms K%d_%d_%d\n",
                  small ? "decide +kernel" : "native_decide", q, n, R);
}

hc_status hc_counting_print_lean(const hc_text *bytes, const hc_certificate_verdict *verdict,
                                 uint64_t memory, hc_text *lean, hc_error *error) {
    if (strcmp(verdict->kind, "counting") != 0)
        return HC_FAIL(error, HC_BAD_INPUT, "only a counting certificate has a proof in Lean");
    if (verdict->lower_bound == 0)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "the certificate's bound is 0: there is nothing to state");
    json_t *root;
    double profiles;
    hc_counting_certificate certificate;
    HC_TRY(hc_counting_admit(verdict->q, verdict->n, verdict->R, &profiles, error));
    HC_TRY(hc_certificate_unpack(bytes->data, bytes->length, &memory, &root, error));
    hc_status status = hc_counting_certificate_read(&certificate, root, error);
    if (status == HC_OK)
        print(&certificate, profiles, verdict->lower_bound, lean);
    hc_counting_certificate_clear(&certificate);
    json_decref(root);
    return status;
}
