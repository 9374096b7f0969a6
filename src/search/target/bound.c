/* Give each word x a price y(x) >= 0, and call the sum over a ball its load. A code that meets the
 * demands d collects at least the sum of d(x) y(x), and each codeword at most the greatest load. So
 * the quotient is a lower bound, whatever the prices are, and it is computed in integers.
 *
 * The prices are improved by multiplicative weights: a word gets cheaper if its ball holds more
 * than its share of the nearly greatest loads. */
#include "search/target/bound.h"

#include "base/memory.h"
#include "base/random.h"
#include "search/target/balls.h"

#include <math.h>

/* Sums of up to 2^32 values below this fit. */
static const double UNIT = 0x1p30;

enum { FIRST_SQUARINGS = 3, LAST_SQUARINGS = 8 };

static uint64_t divide_up(hc_uint128 total, int64_t share) {
    return share > 0 ? (uint64_t)((total + (uint64_t)share - 1) / (uint64_t)share) : 0;
}

static int64_t greatest(const int64_t *values, size_t count) {
    int64_t most = 0;
    for (size_t x = 0; x < count; x++)
        most = HC_MAX(most, values[x]);
    return most;
}

/* Turns each load into its share of the greatest, to the power 2^squarings. */
static void sharpen(int64_t *loads, size_t volume, int64_t most, int squarings) {
    for (size_t x = 0; x < volume; x++) {
        double share = (double)loads[x] / (double)most;
        for (int i = 0; i < squarings && share * UNIT >= 1; i++)
            share *= share;
        loads[x] = (int64_t)(share * UNIT);
    }
}

/* The step is a smooth and bounded stand-in for (mean / pressure)^(2 / 2^squarings). */
static void reprice(const hc_target *target, int64_t *prices, const int64_t *pressures,
                    int squarings) {
    size_t volume = target->cell.space.volume;
    double paid = 0, demanded = 0, step = 3.0 / (1 << squarings);
    for (size_t x = 0; x < volume; x++) {
        paid += (double)prices[x] * (double)pressures[x];
        demanded += (double)prices[x] * hc_target_demand(target, x);
    }
    double scale = UNIT / 2 / (double)greatest(prices, volume);
    for (size_t x = 0; x < volume; x++) {
        double due = paid / demanded * hc_target_demand(target, x), pressure = (double)pressures[x];
        if (prices[x] > 0)
            prices[x] = 1 + (int64_t)((double)prices[x] * scale *
                                      (1 + step * (due - pressure) / (due + pressure)));
    }
}

hc_status hc_target_lower_bound(const hc_target *target, const hc_run *run, uint64_t *bound,
                                hc_error *error) {
    const hc_cell *cell = &target->cell;
    size_t volume = cell->space.volume;
    *bound = divide_up((hc_uint128)volume * (unsigned)target->times,
                       (int64_t)hc_space_ball(&cell->space, HC_MIN(cell->R, cell->space.n)));
    if (!target->demands)
        return HC_OK;
    HC_SCOPED(hc_balls) balls = {0};
    HC_FREED int64_t *prices = hc_allocate(3 * volume, sizeof *prices);
    if (!prices || !hc_balls_init(&balls, cell))
        return HC_FAIL_MEMORY(error);
    int64_t *loads = prices + volume, *pressures = loads + volume;
    for (size_t x = 0; x < volume; x++)
        prices[x] = target->demands[x] > 0;
    double cost = (double)volume * cell->space.n * (balls.cell.R + 1);
    int rounds = (int)fmin(run->tuning->target_bound_work / cost, run->tuning->target_bound_rounds);
    *bound = (uint64_t)target->times;
    for (int round = 0;; round++) {
        if (!hc_balls_sum(&balls, prices, loads))
            return HC_FAIL_MEMORY(error);
        hc_uint128 total = 0;
        for (size_t x = 0; x < volume; x++)
            total += (uint64_t)prices[x] * target->demands[x];
        int64_t most = greatest(loads, volume);
        *bound = HC_MAX(*bound, divide_up(total, most));
        if (round >= rounds || most == 0 || hc_run_stopped(run))
            return HC_OK;
        int squarings =
            FIRST_SQUARINGS + (LAST_SQUARINGS - FIRST_SQUARINGS) * round / HC_MAX(rounds, 100);
        sharpen(loads, volume, most, squarings);
        if (!hc_balls_sum(&balls, loads, pressures))
            return HC_FAIL_MEMORY(error);
        reprice(target, prices, pressures, squarings);
    }
}

/* With the weights divided by the demands as prices, k codewords collect at most k t plus what all
 * loads have above t, for any t. Prices are rounded up, and the weight down. */
hc_status hc_target_lower_bound_for(const hc_target *target, double weight, uint64_t *bound,
                                    hc_error *error) {
    size_t volume = target->cell.space.volume;
    HC_SCOPED(hc_balls) balls = {0};
    HC_FREED int64_t *prices = hc_allocate(2 * volume, sizeof *prices);
    if (!prices || !hc_balls_init(&balls, &target->cell))
        return HC_FAIL_MEMORY(error);
    int64_t *loads = prices + volume;
    double heaviest = 0, best = 1;
    for (size_t x = 0; x < volume; x++)
        heaviest = fmax(heaviest, hc_target_weight(target, x));
    for (size_t x = 0; x < volume && heaviest > 0; x++)
        if (hc_target_demand(target, x) > 0)
            prices[x] = (int64_t)ceil(hc_target_weight(target, x) / heaviest * UNIT /
                                      hc_target_demand(target, x));
    if (!hc_balls_sum(&balls, prices, loads))
        return HC_FAIL_MEMORY(error);
    for (int64_t t = greatest(loads, volume); t > 0; t -= t / 8 + 1) {
        double above = 0;
        for (size_t x = 0; x < volume; x++)
            above += (double)HC_MAX(loads[x] - t, 0);
        double needed = (weight / heaviest * UNIT * (1 - 0x1p-20) - above) / (double)t;
        if (needed < best)
            break;
        best = needed;
    }
    *bound = (uint64_t)ceil(best);
    return HC_OK;
}
