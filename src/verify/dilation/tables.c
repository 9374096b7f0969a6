/* What the threads of a dilation share: the balls of the inner coordinates, and the codewords cut
 * as the plan says. */
#include "verify/dilation/parts.h"

#include "base/memory.h"

#include <string.h>

static void set_bit(uint64_t *block, size_t bit) {
    block[bit / 64] |= UINT64_C(1) << bit % 64;
}

/* A ball is the union of the smaller balls around the words of the lines through its centre. */
static void grow_along(uint64_t *larger, const uint64_t *smaller, size_t total, size_t step,
                       size_t q) {
    for (size_t line = 0; line < total; line += q * step) {
        for (size_t i = line; i < line + step; i++) {
            uint64_t sum = 0;
            for (size_t a = 0; a < q; a++)
                sum |= smaller[i + a * step];
            for (size_t a = 0; a < q; a++)
                larger[i + a * step] |= sum;
        }
    }
}

static void fill_balls(hc_dilation *job) {
    const hc_space *space = job->space;
    size_t width = job->plan.block_bytes / sizeof(uint64_t), total = job->plan.bits * width;
    uint64_t *balls = (uint64_t *)job->balls;
    for (size_t bit = 0; bit < job->plan.bits; bit++)
        set_bit(balls + bit * width, bit);
    for (size_t bit = job->plan.bits; bit < width * 64; bit++)
        set_bit((uint64_t *)job->padding, bit);
    for (int r = 1; r <= HC_MIN(job->R, job->plan.inner); r++, balls += total)
        for (int i = space->n - job->plan.inner; i < space->n; i++)
            grow_along(balls + total, balls, total, space->stride[i] * width, space->q[i]);
}

static void cut_words(hc_dilation *job, const hc_code *code) {
    const hc_dilation_plan *plan = &job->plan;
    uint64_t below = plan->places[plan->dense] * plan->bits;
    hc_word start = 0;
    for (size_t i = 0; i < code->size; i++) {
        if (i == 0 || code->words[i] - start >= below) {
            uint64_t prefix = code->words[i] / below;
            start = prefix * below;
            for (int k = plan->sparse - 1; k >= 0; prefix /= job->space->q[k--])
                job->symbols[(size_t)k * plan->most_groups + job->groups] =
                    (uint8_t)(prefix % job->space->q[k]);
            job->first[job->groups++] = (uint32_t)i;
        }
        uint32_t tail = (uint32_t)(code->words[i] - start), bits = (uint32_t)plan->bits;
        job->tails[i] = tail / bits << HC_BLOCK_BITS_LOG | tail % bits;
    }
    job->first[job->groups] = (uint32_t)code->size;
}

hc_status hc_dilation_prepare(hc_dilation *job, const hc_code *code, hc_error *error) {
    const hc_dilation_plan *plan = &job->plan;
    size_t radii = (size_t)HC_MIN(job->R, plan->inner) + 1;
    job->balls = hc_allocate(radii * plan->bits, plan->block_bytes);
    job->padding = hc_allocate(1, plan->block_bytes);
    job->tails = hc_allocate_raw(code->size, sizeof *job->tails);
    job->first = hc_allocate_raw(plan->most_groups + 1, sizeof *job->first);
    job->symbols = hc_allocate_raw(plan->most_groups, (size_t)plan->sparse);
    if (!job->balls || !job->padding || !job->tails || !job->first || !job->symbols)
        return HC_FAIL_MEMORY(error);
    fill_balls(job);
    cut_words(job, code);
    return HC_OK;
}

void hc_dilation_clear(hc_dilation *job) {
    free(job->balls);
    free(job->padding);
    free(job->tails);
    free(job->first);
    free(job->symbols);
}
