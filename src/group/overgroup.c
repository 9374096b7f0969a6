/* Overgroups by cyclic extension. Repeated, this reaches every soluble group in every action.
 *
 * A symmetry x normalises G if x g_i = h_i x for the generators g_i and some h_i in G. The h_i are
 * guessed among the elements of the right types. Then x is an isomorphism between two actions,
 * which can be built orbit by orbit without ever going back: the image of one point fixes those of
 * its whole orbit. */
#include "group/sample.h"

#include <string.h>

enum {
    EXTENSION_ATTEMPTS = 24,
    GUESSES = 6,
    AFFINE_ATTEMPTS_PER_SYMBOL = 3,
    MOST_PERIOD = 1260,
    MOST_VERTICES = HC_MAX_POINTS + HC_MAX_LENGTH,
    NONE = UINT16_MAX,
    WORK_PER_STEP = 6
};

/* The vertices are the points, and then the coordinates. */
typedef struct matching {
    hc_sampler *sampler;
    const hc_listed *listed;
    hc_element from[HC_ORDER_BITS], to[HC_ORDER_BITS]; /* the g_i and the h_i */
    int pairs;
    hc_point image[MOST_VERTICES], history[MOST_VERTICES];
    bool taken[MOST_VERTICES];
    int matched;
} matching;

static int move_vertex(const hc_listed *listed, hc_element element, int vertex) {
    const hc_group *group = &listed->group;
    const hc_point *images = hc_element_images(&listed->elements, element);
    if (vertex < group->degree)
        return images[vertex];
    return group->degree + group->coordinate[images[group->first[vertex - group->degree]]];
}

static void undo(matching *match, int matched) {
    while (match->matched > matched) {
        int vertex = match->history[--match->matched];
        match->taken[match->image[vertex]] = false;
        match->image[vertex] = NONE;
    }
}

static bool assign(matching *match, int vertex, int image) {
    match->sampler->work += WORK_PER_STEP;
    if (match->image[vertex] != NONE || match->taken[image])
        return match->image[vertex] == image;
    match->image[vertex] = (hc_point)image;
    match->taken[image] = true;
    match->history[match->matched++] = (hc_point)vertex;
    return true;
}

static bool match_orbit(matching *match, int vertex, int image) {
    int before = match->matched;
    bool fits = assign(match, vertex, image);
    for (int next = before; fits && next < match->matched; next++) {
        int known = match->history[next];
        for (int i = 0; fits && i < match->pairs; i++)
            fits = assign(match, move_vertex(match->listed, match->from[i], known),
                          move_vertex(match->listed, match->to[i], match->image[known]));
    }
    if (!fits)
        undo(match, before);
    return fits;
}

static bool match_affinely(matching *match, int coordinate, int target) {
    const hc_group *group = &match->listed->group;
    hc_sampler *sampler = match->sampler;
    int q = group->space.q[coordinate], before = match->matched;
    for (int attempt = 0; attempt < AFFINE_ATTEMPTS_PER_SYMBOL * q; attempt++) {
        hc_affine_map map =
            hc_affine_draw(sampler->fields, sampler->affine_freedoms, &sampler->random);
        hc_point images[HC_MAX_ALPHABET];
        hc_affine_images(sampler->fields, &map, coordinate, group->first[target], images);
        sampler->work += (uint64_t)(WORK_PER_STEP * q);
        int symbol = 0;
        while (symbol < q && match_orbit(match, group->first[coordinate] + symbol, images[symbol]))
            symbol++;
        if (symbol == q)
            return true;
        undo(match, before);
    }
    return false;
}

static bool match_symbols(matching *match, int coordinate, int target) {
    const hc_group *group = &match->listed->group;
    int q = group->space.q[coordinate];
    hc_point symbols[HC_MAX_ALPHABET];
    for (int point = group->first[coordinate]; point < group->first[coordinate + 1]; point++) {
        if (match->image[point] != NONE)
            continue;
        hc_sample_permutation(match->sampler, q, symbols);
        int i = 0;
        while (i < q && !match_orbit(match, point, group->first[target] + symbols[i]))
            i++;
        if (i == q)
            return false;
    }
    return true;
}

static bool match_coordinate(matching *match, int coordinate, int target) {
    const hc_group *group = &match->listed->group;
    int before = match->matched;
    if (group->space.q[coordinate] == group->space.q[target] &&
        match_orbit(match, group->degree + coordinate, group->degree + target) &&
        (match->sampler->fields ? match_affinely : match_symbols)(match, coordinate, target))
        return true;
    undo(match, before);
    return false;
}

/* A random x for the pairs so far, if there is one. */
static bool match_all(matching *match) {
    const hc_group *group = &match->listed->group;
    int n = group->space.n;
    hc_point targets[HC_MAX_LENGTH];
    undo(match, 0);
    for (int coordinate = 0; coordinate < n; coordinate++) {
        if (match->image[group->degree + coordinate] != NONE)
            continue;
        hc_sample_permutation(match->sampler, n, targets);
        int i = 0;
        while (i < n && !match_coordinate(match, coordinate, targets[i]))
            i++;
        if (i == n)
            return false;
    }
    return true;
}

