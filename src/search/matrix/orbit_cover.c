#include "search/matrix/orbit_cover.h"

#include "base/memory.h"

#include <string.h>

enum { LANE = 64, WORK_PER_VISIT = 2, WORK_PER_ORBIT = 30 };
static const uint32_t NOWHERE = UINT32_MAX;

#define HOPELESS(error) HC_FAIL(error, HC_LIMIT, "this group has no code so small")
#define RESERVE(cover, array, count)                                                               \
    hc_reserve(&(cover)->array, &(cover)->array##_capacity, count, sizeof(uint32_t))

static hc_sampler *sampler_of(const hc_orbit_cover *cover) {
    return &cover->graph->space->sampler;
}

static int radius_of(const hc_orbit_cover *cover) {
    return cover->graph->space->digits.cell.R;
}

/* Appends the ball of an orbit to the lists, by breadth-first search. Returns their new end. */
static size_t list_ball(hc_orbit_cover *cover, uint32_t centre, size_t end) {
    const hc_orbit_graph *graph = cover->graph;
    uint32_t *lists = cover->by_column, *seen_by = cover->by_orbit;
    size_t first = end, next = end;
    seen_by[lists[end++] = centre] = centre;
    for (int r = 0; r < radius_of(cover); r++)
        for (size_t last = end; next < last; next++)
            for (size_t s = 1; s < graph->degree; s++) {
                uint32_t orbit = graph->neighbours[lists[next] * graph->degree + s];
                lists[end] = orbit;
                end += seen_by[orbit] != centre;
                seen_by[orbit] = centre;
            }
    sampler_of(cover)->work += WORK_PER_ORBIT + WORK_PER_VISIT * (next - first) * graph->degree;
    return end;
}

static hc_status open_sparse(hc_orbit_cover *cover, size_t budget, const uint32_t *start,
                             size_t count, size_t ball, hc_error *error) {
    size_t orbits = cover->graph->orbits;
    if (!RESERVE(cover, by_column, orbits * ball + 1) || !RESERVE(cover, extra, orbits + 1))
        return HC_FAIL_MEMORY(error);
    cover->extra[0] = 0;
    for (uint32_t orbit = 0; orbit < orbits; orbit++)
        cover->extra[orbit + 1] = (uint32_t)list_ball(cover, orbit, cover->extra[orbit]);
    for (uint32_t orbit = 0; orbit < orbits; orbit++)
        cover->by_orbit[orbit] = hc_orbit_graph_orbit_size(cover->graph, orbit);
    cover->sparse = (hc_sparse_cover){.count = orbits,
                                      .costs = cover->by_orbit,
                                      .starts = cover->extra,
                                      .lists = cover->by_column,
                                      .budget = budget,
                                      .random = {hc_random_next(&sampler_of(cover)->random)}};
    HC_TRY(hc_sparse_cover_init(&cover->sparse, error));
    for (size_t i = 0; i < count; i++)
        hc_sparse_cover_add(&cover->sparse, start[i]);
    hc_sparse_cover_settle(&cover->sparse);
    return HC_OK;
}

/* Marks the orbits that become columns: the start, and a sample of those within the budget that
 * favours the short ones. Counts them by their size. */
static void sample_columns(hc_orbit_cover *cover, size_t budget, size_t most, const uint32_t *start,
                           size_t count, uint32_t *of_size) {
    const hc_orbit_graph *graph = cover->graph;
    for (uint32_t orbit = 0; orbit < graph->orbits; orbit++)
        of_size[HC_MIN(hc_orbit_graph_orbit_size(graph, orbit), budget + 1)]++;
    size_t longest = 0, shorter = 0;
    while (longest < budget && shorter + of_size[longest] < most)
        shorter += of_size[longest++];
    size_t rivals = of_size[longest];
    for (size_t i = 0; i < count; i++)
        cover->by_orbit[start[i]] = 0;
    memset(of_size, 0, (budget + 2) * sizeof *of_size);
    for (uint32_t orbit = 0; orbit < graph->orbits; orbit++) {
        size_t size = hc_orbit_graph_orbit_size(graph, orbit);
        bool taken = size < longest ||
                     (size == longest &&
                      hc_random_below(&sampler_of(cover)->random, rivals) < most - shorter);
        cover->by_orbit[orbit] =
            taken || (cover->by_orbit[orbit] == 0 && size <= budget) ? 0 : NOWHERE;
        of_size[HC_MIN(size, budget)] += cover->by_orbit[orbit] == 0;
    }
}

/* Sorts the columns by size, with one size to a lane. */
static hc_status place_columns(hc_orbit_cover *cover, size_t budget, uint32_t *of_size,
                               hc_error *error) {
    const hc_orbit_graph *graph = cover->graph;
    size_t lanes = 0;
    for (size_t size = 1; size <= budget; size++)
        lanes += (of_size[size] + LANE - 1) / LANE;
    if (lanes == 0)
        return HOPELESS(error);
    cover->dense.blocks = (lanes + HC_BLOCK_LANES - 1) / HC_BLOCK_LANES;
    size_t padded = cover->dense.blocks * HC_BLOCK_LANES, lane = 0;
    if (!RESERVE(cover, extra, padded) || !RESERVE(cover, by_column, padded * LANE))
        return HC_FAIL_MEMORY(error);
    memset(cover->extra, 0, padded * sizeof(uint32_t));
    for (size_t size = 1; size <= budget; size++) {
        size_t end = lane + (of_size[size] + LANE - 1) / LANE;
        for (of_size[size] = (uint32_t)(lane * LANE); lane < end; lane++)
            cover->extra[lane] = (uint32_t)size;
    }
    for (uint32_t orbit = 0; orbit < graph->orbits; orbit++)
        if (cover->by_orbit[orbit] != NOWHERE) {
            cover->by_orbit[orbit] = of_size[hc_orbit_graph_orbit_size(graph, orbit)]++;
            cover->by_column[cover->by_orbit[orbit]] = orbit;
        }
    sampler_of(cover)->work += WORK_PER_ORBIT * graph->orbits + budget;
    return HC_OK;
}

/* The columns within r + 1 of an orbit are those within r of its neighbours. The place of the
 * transposed matrix holds every other radius. */
static void fill_rows(hc_orbit_cover *cover) {
    const hc_orbit_graph *graph = cover->graph;
    hc_set_cover *dense = &cover->dense;
    hc_bit_block *const rows[] = {dense->matrix, dense->transposed};
    const size_t strides[] = {dense->stride, dense->blocks}, degree = graph->degree;
    int side = (radius_of(cover) - 1) % 2;
    memset(rows[side], 0, graph->orbits * strides[side] * sizeof(hc_bit_block));
    for (size_t orbit = 0; orbit < graph->orbits; orbit++) {
        uint32_t column = cover->by_orbit[orbit];
        for (size_t s = 0; s < degree && column != NOWHERE; s++)
            ((uint64_t *)(rows[side] + graph->neighbours[orbit * degree + s] *
                                           strides[side]))[column / LANE] |= UINT64_C(1)
                                                                             << column % LANE;
    }
    for (int r = 1; r < radius_of(cover); r++, side = !side)
        for (size_t orbit = 0; orbit < graph->orbits; orbit++)
            dense->kernels->unite(rows[side], strides[side], graph->neighbours + orbit * degree,
                                  degree, dense->blocks, rows[!side] + orbit * strides[!side]);
    for (size_t orbit = 0; orbit < graph->orbits; orbit++)
        hc_set_cover_new_row(dense);
    sampler_of(cover)->work += WORK_PER_VISIT * graph->orbits * degree *
                               (1 + dense->blocks * (size_t)(radius_of(cover) - 1));
}

static hc_status open_dense(hc_orbit_cover *cover, size_t budget, const uint32_t *start,
                            size_t count, size_t most_bytes, hc_error *error) {
    const hc_orbit_graph *graph = cover->graph;
    const hc_run *run = graph->space->run;
    HC_FREED uint32_t *of_size = hc_allocate(budget + 2, sizeof *of_size);
    HC_FREED uint32_t *columns = hc_allocate_raw(count, sizeof *columns);
    if (!of_size || !columns)
        return HC_FAIL_MEMORY(error);
    size_t most_columns =
        HC_MAX((size_t)run->tuning->matrix_most_entries / graph->orbits, HC_BLOCK_BITS / 2);
    sample_columns(cover, budget, most_columns, start, count, of_size);
    HC_TRY(place_columns(cover, budget, of_size, error));
    hc_set_cover *dense = &cover->dense;
    *dense = (hc_set_cover){.kernels = hc_bit_kernels_of(run->vector),
                            .lane_costs = cover->extra,
                            .blocks = dense->blocks,
                            .budget = budget,
                            .random = {hc_random_next(&sampler_of(cover)->random)},
                            .most_rows = (graph->orbits + LANE - 1) / LANE * LANE};
    size_t blocks = hc_set_cover_matrix_blocks(dense->blocks, dense->most_rows), kept = 0;
    if (blocks * sizeof(hc_bit_block) > most_bytes)
        return HOPELESS(error);
    if (blocks > cover->matrix_capacity) {
        free(cover->matrix);
        cover->matrix = hc_allocate_raw(blocks, sizeof(hc_bit_block));
        cover->matrix_capacity = cover->matrix ? blocks : 0;
    }
    if (!cover->matrix)
        return HC_FAIL_MEMORY(error);
    HC_TRY(hc_set_cover_init(dense, cover->matrix, error));
    fill_rows(cover);
    hc_set_cover_settle(dense);
    for (size_t i = 0; i < count; i++)
        if (cover->by_orbit[start[i]] != NOWHERE)
            columns[kept++] = cover->by_orbit[start[i]];
    HC_TRY(hc_set_cover_choose(dense, columns, kept, error));
    hc_set_cover_settle(dense);
    return HC_OK;
}

hc_status hc_orbit_cover_open(hc_orbit_cover *cover, const hc_orbit_graph *graph, size_t budget,
                              const uint32_t *start, size_t count, size_t most_bytes,
                              hc_error *error) {
    hc_sparse_cover_clear(&cover->sparse);
    hc_set_cover_clear(&cover->dense);
    cover->graph = graph;
    if (!RESERVE(cover, by_orbit, graph->orbits))
        return HC_FAIL_MEMORY(error);
    memset(cover->by_orbit, 0xff, graph->orbits * sizeof(uint32_t));
    const hc_cell *cell = &graph->space->digits.cell;
    size_t ball = HC_MIN(hc_space_ball(&cell->space, cell->R), graph->orbits);
    cover->is_sparse = (double)(ball * ball) <=
                       graph->space->run->tuning->matrix_sparse_ratio * (double)graph->orbits;
    if (!cover->is_sparse)
        return open_dense(cover, budget, start, count, most_bytes, error);
    if (2 * graph->orbits * ball * sizeof(uint32_t) > most_bytes)
        return HOPELESS(error);
    return open_sparse(cover, budget, start, count, ball, error);
}

void hc_orbit_cover_clear(hc_orbit_cover *cover) {
    hc_sparse_cover_clear(&cover->sparse);
    hc_set_cover_clear(&cover->dense);
    free(cover->by_orbit);
    free(cover->by_column);
    free(cover->extra);
    free(cover->matrix);
    *cover = (hc_orbit_cover){0};
}

hc_cover_state hc_orbit_cover_state(const hc_orbit_cover *cover) {
    const hc_sparse_cover *sparse = &cover->sparse;
    const hc_set_cover *dense = &cover->dense;
    return cover->is_sparse ? (hc_cover_state){sparse->cost, sparse->chosen_count,
                                               sparse->uncovered_count, sparse->work}
                            : (hc_cover_state){dense->cost, dense->chosen_count,
                                               dense->uncovered_count, dense->work};
}

uint32_t hc_orbit_cover_chosen(const hc_orbit_cover *cover, size_t index) {
    return cover->is_sparse ? cover->sparse.chosen[index]
                            : cover->by_column[cover->dense.chosen[index].column];
}

void hc_orbit_cover_lower_budget(hc_orbit_cover *cover, size_t budget) {
    cover->sparse.budget = cover->dense.budget = budget;
    if (cover->is_sparse)
        hc_sparse_cover_settle(&cover->sparse);
    else
        hc_set_cover_settle(&cover->dense);
}

hc_status hc_orbit_cover_step(hc_orbit_cover *cover, hc_error *error) {
    bool hopeless = cover->is_sparse && !hc_sparse_cover_step(&cover->sparse);
    if (!cover->is_sparse)
        HC_TRY(hc_set_cover_step(&cover->dense, &hopeless, error));
    return hopeless ? HOPELESS(error) : HC_OK;
}
