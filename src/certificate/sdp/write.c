/* Writing a semidefinite certificate. None of this is needed to check one. */
#include "certificate/save.h"
#include "certificate/sdp/certificate.h"

#include <inttypes.h>
#include <stdlib.h>

static void print_integer(hc_text *json, const char *before, const mpz_t integer) {
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (digits)
        hc_text_print(json, "%s\"%s\"", before, mpz_get_str(digits, 10, integer));
    else
        json->failed = true;
    free(digits);
}

static void print_list(hc_text *json, const char *before, mpz_t *integers, size_t count) {
    hc_text_print(json, "%s[", before);
    for (size_t i = 0; i < count; i++)
        print_integer(json, i ? "," : "", integers[i]);
    hc_text_print(json, "]");
}

static void print_inequality(hc_text *json, const hc_problem *problem, int index) {
    const hc_inequality *inequality = &problem->inequalities[index];
    for (int i = 0; i <= problem->n; i++)
        hc_text_print(json, "%s%" PRId64, i ? "," : "\"lambda\":[", inequality->lambda[i]);
    hc_text_print(json, "],\"beta\":%" PRId64, inequality->beta);
}

static void print_problem(hc_text *json, const hc_problem *problem) {
    hc_text_print(json, "{\"q\":%d,\"n\":%d,\"R\":%d,", problem->q, problem->n, problem->R);
    print_inequality(json, problem, 0);
    for (int i = 1; i < problem->inequality_count; i++) {
        hc_text_print(json, "%s{", i == 1 ? ",\"inequalities\":[" : ",");
        print_inequality(json, problem, i);
        hc_text_print(json, "}%s", i + 1 == problem->inequality_count ? "]" : "");
    }
    if (problem->size_cap > 0)
        hc_text_print(json, ",\"size_cap\":%" PRId64, problem->size_cap);
    hc_text_print(json, "}");
}

hc_status hc_sdp_certificate_format(const hc_sdp_certificate *certificate, const char *command,
                                    hc_text *json, hc_error *error) {
    hc_text_print(json, "{\"problem\":");
    print_problem(json, &certificate->problem);
    hc_certificate_print_provenance(json, command);
    hc_text_print(json, ",\n\"claim\":{\"K_lower_bound\":%lu",
                  mpz_get_ui(certificate->claimed_bound));
    print_integer(json, ",\"sdp_bound_num\":", certificate->claimed_numerator);
    print_integer(json, ",\"sdp_bound_den\":", certificate->claimed_denominator);
    print_integer(json, "},\n\"den\":", certificate->denominator);
    print_list(json, ",\n\"dual_lin\":", certificate->multipliers, certificate->multiplier_count);
    hc_text_print(json, ",\n\"dual_psd\":[");
    for (size_t index = 0; index < certificate->matrix_count; index++) {
        size_t order = (size_t)certificate->matrices[index].order;
        hc_text_print(json, "%s\n[", index ? "," : "");
        for (size_t i = 0; i < order; i++)
            print_list(json, i ? "," : "", certificate->matrices[index].entries + i * order, order);
        hc_text_print(json, "]");
    }
    hc_text_print(json, "]}\n");
    return hc_text_status(json, error);
}
