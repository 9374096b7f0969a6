#include "search/blocks/block.h"

#include "base/memory.h"

#include <string.h>

/* On one set. */
enum { MOST_EXAMINED_POINTS = 1 << 15, MOST_EXAMINED_MARKS = 1 << 17 };

/* Work, in nanoseconds. */
enum { WORK_PER_SET = 24, WORK_PER_BALL = 40, WORK_PER_POINT = 4, WORK_PER_ROW = 40 };

bool hc_workshop_init(hc_workshop *shop, int n, int t, uint64_t seed, const hc_run *run) {
    *shop = (hc_workshop){.n = n, .t = t, .random = hc_random_from(seed), .run = run};
    shop->points = hc_allocate_raw(HC_BLOCK_MOST_POINTS, sizeof *shop->points);
    shop->marks = hc_allocate_raw(MOST_EXAMINED_POINTS, sizeof *shop->marks);
    return shop->points && shop->marks;
}

void hc_workshop_clear(hc_workshop *shop) {
    free(shop->points);
    free(shop->marks);
}

bool hc_workshop_halted(const hc_workshop *shop) {
    return shop->out_of_memory || hc_run_stopped(shop->run);
}

hc_row hc_workshop_order(hc_workshop *shop, int count) {
    hc_row order = {{0}};
    for (int i = 0; i < count; i++) {
        int other = hc_workshop_draw(shop, i + 1);
        order.at[i] = order.at[other];
        order.at[other] = (uint8_t)i;
    }
    return order;
}

hc_row hc_workshop_row(hc_workshop *shop, const hc_row *shape) {
    hc_row row = {{0}};
    for (int i = 0; i < shop->n; i++)
        row.at[i] = (uint8_t)hc_workshop_draw(shop, shape->at[i]);
    return row;
}

void hc_demand_init(hc_demand *demand, hc_workshop *shop, const hc_row *shape,
                    const hc_family *allowed) {
    demand->shape = *shape;
    demand->allowed = *allowed;
    hc_family_missing(shop->n, allowed, &demand->needed);
    shop->work += (uint64_t)WORK_PER_SET << shop->n;
    demand->points = 0;
    demand->least_rows = demand->needed.count > 0;
    for (int k = 0; k < demand->needed.count && demand->least_rows; k++) {
        hc_face face;
        if (!hc_face_init(&face, shape, demand->needed.sets[k], shop->t, 0) || face.radius < 0)
            demand->least_rows = 0;
        else if (face.radius == 0)
            demand->least_rows = HC_MAX(demand->least_rows, face.points);
        demand->points += face.points;
    }
}

bool hc_face_init(hc_face *face, const hc_row *shape, unsigned set, int t, uint32_t first) {
    *face = (hc_face){.set = set, .radius = hc_set_size(set) - t, .first = first, .points = 1};
    for (; set; set &= set - 1) {
        int i = hc_set_first(set);
        face->stride[i] = face->points;
        face->points *= shape->at[i];
        if (first + face->points > HC_BLOCK_MOST_POINTS)
            return false;
    }
    return true;
}

uint32_t hc_face_point(const hc_face *face, const hc_row *row) {
    uint32_t point = face->first;
    for (unsigned set = face->set; set; set &= set - 1)
        point += face->stride[hc_set_first(set)] * row->at[hc_set_first(set)];
    return point;
}

uint32_t *hc_face_shell(const hc_face *face, const hc_row *shape, const hc_row *row, uint32_t point,
                        unsigned among, int changes, uint32_t *list) {
    if (changes == 0) {
        *list = point;
        return list + 1;
    }
    while (among) {
        int i = hc_set_first(among);
        among &= among - 1;
        uint32_t stride = face->stride[i], own = row->at[i], others = shape->at[i] - 1U;
        uint32_t line = point - own * stride;
        if (changes == 1)
            for (uint32_t other = 0; other < others; other++)
                *list++ = line + (other + (other >= own)) * stride;
        else if (among)
            for (uint32_t other = 0; other < others; other++)
                list = hc_face_shell(face, shape, row, line + (other + (other >= own)) * stride,
                                     among, changes - 1, list);
    }
    return list;
}

