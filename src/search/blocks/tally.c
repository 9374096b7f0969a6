#include "search/blocks/tally.h"

#include "base/memory.h"

#include <string.h>

enum {
    MOST_OWN_POINTS = 1 << 21,
    /* Work, in nanoseconds. */
    WORK_PER_SHELL = 40,
    WORK_PER_POINT = 8,
    POINTS_PER_MISS = 8192, /* each so many points add a nanosecond, as the caches overflow, */
    WORK_PER_MISS = 24,     /* up to this */
    WORK_PER_UPDATE = 16,
    WORK_PER_DECODING = 100,
};

double hc_tally_memory(void) {
    return (double)HC_BLOCK_MOST_POINTS * (4 * sizeof(uint32_t) + sizeof(hc_tally_count)) +
           2.0 * MOST_OWN_POINTS * sizeof(uint32_t) + sizeof(hc_tally);
}

bool hc_tally_init(hc_tally *tally, hc_workshop *shop) {
    tally->shop = shop;
    tally->orbit = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *tally->orbit);
    tally->next = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *tally->next);
    tally->open_at = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *tally->open_at);
    tally->counts = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *tally->counts);
    tally->open = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *tally->open);
    return tally->orbit && tally->next && tally->open_at && tally->counts && tally->open;
}

void hc_tally_clear(hc_tally *tally) {
    hc_block_clear(&tally->block);
    free(tally->own);
    free(tally->orbit);
    free(tally->next);
    free(tally->open_at);
    free(tally->counts);
    free(tally->open);
}

const hc_face *hc_tally_symbols(const hc_tally *tally, uint32_t point, hc_row *symbols) {
    const hc_face *face = tally->faces;
    for (int count = tally->face_count; count > 1; count -= count / 2)
        face += face[count / 2].first <= point ? count / 2 : 0;
    memset(symbols, HC_TALLY_BLANK, sizeof *symbols);
    point -= face->first;
    for (unsigned set = face->set; set; set &= set - 1) {
        int i = hc_set_first(set);
        symbols->at[i] = (uint8_t)(point % tally->block.shape.at[i]);
        point /= tally->block.shape.at[i];
    }
    tally->shop->work += WORK_PER_DECODING;
    return face;
}

static void open_orbit(hc_tally *tally, uint32_t orbit) {
    tally->open_at[orbit] = tally->open_count;
    tally->open[tally->open_count++] = orbit;
}

/* Finds the orbit of its least point, breadth first, with `next` as the queue. */
static void trace_orbit(hc_tally *tally, const hc_invariance *group, const uint16_t *face_of,
                        uint32_t least) {
    uint32_t point = least, last = least;
    tally->orbit[least] = tally->next[least] = least;
    while (group->count) {
        hc_row symbols;
        const hc_face *face = hc_tally_symbols(tally, point, &symbols);
        for (int g = 0; g < group->count; g++) {
            const hc_relabelling *map = &group->generators[g];
            const hc_face *onto = &tally->faces[face_of[hc_set_image(face->set, map->place)]];
            uint32_t image = onto->first;
            for (unsigned set = face->set; set; set &= set - 1) {
                int i = hc_set_first(set);
                image += onto->stride[map->place[i]] * map->symbol[i][symbols.at[i]];
            }
            if (tally->orbit[image] != UINT32_MAX)
                continue;
            tally->orbit[image] = tally->next[image] = least;
            last = tally->next[last] = image;
        }
        tally->shop->work += WORK_PER_SHELL * (uint64_t)group->count;
        point = tally->next[point];
        if (point == least)
            break;
    }
}

bool hc_tally_start(hc_tally *tally, const hc_demand *demand, const hc_invariance *group) {
    uint16_t face_of[1 << HC_FAMILY_LENGTH];
    uint32_t points = 0;
    memset(tally->through_count, 0, sizeof tally->through_count);
    tally->face_count = demand->needed.count;
    for (int f = 0; f < tally->face_count; f++) {
        unsigned set = demand->needed.sets[f];
        if (!hc_face_init(&tally->faces[f], &demand->shape, set, tally->shop->t, points))
            return false;
        points += tally->faces[f].points;
        face_of[set] = (uint16_t)f;
        for (; set; set &= set - 1)
            tally->through[hc_set_first(set)][tally->through_count[hc_set_first(set)]++] =
                (uint16_t)f;
    }
    tally->most_rows = HC_MIN(HC_BLOCK_MOST_ROWS, MOST_OWN_POINTS / (size_t)tally->face_count);
    tally->block.shape = demand->shape;
    tally->block.size = 0;
    tally->has_group = group->count > 0;
    tally->point_work = WORK_PER_POINT + HC_MIN(points / POINTS_PER_MISS, WORK_PER_MISS);
    tally->open_count = 0;
    memset(tally->orbit, 0xff, points * sizeof *tally->orbit);
    for (uint32_t point = 0; point < points; point++) {
        if (tally->orbit[point] != UINT32_MAX)
            continue;
        if (point % (1 << 12) == 0 && hc_workshop_halted(tally->shop))
            return false;
        trace_orbit(tally, group, face_of, point);
        tally->counts[point] = (hc_tally_count){.weight = 1};
        open_orbit(tally, point);
    }
    tally->shop->work += (uint64_t)WORK_PER_POINT * points;
    return true;
}

static inline uint32_t orbit_of(const hc_tally *tally, uint32_t point) {
    return tally->has_group ? tally->orbit[point] : point;
}

static inline void cover_point(hc_tally *tally, uint32_t point) {
    uint32_t orbit = orbit_of(tally, point);
    if (tally->counts[orbit].covers++ == 0) {
        uint32_t last = tally->open[--tally->open_count], at = tally->open_at[orbit];
        tally->open[at] = last;
        tally->open_at[last] = at;
    }
}