/* A random element that looks like the last g_i, also in its products with the earlier ones. */
static bool guess_image(matching *match) {
    const hc_elements *elements = &match->listed->elements;
    const uint64_t *types = match->listed->types;
    int last = match->pairs - 1;
    uint64_t wanted[HC_ORDER_BITS];
    for (int i = 0; i < last; i++)
        wanted[i] = types[hc_elements_multiply(elements, match->from[i], match->from[last])];
    for (size_t draws = 2 * elements->order; draws > 0; draws--) {
        hc_element guess = (hc_element)hc_random_below(&match->sampler->random, elements->order);
        match->sampler->work += WORK_PER_STEP;
        if (types[guess] != types[match->from[last]])
            continue;
        int i = 0;
        while (i < last && types[hc_elements_multiply(elements, match->to[i], guess)] == wanted[i])
            i++;
        match->sampler->work += (uint64_t)(i + 1) * HC_WORK_PER_PRODUCT;
        if (i == last) {
            match->to[last] = guess;
            return true;
        }
    }
    return false;
}

static bool draw_normaliser(matching *match, const hc_subgroup *whole) {
    memcpy(match->from, whole->generators, sizeof match->from);
    memcpy(match->to, whole->generators, sizeof match->to);
    match->pairs = whole->generator_count;
    if (match->pairs == 0 ||
        hc_random_chance(&match->sampler->random, match->sampler->tuning->group_central_share))
        return match_all(match);
    for (match->pairs = 1; match->pairs <= whole->generator_count; match->pairs++) {
        int guesses = 0;
        while (guesses < GUESSES && !(guess_image(match) && match_all(match)))
            guesses++;
        if (guesses == GUESSES)
            return false;
    }
    return true;
}

/* Computes powers of x, up to `limit` or the first that lies in the group; returns the exponent. */
static int raise_power(matching *match, int limit, hc_point *power) {
    const hc_elements *elements = &match->listed->elements;
    memcpy(power, match->image, (size_t)elements->degree * sizeof(hc_point));
    int exponent = 1;
    for (; exponent < limit && !hc_elements_contain(elements, power); exponent++)
        hc_symmetry_compose(elements->degree, match->image, power, power);
    match->sampler->work += (uint64_t)(exponent * (elements->degree + HC_WORK_PER_PRODUCT));
    return exponent;
}

/* The other new cosets hold powers of the elements of this one, which move the same points. */
static bool coset_moves(matching *match, const hc_point *leader, int least_moved) {
    const hc_elements *elements = &match->listed->elements;
    for (hc_element element = 0; element < elements->order; element++) {
        const hc_point *images = hc_element_images(elements, element);
        int moved = 0;
        for (int point = 0; point < elements->degree; point++)
            moved += leader[images[point]] != point;
        match->sampler->work += (uint64_t)elements->degree;
        if (moved < least_moved)
            return false;
    }
    return true;
}

/* A power of x that has prime order modulo the group. Large primes are rare, so they go first. */
static bool choose_power(matching *match, size_t most_index, int least_moved, hc_point *power) {
    int period = raise_power(match, MOST_PERIOD + 1, power);
    if (period > MOST_PERIOD)
        return false;
    int primes[HC_ORDER_BITS], count = 0;
    for (int prime = 2, rest = period; rest > 1 && (size_t)prime <= most_index; prime++) {
        if (rest % prime == 0)
            primes[count++] = prime;
        while (rest % prime == 0)
            rest /= prime;
    }
    while (count-- > 0) {
        raise_power(match, period / primes[count], power);
        if (coset_moves(match, power, least_moved))
            return true;
    }
    return false;
}

hc_status hc_sample_overgroup(hc_sampler *sampler, const hc_listed *listed, size_t most_index,
                              int least_moved, hc_group *result, hc_error *error) {
    matching match = {.sampler = sampler, .listed = listed};
    memset(match.image, 0xff, sizeof match.image);
    hc_point power[HC_MAX_POINTS];
    bool found = false;
    hc_subgroup whole;
    hc_status status = hc_subgroup_init(&whole, &listed->elements, error);
    if (status == HC_OK)
        hc_subgroup_make_whole(&whole, &sampler->random);
    for (int i = 0; status == HC_OK && !found && i < EXTENSION_ATTEMPTS; i++)
        found =
            draw_normaliser(&match, &whole) && choose_power(&match, most_index, least_moved, power);
    result->count = 0;
    for (int g = 0; found && status == HC_OK && g <= whole.generator_count; g++)
        status = hc_group_add(result,
                              g < whole.generator_count
                                  ? hc_element_images(&listed->elements, whole.generators[g])
                                  : power,
                              error);
    sampler->work += HC_WORK_PER_PRODUCT * whole.products;
    hc_subgroup_clear(&whole);
    return status;
}
