#include "search/cosets/heavy_words.h"

#include "base/memory.h"

#include <string.h>

enum {
    MOST_ENTRIES = 1 << 20,
    MOST_SCANNED = 1 << 23, /* words of planes, over all columns */
    ENTRY_WORK = 15,
    COLUMN_WORK = 300
};

void hc_heavy_words_offer(hc_heavy_words *heavy, const hc_hole_list *list, const uint8_t *symbols,
                          uint32_t covers) {
    hc_archive *cosets = &heavy->cosets;
    cosets->capacity = HC_MAX_ELITES;
    hc_elite offer = {.score = -(double)covers};
    if (cosets->count == cosets->capacity &&
        offer.score >= cosets->members[cosets->count - 1].score)
        return;
    hc_tuple word = hc_module_tuple(list->code.type->module, symbols);
    hc_syndrome syndrome = hc_linear_syndrome(&list->code, &word);
    for (int d = 0; d < list->code.type->group.digits; d++)
        offer.key = offer.key * list->code.type->group.modulus[d] + syndrome.digit[d];
    int slot = hc_archive_offer(cosets, offer);
    if (slot >= 0)
        heavy->syndrome[slot] = syndrome;
}

/* Counts the column in the classes that it covers or, the second time, lists it there. */
static void enter_column(hc_heavy_words *heavy, const hc_hole_list *list, uint32_t column,
                         uint32_t step, uint64_t *marks, bool listing) {
    uint32_t previous = UINT32_MAX;
    hc_holes_within(list, heavy->symbols + (size_t)column * (size_t)list->cell->space.n,
                    list->cell->R, marks);
    for (uint32_t at = 0; at < list->plane_words; at++) {
        for (uint64_t bits = marks[at]; bits; bits &= bits - 1) {
            uint32_t class = (at * 64 + (uint32_t)__builtin_ctzll(bits)) / step;
            if (class != previous && listing)
                heavy->column[heavy->first[class + 1]++] = column;
            else if (class != previous)
                heavy->first[class + 2]++;
            previous = class;
        }
    }
}

hc_status hc_heavy_words_build(hc_heavy_words *heavy, const hc_hole_list *list, uint32_t step,
                               uint64_t *marks, uint64_t *work, hc_error *error) {
    const hc_module *module = list->code.type->module;
    size_t each = list->code.type->size / step, n = (size_t)list->cell->space.n, entries = 0,
           items = 0;
    size_t classes = list->words / step;
    const hc_elite *best = heavy->cosets.members;
    for (; items < (size_t)heavy->cosets.count &&
           entries + each * (size_t)-best[items].score <= MOST_ENTRIES &&
           (items + 1) * each * list->plane_words <= MOST_SCANNED;
         items++)
        entries += each * (size_t)-best[items].score;
    hc_heavy_words_clear(heavy);
    heavy->first = hc_allocate(classes + 2 + entries, sizeof *heavy->first);
    heavy->symbols = hc_allocate(items * each + 1, n);
    heavy->gain = hc_allocate(items * each + 1, sizeof *heavy->gain);
    heavy->free_at = hc_allocate(items * each + 1, sizeof *heavy->free_at);
    if (!heavy->free_at || !heavy->first || !heavy->symbols || !heavy->gain)
        return HC_FAIL_MEMORY(error);
    heavy->column = heavy->first + classes + 2;
    heavy->columns = (uint32_t)(items * each);
    for (uint32_t c = 0; c < heavy->columns; c++) {
        hc_tuple word = hc_linear_lift(&list->code, &heavy->syndrome[best[c / each].slot]);
        hc_module_add(module, &word, &list->chain[c % each * step]);
        hc_module_symbols(module, &word, heavy->symbols + c * n);
        enter_column(heavy, list, c, step, marks, false);
    }
    for (size_t class = 0; class < classes; class ++)
        heavy->first[class + 2] += heavy->first[class + 1];
    for (uint32_t c = 0; c < heavy->columns; c++)
        enter_column(heavy, list, c, step, marks, true);
    *work += ENTRY_WORK * entries + classes +
             heavy->columns * (COLUMN_WORK + 2 * hc_holes_scan_work(list));
    return HC_OK;
}

void hc_heavy_words_clear(hc_heavy_words *heavy) {
    free(heavy->first);
    free(heavy->symbols);
    free(heavy->gain);
    free(heavy->free_at);
    heavy->free_at = NULL;
    heavy->first = NULL;
    heavy->symbols = NULL;
    heavy->gain = NULL;
    heavy->columns = 0;
}
