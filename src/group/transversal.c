/* Orderly generation: the word kept from an orbit is its least.
 *
 * Words are built symbol by symbol. A prefix confines the word x to an interval, and its image gx
 * to another. If that lies below, no completion is least. If it lies above, g can be forgotten.
 * The elements still undecided at a whole word are its stabiliser. Coordinates are ranked orbit by
 * orbit, which decides most elements early.
 *
 * For the short orbits alone, it also keeps the elements that could still fix x, and turns back
 * when they are too few. Over each cycle of coordinates, g fixes x only if x has a whole cycle of
 * points, so the point at the first ranked coordinate dictates the others. */
#include "group/transversal.h"

#include "base/memory.h"

#include <string.h>

enum { WORK_PER_ELEMENT = 3, WORK_PER_FIXER = 2, WORK_PER_NODE = 20, WORK_PER_ENTRY = 4 };
enum { WORK_BETWEEN_CHECKS = 1 << 22, NO_POINT = HC_MAX_POINTS };

typedef struct undecided {
    uint64_t image; /* the part of gx that the prefix determines */
    size_t element;
} undecided;

typedef struct walk {
    const hc_listed *listed;
    const hc_transversal_plan *plan;
    const hc_run *run;
    hc_transversal *out;
    size_t order;
    int rank[HC_MAX_LENGTH];        /* the coordinate at each depth */
    uint64_t weight[HC_MAX_LENGTH]; /* by coordinate */
    uint64_t *values;               /* [point][element]: what the point adds to gx */
    uint64_t *slack;                /* [depth][element]: the most that later points add */
    undecided *lists;               /* [depth][at most the order] */
    hc_point *dictated_by;          /* [point][element], or NO_POINT */
    hc_element *fixers;             /* [depth][at most the order] */
    uint8_t word[HC_MAX_LENGTH];
    bool in_word[HC_MAX_POINTS + 1];
    uint64_t next_check;
    bool out_of_memory;
} walk;

static void rank_coordinates(walk *at) {
    const hc_group *group = &at->listed->group;
    int n = group->space.n, count = 0;
    bool ranked[HC_MAX_LENGTH] = {false};
    for (int head = 0; head < n; head++) {
        if (ranked[head])
            continue;
        for (hc_element element = 0; element < at->order; element++) {
            const hc_point *images = hc_element_images(&at->listed->elements, element);
            int image = hc_symmetry_coordinate(group, images, head);
            if (!ranked[image] && (image < at->plan->length || head >= at->plan->length)) {
                at->rank[count++] = image;
                ranked[image] = true;
            }
        }
    }
    uint64_t weight = 1;
    for (int depth = n - 1; depth >= 0; depth--) {
        at->weight[at->rank[depth]] = weight;
        weight *= group->space.q[at->rank[depth]];
    }
}

static void tabulate_images(walk *at) {
    const hc_group *group = &at->listed->group;
    uint64_t value[HC_MAX_POINTS];
    for (int point = 0; point < group->degree; point++)
        value[point] = group->symbol[point] * at->weight[group->coordinate[point]];
    for (hc_element element = 0; element < at->order; element++) {
        const hc_point *images = hc_element_images(&at->listed->elements, element);
        for (int point = 0; point < group->first[at->plan->length]; point++)
            at->values[(size_t)point * at->order + element] = value[images[point]];
        uint64_t slack = 0;
        for (int depth = group->space.n - 1; depth >= 0; depth--) {
            at->slack[(size_t)depth * at->order + element] = slack;
            int target = hc_symmetry_coordinate(group, images, at->rank[depth]);
            slack += value[group->first[target + 1] - 1];
        }
        at->lists[element] = (undecided){0, element};
    }
    at->out->work += WORK_PER_ENTRY * at->order * (size_t)group->degree;
}

static void tabulate_fixer(walk *at, hc_element element) {
    const hc_group *group = &at->listed->group;
    const hc_point *images = hc_element_images(&at->listed->elements, element);
    bool done[HC_MAX_LENGTH] = {false};
    for (int depth = 0; depth < group->space.n; depth++) {
        int i = at->rank[depth];
        for (int head = group->first[i]; !done[i] && head < group->first[i + 1]; head++) {
            hc_point dictator = hc_point_closes(group, images, head) ? (hc_point)head : NO_POINT;
            int point = head;
            do {
                at->dictated_by[(size_t)point * at->order + element] = dictator;
                point = images[point];
                done[group->coordinate[point]] |= group->coordinate[point] != i;
            } while (group->coordinate[point] != i);
        }
    }
    at->out->work += 2 * WORK_PER_ENTRY * (size_t)group->degree;
}

/* Copies the elements that could still fix the word, and returns their number. */
static size_t sift_fixers(walk *at, int depth, int point, size_t count) {
    const hc_point *dictated_by = at->dictated_by + (size_t)point * at->order;
    hc_element *list = at->fixers + (size_t)depth * at->order, *kept = list + at->order;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        kept[left] = list[i];
        left += at->in_word[dictated_by[list[i]]];
    }
    at->out->work += WORK_PER_NODE + WORK_PER_FIXER * count;
    return left;
}

