#include "search/matrix/orbit_graph.h"

#include "base/memory.h"

#include <string.h>

enum { LARGEST_BYTE = 256, WORK_PER_IMAGE = 7, WORK_PER_NEIGHBOUR = 4, WORK_PER_ENTRY = 6 };
enum { CACHED_SYNDROMES = 1 << 18 }; /* beyond that, each look-up costs twice as much */
static const uint32_t UNSEEN = UINT32_MAX;

static uint32_t modulus_of(const hc_orbit_graph *graph, int digit) {
    return (uint32_t)hc_module_ring(&graph->space->digits, graph->place[digit])->q;
}

/* A table stays as long as its byte has the same moduli. */
static hc_status fill_sums(hc_orbit_graph *graph, int byte, hc_error *error) {
    uint64_t key = 0;
    for (int d = 0; d < graph->digits; d++)
        key = graph->byte_of[d] == byte ? key << 8 | modulus_of(graph, d) : key;
    if (key == graph->sums_key[byte])
        return HC_OK;
    size_t size = graph->size[byte];
    uint8_t *sums = realloc(graph->sums[byte], size * size);
    if (!sums)
        return HC_FAIL_MEMORY(error);
    graph->sums[byte] = sums;
    graph->sums_key[byte] = key;
    for (size_t b = 0; b < size; b++)
        sums[b] = (uint8_t)b;
    for (int d = 0; d < graph->digits; d++) {
        size_t worth = graph->worth[d], span = worth * modulus_of(graph, d);
        uint8_t next[LARGEST_BYTE]; /* adds 1 to the digit */
        for (size_t b = 0; b < size && graph->byte_of[d] == byte; b++)
            next[b] = (uint8_t)(b - b % span + (b + worth) % span);
        for (size_t at = worth * size; at < span * size && graph->byte_of[d] == byte; at++)
            sums[at] = next[sums[at - worth * size]];
    }
    graph->space->sampler.work += size * size;
    return HC_OK;
}

static hc_status lay_out(hc_orbit_graph *graph, hc_error *error) {
    const hc_module *module = &graph->space->digits;
    const hc_subspace *translations = &graph->prescription->translations;
    if (module->cell.space.volume / hc_subspace_size(module, translations) >
        HC_MAX_MATRIX_SYNDROMES)
        return HC_FAIL(error, HC_LIMIT, "too many syndromes");
    graph->digits = 0;
    graph->bytes = 1;
    graph->count = graph->size[0] = graph->stride[0] = 1;
    for (int place = 0; place < module->places; place++) {
        if (translations->pivots >> place & 1)
            continue;
        int d = graph->digits++;
        graph->place[d] = (uint8_t)place;
        uint32_t modulus = modulus_of(graph, d);
        if (graph->size[graph->bytes - 1] * modulus > LARGEST_BYTE) {
            graph->stride[graph->bytes] = graph->count;
            graph->size[graph->bytes++] = 1;
        }
        graph->byte_of[d] = (uint8_t)(graph->bytes - 1);
        graph->worth[d] = (uint8_t)graph->size[graph->bytes - 1];
        graph->size[graph->bytes - 1] *= modulus;
        graph->count *= modulus;
    }
    for (int byte = 0; byte < graph->bytes; byte++)
        HC_TRY(fill_sums(graph, byte, error));
    return HC_OK;
}

static hc_syndrome_bytes bytes_of_word(const hc_orbit_graph *graph, hc_tuple word) {
    hc_syndrome_bytes bytes = {{0}};
    hc_subspace_reduce(&graph->space->digits, &graph->prescription->translations, &word);
    for (int d = 0; d < graph->digits; d++)
        bytes.byte[graph->byte_of[d]] += (uint8_t)(word.at[graph->place[d]] * graph->worth[d]);
    return bytes;
}

static hc_syndrome_bytes bytes_of(const hc_orbit_graph *graph, uint32_t syndrome) {
    hc_syndrome_bytes bytes = {{0}};
    for (int b = 0; b < graph->bytes; syndrome /= graph->size[b++])
        bytes.byte[b] = (uint8_t)(syndrome % graph->size[b]);
    return bytes;
}

