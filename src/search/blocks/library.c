#include "search/blocks/library.h"

#include <string.h>

enum {
    MOST_ROWS = 1 << 18,
    MOST_PLACINGS = 400, /* tried for one block, before it counts as not serving */
    WORK_PER_ENTRY = 10,
    WORK_PER_PLACING = 50,
    WORK_PER_SET = 10,
};

/* A search for the order in which a block serves a demand. The demand's coordinates are given a
 * source one by one, and each needed set is checked as soon as its highest has one. */
typedef struct matching {
    hc_workshop *shop;
    const hc_demand *demand;
    const hc_block *block;
    hc_row order, source;
    int placings_left;
} matching;

double hc_library_memory(void) {
    return 2.0 * (MOST_ROWS + HC_BLOCK_MOST_ROWS) * sizeof(hc_row);
}

void hc_library_clear(hc_library *library) {
    for (size_t slot = 0; slot < HC_LIBRARY_BLOCKS; slot++)
        hc_block_clear(&library->slots[slot]);
}

static hc_library_outline outline_of(hc_workshop *shop, const hc_row *shape,
                                     const hc_family *fails) {
    hc_library_outline outline = {.shape = {{0}}};
    for (int i = 0; i < shop->n; i++) {
        int at = i;
        for (; at > 0 && outline.shape.at[at - 1] > shape->at[i]; at--)
            outline.shape.at[at] = outline.shape.at[at - 1];
        outline.shape.at[at] = shape->at[i];
    }
    hc_family_census(shop->n, fails, outline.fails);
    shop->work += 2U << shop->n;
    return outline;
}

static bool may_serve(const hc_library_outline *block, const hc_library_outline *demand) {
    unsigned short_of = 0;
    for (int i = 0; i < HC_ROW_BYTES; i++)
        short_of |= block->shape.at[i] < demand->shape.at[i];
    for (int size = 0; size <= HC_FAMILY_LENGTH && !short_of; size++)
        short_of = block->fails[size] > demand->fails[size];
    return !short_of;
}

static bool match_from(matching *match, int coordinate, unsigned taken, int first_set) {
    const hc_family_border *needed = &match->demand->needed;
    if (coordinate == match->shop->n)
        return true;
    int end_set = first_set;
    while (end_set < needed->count && needed->sets[end_set] < 2U << coordinate)
        end_set++;
    for (int k = 0; k < match->shop->n && match->placings_left > 0; k++) {
        int from = match->order.at[k], set = first_set;
        if ((taken >> from & 1) ||
            match->block->shape.at[from] < match->demand->shape.at[coordinate])
            continue;
        match->source.at[coordinate] = (uint8_t)from;
        match->placings_left--;
        while (set < end_set && !hc_family_has(&match->block->fails,
                                               hc_set_image(needed->sets[set], match->source.at)))
            set++;
        match->shop->work += WORK_PER_PLACING + WORK_PER_SET * (uint64_t)(set - first_set);
        if (set == end_set && match_from(match, coordinate + 1, taken | 1U << from, end_set))
            return true;
    }
    return false;
}

static bool serves(matching *match, const hc_block *block) {
    match->block = block;
    match->order = hc_workshop_order(match->shop, match->shop->n);
    match->placings_left = MOST_PLACINGS;
    return match_from(match, 0, 0, 0);
}

static void take(const matching *match, hc_block *found) {
    uint8_t place[HC_FAMILY_LENGTH];
    for (int i = 0; i < match->shop->n; i++)
        place[match->source.at[i]] = (uint8_t)i;
    hc_block_permute(found, match->shop, match->block, place);
    hc_block_reshape(found, match->shop, &match->demand->shape);
}

