#include "search/blocks/plan.h"

#include "search/blocks/linear.h"

enum {
    /* A change is given up once the plan has grown by one part in so many, and so many rows. */
    HOPELESS_GROWTH = 6,
    HOPELESS_ROWS = 3,
    SMALL_BLOCK = 16,      /* rows */
    QUICK_ODDS = 6,        /* one in so many changes has quick fits, and the rest hasty ones */
    FEWER_ODDS = 3,        /* one in so many partitions has one more block fewer than it could */
    MOST_SETS_CHANGED = 3, /* when a block is asked for more or for less */
    WORK_PER_FAMILY = 8,   /* for each set */
};

/* A plan under change. Until a block is fitted again, the others go by `assumed`. */
typedef struct revision {
    hc_block_plan *plan;
    hc_fitter *fitter;
    hc_workshop *shop;
    hc_fitter_care care;
    size_t most; /* rows, past which the change is given up */
    hc_family assumed[HC_FAMILY_LENGTH];
} revision;

void hc_block_plan_clear(hc_block_plan *plan) {
    for (size_t b = 0; b < HC_COUNT(plan->blocks); b++)
        hc_block_clear(&plan->blocks[b]);
    plan->count = 0;
}

void hc_block_plan_copy(hc_block_plan *to, hc_workshop *shop, const hc_block_plan *from) {
    to->count = from->count;
    for (int b = 0; b < from->count; b++)
        hc_block_copy(&to->blocks[b], shop, &from->blocks[b]);
}

size_t hc_block_plan_size(const hc_block_plan *plan) {
    size_t size = 0;
    for (int b = 0; b < plan->count; b++)
        size += plan->blocks[b].size;
    return size;
}

static void begin(revision *change, hc_block_plan *plan, hc_fitter *fitter, hc_fitter_care care) {
    change->care = care;
    change->plan = plan;
    change->most = SIZE_MAX;
    change->fitter = fitter;
    change->shop = &fitter->shop;
    for (int b = 0; b < plan->count; b++)
        change->assumed[b] = plan->blocks[b].fails;
}

static hc_family allowed_for(const revision *change, int b) {
    int n = change->shop->n;
    hc_family others = {{1}};
    for (int other = 0; other < change->plan->count; other++)
        if (other != b)
            others = hc_family_unions(n, &others, &change->assumed[other]);
    change->shop->work += (uint64_t)(WORK_PER_FAMILY + change->plan->count) << n;
    return hc_family_dual(n, &others);
}

static bool fit_to(revision *change, int b, const hc_family *allowed) {
    if (!hc_fitter_fit(change->fitter, &change->plan->blocks[b], allowed, change->care))
        return false;
    change->assumed[b] = change->plan->blocks[b].fails;
    return hc_block_plan_size(change->plan) <= change->most;
}

static bool fit(revision *change, int b) {
    hc_family allowed = allowed_for(change, b);
    return fit_to(change, b, &allowed);
}

/* Fits every block, in a random order that ends with `last`. */
static bool fit_all(revision *change, int last) {
    hc_row order = hc_workshop_order(change->shop, change->plan->count);
    for (int k = 0; k < change->plan->count; k++)
        if (order.at[k] != last && !fit(change, order.at[k]))
            return false;
    return fit(change, last);
}

/* Assumes of most blocks but b that they will succeed on all sets of a size at which they now
 * succeed on some, so that they share the burden of a change in b. */
static void assume_better(revision *change, int b) {
    int n = change->shop->n;
    for (int other = 0; other < change->plan->count; other++) {
        if (other == b || hc_workshop_draw(change->shop, 4) == 0)
            continue;
        change->assumed[other] = hc_family_up_to(n, hc_family_rank(n, &change->assumed[other]));
        change->shop->work += (uint64_t)WORK_PER_FAMILY << n;
    }
}

/* Toggles in the family up to `most` random sets of the border, each perhaps with its orbit under a
 * permutation and with its complement. A regular demand is often easier than a part of it, since it
 * leads the search to a regular block. */
static void toggle_sets(hc_workshop *shop, const hc_family_border *border, int most,
                        hc_family *family) {
    unsigned all = (1U << shop->n) - 1;
    bool orbits = hc_workshop_draw(shop, 2), complements = hc_workshop_draw(shop, 2);
    hc_row symmetry = hc_workshop_order(shop, shop->n);
    hc_family drawn = {{0}};
    for (int left = 1 + hc_workshop_draw(shop, most); left > 0; left--) {
        unsigned first = border->sets[hc_workshop_draw(shop, border->count)], set = first;
        do {
            hc_family_put(&drawn, set);
            hc_family_put(&drawn, complements ? all ^ set : set);
            set = hc_set_image(set, symmetry.at);
        } while (orbits && set != first);
    }
    for (int k = 0; k < border->count; k++)
        if (hc_family_has(&drawn, border->sets[k]))
            hc_family_toggle(family, border->sets[k]);
}

