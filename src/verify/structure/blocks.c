/* Alphabet blocks: classes of codewords such that no two classes share a symbol in any coordinate.
 *
 * A word is covered if it agrees with a codeword in t = n - R places, and it can agree with a block
 * only where it has that block's symbols. A block *fails* on a set of coordinates if some choice of
 * its symbols there agrees with none of its codewords in t places. So the code covers exactly if
 * the coordinates cannot be dealt out so that every block fails on its own. A coordinate with an
 * unused symbol need not be dealt at all. */
#include "verify/structure.h"

#include "base/memory.h"
#include "verify/covers.h"

#include <string.h>

enum { LONGEST = 12, SETS = 1 << LONGEST, UNUSED = -1 };

typedef struct blocks {
    const hc_code *code;
    int block_of[LONGEST][HC_MAX_ALPHABET]; /* named by a symbol of coordinate 0; or UNUSED */
    /* Of the block in hand: how many symbols it has, and their numbers. */
    uint8_t sizes[LONGEST], number[LONGEST][HC_MAX_ALPHABET];
} blocks;

static void rename_block(blocks *self, int from, int to) {
    for (int i = 0; i < self->code->space.n; i++)
        for (int symbol = 0; symbol < HC_MAX_ALPHABET; symbol++)
            if (self->block_of[i][symbol] == from)
                self->block_of[i][symbol] = to;
}

/* Returns how many there are. */
static int find_blocks(blocks *self) {
    const hc_space *space = &self->code->space;
    int count = 0;
    memset(self->block_of, 0xff, sizeof self->block_of);
    for (size_t w = 0; w < self->code->size; w++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(space, self->code->words[w], symbols);
        int *own = &self->block_of[0][symbols[0]];
        count += *own == UNUSED;
        *own = *own == UNUSED ? symbols[0] : *own;
        for (int i = 1; i < space->n; i++) {
            int *other = &self->block_of[i][symbols[i]];
            if (*other != UNUSED && *other != *own) {
                rename_block(self, *other, *own);
                count--;
            }
            *other = *own;
        }
    }
    return count;
}

/* Where the block has one symbol, every choice agrees. The rest is a smaller covering problem. */
static hc_status find_failure(const blocks *self, int block, unsigned set, int t, const hc_run *run,
                              bool *fails, hc_error *error) {
    const hc_space *space = &self->code->space;
    uint8_t sizes[LONGEST], kept[LONGEST];
    int n = 0;
    for (int i = 0; i < space->n; i++) {
        sizes[n] = self->sizes[i];
        kept[n] = (uint8_t)i;
        t -= set >> i & 1 && self->sizes[i] == 1;
        n += set >> i & 1 && self->sizes[i] > 1;
    }
    *fails = t > n;
    if (t > n || t <= 0)
        return HC_OK;
    HC_SCOPED(hc_code) projection = {0};
    HC_TRY(hc_space_init(&projection.space, n, sizes, error));
    for (size_t w = 0; w < self->code->size; w++) {
        uint8_t symbols[HC_MAX_LENGTH], projected[LONGEST];
        if (self->block_of[0][self->code->words[w] / space->stride[0]] != block)
            continue;
        hc_word_unpack(space, self->code->words[w], symbols);
        for (int j = 0; j < n; j++)
            projected[j] = self->number[kept[j]][symbols[kept[j]]];
        HC_TRY(hc_code_add(&projection, hc_word_pack(&projection.space, projected), error));
    }
    uint64_t uncovered;
    hc_code_sort(&projection);
    HC_TRY(hc_count_uncovered(&projection, n - t, run, &uncovered, error));
    *fails = uncovered > 0;
    return HC_OK;
}

/* Adds to the sets that can be dealt out those that this block can add. A block that fails on a set
 * fails on its subsets. */
static hc_status deal(blocks *self, int block, int t, const hc_run *run, bool *dealt,
                      hc_error *error) {
    int n = self->code->space.n;
    bool fails[SETS];
    for (int i = 0; i < n; i++) {
        self->sizes[i] = 0;
        for (int symbol = 0; symbol < HC_MAX_ALPHABET; symbol++)
            if (self->block_of[i][symbol] == block)
                self->number[i][symbol] = self->sizes[i]++;
    }
    for (unsigned set = 0; set < 1U << n; set++) {
        fails[set] = true;
        for (int i = 0; i < n; i++)
            fails[set] &= !(set >> i & 1) || fails[set ^ 1U << i];
        if (fails[set])
            HC_TRY(find_failure(self, block, set, t, run, &fails[set], error));
    }
    for (unsigned set = (1U << n) - 1; set > 0; set--)
        for (unsigned own = set; own > 0 && !dealt[set]; own = (own - 1) & set)
            dealt[set] = fails[own] && dealt[set ^ own];
    return HC_OK;
}

hc_status hc_covers_as_blocks(const hc_code *code, int R, double budget, const hc_run *run,
                              bool *covers, hc_error *error) {
    (void)budget;
    const hc_space *space = &code->space;
    blocks self = {.code = code};
    *covers = false;
    if (space->n > LONGEST || find_blocks(&self) < 2)
        return HC_OK;
    unsigned all = (1U << space->n) - 1, spare = 0;
    for (int i = 0; i < space->n; i++)
        for (int symbol = 0; symbol < space->q[i]; symbol++)
            spare |= (unsigned)(self.block_of[i][symbol] == UNUSED) << i;
    bool dealt[SETS];
    for (unsigned set = 0; set <= all; set++)
        dealt[set] = (set & ~spare) == 0;
    for (int block = 0; block < space->q[0]; block++)
        if (self.block_of[0][block] == block)
            HC_TRY(deal(&self, block, space->n - R, run, dealt, error));
    *covers = !dealt[all];
    return HC_OK;
}