uint32_t *hc_face_ball(const hc_face *face, const hc_row *shape, const hc_row *row,
                       uint32_t *list) {
    uint32_t point = hc_face_point(face, row);
    for (int changes = 0; changes <= face->radius; changes++)
        list = hc_face_shell(face, shape, row, point, face->set, changes, list);
    return list;
}

void hc_block_clear(hc_block *block) {
    free(block->rows);
    *block = (hc_block){0};
}

static bool reserve_rows(hc_block *block, hc_workshop *shop, size_t count) {
    bool reserved = hc_reserve(&block->rows, &block->capacity, count, sizeof *block->rows);
    shop->out_of_memory |= !reserved;
    return reserved;
}

void hc_block_add(hc_block *block, hc_workshop *shop, const hc_row *row) {
    if (reserve_rows(block, shop, block->size + 1))
        block->rows[block->size++] = *row;
}

void hc_block_copy(hc_block *to, hc_workshop *shop, const hc_block *from) {
    to->shape = from->shape;
    to->fails = from->fails;
    to->size = reserve_rows(to, shop, from->size) ? from->size : 0;
    if (to->size)
        memcpy(to->rows, from->rows, to->size * sizeof *to->rows);
    shop->work += WORK_PER_ROW + to->size;
}

static hc_row permuted(const hc_row *row, int n, const uint8_t *place) {
    hc_row image = {{0}};
    for (int i = 0; i < n; i++)
        image.at[place[i]] = row->at[i];
    return image;
}

void hc_block_permute(hc_block *to, hc_workshop *shop, const hc_block *from, const uint8_t *place) {
    hc_block_copy(to, shop, from);
    to->shape = permuted(&from->shape, shop->n, place);
    for (size_t r = 0; r < to->size; r++)
        to->rows[r] = permuted(&from->rows[r], shop->n, place);
    to->fails = (hc_family){{0}};
    for (unsigned set = 0; set < 1U << shop->n; set++)
        if (hc_family_has(&from->fails, set))
            hc_family_put(&to->fails, hc_set_image(set, place));
    shop->work += WORK_PER_ROW * to->size + (1U << shop->n);
}

void hc_block_reshape(hc_block *block, hc_workshop *shop, const hc_row *shape) {
    bool grew = false;
    for (int i = 0; i < shop->n; i++) {
        grew |= shape->at[i] > block->shape.at[i];
        for (size_t r = 0; r < block->size; r++)
            if (block->rows[r].at[i] >= shape->at[i])
                block->rows[r].at[i] = (uint8_t)hc_workshop_draw(shop, shape->at[i]);
    }
    block->shape = *shape;
    if (grew)
        block->fails = hc_family_up_to(shop->n, shop->n);
    shop->work += WORK_PER_ROW * block->size;
}

static bool fails_on(const hc_block *block, hc_workshop *shop, unsigned set) {
    hc_face face;
    if (hc_set_size(set) < shop->t || !hc_face_init(&face, &block->shape, set, shop->t, 0) ||
        face.points > MOST_EXAMINED_POINTS)
        return true;
    memset(shop->marks, 0, face.points);
    size_t left = face.points;
    for (size_t r = 0; r < block->size && left; r++) {
        const uint32_t *end = hc_face_ball(&face, &block->shape, &block->rows[r], shop->points);
        size_t ball = (size_t)(end - shop->points);
        shop->work += WORK_PER_BALL + WORK_PER_POINT * ball;
        if (ball * (block->size - r) < left || ball * r > MOST_EXAMINED_MARKS)
            return true;
        for (const uint32_t *point = shop->points; point < end; point++) {
            left -= !shop->marks[*point];
            shop->marks[*point] = 1;
        }
    }
    return left > 0;
}

void hc_block_examine(hc_block *block, hc_workshop *shop, const hc_family *suspects) {
    block->fails = (hc_family){{0}};
    for (unsigned set = 0; set < 1U << shop->n; set++)
        if ((!suspects || hc_family_has(suspects, set)) &&
            hc_family_has_below(&block->fails, set) && fails_on(block, shop, set))
            hc_family_put(&block->fails, set);
    shop->work += (uint64_t)WORK_PER_SET << shop->n;
}
