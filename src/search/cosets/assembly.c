#include "search/cosets/assembly.h"

#include "base/memory.h"
#include "formats/json.h"

#include <stdio.h>

static hc_status reserve(hc_coset_block *block, size_t leaders, hc_error *error) {
    block->generators = 0;
    block->leaders = leaders;
    return hc_reserve(&block->leader, &block->capacity, leaders + 1, sizeof *block->leader)
               ? HC_OK
               : HC_FAIL_MEMORY(error);
}

static hc_status set_base(hc_coset_block *base, const hc_design *design, hc_error *error) {
    hc_linear code;
    hc_cosets cosets;
    hc_twist_span(&design->twist, design->type, &code);
    hc_design_cosets(design, &code, -1, &cosets);
    HC_TRY(reserve(base, (size_t)cosets.count, error));
    for (int j = 0; j < cosets.count; j++)
        base->leader[j] = hc_linear_lift(&code, &cosets.syndrome[j]);
    for (int r = 0; r < code.rows; r++) {
        const hc_ring *ring = hc_frame_ring(design->type->frame, code.pivot[r]);
        for (int unit = 1; unit < ring->q; unit *= ring->characteristic) {
            base->generator[base->generators] = (hc_tuple){{0}};
            hc_linear_add_row(&code, &base->generator[base->generators], r, (uint8_t)unit);
            base->index[base->generators++] = (uint8_t)ring->characteristic;
        }
    }
    return HC_OK;
}

hc_status hc_assembly_set(hc_assembly *assembly, const hc_design *design, const hc_patch *patch,
                          hc_error *error) {
    hc_coset_block *block = &assembly->patch;
    assembly->design = *design;
    assembly->size = 0;
    HC_TRY(set_base(&assembly->base, design, error));
    HC_TRY(reserve(block, patch ? patch->centres : 0, error));
    assembly->size = hc_design_size(design);
    if (!patch)
        return HC_OK;
    assembly->size += patch->centres * patch->step;
    for (size_t c = 0; c < patch->centres; c++)
        block->leader[c] = hc_frame_tuple(design->type->frame, patch->centre[c].symbol);
    for (const uint32_t *step = patch->list.step; block->generators < patch->level; step++) {
        block->generator[block->generators] = patch->list.chain[step[0]];
        block->index[block->generators++] = (uint8_t)(step[1] / step[0]);
    }
    return HC_OK;
}

void hc_assembly_clear(hc_assembly *assembly) {
    free(assembly->base.leader);
    free(assembly->patch.leader);
}

static hc_word project(const hc_frame *frame, const hc_space *space, const hc_tuple *tuple) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_frame_symbols(frame, tuple, symbols);
    for (int i = 0; i < space->n; i++)
        symbols[i] = symbols[i] < space->q[i] ? symbols[i] : 0;
    return hc_word_pack(space, symbols);
}

/* Lists the word plus every combination of the first `generators` generators. */
static hc_status list_coset(const hc_frame *frame, const hc_coset_block *block, int generators,
                            hc_tuple word, hc_code *code, hc_error *error) {
    if (generators-- == 0)
        return hc_code_add(code, project(frame, &code->space, &word), error);
    for (int j = 0; j < block->index[generators]; j++) {
        HC_TRY(list_coset(frame, block, generators, word, code, error));
        hc_frame_add(frame, &word, &block->generator[generators]);
    }
    return HC_OK;
}

static hc_status list_block(const hc_frame *frame, const hc_coset_block *block, hc_code *code,
                            hc_error *error) {
    for (size_t j = 0; j < block->leaders; j++)
        HC_TRY(list_coset(frame, block, block->generators, block->leader[j], code, error));
    return HC_OK;
}