/* Block b takes on more sets, which may relieve the others. */
static bool tighten(revision *change, int b) {
    hc_workshop *shop = change->shop;
    hc_family allowed = change->assumed[b];
    hc_family_border largest;
    hc_family_largest(shop->n, &allowed, &largest);
    int count = 0;
    for (int k = 0; k < largest.count; k++)
        if (hc_set_size(largest.sets[k]) >= shop->t)
            largest.sets[count++] = largest.sets[k];
    largest.count = count;
    if (count == 0)
        return false;
    toggle_sets(shop, &largest, hc_workshop_draw(shop, 4) ? MOST_SETS_CHANGED : 2 * count,
                &allowed);
    return fit_to(change, b, &allowed);
}

/* Block b gives up some sets, which the others must make up for. */
static bool relax(revision *change, int b) {
    hc_family allowed = change->assumed[b];
    hc_family_border needed;
    hc_family_missing(change->shop->n, &allowed, &needed);
    toggle_sets(change->shop, &needed, MOST_SETS_CHANGED, &allowed);
    assume_better(change, b);
    return fit_to(change, b, &allowed);
}

static bool replace_from_library(revision *change, int b) {
    hc_block *block = &change->plan->blocks[b];
    hc_row shape = block->shape;
    if (!hc_library_draw(&change->fitter->library, change->shop, &shape, block))
        return false;
    change->assumed[b] = block->fails;
    assume_better(change, b);
    return true;
}

/* A linear block that comes near to what b is asked, or to succeeding on all sets of t. */
static bool replace_by_linear(revision *change, int b) {
    hc_workshop *shop = change->shop;
    hc_block *block = &change->plan->blocks[b];
    hc_family allowed =
        hc_workshop_draw(shop, 2) ? allowed_for(change, b) : hc_family_up_to(shop->n, shop->t - 1);
    hc_demand demand;
    hc_demand_init(&demand, shop, &block->shape, &allowed);
    if (hc_block_make_linear(block, shop, &demand, 2 * block->size) == HC_LINEAR_TOO_LARGE)
        return false;
    hc_block_examine(block, shop, NULL);
    hc_library_add(&change->fitter->library, shop, block);
    change->assumed[b] = block->fails;
    assume_better(change, b);
    return true;
}

/* Hands over one symbol at each coordinate of the set where the giver has two. */
static void hand_over(hc_row *giver, hc_row *taker, unsigned set) {
    for (; set; set &= set - 1) {
        int i = hc_set_first(set);
        if (giver->at[i] > 1) {
            giver->at[i]--;
            taker->at[i]++;
        }
    }
}

static int draw_other(const revision *change, int b) {
    int count = change->plan->count;
    return (b + 1 + hc_workshop_draw(change->shop, count - 1)) % count;
}

/* Block b gives another a symbol at one, some or all coordinates, and perhaps takes one back. */
static bool transfer(revision *change, int b) {
    hc_workshop *shop = change->shop;
    hc_block *giver = &change->plan->blocks[b];
    hc_block *taker = &change->plan->blocks[draw_other(change, b)];
    hc_row given = giver->shape, taken = taker->shape;
    unsigned all = (1U << shop->n) - 1, one = 1U << hc_workshop_draw(shop, shop->n);
    unsigned some = (unsigned)hc_random_next(&shop->random) & all;
    unsigned choices[] = {one, one, one, some, all};
    hand_over(&given, &taken, choices[hc_workshop_draw(shop, HC_COUNT(choices))]);
    if (hc_workshop_draw(shop, 3) == 0)
        hand_over(&taken, &given, 1U << hc_workshop_draw(shop, shop->n));
    hc_block_reshape(giver, shop, &given);
    hc_block_reshape(taker, shop, &taken);
    return true;
}

/* Block b takes in the last, so that rows may mix their symbols. Large blocks are slow to
 * change, so making one must pay at once. */
