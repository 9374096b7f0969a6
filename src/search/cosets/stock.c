#include "search/cosets/stock.h"

#include "base/memory.h"

#include <string.h>

enum {
    MOST_ENTRIES = 1 << 20,
    MOST_SCANNED = 1 << 23, /* words of planes, over all columns */
    ENTRY_WORK = 15,
    COLUMN_WORK = 300
};

/* An item is of use if it covers this many times the mean. */
static const double LEAST_EXCESS = 1.5;

void hc_stock_offer(hc_stock *stock, const hc_leftover *list, const uint8_t *symbols,
                    uint32_t covers) {
    if (covers < LEAST_EXCESS * list->mean_covered ||
        (stock->items == HC_STOCK_COSETS && covers <= stock->item[stock->items - 1].covers))
        return;
    hc_tuple word = hc_frame_tuple(list->code.type->frame, symbols);
    hc_stock_item item = {hc_linear_syndrome(&list->code, &word), covers};
    for (int j = 0; j < stock->items; j++)
        if (memcmp(&stock->item[j], &item, sizeof item) == 0)
            return;
    int at = stock->items < HC_STOCK_COSETS ? stock->items++ : HC_STOCK_COSETS - 1;
    for (; at > 0 && stock->item[at - 1].covers < covers; at--)
        stock->item[at] = stock->item[at - 1];
    stock->item[at] = item;
}

/* Counts the column in the classes that it covers or, the second time, lists it there. */
static void enter_column(hc_stock *stock, const hc_leftover *list, uint32_t column, uint32_t step,
                         uint64_t *marks, bool listing) {
    uint32_t previous = UINT32_MAX;
    hc_leftover_within(list, stock->symbols + (size_t)column * (size_t)list->cell->space.n,
                       list->cell->R, marks);
    for (uint32_t at = 0; at < list->plane_words; at++) {
        for (uint64_t bits = marks[at]; bits; bits &= bits - 1) {
            uint32_t class = (at * 64 + (uint32_t)__builtin_ctzll(bits)) / step;
            if (class != previous && listing)
                stock->column[stock->first[class + 1]++] = column;
            else if (class != previous)
                stock->first[class + 2]++;
            previous = class;
        }
    }
}

hc_status hc_stock_build(hc_stock *stock, const hc_leftover *list, uint32_t step, uint64_t *marks,
                         uint64_t *work, hc_error *error) {
    const hc_frame *frame = list->code.type->frame;
    size_t each = list->code.type->size / step, n = (size_t)list->cell->space.n, entries = 0,
           items = 0;
    size_t classes = list->words / step;
    for (; items < (size_t)stock->items &&
           entries + each * stock->item[items].covers <= MOST_ENTRIES &&
           (items + 1) * each * list->plane_words <= MOST_SCANNED;
         items++)
        entries += each * stock->item[items].covers;
    hc_stock_clear(stock);
    stock->first = hc_allocate(classes + 2 + entries, sizeof *stock->first);
    stock->symbols = hc_allocate(items * each + 1, n);
    stock->gain = hc_allocate(items * each + 1, sizeof *stock->gain);
    stock->free_at = hc_allocate(items * each + 1, sizeof *stock->free_at);
    if (!stock->free_at || !stock->first || !stock->symbols || !stock->gain)
        return HC_FAIL_MEMORY(error);
    stock->column = stock->first + classes + 2;
    stock->columns = (uint32_t)(items * each);
    for (uint32_t c = 0; c < stock->columns; c++) {
        hc_tuple word = hc_linear_lift(&list->code, &stock->item[c / each].syndrome);
        hc_frame_add(frame, &word, &list->chain[c % each * step]);
        hc_frame_symbols(frame, &word, stock->symbols + c * n);
        enter_column(stock, list, c, step, marks, false);
    }
    for (size_t class = 0; class < classes; class ++)
        stock->first[class + 2] += stock->first[class + 1];
    for (uint32_t c = 0; c < stock->columns; c++)
        enter_column(stock, list, c, step, marks, true);
    *work += ENTRY_WORK * entries + classes +
             stock->columns * (COLUMN_WORK + 2 * hc_leftover_scan_work(list));
    return HC_OK;
}

void hc_stock_clear(hc_stock *stock) {
    free(stock->first);
    free(stock->symbols);
    free(stock->gain);
    free(stock->free_at);
    stock->free_at = NULL;
    stock->first = NULL;
    stock->symbols = NULL;
    stock->gain = NULL;
    stock->columns = 0;
}
