#include "search/cosets/menu.h"

#include "base/memory.h"
#include "code/code.h"
#include "search/cosets/ball.h"
#include "search/cosets/patch.h"
#include "search/cosets/workshop.h"

#include <math.h>
#include <string.h>

enum {
    OPENING_SYNDROMES = 1 << 19, /* at most, unless the linear code has */
    OPENING_WORDS = 1 << 20,     /* this many words already */
    LISTED_WORD_BYTES = 24,      /* the list as it grows, and its sorting */
    SYNDROME_WORK = 2,           /* for each coset */
    EPISODE_DILATIONS = 20       /* about what an episode costs */
};

static const double UNTRIED_WEIGHT = 0.5, OTHER_FRAME_PRIOR = 0.3, UNEVEN_PRIOR = 0.4;

/* The weight falls by e for a gap of SETTLED_GAP + EARLY_GAP / sqrt(episodes), to LEAST_WEIGHT. */
static const double SETTLED_GAP = 0.015, EARLY_GAP = 0.25, LEAST_WEIGHT = 0.003;

/* Adds a row to the part with the lowest rate. False if the code is the whole space. */
static bool grow(const hc_frame *frame, uint8_t *k) {
    int chosen = -1;
    double lowest = 1;
    for (int p = 0; p < frame->parts; p++) {
        double rate = (k[p] + 0.5) / (frame->part[p].end - frame->part[p].first);
        if (rate < lowest) {
            lowest = rate;
            chosen = p;
        }
    }
    if (chosen >= 0)
        k[chosen]++;
    return chosen >= 0;
}

hc_status hc_menu_opening(hc_linear_type *type, const hc_frame *frame, const hc_run *run,
                          hc_error *error) {
    uint8_t k[HC_MAX_PARTS] = {0};
    uint64_t sphere = hc_cell_sphere_bound(&frame->cell);
    while (!hc_linear_type_init(type, frame, k, run->vector) ||
           (type->group.order > OPENING_SYNDROMES && type->size < OPENING_WORDS) ||
           type->size < sphere)
        grow(frame, k);
    uint64_t words = type->size * HC_MIN(type->group.order, HC_OPENING_COSETS);
    if (words > HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT,
                       "a first union of cosets would pass the limit of 2^28 words");
    return hc_run_require_memory(run, hc_coset_shop_bytes(type) + (double)words * LISTED_WORD_BYTES,
                                 "a union of cosets", error);
}

static hc_dish *find_dish(const hc_menu *menu, const hc_frame *frame, const uint8_t *k) {
    for (size_t j = 0; j < menu->dishes; j++)
        if (menu->dish[j].type.frame == frame && memcmp(menu->dish[j].type.k, k, HC_MAX_PARTS) == 0)
            return &menu->dish[j];
    return NULL;
}

const hc_dish *hc_menu_above(const hc_menu *menu, const hc_dish *dish, int part) {
    uint8_t k[HC_MAX_PARTS];
    memcpy(k, dish->type.k, sizeof k);
    k[part]++;
    return find_dish(menu, dish->type.frame, k);
}

static hc_status add_dish(hc_menu *menu, const hc_linear_type *type, double prior,
                          hc_error *error) {
    hc_dish *known = find_dish(menu, type->frame, type->k);
    if (known) {
        known->prior = fmax(known->prior, prior);
        return HC_OK;
    }
    if (!hc_reserve(&menu->dish, &menu->capacity, menu->dishes + 1, sizeof *menu->dish))
        return HC_FAIL_MEMORY(error);
    menu->dish[menu->dishes++] = (hc_dish){.type = *type, .prior = prior};
    return HC_OK;
}

static hc_status consider(hc_menu *menu, const hc_frame *frame, const uint8_t *k, double prior,
                          const hc_run *run, hc_error *error) {
    hc_linear_type type;
    if (!hc_linear_type_init(&type, frame, k, run->vector) ||
        type.size / HC_MAX_COSETS > menu->dish[0].type.size ||
        type.size < hc_cell_sphere_bound(&frame->cell) / HC_MAX_COSETS ||
        hc_coset_shop_bytes(&type) > (double)run->memory / 2)
        return HC_OK;
    return add_dish(menu, &type, prior, error);
}

