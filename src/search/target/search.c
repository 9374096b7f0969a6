/* Both searches pick a hole and add the word of greatest gain in its ball.
 *
 * To meet every demand, the search stays one word below its best code. After each addition it
 * removes a codeword of least loss and makes holes heavier, as in row weighting local search (Gao,
 * Yao, Weise and Li, 2015), in turn with simulated annealing. Under a budget the weights are the
 * target's, and there is only the annealing. */
#include "search/target/search.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/real.h"
#include "search/target/bound.h"
#include "search/target/multicover.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { POLL_WORK = 1 << 18, GREEDY_SLACK = 64, FIRST_COOLING = 50, MOST_BALL = 1 << 24 };
static const uint32_t NO_WORD = UINT32_MAX;

typedef struct searcher {
    const hc_target_task *task;
    const hc_run *run;
    hc_target_find *find;
    hc_error *error;
    hc_balls balls;
    hc_multicover state;
    uint32_t *changed; /* by word: the iteration in which it entered or left the code; or see
                          order_words */
    hc_random random;
    double started, deadline;
    uint64_t next_poll, last_iteration;
    int64_t best_hole_weight; /* of the code that was found; INT64_MAX before the first */
} searcher;

static void searcher_clear(searcher *self) {
    hc_multicover_clear(&self->state);
    hc_balls_clear(&self->balls);
    free(self->changed);
}

/* Until that long after the start, but for a quarter of it at least. */
static void allow(searcher *self, double seconds) {
    self->deadline = fmax(self->started + seconds, hc_clock() + seconds / 4);
    self->last_iteration = self->find->iterations + self->task->iterations;
    self->next_poll = 0;
}

static bool is_over(searcher *self) {
    if (self->task->iterations > 0 && self->find->iterations >= self->last_iteration)
        return true;
    if (self->state.work < self->next_poll)
        return false;
    hc_run_progress(self->run, "focused: the best code has %zu words", self->find->code.size);
    if (hc_run_stopped(self->run) || hc_clock() >= self->deadline)
        return true;
    self->next_poll = self->state.work + POLL_WORK;
    return false;
}

static hc_status keep_if_better(searcher *self) {
    const hc_multicover *state = &self->state;
    hc_code *best = &self->find->code;
    if (state->hole_weight > self->best_hole_weight ||
        (state->hole_weight == self->best_hole_weight && state->size >= best->size))
        return HC_OK;
    if (!hc_reserve(&best->words, &best->capacity, state->size + 1, sizeof *best->words))
        return HC_FAIL_MEMORY(self->error);
    for (size_t i = 0; i < state->size; i++)
        best->words[i] = state->code[i];
    best->size = state->size;
    self->best_hole_weight = state->hole_weight;
    return HC_OK;
}

static hc_status load(searcher *self, bool weighted, const hc_code *code) {
    return hc_multicover_load(&self->state, self->task->target, weighted, code)
               ? HC_OK
               : HC_FAIL_MEMORY(self->error);
}

/* The gain from which the next pass takes words: the greatest, or a little less while the room
 * allows, so that unequal weights need few passes. */
static int64_t next_threshold(const hc_multicover *state, size_t volume, size_t room) {
    int64_t most = 0;
    for (size_t x = 0; x < volume; x++)
        most = state->gains[x] > most && !state->places[x] ? state->gains[x] : most;
    for (int64_t slack = most / GREEDY_SLACK; slack > 0; slack /= 4) {
        size_t count = 0;
        for (size_t x = 0; x < volume; x++)
            count += state->gains[x] >= most - slack && !state->places[x];
        if (count <= room)
            return most - slack;
    }
    return most;
}

/* The words in lexicographic order, after a random permutation of the coordinates and a random
 * shift of their symbols if `shuffled`. They are kept in `changed`, which no search needs yet. */
