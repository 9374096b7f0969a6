#include "code/code.h"

#include "base/file.h"
#include "base/memory.h"
#include "code/structure.h"

#include <stdio.h>
#include <string.h>

void hc_code_init(hc_code *code, const hc_space *space) {
    *code = (hc_code){.space = *space};
}

void hc_code_clear(hc_code *code) {
    hc_structure_release(&code->structure);
    free(code->words);
    code->words = NULL;
    code->size = code->capacity = 0;
}

hc_status hc_code_add(hc_code *code, hc_word word, hc_error *error) {
    if (code->size >= HC_MAX_CODE_SIZE)
        return HC_FAIL(error, HC_LIMIT, "the code has more than the limit of 2^28 words");
    if (!hc_reserve(&code->words, &code->capacity, code->size + 1, sizeof word))
        return HC_FAIL_MEMORY(error);
    if (code->structure)
        hc_structure_release(&code->structure);
    code->words[code->size++] = word;
    return HC_OK;
}

void hc_code_move(hc_code *to, hc_code *from) {
    hc_code_clear(to);
    *to = *from;
    *from = (hc_code){.space = to->space};
}

hc_status hc_code_copy(hc_code *to, const hc_code *from, hc_error *error) {
    HC_TRY(hc_code_copy_words(to, from, error));
    to->structure = hc_structure_share(from->structure);
    return HC_OK;
}

hc_status hc_code_copy_words(hc_code *to, const hc_code *from, hc_error *error) {
    hc_structure_release(&to->structure);
    if (!hc_reserve(&to->words, &to->capacity, from->size, sizeof(hc_word)))
        return HC_FAIL_MEMORY(error);
    if (from->size > 0)
        memcpy(to->words, from->words, from->size * sizeof(hc_word));
    to->space = from->space;
    to->size = from->size;
    return HC_OK;
}

static int compare_words(const void *left, const void *right) {
    hc_word a = *(const hc_word *)left, b = *(const hc_word *)right;
    return (a > b) - (a < b);
}

size_t hc_code_sort(hc_code *code) {
    size_t kept = 1;
    while (kept < code->size && code->words[kept - 1] < code->words[kept])
        kept++;
    if (kept >= code->size)
        return 0;
    qsort(code->words, code->size, sizeof(hc_word), compare_words);
    kept = 1;
    for (size_t i = 1; i < code->size; i++)
        if (code->words[i] != code->words[kept - 1])
            code->words[kept++] = code->words[i];
    size_t dropped = code->size - kept;
    code->size = kept;
    return dropped;
}

bool hc_code_contains(const hc_code *code, hc_word word) {
    return code->size > 0 && bsearch(&word, code->words, code->size, sizeof word, compare_words);
}

void hc_code_format(const hc_code *code, hc_text *text) {
    char line[HC_MAX_LENGTH + 1];
    for (size_t i = 0; i < code->size; i++) {
        hc_word_format(&code->space, code->words[i], line);
        line[code->space.n] = '\n';
        hc_text_append(text, line, (size_t)code->space.n + 1);
    }
}

hc_status hc_code_save(const hc_code *code, const char *path, hc_error *error) {
    hc_text text = {0};
    hc_code_format(code, &text);
    hc_status status = hc_text_status(&text, error);
    if (status == HC_OK)
        status = hc_file_save(path, text.data, text.length, error);
    hc_text_clear(&text);
    return status;
}

const char *hc_code_file_name(const hc_cell *cell, size_t size, char name[HC_NAME_SIZE]) {
    char alphabets[HC_NAME_SIZE];
    snprintf(name, HC_NAME_SIZE, "K%.200s_%d_%d_M%zu.txt",
             hc_space_alphabets(&cell->space, alphabets), cell->space.n, cell->R, size);
    return name;
}
