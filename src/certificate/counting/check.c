/* The counting bound, in integers alone. With t = n - R, m = n - k and r = k - t + 1:
 *
 *     a_(n-1)  = ceil(-held_(n-1)((q)))
 *     a_k      = ceil(max_B (handed_k(B) - held_k(B)))       for k = n - 2, ..., t - 1
 *     held_k   = H_k(r/k B), or unit B_1 for k = t - 1
 *     handed_k = sum_i (q - B_i) / (q m) (a_(k+1) + H_(k+1)(B without B_i))
 *     |C|     >= -a_(t-1) q^(t-1) / unit
 *
 * B descends, so H is a sum of one function for each place, and a profile's value is built entry
 * by entry. An entry keeps its place where a later one is left out, and moves up one where an
 * earlier one is. Everything is multiplied by q m k. */
#include "certificate/counting/certificate.h"
#include "certificate/kinds.h"

/* A generous size for an integer of the tables. */
enum { INTEGER_BYTES = 240 };

typedef struct level {
    unsigned long q, m;
    /* By place j and entry x, at j * (q + 1) + x: the shares of q m k held_k and of k H_(k+1). */
    mpz_t *held, *next;
    /* By the number of entries chosen: their share of the value; k (a_(k+1) + their H_(k+1)). */
    mpz_t *value, *child;
    mpz_ptr most;
} level;

/* Adds factor * w * max(r x - d c, 0), which is factor * d times the share of H_k(r/d B). */
static void tabulate(mpz_t *table, const hc_counting_certificate *certificate, int k, int r, int d,
                     unsigned long factor) {
    int q = certificate->q;
    for (size_t i = 0; i < certificate->term_count; i++) {
        const hc_counting_term *term = &certificate->terms[i];
        for (int j = 0; term->k == k && j < term->s; j++)
            for (int x = q; r * x > d * term->c; x--)
                mpz_addmul_ui(table[j * (q + 1) + x], term->w,
                              factor * (unsigned long)(r * x - d * term->c));
    }
}

/* Tries each x in 1..highest at place j. `open` is the sum of q - B_i over the places before. */
static void extend(const level *at, unsigned long j, unsigned long highest, unsigned long open) {
    mpz_ptr value = at->value[j + 1];
    for (unsigned long x = 1; x <= highest; x++) {
        unsigned long index = j * (at->q + 1) + x;
        mpz_sub(value, at->value[j], at->held[index]);
        mpz_addmul_ui(value, at->child[j], at->q - x);
        if (j > 0)
            mpz_addmul_ui(value, at->next[index - (at->q + 1)], open);
        if (j + 1 < at->m) {
            mpz_add(at->child[j + 1], at->child[j], at->next[index]);
            extend(at, j + 1, x, open + at->q - x);
        } else if (mpz_cmp(value, at->most) > 0) {
            mpz_set(at->most, value);
        }
    }
}

static bool derive(const hc_counting_certificate *certificate, int k, mpz_t *a) {
    unsigned long q = (unsigned long)certificate->q, m = (unsigned long)(certificate->n - k);
    unsigned long size = (unsigned long)k, table = m * (q + 1), count = 2 * (table + m + 1);
    int r = k - (certificate->n - certificate->R) + 1;
    mpz_t *all = hc_integers_new(count);
    if (!all)
        return false;
    level at = {q, m, all, all + table, all + 2 * table, all + 2 * table + m + 1, a[k]};
    tabulate(at.held, certificate, k, r, k, q * m);
    for (unsigned long x = 1; r == 0 && x <= q; x++)
        mpz_mul_ui(at.held[x], certificate->unit, q * m * size * x);
    if (m == 1) {
        mpz_neg(a[k], at.held[q]);
    } else {
        tabulate(at.next, certificate, k + 1, 1, 1, size);
        mpz_mul_ui(at.child[0], a[k + 1], size);
        mpz_mul_ui(a[k], at.child[0], q * m); /* the profile of zeros */
        extend(&at, 0, q, 0);
    }
    mpz_cdiv_q_ui(a[k], a[k], q * m * size);
    hc_integers_free(all, count);
    return true;
}

bool hc_counting_constants(const hc_counting_certificate *certificate, mpz_t *a) {
    for (int k = certificate->n - 1; k >= certificate->n - certificate->R - 1; k--)
        if (!derive(certificate, k, a))
            return false;
    return true;
}

static void conclude(const hc_counting_certificate *certificate, mpz_t *a,
                     hc_certificate_verdict *verdict) {
    int start = certificate->n - certificate->R - 1;
    mpq_t value;
    mpq_init(value);
    mpz_ptr bound = mpq_numref(value);
    mpz_ui_pow_ui(bound, (unsigned long)certificate->q, (unsigned long)start);
    mpz_mul(bound, bound, a[start]);
    mpz_neg(bound, bound);
    mpq_set_den(value, certificate->unit);
    verdict->value = mpq_get_d(value);
    mpz_cdiv_q(bound, bound, certificate->unit);
    if (mpz_sgn(bound) < 0)
        mpz_set_ui(bound, 0);
    verdict->valid = hc_verdict_conclude(verdict, bound, certificate->claim);
    mpq_clear(value);
}

static hc_status judge(const hc_counting_certificate *certificate, uint64_t memory,
                       hc_certificate_verdict *verdict, hc_error *error) {
    int integers = 2 * (certificate->R + 2) * (certificate->q + 2);
    HC_TRY(hc_check_spend(&memory, (uint64_t)integers * INTEGER_BYTES, error));
    mpz_t *a = hc_integers_new((size_t)certificate->n);
    bool derived = a && hc_counting_constants(certificate, a);
    if (derived)
        conclude(certificate, a, verdict);
    hc_integers_free(a, (size_t)certificate->n);
    return derived ? HC_OK : HC_FAIL_MEMORY(error);
}

hc_status hc_counting_check(const json_t *root, uint64_t memory, hc_certificate_verdict *verdict,
                            hc_error *error) {
    hc_counting_certificate certificate;
    hc_status status = hc_counting_certificate_read(&certificate, root, error);
    verdict->q = certificate.q;
    verdict->n = certificate.n;
    verdict->R = certificate.R;
    if (status == HC_OK)
        status = judge(&certificate, memory, verdict, error);
    hc_counting_certificate_clear(&certificate);
    return status;
}
