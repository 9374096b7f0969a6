/* Random actions of an abstract group G on a Hamming space.
 *
 * Every action splits the coordinates into coset spaces G/H, and the points over each of these
 * into coset spaces G/K, for subgroups K of H whose indices in H add up to the alphabet size. */
#include "group/sample.h"

#include <stdlib.h>
#include <string.h>

enum { SUBGROUP_ATTEMPTS = 3, UNLABELLED = UINT16_MAX };

/* The index wanted is the largest of this many draws: long orbits make the better codes. */
enum { COORDINATE_DRAWS = 2, SYMBOL_DRAWS = 4 };

typedef struct action {
    hc_sampler *sampler;
    const hc_elements *abstract;
    const hc_group *layout;
    hc_subgroup whole, of_coordinate, of_symbol; /* G, H and K */
    hc_point *coordinate_of, *point_of;          /* by element: its coset of H, and of K */
    bool placed[HC_MAX_LENGTH];                  /* whether G acts on a coordinate yet */
    hc_point images[HC_ORDER_BITS][HC_MAX_POINTS];
} action;

static void action_free(action *acting) {
    acting->sampler->work +=
        HC_WORK_PER_PRODUCT *
        (acting->whole.products + acting->of_coordinate.products + acting->of_symbol.products);
    hc_subgroup_clear(&acting->whole);
    hc_subgroup_clear(&acting->of_coordinate);
    hc_subgroup_clear(&acting->of_symbol);
    free(acting->coordinate_of);
    free(acting->point_of);
}

static hc_status action_init(action *acting, hc_error *error) {
    const hc_elements *abstract = acting->abstract;
    HC_TRY(hc_subgroup_init(&acting->whole, abstract, error));
    HC_TRY(hc_subgroup_init(&acting->of_coordinate, abstract, error));
    HC_TRY(hc_subgroup_init(&acting->of_symbol, abstract, error));
    acting->coordinate_of = malloc(abstract->order * sizeof(hc_point));
    acting->point_of = malloc(abstract->order * sizeof(hc_point));
    if (!acting->coordinate_of || !acting->point_of)
        return HC_FAIL_MEMORY(error);
    hc_subgroup_make_whole(&acting->whole, &acting->sampler->random);
    return HC_OK;
}

/* Returns the index, which is at most `room`. */
static int draw_subgroup(hc_sampler *sampler, const hc_subgroup *within, int room, int draws,
                         hc_subgroup *drawn) {
    for (int attempt = 0; attempt < SUBGROUP_ATTEMPTS; attempt++) {
        size_t index = 1;
        for (int left = HC_MAX(draws - attempt, 1); left > 0;) {
            size_t divisor = 1 + (size_t)hc_random_int(&sampler->random, room);
            if (within->order % divisor == 0) {
                index = HC_MAX(index, divisor);
                left--;
            }
        }
        if (index == 1)
            break;
        hc_subgroup_sample(drawn, within, index, &sampler->random);
        if (within->order / drawn->order <= (size_t)room)
            return (int)(within->order / drawn->order);
    }
    hc_subgroup_make_trivial(drawn);
    for (int i = 0; i < within->generator_count; i++)
        hc_subgroup_extend(drawn, within->generators[i], within->order);
    return 1;
}

static void label_coset(hc_subgroup *subgroup, hc_element leader, int label, hc_point *labels) {
    for (size_t i = 0; i < subgroup->order; i++)
        labels[hc_elements_multiply(subgroup->elements, leader, subgroup->members[i])] =
            (hc_point)label;
    subgroup->products += subgroup->order;
}

/* Makes each coset of K the next free symbol of the coordinate that contains it. */
static void place_symbols(action *acting, int *symbols_used) {
    const hc_elements *abstract = acting->abstract;
    hc_element leaders[HC_MAX_POINTS];
    int count = 0;
    memset(acting->point_of, 0xff, abstract->order * sizeof(hc_point));
    for (hc_element element = 0; element < abstract->order; element++) {
        if (acting->point_of[element] != UNLABELLED)
            continue;
        int coordinate = acting->coordinate_of[element];
        int point = acting->layout->first[coordinate] + symbols_used[coordinate]++;
        label_coset(&acting->of_symbol, element, point, acting->point_of);
        leaders[count++] = element;
    }
    for (int g = 0; g < acting->whole.generator_count; g++) {
        for (int i = 0; i < count; i++) {
            hc_element image =
                hc_elements_multiply(abstract, acting->whole.generators[g], leaders[i]);
            acting->images[g][acting->point_of[leaders[i]]] = acting->point_of[image];
        }
    }
}