static void order_words(searcher *self, bool shuffled) {
    const hc_space *space = &self->balls.cell.space;
    int order[HC_MAX_LENGTH] = {0};
    for (int i = 0; i < space->n; i++) {
        int other = shuffled ? hc_random_int(&self->random, i + 1) : i;
        order[i] = order[other];
        order[other] = i;
    }
    uint32_t *words = self->changed;
    size_t count = 1;
    words[0] = 0;
    for (int i = space->n - 1; i >= 0; count *= space->q[order[i--]]) {
        size_t q = space->q[order[i]], shift = shuffled ? hc_random_below(&self->random, q) : 0;
        for (size_t symbol = q; symbol-- > 0;)
            for (size_t j = 0; j < count; j++)
                words[symbol * count + j] =
                    words[j] + (uint32_t)((symbol + shift) % q * space->stride[order[i]]);
    }
}

/* Completes the start, up to `most` words, and then drops those that have become redundant. */
static hc_status build_greedily(searcher *self, bool weighted, const hc_code *start, size_t most) {
    hc_multicover *state = &self->state;
    size_t volume = self->balls.cell.space.volume;
    HC_TRY(load(self, weighted, start));
    while (state->hole_count > 0 && state->size < most) {
        int64_t threshold = next_threshold(state, volume, most - state->size);
        for (size_t k = 0; k < volume && state->size < most; k++) {
            uint32_t x = self->changed[k];
            if (state->gains[x] < threshold || state->places[x])
                continue;
            hc_multicover_add(state, x);
            hc_run_progress(self->run, "greedy: %zu words leave %zu", state->size,
                            state->hole_count);
            if (hc_run_stopped(self->run))
                return self->find->code.size > 0
                           ? HC_OK
                           : HC_FAIL(self->error, HC_STOPPED, "stopped before there was a code");
        }
    }
    for (size_t i = state->size; i-- > 0;)
        if (state->losses[i] == 0)
            hc_multicover_remove(state, state->code[i]);
    return keep_if_better(self);
}

static void forget_ages(searcher *self) {
    memset(self->changed, 0, self->balls.cell.space.volume * sizeof *self->changed);
}

static uint32_t age(const searcher *self, uint32_t word) {
    return (uint32_t)self->find->iterations - self->changed[word];
}

/* Of equal ones, the longest outside the code. NO_WORD if all are codewords or left too lately. */
static uint32_t best_addition(searcher *self, uint32_t hole, uint32_t tenure) {
    hc_multicover *state = &self->state;
    uint32_t best = NO_WORD;
    int64_t most = 0;
    hc_balls_list(&self->balls, hole, state->ball);
    state->work += self->balls.size;
    for (size_t k = 0; k < self->balls.size; k++) {
        uint32_t word = state->ball[k];
        if (state->gains[word] < most || state->places[word] || age(self, word) < tenure ||
            (state->gains[word] == most && best != NO_WORD && age(self, word) <= age(self, best)))
            continue;
        most = state->gains[best = word];
    }
    return best;
}

/* Among the codewords near the last addition and a sample of the others, or all if they are few. */
static uint32_t best_removal(searcher *self, size_t sample) {
    const hc_multicover *state = &self->state;
    size_t near = sample < state->size ? state->relieved_count : 0;
    size_t place = hc_random_below(&self->random, state->size);
    uint32_t best = NO_WORD;
    int64_t least = INT64_MAX;
    for (size_t k = 0; k < near + HC_MIN(sample, state->size); k++) {
        place = place + 1 < state->size ? place + 1 : 0;
        size_t at = k < near ? state->places[state->relieved[k]] - (size_t)1 : place;
        if (at >= state->size || state->losses[at] > least)
            continue;
        uint32_t word = state->code[at];
        if (age(self, word) > 0 &&
            (state->losses[at] < least || age(self, word) > age(self, best))) {
            least = state->losses[at];
            best = word;
        }
    }
    return best != NO_WORD ? best : state->code[place];
}

static uint32_t random_hole(searcher *self) {
    return self->state.holes[hc_random_below(&self->random, self->state.hole_count)];
}