static inline uint8_t byte_sum(const hc_orbit_graph *graph, const hc_syndrome_bytes *x,
                               const hc_syndrome_bytes *y, int b) {
    return graph->sums[b][x->byte[b] * graph->size[b] + y->byte[b]];
}

static inline uint32_t sum_of(const hc_orbit_graph *graph, const hc_syndrome_bytes *x,
                              const hc_syndrome_bytes *y) {
    uint32_t sum = 0;
    for (int b = 0; b < graph->bytes; b++)
        sum += byte_sum(graph, x, y, b) * graph->stride[b];
    return sum;
}

uint32_t hc_orbit_graph_syndrome(const hc_orbit_graph *graph, hc_tuple word) {
    hc_syndrome_bytes bytes = bytes_of_word(graph, word);
    return sum_of(graph, &bytes, &(hc_syndrome_bytes){{0}});
}

uint32_t hc_orbit_graph_add(const hc_orbit_graph *graph, uint32_t a, uint32_t b) {
    hc_syndrome_bytes x = bytes_of(graph, a), y = bytes_of(graph, b);
    return sum_of(graph, &x, &y);
}

hc_tuple hc_orbit_graph_leader(const hc_orbit_graph *graph, uint32_t syndrome) {
    hc_tuple word = {{0}};
    for (int d = 0; d < graph->digits; syndrome /= modulus_of(graph, d++))
        word.at[graph->place[d]] = (uint8_t)(syndrome % modulus_of(graph, d));
    return word;
}

/* An affine map is the sum of its values on the low and on the high digits. This tabulates it for
 * the digits from `first` up to `end`, with or without its constant. */
static void tabulate(const hc_orbit_graph *graph, const hc_point *images, int first, int end,
                     bool constant, hc_syndrome_bytes *table) {
    hc_affine_space *space = graph->space;
    const hc_module *module = &space->digits;
    const hc_group *group = &graph->prescription->symmetries;
    hc_tuple origin = hc_affine_space_apply(space, group, images, &(hc_tuple){{0}});
    table[0] = constant ? bytes_of_word(graph, origin) : (hc_syndrome_bytes){{0}};
    size_t filled = 1;
    for (int d = first; d < end; filled *= modulus_of(graph, d++)) {
        hc_tuple unit = {{0}};
        unit.at[graph->place[d]] = 1;
        unit = hc_affine_space_apply(space, group, images, &unit);
        for (const hc_component *part = module->part; part < module->part + module->parts; part++)
            hc_component_add(part, &unit, &origin, part->ring.negative[1]);
        hc_syndrome_bytes step = bytes_of_word(graph, unit);
        for (size_t at = filled; at < filled * modulus_of(graph, d); at++)
            for (int b = 0; b < graph->bytes; b++)
                table[at].byte[b] = byte_sum(graph, &step, &table[at - filled], b);
    }
    space->sampler.work += WORK_PER_ENTRY * filled;
}