/* Makes the cosets of H the next free coordinates of alphabet size q, and fills them. */
static void place_coordinates(action *acting, int q) {
    const hc_elements *abstract = acting->abstract;
    memset(acting->coordinate_of, 0xff, abstract->order * sizeof(hc_point));
    int coordinate = 0;
    for (hc_element element = 0; element < abstract->order; element++) {
        if (acting->coordinate_of[element] != UNLABELLED)
            continue;
        while (acting->placed[coordinate] || acting->layout->space.q[coordinate] != q)
            coordinate++;
        acting->placed[coordinate] = true;
        label_coset(&acting->of_coordinate, element, coordinate, acting->coordinate_of);
    }
    int symbols_used[HC_MAX_LENGTH] = {0};
    for (int room = q; room > 0;) {
        room -= draw_subgroup(acting->sampler, &acting->of_coordinate, room, SYMBOL_DRAWS,
                              &acting->of_symbol);
        place_symbols(acting, symbols_used);
    }
}

static hc_status complete(action *acting, hc_group *result, hc_error *error) {
    const hc_space *space = &acting->layout->space;
    for (int i = 0; i < space->n; i++) {
        if (acting->placed[i])
            continue;
        int room = 0;
        for (int j = i; j < space->n; j++)
            room += !acting->placed[j] && space->q[j] == space->q[i];
        draw_subgroup(acting->sampler, &acting->whole, room, COORDINATE_DRAWS,
                      &acting->of_coordinate);
        place_coordinates(acting, space->q[i]);
    }
    result->count = 0;
    for (int g = 0; g < acting->whole.generator_count; g++)
        HC_TRY(hc_group_add(result, acting->images[g], error));
    return HC_OK;
}

hc_status hc_sample_action(hc_sampler *sampler, const hc_elements *abstract, hc_group *result,
                           hc_error *error) {
    action acting = {.sampler = sampler, .abstract = abstract, .layout = result};
    hc_status status = action_init(&acting, error);
    if (status == HC_OK)
        status = complete(&acting, result, error);
    action_free(&acting);
    return status;
}

/* Frees the orbit of a random coordinate, makes its stabiliser H, and returns its alphabet size. */
static int release_orbit(action *acting) {
    const hc_group *layout = acting->layout;
    int chosen = hc_random_int(&acting->sampler->random, layout->space.n);
    hc_subgroup_make_trivial(&acting->of_coordinate);
    for (hc_element element = 0; element < acting->abstract->order; element++) {
        const hc_point *images = hc_element_images(acting->abstract, element);
        int image = layout->coordinate[images[layout->first[chosen]]];
        acting->placed[image] = false;
        if (image == chosen)
            hc_subgroup_extend(&acting->of_coordinate, element, acting->abstract->order);
    }
    return layout->space.q[chosen];
}

hc_status hc_sample_changed_action(hc_sampler *sampler, const hc_listed *listed, hc_group *result,
                                   hc_error *error) {
    action acting = {.sampler = sampler, .abstract = &listed->elements, .layout = result};
    hc_status status = action_init(&acting, error);
    if (status == HC_OK) {
        for (int g = 0; g < acting.whole.generator_count; g++)
            memcpy(acting.images[g], hc_element_images(acting.abstract, acting.whole.generators[g]),
                   (size_t)result->degree * sizeof(hc_point));
        for (int i = 0; i < result->space.n; i++)
            acting.placed[i] = true;
        int q = release_orbit(&acting);
        if (hc_random_chance(&sampler->random, sampler->tuning->group_symbols_only_share))
            place_coordinates(&acting, q);
        else if (hc_random_int(&sampler->random, 2))
            release_orbit(&acting);
        status = complete(&acting, result, error);
    }
    action_free(&acting);
    return status;
}

hc_status hc_sample_subgroup(hc_sampler *sampler, const hc_listed *listed, size_t index,
                             hc_group *result, hc_error *error) {
    action acting = {.sampler = sampler, .abstract = &listed->elements, .layout = result};
    hc_status status = action_init(&acting, error);
    hc_subgroup *drawn = &acting.of_coordinate;
    if (status == HC_OK)
        hc_subgroup_sample(drawn, &acting.whole, index, &sampler->random);
    result->count = 0;
    for (int g = 0; status == HC_OK && g < drawn->generator_count; g++)
        status =
            hc_group_add(result, hc_element_images(acting.abstract, drawn->generators[g]), error);
    action_free(&acting);
    return status;
}