static void remove_word(searcher *self, uint32_t word) {
    hc_multicover_remove(&self->state, word);
    self->changed[word] = (uint32_t)self->find->iterations;
}

/* Adds a word on a hole and removes the least useful one, which mostly has to be less useful. */
static void weighted_step(searcher *self) {
    const hc_tuning *tuning = self->run->tuning;
    hc_multicover *state = &self->state;
    uint32_t tenure = 2 + (uint32_t)hc_random_int(&self->random, tuning->target_tenure);
    uint32_t word = best_addition(self, random_hole(self), tenure);
    if (word == NO_WORD)
        return;
    hc_multicover_add(state, word);
    self->changed[word] = (uint32_t)self->find->iterations;
    uint32_t removed = best_removal(self, (size_t)tuning->target_sample);
    bool uphill = state->losses[state->places[removed] - 1] > state->losses[state->size - 1];
    remove_word(self,
                uphill && !hc_random_chance(&self->random, tuning->target_uphill) ? word : removed);
    for (int k = 0; k < tuning->target_raised && state->hole_count > 0; k++)
        hc_multicover_raise(state, random_hole(self));
}

/* A random word that differs from the codeword in one place, and seems to cost at most `allowed`.
 */
static uint32_t pick_neighbour(searcher *self, uint32_t old, int64_t allowed) {
    const hc_space *space = &self->balls.cell.space;
    hc_multicover *state = &self->state;
    int64_t losses[HC_MAX_LENGTH];
    uint32_t picked = NO_WORD, count = 0, rest = old;
    hc_multicover_move_losses(state, old, losses);
    for (int i = space->n - 1; i >= 0; rest /= space->q[i--]) {
        uint32_t stride = (uint32_t)space->stride[i], word = old - rest % space->q[i] * stride;
        for (int symbol = 0; symbol < space->q[i]; symbol++, word += stride)
            if (losses[i] - state->gains[word] <= allowed && !state->places[word] &&
                hc_random_below(&self->random, ++count) == 0)
                picked = word;
    }
    return picked;
}

/* The best word for the heavier of two holes, both from `first` on in their list. */
static uint32_t pick_for_hole(searcher *self, size_t first) {
    const hc_multicover *state = &self->state;
    first = first < state->hole_count ? first : 0;
    uint32_t one = state->holes[first + hc_random_below(&self->random, state->hole_count - first)];
    uint32_t other =
        state->holes[first + hc_random_below(&self->random, state->hole_count - first)];
    return best_addition(self, state->words[one].weight > state->words[other].weight ? one : other,
                         1);
}

/* Replaces a random codeword if the cost passes the Metropolis test: mostly by a neighbour, and
 * else by a word for a hole, which the removal may have opened. */
static void annealing_step(searcher *self, double temperature) {
    hc_multicover *state = &self->state;
    int64_t allowed = (int64_t)(-temperature * hc_log(1 - hc_random_unit(&self->random)));
    int64_t limit = state->hole_weight + allowed;
    uint32_t old = state->code[hc_random_below(&self->random, state->size)], word = NO_WORD;
    bool jumps =
        self->balls.cell.R == 0 || hc_random_chance(&self->random, self->run->tuning->target_jumps);
    if (!jumps && (word = pick_neighbour(self, old, allowed)) == NO_WORD)
        return;
    size_t opened = state->hole_count;
    remove_word(self, old);
    if (jumps)
        word = pick_for_hole(self, hc_random_int(&self->random, 2) ? opened : 0);
    if (word != NO_WORD && state->hole_weight - state->gains[word] <= limit) {
        hc_multicover_add(state, word);
        if (state->hole_weight <= limit)
            return;
        hc_multicover_remove(state, word);
    }
    hc_multicover_add(state, old);
}

static hc_status forget_weights(searcher *self) {
    HC_SCOPED(hc_code) code = {0};
    for (size_t i = 0; i < self->state.size; i++)
        HC_TRY(hc_code_add(&code, self->state.code[i], self->error));
    return load(self, false, &code);
}

