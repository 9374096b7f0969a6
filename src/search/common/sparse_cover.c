#include "search/common/sparse_cover.h"

#include "base/memory.h"

/* Of many chosen vertices, this many are sampled for the one to drop. */
enum { DROP_SAMPLE = 96, TABU_STEPS = 3, WORK_PER_STEP = 60, WORK_PER_DRAW = 3 };
static const uint32_t NO_VERTEX = UINT32_MAX;

hc_status hc_sparse_cover_init(hc_sparse_cover *cover, hc_error *error) {
    cover->vertices = hc_allocate_raw(cover->count, sizeof(hc_vertex));
    cover->scores = hc_allocate_raw(cover->count, sizeof(int64_t));
    cover->chosen = hc_allocate_raw(cover->count, sizeof(uint32_t));
    cover->uncovered = hc_allocate_raw(cover->count, sizeof(uint32_t));
    if (!cover->vertices || !cover->scores || !cover->chosen || !cover->uncovered)
        return HC_FAIL_MEMORY(error);
    for (uint32_t v = 0; v < cover->count; v++) {
        cover->vertices[v] = (hc_vertex){.weight = 1, .uncovered_at = v};
        cover->scores[v] = cover->starts[v + 1] - cover->starts[v];
        cover->uncovered[v] = v;
    }
    cover->uncovered_count = cover->count;
    cover->steps = TABU_STEPS;
    return HC_OK;
}

void hc_sparse_cover_clear(hc_sparse_cover *cover) {
    free(cover->vertices);
    free(cover->scores);
    free(cover->chosen);
    free(cover->uncovered);
    *cover = (hc_sparse_cover){0};
}

static inline void add_to_scores(hc_sparse_cover *cover, uint32_t row, int64_t change) {
    const uint32_t *first = cover->lists + cover->starts[row];
    const uint32_t *end = cover->lists + cover->starts[row + 1];
    int64_t *restrict scores = cover->scores;
    cover->work += (uint64_t)(end - first) / 2 + WORK_PER_DRAW;
    for (const uint32_t *vertex = first; vertex < end; vertex++)
        scores[*vertex] += change;
}

/* Its score stays as it is: what it gains now is what it would lose. */
void hc_sparse_cover_add(hc_sparse_cover *cover, uint32_t vertex) {
    int64_t score = cover->scores[vertex];
    for (uint32_t at = cover->starts[vertex]; at < cover->starts[vertex + 1]; at++) {
        hc_vertex *row = &cover->vertices[cover->lists[at]];
        if (row->covers == 1)
            cover->scores[row->coverers] -= row->weight;
        row->coverers += vertex;
        if (row->covers++ > 0)
            continue;
        add_to_scores(cover, cover->lists[at], -(int64_t)row->weight);
        uint32_t last = cover->uncovered[--cover->uncovered_count];
        cover->uncovered[row->uncovered_at] = last;
        cover->vertices[last].uncovered_at = row->uncovered_at;
    }
    cover->scores[vertex] = score;
    cover->vertices[vertex].since = cover->steps;
    cover->vertices[vertex].chosen_at = (uint32_t)cover->chosen_count;
    cover->chosen[cover->chosen_count++] = vertex;
    cover->cost += cover->costs[vertex];
}

static void drop(hc_sparse_cover *cover, uint32_t vertex) {
    int64_t score = cover->scores[vertex];
    for (uint32_t at = cover->starts[vertex]; at < cover->starts[vertex + 1]; at++) {
        hc_vertex *row = &cover->vertices[cover->lists[at]];
        row->coverers -= vertex;
        if (--row->covers == 1)
            cover->scores[row->coverers] += row->weight;
        if (row->covers > 0)
            continue;
        add_to_scores(cover, cover->lists[at], row->weight);
        row->uncovered_at = (uint32_t)cover->uncovered_count;
        cover->uncovered[cover->uncovered_count++] = cover->lists[at];
    }
    cover->scores[vertex] = score;
    cover->vertices[vertex].since = cover->steps;
    uint32_t last = cover->chosen[--cover->chosen_count];
    cover->chosen[cover->vertices[vertex].chosen_at] = last;
    cover->vertices[last].chosen_at = cover->vertices[vertex].chosen_at;
    cover->cost -= cover->costs[vertex];
}

static bool is_older(const hc_sparse_cover *cover, uint32_t a, uint32_t b) {
    return cover->vertices[a].since < cover->vertices[b].since;
}

/* The least loss per cost, and of equals the oldest. `spared` stays if it can. */
static uint32_t cheapest(hc_sparse_cover *cover, uint32_t spared) {
    size_t count = cover->chosen_count, draws = HC_MIN(count, DROP_SAMPLE);
    size_t at = hc_random_below(&cover->random, count);
    uint32_t best = spared;
    int64_t loss = 1, cost = 0;
    for (size_t i = 0; i < draws; i++, at = at + 1 < count ? at + 1 : 0) {
        uint32_t vertex = cover->chosen[at];
        int64_t excess = cover->scores[vertex] * cost - loss * cover->costs[vertex];
        if (excess <= 0 && vertex != spared && (excess < 0 || is_older(cover, vertex, best))) {
            best = vertex;
            loss = cover->scores[vertex];
            cost = cover->costs[vertex];
        }
    }
    cover->work += 2 * draws;
    return best;
}

void hc_sparse_cover_settle(hc_sparse_cover *cover) {
    while (cover->cost > cover->budget)
        drop(cover, cheapest(cover, NO_VERTEX));
}

/* The most gain per cost among those that cover the row, which are charged as in set_cover.c. One
 * that was dropped just now gains nothing. */
static uint32_t best_for(hc_sparse_cover *cover, uint32_t row) {
    int64_t least_cost = (int64_t)hc_random_below(&cover->random, cover->budget - cover->cost + 1);
    int64_t best_gain = -1, best_cost = 1;
    uint32_t best = NO_VERTEX;
    for (uint32_t at = cover->starts[row]; at < cover->starts[row + 1]; at++) {
        uint32_t vertex = cover->lists[at];
        int64_t gain = cover->scores[vertex], cost = HC_MAX(cover->costs[vertex], least_cost);
        if (gain * best_cost < best_gain * cost || cover->costs[vertex] > cover->budget)
            continue;
        if (cover->vertices[vertex].since + TABU_STEPS > cover->steps)
            gain = 0;
        int64_t excess = gain * best_cost - best_gain * cost;
        if (excess > 0 || (excess == 0 && is_older(cover, vertex, best))) {
            best = vertex;
            best_gain = gain;
            best_cost = cost;
        }
    }
    cover->work += WORK_PER_STEP + 8 * (cover->starts[row + 1] - cover->starts[row]);
    return best;
}

bool hc_sparse_cover_step(hc_sparse_cover *cover) {
    cover->steps++;
    uint32_t row = cover->uncovered[hc_random_below(&cover->random, cover->uncovered_count)];
    uint32_t vertex = best_for(cover, row);
    if (vertex == NO_VERTEX)
        return false;
    hc_sparse_cover_add(cover, vertex);
    if (cover->cost <= cover->budget)
        return true;
    while (cover->cost > cover->budget)
        drop(cover, cheapest(cover, vertex));
    for (size_t i = 0; i < cover->uncovered_count; i++) {
        cover->vertices[cover->uncovered[i]].weight++;
        add_to_scores(cover, cover->uncovered[i], 1);
    }
    return true;
}