static hc_status find_orbits(hc_orbit_graph *graph, size_t most_orbits, hc_error *error) {
    const hc_group *group = &graph->prescription->symmetries;
    uint32_t low = 1, count = graph->count, found = 0;
    int middle = 0;
    while (low * low < count)
        low *= modulus_of(graph, middle++);
    size_t length = low + count / low;
    HC_FREED hc_syndrome_bytes *tables = hc_allocate_raw(group->count * length, sizeof *tables);
    if (!tables)
        return HC_FAIL_MEMORY(error);
    for (size_t g = 0; g < group->count; g++) {
        const hc_point *images = hc_group_generator(group, g);
        tabulate(graph, images, 0, middle, true, tables + g * length);
        tabulate(graph, images, middle, graph->digits, false, tables + g * length + low);
    }
    uint32_t *orbit_of = graph->orbit_of, *members = graph->members, orbit = 0;
    memset(orbit_of, 0xff, count * sizeof *orbit_of);
    for (uint32_t first = 0; first < count && orbit <= most_orbits; first++) {
        if (orbit_of[first] != UNSEEN)
            continue;
        graph->starts[orbit] = found;
        orbit_of[members[found++] = first] = orbit;
        for (uint32_t at = found - 1; at < found; at++) {
            const hc_syndrome_bytes *of_low = tables + members[at] % low;
            const hc_syndrome_bytes *of_high = tables + low + members[at] / low;
            for (size_t g = 0; g < group->count; g++) {
                uint32_t image = sum_of(graph, of_low + g * length, of_high + g * length);
                if (orbit_of[image] == UNSEEN)
                    orbit_of[members[found++] = image] = orbit;
            }
        }
        orbit++;
    }
    graph->space->sampler.work +=
        (uint64_t)WORK_PER_IMAGE * found * (group->count + 1) * (count > CACHED_SYNDROMES ? 2 : 1);
    if (orbit > most_orbits)
        return HC_FAIL(error, HC_LIMIT, "too many orbits");
    graph->starts[graph->orbits = orbit] = count;
    return HC_OK;
}

/* The distinct syndromes of the words of weight at most 1, zero first. */
static size_t list_steps(const hc_orbit_graph *graph, hc_syndrome_bytes *steps) {
    const hc_module *module = &graph->space->digits;
    size_t count = 1;
    steps[0] = (hc_syndrome_bytes){{0}};
    for (int i = 0; i < module->cell.space.n; i++) {
        uint8_t symbols[HC_MAX_LENGTH] = {0};
        for (symbols[i] = 1; symbols[i] < module->cell.space.q[i]; symbols[i]++) {
            steps[count] = bytes_of_word(graph, hc_module_tuple(module, symbols));
            size_t same = 0;
            while (memcmp(&steps[same], &steps[count], sizeof *steps) != 0)
                same++;
            count += same == count;
        }
    }
    graph->space->sampler.work += WORK_PER_ENTRY * count * (size_t)module->places;
    return count;
}

static hc_status find_neighbours(hc_orbit_graph *graph, hc_error *error) {
    hc_syndrome_bytes steps[HC_MAX_POINTS];
    size_t degree = graph->degree = list_steps(graph, steps);
    if (!hc_reserve(&graph->neighbours, &graph->neighbours_capacity, graph->orbits * degree,
                    sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    for (size_t orbit = 0; orbit < graph->orbits; orbit++) {
        hc_syndrome_bytes first = bytes_of(graph, graph->members[graph->starts[orbit]]);
        for (size_t s = 0; s < degree; s++)
            graph->neighbours[orbit * degree + s] =
                graph->orbit_of[sum_of(graph, &first, &steps[s])];
    }
    graph->space->sampler.work += WORK_PER_NEIGHBOUR * graph->orbits * degree;
    return HC_OK;
}

hc_status hc_orbit_graph_build(hc_orbit_graph *graph, hc_affine_space *space,
                               const hc_prescription *prescription, size_t most_orbits,
                               hc_error *error) {
    graph->space = space;
    graph->prescription = prescription;
    HC_TRY(lay_out(graph, error));
    size_t count = graph->count;
    if (!hc_reserve(&graph->orbit_of, &graph->orbit_of_capacity, count, sizeof(uint32_t)) ||
        !hc_reserve(&graph->members, &graph->members_capacity, count, sizeof(uint32_t)) ||
        !hc_reserve(&graph->starts, &graph->starts_capacity, HC_MIN(count, most_orbits) + 1,
                    sizeof(uint32_t)))
        return HC_FAIL_MEMORY(error);
    HC_TRY(find_orbits(graph, most_orbits, error));
    return find_neighbours(graph, error);
}

void hc_orbit_graph_clear(hc_orbit_graph *graph) {
    for (int byte = 0; byte < HC_MAX_SYNDROME_BYTES; byte++)
        free(graph->sums[byte]);
    free(graph->orbit_of);
    free(graph->members);
    free(graph->starts);
    free(graph->neighbours);
    *graph = (hc_orbit_graph){0};
}