/* Weighting and annealing take turns. A turn lasts while it finds smaller codes, and the patience
 * grows whenever one has found none. */
static hc_status descend(searcher *self, size_t enough) {
    const hc_tuning *tuning = self->run->tuning;
    hc_multicover *state = &self->state;
    double patience =
        tuning->target_patience * (double)(self->balls.cell.space.volume * self->balls.size);
    uint64_t progress = state->work;
    forget_ages(self);
    for (bool annealing = false, fruitful = false;
         self->find->code.size > enough && !is_over(self);) {
        self->find->iterations++;
        if (state->hole_count == 0) {
            fruitful |= state->size < self->find->code.size;
            HC_TRY(keep_if_better(self));
            remove_word(self, best_removal(self, SIZE_MAX));
            progress = state->work;
        } else if ((double)(state->work - progress) > patience) {
            patience *= fruitful ? 1 : tuning->target_patience_growth;
            annealing = !annealing && self->balls.cell.R > 0;
            fruitful = false;
            HC_TRY(forget_weights(self));
            progress = state->work;
        } else if (annealing && state->size > 0) {
            annealing_step(self, tuning->target_temperature);
        } else {
            weighted_step(self);
        }
    }
    return HC_OK;
}

/* Each cooling is twice as long as the last, and starts at a share of the codewords' mean loss. */
static hc_status anneal(searcher *self) {
    hc_multicover *state = &self->state;
    forget_ages(self);
    for (uint64_t sweeps = 1; state->size > 0; sweeps *= 2) {
        double heat = 0;
        for (size_t i = 0; i < state->size; i++)
            heat += (double)state->losses[i] / (double)state->size * self->run->tuning->target_heat;
        heat *= fmin((double)(sweeps - 1) / FIRST_COOLING, 1);
        for (uint64_t steps = sweeps * state->size, left = steps; left > 0; left--) {
            if (state->hole_count == 0 || is_over(self))
                return keep_if_better(self);
            if (state->size < FIRST_COOLING || left % state->size == 0)
                HC_TRY(keep_if_better(self));
            self->find->iterations++;
            annealing_step(self, heat * (double)left / (double)steps);
        }
    }
    return HC_OK;
}

/* The greedy codes of a subset differ by some percent with the order of the words, and on large
 * spaces the search does not make up for that. */
static hc_status try_other_orders(searcher *self, double work, size_t enough) {
    const hc_tuning *tuning = self->run->tuning;
    double now = hc_clock(), until = now + (self->deadline - now) * tuning->target_greedy_share;
    for (int round = 1;
         round <= tuning->target_greedy_rounds && round * work < tuning->target_greedy_work;
         round++) {
        if (self->find->code.size <= enough || hc_clock() >= until || hc_run_stopped(self->run))
            break;
        order_words(self, true);
        HC_TRY(build_greedily(self, false, &(hc_code){0}, SIZE_MAX));
    }
    return HC_OK;
}

/* A start that is given replaces the greedy code, where that would take most of the time. */
static hc_status meet_demands(searcher *self, bool searches, double seconds) {
    const hc_target_task *task = self->task;
    hc_target_find *find = self->find;
    double work = 0;
    for (hc_word x = 0; x < self->balls.cell.space.volume; x++)
        work += hc_target_demand(task->target, x) > 0 ? (double)self->balls.size : 0;
    size_t enough = HC_MAX(find->lower_bound, HC_MAX(task->enough, task->budget));

    order_words(self, false);
    if (task->start)
        HC_TRY(build_greedily(self, false, task->start, SIZE_MAX));
    if (!task->start || work < self->run->tuning->target_greedy_work)
        HC_TRY(build_greedily(self, false, &(hc_code){0}, SIZE_MAX));
    if (!searches)
        return HC_OK;
    allow(self, seconds);
    if (task->target->demands)
        HC_TRY(try_other_orders(self, work, enough));
    HC_TRY(load(self, false, &find->code));
    return descend(self, enough);
}

