/* Orderly generation: the word kept from an orbit is its least.
 *
 * Words are built symbol by symbol. A prefix confines the word x to an interval, and its image gx
 * to another. If that lies below, no completion is least. If it lies above, g can be forgotten.
 * The elements still undecided at a whole word are its stabiliser. Coordinates are ranked orbit by
 * orbit, which decides most elements early. */
#include "group/transversal.h"

#include "base/memory.h"

#include <string.h>

enum { WORK_PER_ELEMENT = 2, WORK_PER_NODE = 12, WORK_PER_ENTRY = 2 };
enum { WORK_BETWEEN_CHECKS = 1 << 22 };

typedef struct undecided {
    uint64_t image; /* the part of gx that the prefix determines */
    size_t element;
} undecided;

typedef struct walk {
    const hc_listed *listed;
    const hc_run *run;
    hc_transversal *out;
    int rank[HC_MAX_LENGTH];        /* the coordinate at each depth */
    uint64_t weight[HC_MAX_LENGTH]; /* by coordinate */
    uint64_t *values;               /* [point][element]: what the point adds to gx */
    uint64_t *slack;                /* [depth][element]: the most that later points add */
    undecided *lists;               /* [depth][at most the order] */
    uint8_t word[HC_MAX_LENGTH + 1];
    uint64_t next_check;
    bool stopped;
} walk;

static void rank_coordinates(walk *at) {
    const hc_group *group = &at->listed->group;
    int n = group->space.n, count = 0;
    bool ranked[HC_MAX_LENGTH] = {false};
    for (int head = 0; head < n; head++) {
        for (hc_element element = 0; element < at->listed->elements.order; element++) {
            const hc_point *images = hc_element_images(&at->listed->elements, element);
            int image = group->coordinate[images[group->first[head]]];
            if (!ranked[image])
                at->rank[count++] = image;
            ranked[image] = true;
        }
    }
    uint64_t weight = 1;
    for (int depth = n - 1; depth >= 0; depth--) {
        at->weight[at->rank[depth]] = weight;
        weight *= group->space.q[at->rank[depth]];
    }
}

static void tabulate(walk *at) {
    const hc_group *group = &at->listed->group;
    size_t order = at->listed->elements.order;
    uint64_t value[HC_MAX_POINTS];
    for (int point = 0; point < group->degree; point++) {
        int i = group->coordinate[point];
        value[point] = (uint64_t)(point - group->first[i]) * at->weight[i];
    }
    for (hc_element element = 0; element < order; element++) {
        const hc_point *images = hc_element_images(&at->listed->elements, element);
        for (int point = 0; point < group->degree; point++)
            at->values[(size_t)point * order + element] = value[images[point]];
        uint64_t slack = 0;
        for (int depth = group->space.n - 1; depth >= 0; depth--) {
            at->slack[(size_t)depth * order + element] = slack;
            int target = group->coordinate[images[group->first[at->rank[depth]]]];
            slack += value[group->first[target + 1] - 1];
        }
        at->lists[element] = (undecided){0, element};
    }
    at->out->work += WORK_PER_ENTRY * order * (size_t)group->degree;
}

/* Copies the elements that stay undecided, and returns their number; 0 if one lowers the word. */
static size_t sift(const undecided *list, size_t count, const uint64_t *values,
                   const uint64_t *slack, uint64_t low, uint64_t high, undecided *kept,
                   uint64_t *work) {
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        size_t element = list[i].element;
        uint64_t image = list[i].image + values[element];
        if (image + slack[element] < low) {
            *work += WORK_PER_NODE + WORK_PER_ELEMENT * i;
            return 0;
        }
        kept[left] = (undecided){image, element};
        left += image <= high;
    }
    *work += WORK_PER_NODE + WORK_PER_ELEMENT * count;
    return left;
}

static void descend(walk *at, int depth, uint64_t prefix, size_t count) {
    const hc_group *group = &at->listed->group;
    hc_transversal *out = at->out;
    size_t order = at->listed->elements.order, n = (size_t)group->space.n;
    int i = at->rank[depth];
    undecided *list = at->lists + (size_t)depth * order;
    if (out->work >= at->next_check) {
        at->next_check = out->work + WORK_BETWEEN_CHECKS;
        at->stopped = hc_run_stopped(at->run);
    }
    for (int symbol = 0; symbol < group->space.q[i] && !at->stopped; symbol++) {
        uint64_t low = prefix + (uint64_t)symbol * at->weight[i];
        size_t left = sift(list, count, at->values + (size_t)(group->first[i] + symbol) * order,
                           at->slack + (size_t)depth * order, low, low + at->weight[i] - 1,
                           list + order, &out->work);
        if (left == 0)
            continue;
        if ((size_t)depth + 1 < n) {
            at->word[i] = (uint8_t)symbol;
            descend(at, depth + 1, low, left);
            continue;
        }
        uint8_t *word = out->symbols + out->count * n;
        for (size_t done = 0; done < n; done += 16) /* into the spare bytes at the end */
            memcpy(word + done, at->word + done, 16);
        word[i] = (uint8_t)symbol;
        out->stabilisers[out->count++] = (uint32_t)left;
    }
}

static hc_status generate(walk *at, hc_error *error) {
    hc_transversal *out = at->out;
    size_t order = at->listed->elements.order, n = (size_t)at->listed->group.space.n;
    size_t count = (size_t)at->listed->orbits + 1;
    out->symbols = hc_allocate_raw(count, n);
    out->stabilisers = hc_allocate_raw(count, sizeof(uint32_t));
    at->values = malloc(order * (size_t)at->listed->group.degree * sizeof(uint64_t));
    at->slack = malloc(order * n * sizeof(uint64_t));
    at->lists = malloc(order * (n + 1) * sizeof(undecided));
    if (!out->symbols || !out->stabilisers || !at->values || !at->slack || !at->lists)
        return HC_FAIL_MEMORY(error);
    rank_coordinates(at);
    tabulate(at);
    descend(at, 0, 0, order);
    if (at->stopped)
        return HC_FAIL(error, HC_STOPPED, "stopped while listing the orbits");
    return HC_OK;
}

hc_status hc_transversal_init(hc_transversal *transversal, const hc_listed *listed,
                              const hc_run *run, hc_error *error) {
    *transversal = (hc_transversal){0};
    walk at = {.listed = listed, .run = run, .out = transversal};
    hc_status status = generate(&at, error);
    free(at.values);
    free(at.slack);
    free(at.lists);
    if (status != HC_OK)
        hc_transversal_clear(transversal);
    return status;
}

void hc_transversal_clear(hc_transversal *transversal) {
    free(transversal->symbols);
    free(transversal->stabilisers);
    *transversal = (hc_transversal){0};
}

uint64_t hc_transversal_bytes(const hc_group *group, size_t order) {
    size_t n = (size_t)group->space.n;
    return order * (((size_t)group->degree + n) * sizeof(uint64_t) + (n + 1) * sizeof(undecided));
}
