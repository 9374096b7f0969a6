/* A finished code is held by its structure, and its words are listed only when it is handed over.
 */
#include "search/cosets/searcher.h"

#include "base/memory.h"
#include "code/listing.h"

static hc_status add_tuple(hc_code *words, const hc_module *module, const hc_tuple *tuple,
                           hc_error *error) {
    uint8_t symbols[HC_MAX_LENGTH];
    hc_module_symbols(module, tuple, symbols);
    words->space = module->cell.space;
    return hc_code_add(words, hc_word_pack(&words->space, symbols), error);
}

static hc_status describe_cosets(hc_cosets *cosets, const hc_union *candidate, hc_error *error) {
    const hc_module *module = candidate->type->module;
    hc_linear code;
    hc_syndrome_list list;
    hc_qt_span(&candidate->qt, candidate->type, &code);
    hc_union_cosets(candidate, &code, -1, &list);
    for (int j = 0; j < list.count; j++) {
        hc_tuple leader = hc_linear_lift(&code, &list.syndrome[j]);
        HC_TRY(add_tuple(&cosets->leaders, module, &leader, error));
    }
    for (int r = 0; r < code.rows; r++) {
        hc_tuple generators[HC_MAX_SYMBOL_DIGITS];
        const hc_component *part = &module->part[module->part_of[code.pivot[r]]];
        for (int g = 0, count = hc_component_generators(part, &code.row[r], generators); g < count;
             g++)
            HC_TRY(add_tuple(&cosets->generators, module, &generators[g], error));
    }
    return HC_OK;
}

hc_status hc_union_describe(const hc_union *candidate, const hc_patch *patch, hc_code *code,
                            hc_error *error) {
    const hc_module *module = candidate->type->module;
    hc_code_clear(code);
    hc_structure *structure = hc_code_structure(code);
    if (!structure)
        return HC_FAIL_MEMORY(error);
    structure->style = module->style;
    structure->linear_size = candidate->type->size;
    structure->syndromes_patched = candidate->left;
    hc_cosets *rest = &structure->patch;
    hc_code_init(&rest->leaders, &module->cell.space);
    for (size_t c = 0; patch && c < patch->centres; c++)
        HC_TRY(hc_code_add(&rest->leaders,
                           hc_word_pack(&module->cell.space, patch->centre[c].symbol), error));
    for (int level = 0; patch && level < patch->level; level++)
        HC_TRY(add_tuple(&rest->generators, module, &patch->list.chain[patch->list.step[level]],
                         error));
    return describe_cosets(&structure->cosets, candidate, error);
}

hc_status hc_union_list(hc_code *described, const hc_task *task, hc_code *code, hc_error *error) {
    const hc_structure *structure = described->structure;
    const hc_space *space = &task->cell.space, *larger = &structure->cosets.leaders.space;
    hc_addition_kind kind = hc_module_addition(structure->style);
    hc_run unstopped = hc_run_unstoppable(&task->run);
    hc_code_init(code, larger);
    HC_TRY(hc_cosets_list(&structure->cosets, kind, &unstopped, code, error));
    HC_TRY(hc_cosets_list(&structure->patch, kind, &unstopped, code, error));
    code->space = *space;
    for (size_t w = 0; w < code->size && structure->style == HC_MODULE_ENLARGED; w++) {
        uint8_t symbols[HC_MAX_LENGTH];
        hc_word_unpack(larger, code->words[w], symbols);
        for (int i = 0; i < space->n; i++)
            symbols[i] = symbols[i] < space->q[i] ? symbols[i] : 0;
        code->words[w] = hc_word_pack(space, symbols);
    }
    HC_TRY(hc_listing_sort(code, &unstopped, error));
    code->structure = hc_structure_share(described->structure);
    hc_code_clear(described);
    return HC_OK;
}
