#include "search/blocks/invariance.h"

#include "space/ring.h"

#include <string.h>

enum {
    CYCLE_TRIALS = 24, /* cycles of coordinates tried, for the one that adds least to a demand */
    MOST_FIXED_PLACES = 2,
    MOST_FIXED_SYMBOLS = 2,
    MOST_TRANSLATIONS = 5,
    WORK_PER_RING = 6000,
    WORK_PER_IMAGE = 50,
};

static hc_relabelling *add_identity(hc_invariance *group) {
    hc_relabelling *map = &group->generators[group->count++];
    for (int i = 0; i < HC_FAMILY_LENGTH; i++) {
        map->place[i] = (uint8_t)i;
        for (int s = 0; s < HC_MAX_ALPHABET; s++)
            map->symbol[i][s] = (uint8_t)s;
    }
    return map;
}

/* Each coordinate's symbols are taken in runs of q, the elements of the ring, and those left over
 * stay fixed. The map is x -> factor * x + shift on each run. */
static void add_affine(hc_invariance *group, const hc_workshop *shop, const hc_row *shape,
                       const hc_ring *ring, int factor, const hc_row *shift) {
    hc_relabelling *map = add_identity(group);
    int q = ring->q;
    for (int i = 0; i < shop->n; i++)
        for (int s = 0; s < shape->at[i] / q * q; s++)
            map->symbol[i][s] =
                (uint8_t)(s - s % q + ring->add[ring->multiply[factor][s % q]][shift->at[i]]);
}

static hc_row constant_row(int n, int symbol) {
    hc_row row = {{0}};
    memset(row.at, symbol, (size_t)n);
    return row;
}

/* Returns whether all coordinates are treated alike, so that they may be cycled too. */
static bool add_symbol_maps(hc_invariance *group, hc_workshop *shop, const hc_row *shape) {
    int q = shape->at[hc_workshop_draw(shop, shop->n)];
    if (hc_workshop_draw(shop, 2))
        q -= hc_workshop_draw(shop, MOST_FIXED_SYMBOLS + 1);
    if (q < 2)
        return true;
    hc_ring ring;
    if (hc_workshop_draw(shop, 4) == 0 || !hc_ring_init_field(&ring, q))
        hc_ring_init_modular(&ring, q);
    shop->work += WORK_PER_RING;

    int factor = hc_workshop_draw(shop, q);
    if (factor > 1 && ring.inverse[factor])
        add_affine(group, shop, shape, &ring, factor, &(hc_row){{0}});
    int kind = hc_workshop_draw(shop, 4);
    if (kind == 0) {
        hc_row alphabets = constant_row(shop->n, q);
        int most = HC_MIN(ring.degree * shop->t - 1, MOST_TRANSLATIONS);
        for (int left = 1 + hc_workshop_draw(shop, most); left > 0; left--) {
            hc_row shift = hc_workshop_row(shop, &alphabets);
            add_affine(group, shop, shape, &ring, 1, &shift);
        }
    } else if (kind > 1) {
        for (int unit = 1; unit < q; unit *= ring.characteristic) {
            hc_row shift = constant_row(shop->n, unit);
            add_affine(group, shop, shape, &ring, 1, &shift);
        }
    }
    return kind != 0;
}

/* Cycles of one length, on as many coordinates of equal alphabets as they fit. */
static hc_row draw_cycles(hc_workshop *shop, const hc_row *shape, int length) {
    hc_row order = hc_workshop_order(shop, shop->n), place = {{0}};
    uint8_t waiting[HC_MAX_ALPHABET + 1][HC_FAMILY_LENGTH], count[HC_MAX_ALPHABET + 1] = {0};
    for (int k = 0; k < shop->n; k++) {
        int i = order.at[k], q = shape->at[i];
        place.at[i] = (uint8_t)i;
        waiting[q][count[q]++] = (uint8_t)i;
        if (count[q] < length)
            continue;
        for (int j = 0; j < length; j++)
            place.at[waiting[q][j]] = waiting[q][(j + 1) % length];
        count[q] = 0;
    }
    return place;
}

/* The cycles are a generator of their own, or come with the first map of the symbols. */
static void add_coordinate_cycles(hc_invariance *group, hc_workshop *shop, hc_demand *demand) {
    int moved = shop->n - hc_workshop_draw(shop, MOST_FIXED_PLACES + 1);
    int cycles = hc_workshop_draw(shop, 2) ? 1 : 2 + hc_workshop_draw(shop, 2);
    int length = HC_MAX(2, moved / cycles);
    bool twisted = group->count > 0 && hc_workshop_draw(shop, 4) == 0;
    hc_relabelling *map = twisted ? &group->generators[0] : add_identity(group);
    int fewest = HC_FAMILY_BORDER + 1;
    for (int trial = 0; trial < CYCLE_TRIALS && fewest > 0; trial++) {
        hc_row place = draw_cycles(shop, &demand->shape, length);
        int added = 0;
        for (int k = 0; k < demand->needed.count; k++)
            added +=
                hc_family_has(&demand->allowed, hc_set_image(demand->needed.sets[k], place.at));
        shop->work += WORK_PER_IMAGE * (uint64_t)demand->needed.count;
        if (added < fewest) {
            fewest = added;
            memcpy(map->place, place.at, (size_t)shop->n);
        }
    }
    hc_family allowed = demand->allowed;
    for (int round = 1; round < length; round++)
        for (unsigned set = 0; set < 1U << shop->n; set++)
            if (hc_family_has(&allowed, set) &&
                !hc_family_has(&allowed, hc_set_image(set, map->place)))
                hc_family_toggle(&allowed, set);
    hc_demand_init(demand, shop, &demand->shape, &allowed);
}

void hc_invariance_draw(hc_invariance *group, hc_workshop *shop, hc_demand *demand) {
    group->count = 0;
    bool alike = add_symbol_maps(group, shop, &demand->shape);
    if (alike && (group->count == 0 || hc_workshop_draw(shop, 2)))
        add_coordinate_cycles(group, shop, demand);
}

hc_row hc_relabelling_apply(const hc_relabelling *map, int n, const hc_row *row) {
    hc_row image = {{0}};
    for (int i = 0; i < n; i++)
        image.at[map->place[i]] = map->symbol[i][row->at[i]];
    return image;
}

size_t hc_invariance_add_orbit(const hc_invariance *group, hc_workshop *shop, const hc_row *row,
                               size_t most, hc_block *block) {
    size_t first = block->size;
    hc_block_add(block, shop, row);
    for (size_t r = first; r < block->size && block->size - first <= most; r++)
        for (int g = 0; g < group->count; g++) {
            hc_row image = hc_relabelling_apply(&group->generators[g], shop->n, &block->rows[r]);
            size_t seen = first;
            while (seen < block->size && memcmp(&block->rows[seen], &image, sizeof image) != 0)
                seen++;
            if (seen == block->size)
                hc_block_add(block, shop, &image);
            shop->work += WORK_PER_IMAGE + seen - first;
        }
    return block->size - first;
}