static bool find_match(hc_library *library, matching *match, size_t most) {
    hc_workshop *shop = match->shop;
    hc_library_outline wanted = outline_of(shop, &match->demand->shape, &match->demand->allowed);
    for (size_t e = 0; e < library->count && library->entries[e].size <= most; e++) {
        hc_library_entry *entry = &library->entries[e];
        shop->work += WORK_PER_ENTRY;
        if (!may_serve(&entry->outline, &wanted))
            continue;
        if (serves(match, &library->slots[entry->slot])) {
            entry->used = shop->work;
            return true;
        }
    }
    return false;
}

bool hc_library_find(hc_library *library, hc_workshop *shop, const hc_demand *demand, size_t most,
                     hc_block *found) {
    matching match = {.shop = shop, .demand = demand};
    if (!find_match(library, &match, most))
        return false;
    take(&match, found);
    return true;
}

static void evict_stalest(hc_library *library) {
    hc_library_entry *entries = library->entries;
    size_t stalest = 0;
    for (size_t e = 1; e < library->count; e++)
        if (entries[e].used < entries[stalest].used)
            stalest = e;
    library->rows -= entries[stalest].size;
    hc_block_clear(&library->slots[entries[stalest].slot]);
    memmove(entries + stalest, entries + stalest + 1,
            (--library->count - stalest) * sizeof *entries);
}

static int failures(const hc_library_outline *outline) {
    int sum = 0;
    for (int size = 0; size <= HC_FAMILY_LENGTH; size++)
        sum += outline->fails[size];
    return sum;
}

static bool comes_before(const hc_library_entry *a, const hc_library_entry *b) {
    return a->size != b->size ? a->size < b->size : failures(&a->outline) <= failures(&b->outline);
}

void hc_library_add(hc_library *library, hc_workshop *shop, const hc_block *block) {
    hc_demand same;
    hc_demand_init(&same, shop, &block->shape, &block->fails);
    if (block->size == 0 || block->size > HC_BLOCK_MOST_ROWS ||
        find_match(library, &(matching){.shop = shop, .demand = &same}, block->size))
        return;
    while (library->count == HC_LIBRARY_BLOCKS || library->rows > MOST_ROWS)
        evict_stalest(library);
    hc_library_entry entry = {outline_of(shop, &block->shape, &block->fails), (uint32_t)block->size,
                              0, shop->work};
    while (library->slots[entry.slot].size)
        entry.slot++;
    hc_block_copy(&library->slots[entry.slot], shop, block);
    if (shop->out_of_memory)
        return;
    size_t at = library->count++;
    for (; at > 0 && comes_before(&entry, &library->entries[at - 1]); at--)
        library->entries[at] = library->entries[at - 1];
    library->entries[at] = entry;
    library->rows += block->size;
    shop->work += (uint64_t)WORK_PER_ENTRY * HC_LIBRARY_BLOCKS;
}

bool hc_library_draw(hc_library *library, hc_workshop *shop, const hc_row *shape, hc_block *found) {
    hc_family anything = hc_family_up_to(shop->n, shop->n);
    hc_library_outline wanted = outline_of(shop, shape, &anything);
    hc_library_entry *drawn = NULL;
    int fewest = 1 << HC_FAMILY_LENGTH, seen = 0;
    bool strict = hc_workshop_draw(shop, 2);
    for (size_t e = 0; e < library->count; e++) {
        hc_library_entry *entry = &library->entries[e];
        if (memcmp(&entry->outline.shape, &wanted.shape, sizeof wanted.shape) != 0 ||
            (strict && failures(&entry->outline) >= fewest))
            continue;
        fewest = failures(&entry->outline);
        if (hc_workshop_draw(shop, ++seen) == 0)
            drawn = entry;
    }
    shop->work += WORK_PER_ENTRY * library->count;
    hc_demand demand;
    hc_demand_init(&demand, shop, shape, &anything);
    matching match = {.shop = shop, .demand = &demand};
    if (!drawn || !serves(&match, &library->slots[drawn->slot]))
        return false;
    take(&match, found);
    return true;
}
