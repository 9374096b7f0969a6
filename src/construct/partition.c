/* Alphabet partitions, for R near n. A word is covered when it agrees with a codeword in
 * t = n-R places. Split the alphabet into k blocks, with k(t-1) < n: some block then holds t of
 * the word's symbols, and a covering array of strength t on that block matches them.
 *
 * For n = 3 and R = 1 these are the ceil(q^2/2) words of Kalbfleisch and Stanton. */
#include "construct/array.h"
#include "construct/family.h"

#include <string.h>

/* Block sizes are tried this far from the mean, which reaches the neighbouring prime powers. */
enum { BLOCK_SPREAD = 2, BLOCK_CHOICES = 2 * BLOCK_SPREAD + 1 };

typedef struct partition {
    int count;
    uint8_t last[HC_MAX_ALPHABET + 1][HC_MAX_ALPHABET + 1]; /* [blocks][symbols]: best last block */
} partition;

static uint64_t choose_blocks(const hc_shape *shape, partition *blocks) {
    int q = shape->q[0], n = shape->n, t = n - shape->R;
    if (hc_shape_mixed(shape) || t < 2 || 2 * (t - 1) >= n)
        return HC_NO_SIZE;
    blocks->count = HC_MIN(q, (n - 1) / (t - 1));
    int least = HC_MAX(1, q / blocks->count - BLOCK_SPREAD);
    int most = HC_MIN(q, q / blocks->count + BLOCK_SPREAD);
    uint64_t rows[BLOCK_CHOICES], words[HC_MAX_ALPHABET + 1];
    for (int m = least; m <= most; m++)
        rows[m - least] = hc_array_size(m, n, t);
    for (int symbols = 0; symbols <= q; symbols++)
        words[symbols] = symbols ? HC_NO_SIZE : 0;
    for (int k = 1; k <= blocks->count; k++)
        for (int symbols = HC_MIN(q, k * most); symbols >= 0; symbols--) {
            words[symbols] = HC_NO_SIZE;
            for (int m = least; m <= most && m <= symbols; m++) {
                uint64_t total = hc_size_sum(words[symbols - m], rows[m - least]);
                if (total < words[symbols]) {
                    words[symbols] = total;
                    blocks->last[k][symbols] = (uint8_t)m;
                }
            }
        }
    return words[q];
}

static uint64_t partition_size(const hc_shape *shape) {
    partition blocks;
    return choose_blocks(shape, &blocks);
}

static hc_status partition_build(const hc_shape *shape, const hc_run *run, hc_code *code,
                                 hc_error *error) {
    partition blocks = {0};
    choose_blocks(shape, &blocks);
    int symbols = shape->q[0];
    hc_word ones = (code->space.volume - 1) / (shape->q[0] - 1U);
    for (int k = blocks.count; k > 0; k--) {
        int m = blocks.last[k][symbols];
        size_t first = code->size;
        symbols -= m;
        HC_TRY(hc_listing_continue(run, error));
        HC_TRY(hc_array_build(m, shape->n - shape->R, code, error));
        for (size_t i = first; i < code->size; i++)
            code->words[i] += (hc_word)symbols * ones;
    }
    return HC_OK;
}

const hc_family hc_partition_family = {"alphabet partition", partition_size, partition_build};