/* The types of even rate, and those that move a row between neighbouring parts. */
static hc_status add_frame(hc_menu *menu, const hc_frame *frame, double prior, const hc_run *run,
                           hc_error *error) {
    uint8_t k[HC_MAX_PARTS] = {0};
    do {
        HC_TRY(consider(menu, frame, k, prior, run, error));
        for (int move = 0; move < 2 * (frame->parts - 1); move++) {
            int from = move / 2 + move % 2, to = move / 2 + 1 - move % 2;
            uint8_t uneven[HC_MAX_PARTS];
            memcpy(uneven, k, sizeof k);
            if (uneven[from]-- > 0 && uneven[to]++ < frame->part[to].end - frame->part[to].first)
                HC_TRY(consider(menu, frame, uneven, prior * UNEVEN_PRIOR, run, error));
        }
    } while (grow(frame, k));
    return HC_OK;
}

hc_status hc_menu_init(hc_menu *menu, const hc_cell *cell, const hc_run *run, hc_error *error) {
    for (hc_frame_style style = 0; style < HC_FRAME_STYLES; style++) {
        hc_frame *frame = &menu->frame[style];
        if (!hc_frame_init(frame, cell, style))
            continue;
        if (style == HC_FRAME_FIELDS) {
            hc_linear_type opening;
            HC_TRY(hc_menu_opening(&opening, frame, run, error));
            HC_TRY(add_dish(menu, &opening, 1, error));
        }
        HC_TRY(
            add_frame(menu, frame, style == HC_FRAME_FIELDS ? 1 : OTHER_FRAME_PRIOR, run, error));
    }
    return HC_OK;
}

void hc_menu_clear(hc_menu *menu) {
    free(menu->dish);
}

static double weight(const hc_dish *dish, double best) {
    if (dish->elites == 0)
        return UNTRIED_WEIGHT * dish->prior;
    double gap = dish->elite[0].outlook / best - 1;
    return LEAST_WEIGHT + exp(-gap / (SETTLED_GAP + EARLY_GAP / sqrt((double)dish->episodes)));
}

hc_dish *hc_menu_next(hc_menu *menu, uint64_t goal) {
    double best = INFINITY, least = INFINITY;
    hc_dish *next = NULL, *end = menu->dish + menu->dishes;
    for (const hc_dish *dish = menu->dish; dish < end; dish++)
        best = fmin(best, hc_menu_record(dish));
    for (hc_dish *dish = menu->dish; dish < end; dish++) {
        const hc_linear_type *type = &dish->type;
        if (type->size >= goal || hc_cell_sphere_bound(&type->frame->cell) >= goal)
            continue;
        double cosets = (double)goal / (double)type->size;
        if (dish > menu->dish && cosets > 2 * HC_MAX_COSETS)
            continue;
        double cost = EPISODE_DILATIONS * hc_ball_passes(type) * (double)hc_coset_shop_pass(type) +
                      SYNDROME_WORK * (cosets - 1) * type->group.order;
        double due = ((double)dish->spent + cost) / weight(dish, fmin(best, (double)goal));
        if (due < least) {
            least = due;
            next = dish;
        }
    }
    return next;
}

double hc_menu_outlook(const hc_design *design) {
    double size = (double)design->type->size;
    return size * design->cosets +
           hc_patch_estimate(&design->type->frame->cell, size * design->left);
}

double hc_menu_record(const hc_dish *dish) {
    return dish->elites > 0 ? dish->elite[0].outlook : INFINITY;
}

void hc_menu_offer(hc_dish *dish, const hc_design *design) {
    double outlook = hc_menu_outlook(design);
    int at = dish->elites; /* the one to replace */
    for (int j = 0; j < dish->elites; j++) {
        const hc_design *kept = &dish->elite[j].design;
        if (kept->cosets == design->cosets && kept->holes == design->holes &&
            kept->left == design->left)
            return;
    }
    if (at == HC_ELITES && outlook >= dish->elite[--at].outlook)
        return;
    dish->elites = at + 1;
    for (; at > 0 && dish->elite[at - 1].outlook > outlook; at--)
        dish->elite[at] = dish->elite[at - 1];
    dish->elite[at] = (hc_elite){*design, outlook, 0};
}

void hc_menu_prune(hc_menu *menu, uint64_t goal) {
    for (hc_dish *dish = menu->dish; dish < menu->dish + menu->dishes; dish++) {
        int kept = 0;
        for (int j = 0; j < dish->elites; j++)
            if (hc_design_size(&dish->elite[j].design) < goal)
                dish->elite[kept++] = dish->elite[j];
        dish->elites = kept;
    }
}