/* Copies the elements that stay undecided, and returns their number; 0 if one lowers the word. */
static size_t sift(walk *at, int depth, int point, uint64_t low, size_t count) {
    const uint64_t *values = at->values + (size_t)point * at->order;
    const uint64_t *slack = at->slack + (size_t)depth * at->order;
    undecided *list = at->lists + (size_t)depth * at->order, *kept = list + at->order;
    uint64_t high = low + at->weight[at->rank[depth]] - 1;
    size_t left = 0, i = 0;
    for (; i < count; i++) {
        size_t element = list[i].element;
        uint64_t image = list[i].image + values[element];
        if (image + slack[element] < low)
            break;
        kept[left] = (undecided){image, element};
        left += image <= high;
    }
    at->out->work += WORK_PER_NODE + WORK_PER_ELEMENT * i;
    return i < count ? 0 : left;
}

static void keep_word(walk *at, size_t count) {
    int length = at->plan->length;
    hc_stabiliser stabiliser = {(uint32_t)count, 0};
    for (size_t i = 0; length == at->listed->group.space.n && i < count; i++)
        stabiliser.type +=
            (uint32_t)at->listed->types[at->lists[(size_t)length * at->order + i].element];
    at->out_of_memory |= !hc_transversal_add(at->out, at->word, length, stabiliser);
    at->out->work += WORK_PER_NODE;
}

/* False if it has to give up. */
static bool descend(walk *at, int depth, uint64_t prefix, size_t count, size_t fixers) {
    const hc_group *group = &at->listed->group;
    if (at->out->work >= at->next_check) {
        at->next_check = at->out->work + WORK_BETWEEN_CHECKS;
        if (at->out->work > at->plan->most_work || hc_run_stopped(at->run))
            return false;
    }
    if (depth == at->plan->length) {
        keep_word(at, count);
        return !at->out_of_memory && at->out->count < at->plan->most_count;
    }
    int i = at->rank[depth];
    for (int symbol = 0; symbol < group->space.q[i]; symbol++) {
        int point = group->first[i] + symbol;
        uint64_t low = prefix + (uint64_t)symbol * at->weight[i];
        at->word[i] = (uint8_t)symbol;
        at->in_word[point] = true;
        size_t fixers_left = at->fixers ? sift_fixers(at, depth, point, fixers) : at->order;
        size_t left =
            fixers_left < at->plan->least_stabiliser ? 0 : sift(at, depth, point, low, count);
        if (left >= HC_MAX(at->plan->least_stabiliser, 1) &&
            !descend(at, depth + 1, low, left, fixers_left))
            return false;
        at->in_word[point] = false;
    }
    return true;
}

static bool generate(walk *at) {
    size_t n = (size_t)at->listed->group.space.n, degree = (size_t)at->listed->group.degree;
    at->values = malloc(at->order * degree * sizeof(uint64_t));
    at->slack = malloc(at->order * n * sizeof(uint64_t));
    at->lists = malloc(at->order * (n + 1) * sizeof(undecided));
    if (!at->values || !at->slack || !at->lists)
        return false;
    rank_coordinates(at);
    tabulate_images(at);
    size_t fixers = 0;
    if (at->plan->least_stabiliser > 1) {
        at->dictated_by = malloc(at->order * degree * sizeof(hc_point));
        at->fixers = malloc(at->order * (n + 1) * sizeof(hc_element));
        if (!at->dictated_by || !at->fixers)
            return false;
        for (hc_element element = 0; element < at->order; element++) {
            if (at->listed->fixing_cycle[element]) {
                tabulate_fixer(at, element);
                at->fixers[fixers++] = element;
            }
        }
    }
    at->out->complete = descend(at, 0, 0, at->order, fixers);
    return !at->out_of_memory;
}

hc_status hc_transversal_init(hc_transversal *transversal, const hc_listed *listed,
                              const hc_transversal_plan *plan, const hc_run *run, hc_error *error) {
    *transversal = (hc_transversal){0};
    walk at = {.listed = listed,
               .plan = plan,
               .run = run,
               .out = transversal,
               .order = listed->elements.order};
    bool enough_memory = generate(&at);
    free(at.values);
    free(at.slack);
    free(at.lists);
    free(at.dictated_by);
    free(at.fixers);
    if (!enough_memory)
        return HC_FAIL_MEMORY(error);
    return HC_OK;
}

bool hc_transversal_add(hc_transversal *transversal, const uint8_t *symbols, int length,
                        hc_stabiliser stabiliser) {
    size_t count = transversal->count + 1, bytes = (size_t)length;
    if (!hc_reserve(&transversal->symbols, &transversal->capacity, count, HC_MAX(bytes, 1)) ||
        !hc_reserve(&transversal->stabilisers, &transversal->stabiliser_capacity, count,
                    sizeof stabiliser))
        return false;
    memcpy(transversal->symbols + transversal->count * bytes, symbols, bytes);
    transversal->stabilisers[transversal->count++] = stabiliser;
    return true;
}

void hc_transversal_clear(hc_transversal *transversal) {
    free(transversal->symbols);
    free(transversal->stabilisers);
    *transversal = (hc_transversal){0};
}

uint64_t hc_transversal_bytes(const hc_group *group, size_t order) {
    size_t per_point = sizeof(uint64_t) + sizeof(hc_point);
    size_t per_depth = sizeof(uint64_t) + sizeof(undecided) + sizeof(hc_element);
    return order * ((size_t)group->degree * per_point + (size_t)(group->space.n + 1) * per_depth);
}