/* Takes both over; NULL if either is. */
static json_t *appended(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

static json_t *describe_words(const hc_frame *frame, const hc_tuple *words, size_t count) {
    const hc_space *space = &frame->cell.space;
    json_t *array = json_array();
    char text[HC_MAX_LENGTH + 1];
    for (size_t j = 0; j < count; j++)
        array = appended(
            array, json_string(hc_word_format(space, project(frame, space, &words[j]), text)));
    return array;
}

static json_t *describe_block(const hc_frame *frame, const hc_coset_block *block) {
    return json_pack("{s:o,s:o}", "generators",
                     describe_words(frame, block->generator, (size_t)block->generators), "reps",
                     describe_words(frame, block->leader, block->leaders));
}

/* Such as "Z2^10 x GF(9)^10". */
static json_t *describe_group(const hc_frame *frame) {
    hc_text text = {0};
    for (const hc_component *part = frame->part; part < frame->part + frame->parts; part++)
        hc_text_print(&text, part->ring.degree > 1 ? "%sGF(%d)^%d" : "%sZ%d^%d",
                      part > frame->part ? " x " : "", part->ring.q, part->end - part->first);
    json_t *name = text.failed ? NULL : json_string(text.data);
    hc_text_clear(&text);
    return name;
}

static json_t *describe_structure(const hc_assembly *assembly) {
    const hc_design *design = &assembly->design;
    const hc_frame *frame = design->type->frame;
    json_t *structure =
        json_pack("{s:o,s:I,s:o}", "group", describe_group(frame), "linear_size",
                  (json_int_t)design->type->size, "cosets", describe_block(frame, &assembly->base));
    if (assembly->patch.leaders == 0)
        return structure;
    return hc_json_merge(structure,
                         json_pack("{s:I,s:o}", "syndromes_patched", (json_int_t)design->left,
                                   "patch", describe_block(frame, &assembly->patch)));
}

/* How covering-code/v1 names the addition of the frame, or NULL if it cannot. */
static const char *addition_name(const hc_frame *frame) {
    bool binary = true, cyclic = true;
    for (int f = 0; f < frame->factors[0]; f++) {
        const hc_ring *ring = hc_frame_ring(frame, frame->place[0][f]);
        binary &= ring->characteristic == 2;
        cyclic &= ring->degree == 1;
        for (int earlier = 0; earlier < f; earlier++)
            cyclic &= ring->q % hc_frame_ring(frame, frame->place[0][earlier])->q != 0;
    }
    return cyclic ? "Zq" : binary ? "xor" : NULL;
}

/* The format keeps `linear_base` for prime fields; `subcode_cosets` serves every alphabet. */
static json_t *describe_form(const hc_assembly *assembly, const char *addition) {
    const hc_frame *frame = assembly->design.type->frame;
    const hc_coset_block *patch = &assembly->patch;
    json_t *blocks = appended(json_array(), describe_block(frame, &assembly->base));
    if (patch->generators > 0)
        blocks = appended(blocks, describe_block(frame, patch));
    return json_pack(
        "{s:s,s:i,s:i,s:i,s:I,s:s,s:o,s:o}", "format", "covering-code/v1", "q",
        frame->cell.space.q[0], "n", frame->cell.space.n, "R", frame->cell.R, "M",
        (json_int_t)assembly->size, "group", addition, "subcode_cosets", blocks, "patch_words",
        describe_words(frame, patch->leader, patch->generators > 0 ? 0 : patch->leaders));
}

hc_status hc_assembly_report(const hc_assembly *assembly, const hc_cell *cell, hc_find *find,
                             hc_error *error) {
    const hc_frame *frame = assembly->design.type->frame;
    hc_code_init(&find->code, &cell->space);
    HC_TRY(list_block(frame, &assembly->base, &find->code, error));
    HC_TRY(list_block(frame, &assembly->patch, &find->code, error));
    bool distinct = hc_code_sort(&find->code) == 0;
    const char *addition = addition_name(frame);
    bool expressible = distinct && addition && hc_space_uniform(&cell->space) &&
                       hc_space_equal(&cell->space, &frame->cell.space);
    find->structure = describe_structure(assembly);
    find->form = expressible ? describe_form(assembly, addition) : NULL;
    return find->structure && (find->form || !expressible) ? HC_OK : HC_FAIL_MEMORY(error);
}
