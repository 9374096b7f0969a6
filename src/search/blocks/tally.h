/* How often the rows of a block cover each point of the faces that a demand needs.
 *
 * Under a group, one count stands for an orbit of points, and one row for an orbit of rows. */
#ifndef HC_SEARCH_BLOCKS_TALLY_H
#define HC_SEARCH_BLOCKS_TALLY_H

#include "search/blocks/invariance.h"

/* A symbol that no row has: what a point holds outside its face. */
enum { HC_TALLY_BLANK = 0x40 };

typedef struct hc_tally_count {
    int32_t covers, weight;
} hc_tally_count;

/* Starts zeroed, and keeps its memory from one demand to the next. */
typedef struct hc_tally {
    hc_workshop *shop;
    hc_block block;

    int face_count;
    hc_face faces[HC_FAMILY_BORDER];
    int through_count[HC_FAMILY_LENGTH]; /* the faces that have each coordinate */
    uint16_t through[HC_FAMILY_LENGTH][HC_FAMILY_BORDER];
    uint32_t *own; /* each row's point on each face */
    size_t own_capacity, most_rows;

    /* By point. An orbit goes by its least point, and `next` runs round it. */
    uint32_t *orbit, *next, *open_at;
    hc_tally_count *counts;
    uint32_t *open; /* the orbits that nothing covers */
    uint32_t open_count;
    bool has_group;
    uint32_t point_work; /* of looking at one count */
} hc_tally;

/* The most bytes that a tally takes. */
double hc_tally_memory(void);

bool hc_tally_init(hc_tally *tally, hc_workshop *shop);
void hc_tally_clear(hc_tally *tally);

/* Starts without rows. The group must keep the demand. False if there are too many points. */
bool hc_tally_start(hc_tally *tally, const hc_demand *demand, const hc_invariance *group);

/* Counts a row that is not kept, and so never changes. */
void hc_tally_add_fixed(hc_tally *tally, const hc_row *row);

/* False if there is no room. */
bool hc_tally_add(hc_tally *tally, const hc_row *row);
void hc_tally_remove(hc_tally *tally, size_t r);
void hc_tally_change(hc_tally *tally, size_t r, int coordinate, int symbol);

/* By how much the uncovered weight would rise. Under a group these are estimates, since a row may
 * cover one orbit at several points. */
int64_t hc_tally_removal_cost(const hc_tally *tally, size_t r);
int64_t hc_tally_change_cost(const hc_tally *tally, size_t r, int coordinate, int symbol);

/* The symbols of a point, blank outside its face, which is returned. */
const hc_face *hc_tally_symbols(const hc_tally *tally, uint32_t point, hc_row *symbols);

#endif