static bool merge(revision *change, int b) {
    hc_block_plan *plan = change->plan;
    hc_workshop *shop = change->shop;
    if (plan->count == 2 || b == plan->count - 1)
        return false;
    hc_block *block = &plan->blocks[b];
    const hc_block *last = &plan->blocks[--plan->count];
    for (size_t r = 0; r < last->size; r++) {
        hc_row row = last->rows[r];
        for (int i = 0; i < shop->n; i++)
            row.at[i] += block->shape.at[i];
        hc_block_add(block, shop, &row);
    }
    for (int i = 0; i < shop->n; i++)
        block->shape.at[i] += last->shape.at[i];
    change->assumed[b] = block->fails = hc_family_unions(shop->n, &block->fails, &last->fails);
    size_t apart = block->size;
    if (apart <= SMALL_BLOCK)
        hc_library_add(&change->fitter->library, shop, block);
    return fit(change, b) && (block->size < apart || apart <= SMALL_BLOCK);
}

bool hc_block_plan_vary(hc_block_plan *plan, hc_fitter *fitter) {
    static bool (*const disturbances[])(revision *, int) = {tighten,
                                                            tighten,
                                                            tighten,
                                                            relax,
                                                            relax,
                                                            replace_from_library,
                                                            replace_from_library,
                                                            transfer,
                                                            transfer,
                                                            transfer,
                                                            merge,
                                                            replace_by_linear};
    hc_workshop *shop = &fitter->shop;
    int b = hc_workshop_draw(shop, plan->count);
    hc_block moved = plan->blocks[b];
    plan->blocks[b] = plan->blocks[plan->count - 1];
    plan->blocks[plan->count - 1] = moved;

    revision change;
    begin(&change, plan, fitter, hc_workshop_draw(shop, QUICK_ODDS) ? HC_FIT_HASTY : HC_FIT_QUICK);
    b = hc_workshop_draw(shop, plan->count);
    size_t size = hc_block_plan_size(plan);
    change.most = size + size / HOPELESS_GROWTH + HOPELESS_ROWS;
    return disturbances[hc_workshop_draw(shop, HC_COUNT(disturbances))](&change, b) &&
           fit_all(&change, b);
}

bool hc_block_plan_improve(hc_block_plan *plan, hc_fitter *fitter) {
    revision change;
    begin(&change, plan, fitter, HC_FIT_THOROUGH);
    return fit(&change, hc_workshop_draw(&fitter->shop, plan->count));
}

/* Shares each coordinate's symbols out in proportion to the weights, at least one to a block. */
static void share_symbols(const hc_space *space, int count, const int *weights, hc_row *shapes) {
    for (int i = 0; i < space->n; i++)
        for (int symbol = 0; symbol < space->q[i]; symbol++) {
            int neediest = 0;
            for (int b = 1; b < count; b++)
                if (shapes[b].at[i] * weights[neediest] < shapes[neediest].at[i] * weights[b])
                    neediest = b;
            shapes[neediest].at[i]++;
        }
}

/* If each block fails only on sets of at most its rank, and the ranks add up to less than n, the
 * blocks cover. No rank is below t - 1, and the more blocks there are, the smaller the code tends
 * to be. */
bool hc_block_plan_draw(hc_block_plan *plan, hc_fitter *fitter, const hc_space *space) {
    hc_workshop *shop = &fitter->shop;
    int count = (shop->n - 1) / (shop->t - 1), ranks[HC_FAMILY_LENGTH];
    for (int i = 0; i < shop->n; i++)
        count = HC_MIN(count, space->q[i]);
    while (count > 2 && hc_workshop_draw(shop, FEWER_ODDS) == 0)
        count--;
    for (int b = 0; b < count; b++)
        ranks[b] = shop->t - 1;
    for (int spare = shop->n - 1 - count * (shop->t - 1); spare > 0; spare--)
        ranks[hc_workshop_draw(shop, count)] += hc_workshop_draw(shop, 2);

    hc_row shapes[HC_FAMILY_LENGTH] = {{{0}}};
    share_symbols(space, count, ranks, shapes);
    while (hc_workshop_draw(shop, 2)) {
        hc_row pair = hc_workshop_order(shop, count);
        hand_over(&shapes[pair.at[0]], &shapes[pair.at[1]], (1U << shop->n) - 1);
    }
    revision change;
    plan->count = count;
    begin(&change, plan, fitter, hc_workshop_draw(shop, 2) ? HC_FIT_HASTY : HC_FIT_QUICK);
    for (int b = 0; b < count; b++) {
        plan->blocks[b].shape = shapes[b];
        plan->blocks[b].size = 0;
        plan->blocks[b].fails = hc_family_up_to(shop->n, shop->n);
        change.assumed[b] = hc_family_up_to(shop->n, ranks[b]);
    }
    int last = hc_workshop_draw(shop, count);
    if (hc_workshop_draw(shop, 2) && !fit_to(&change, last, &change.assumed[last]))
        return false;
    return fit_all(&change, last);
}