/* A code that meets every demand is the best under any budget, so that is tried first if it may
 * exist. Cut down to the budget, it is also a start. */
static hc_status spend_budget(searcher *self, bool searches) {
    const hc_target_task *task = self->task;
    hc_multicover *state = &self->state;
    hc_code *best = &self->find->code;

    if (2 * task->budget >= self->find->lower_bound) {
        HC_TRY(meet_demands(self, searches && task->budget >= self->find->lower_bound,
                            task->seconds / 2));
        if (best->size <= task->budget)
            return HC_OK;
        HC_TRY(load(self, true, best));
        forget_ages(self);
        for (state->relieved_count = 0; state->size > task->budget; state->relieved_count = 0) {
            self->find->iterations++;
            hc_multicover_remove(state,
                                 best_removal(self, (size_t)self->run->tuning->target_sample));
        }
        self->best_hole_weight = INT64_MAX;
        HC_TRY(keep_if_better(self));
    }
    order_words(self, false);
    HC_TRY(build_greedily(self, true, &(hc_code){0}, task->budget));
    if (!searches || self->balls.cell.R == 0)
        return HC_OK;
    if (state->hole_weight != self->best_hole_weight)
        HC_TRY(load(self, true, best));
    allow(self, task->seconds);
    return anneal(self);
}

hc_status hc_target_assess(const hc_space *space, double more, const hc_run *run, hc_error *error) {
    /* The multicover, `changed`, the sums of a load, and the tables of the balls at their largest.
     */
    double each = HC_MULTICOVER_BYTES_PER_WORD + 3 * sizeof(uint32_t) + sizeof(int64_t) + more;
    if (space->volume >= UINT32_MAX)
        return HC_FAIL(error, HC_LIMIT, "demands and weights are limited to 2^32 words");
    return hc_run_require_memory(run, each * (double)space->volume,
                                 "a search with demands or weights", error);
}

hc_status hc_target_search(const hc_target_task *task, const hc_run *run, hc_target_find *find,
                           hc_error *error) {
    const hc_target *target = task->target;
    const hc_space *space = &target->cell.space;
    const char *method = task->method ? task->method : "auto";
    hc_code_init(&find->code, space);
    bool searches = strcmp(method, "greedy") != 0;
    if (searches && strcmp(method, "auto") != 0 && strcmp(method, "focused") != 0)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "only the methods focused and greedy take demands and weights");
    HC_TRY(hc_target_assess(space, 0, run, error));
    uint64_t ball = hc_space_ball(space, HC_MIN(target->cell.R, space->n));
    if (ball < (uint64_t)target->times)
        return HC_FAIL(error, HC_BAD_INPUT,
                       "--times %d cannot be met: only %" PRIu64
                       " word%s within distance %d of a word",
                       target->times, ball, ball == 1 ? " lies" : "s lie", target->cell.R);
    if (ball >= MOST_BALL)
        return HC_FAIL(error, HC_LIMIT,
                       "demands and weights are limited to balls under 2^24 words");
    HC_SCOPED(searcher)
    self = {task,
            run,
            find,
            error,
            .random = hc_random_from(task->seed),
            .started = hc_clock(),
            .best_hole_weight = INT64_MAX};
    uint64_t bound;
    HC_TRY(hc_target_lower_bound(target, run, &bound, error));
    find->lower_bound = HC_MAX(find->lower_bound, bound);
    if (!hc_balls_init(&self.balls, &target->cell) ||
        !hc_multicover_init(&self.state, &self.balls) ||
        !(self.changed = hc_allocate(space->volume, sizeof *self.changed)))
        return HC_FAIL_MEMORY(error);
    HC_TRY(task->budget > 0 ? spend_budget(&self, searches)
                            : meet_demands(&self, searches, task->seconds));
    hc_code_sort(&find->code);
    return HC_OK;
}