static inline void uncover_point(hc_tally *tally, uint32_t point) {
    uint32_t orbit = orbit_of(tally, point);
    if (--tally->counts[orbit].covers == 0)
        open_orbit(tally, orbit);
}

/* Lists what a row covers, on all faces, in the workshop's scratch. Returns the end. */
static const uint32_t *list_balls(const hc_tally *tally, const hc_row *row) {
    uint32_t *end = tally->shop->points;
    for (int f = 0; f < tally->face_count; f++)
        end = hc_face_ball(&tally->faces[f], &tally->block.shape, row, end);
    tally->shop->work += WORK_PER_SHELL * (uint64_t)tally->face_count +
                         tally->point_work * (uint64_t)(end - tally->shop->points);
    return end;
}

static uint32_t *own_points(const hc_tally *tally, size_t r) {
    return tally->own + r * (size_t)tally->face_count;
}

void hc_tally_add_fixed(hc_tally *tally, const hc_row *row) {
    const uint32_t *end = list_balls(tally, row);
    for (const uint32_t *point = tally->shop->points; point < end; point++)
        cover_point(tally, *point);
}

bool hc_tally_add(hc_tally *tally, const hc_row *row) {
    size_t r = tally->block.size;
    if (r == tally->most_rows)
        return false;
    if (hc_reserve(&tally->own, &tally->own_capacity, (r + 1) * (size_t)tally->face_count,
                   sizeof *tally->own))
        hc_block_add(&tally->block, tally->shop, row);
    if (tally->block.size == r) {
        tally->shop->out_of_memory = true;
        return false;
    }
    for (int f = 0; f < tally->face_count; f++)
        own_points(tally, r)[f] = hc_face_point(&tally->faces[f], row);
    hc_tally_add_fixed(tally, row);
    return true;
}

void hc_tally_remove(hc_tally *tally, size_t r) {
    const uint32_t *end = list_balls(tally, &tally->block.rows[r]);
    for (const uint32_t *point = tally->shop->points; point < end; point++)
        uncover_point(tally, *point);
    size_t last = --tally->block.size;
    tally->block.rows[r] = tally->block.rows[last];
    memmove(own_points(tally, r), own_points(tally, last),
            (size_t)tally->face_count * sizeof *tally->own);
}

int64_t hc_tally_removal_cost(const hc_tally *tally, size_t r) {
    const uint32_t *end = list_balls(tally, &tally->block.rows[r]);
    int64_t cost = 0;
    for (const uint32_t *point = tally->shop->points; point < end; point++) {
        hc_tally_count count = tally->counts[orbit_of(tally, *point)];
        cost += count.covers == 1 ? count.weight : 0;
    }
    return cost;
}

/* Lists the points that row r covers only thanks to its symbol at the coordinate. With another
 * symbol there it covers the same points, moved along that coordinate. Returns the end. */
static const uint32_t *list_rim(const hc_tally *tally, size_t r, int f, int coordinate) {
    const hc_face *face = &tally->faces[f];
    uint32_t *list = tally->shop->points;
    const uint32_t *end =
        hc_face_shell(face, &tally->block.shape, &tally->block.rows[r], own_points(tally, r)[f],
                      face->set ^ 1U << coordinate, face->radius, list);
    tally->shop->work += WORK_PER_SHELL + tally->point_work * (uint64_t)(end - list);
    return end;
}

void hc_tally_change(hc_tally *tally, size_t r, int coordinate, int symbol) {
    uint32_t step = (uint32_t)(symbol - tally->block.rows[r].at[coordinate]);
    for (int k = 0; k < tally->through_count[coordinate]; k++) {
        int f = tally->through[coordinate][k];
        uint32_t shift = step * tally->faces[f].stride[coordinate];
        const uint32_t *point = own_points(tally, r) + f, *end = point + 1;
        if (tally->faces[f].radius > 0) {
            point = tally->shop->points;
            end = list_rim(tally, r, f, coordinate);
        }
        tally->shop->work += (WORK_PER_UPDATE + tally->point_work) * (uint64_t)(end - point);
        for (; point < end; point++) {
            cover_point(tally, *point + shift);
            uncover_point(tally, *point);
        }
        own_points(tally, r)[f] += shift;
    }
    tally->block.rows[r].at[coordinate] = (uint8_t)symbol;
}

static inline int32_t shift_cost(const hc_tally *tally, uint32_t point, uint32_t shift) {
    hc_tally_count from = tally->counts[orbit_of(tally, point)];
    hc_tally_count to = tally->counts[orbit_of(tally, point + shift)];
    return (from.weight & -(from.covers == 1)) - (to.weight & -(to.covers == 0));
}

int64_t hc_tally_change_cost(const hc_tally *tally, size_t r, int coordinate, int symbol) {
    uint32_t step = (uint32_t)(symbol - tally->block.rows[r].at[coordinate]);
    const uint32_t *own = own_points(tally, r);
    int count = tally->through_count[coordinate];
    int64_t cost = 0;
    for (int k = 0; k < count; k++) {
        int f = tally->through[coordinate][k];
        uint32_t shift = step * tally->faces[f].stride[coordinate];
        if (tally->faces[f].radius == 0) {
            cost += shift_cost(tally, own[f], shift);
            continue;
        }
        const uint32_t *end = list_rim(tally, r, f, coordinate);
        for (const uint32_t *point = tally->shop->points; point < end; point++)
            cost += shift_cost(tally, *point, shift);
    }
    tally->shop->work += WORK_PER_SHELL + tally->point_work * (uint64_t)count;
    return cost;
}
