/* SDPA minimises c x subject to sum_v x_v F_v - F_0 >= 0. The first block is diagonal, and holds
 * x >= 0 and then the rows.
 *
 * As in Marosi (arXiv:2608.19872, section 6.3), all scaling is by powers of two, so every number is
 * exact: the objective is divided by the cube of the sphere bound, each variable is scaled by the
 * square root of its objective coefficient over its usual size, and each row of a matrix to a size
 * near 1. */
#include "prove/sdp/sdpa.h"

#include "prove/sdp/expand.h"
#include "prove/sdp/facets.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

typedef struct exporter {
    hc_program program;
    hc_text *text;
    mpz_t *form;
    long objective_bits;
    long *variable_bits; /* the file's variable is the program's times 2 to this */
} exporter;

static long bits(const mpz_t integer) {
    return (long)mpz_sizeinbase(integer, 2);
}

static void scale_variables(exporter *out, const hc_cell *cell) {
    const hc_program *program = &out->program;
    double size = (double)hc_cell_sphere_bound(cell), density = size / (double)cell->space.volume;
    out->objective_bits = lround(3 * log2(size));
    for (int index = 0; index < program->type_count; index++) {
        int variable = program->variable_of[index];
        long usual_bits = lround(hc_type_words(program->types[index]) * log2(density));
        out->variable_bits[variable] =
            (bits(program->objective[variable]) - out->objective_bits - usual_bits) / 2;
    }
}

/* Prints integer / 2^shift, and leaves the integer 0. */
static void print_number(hc_text *text, mpz_t integer, long shift) {
    mpz_t factor;
    mpz_init(factor);
    mpz_ui_pow_ui(factor, shift > 0 ? 5 : 2, (unsigned long)labs(shift));
    mpz_mul(integer, integer, factor);
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (digits)
        hc_text_print(text, "%se%ld", mpz_get_str(digits, 10, integer), -HC_MAX(shift, 0));
    else
        text->failed = true;
    free(digits);
    mpz_clear(factor);
    mpz_set_ui(integer, 0);
}

/* The bits of the form's largest coefficient, with the variables scaled. */
static long form_bits(const exporter *out) {
    long most = LONG_MIN;
    for (int variable = 0; variable <= out->program.variable_count; variable++)
        if (mpz_sgn(out->form[variable]) != 0)
            most = HC_MAX(most, bits(out->form[variable]) - out->variable_bits[variable]);
    return most == LONG_MIN ? 0 : most;
}

/* Prints the form over 2^shift as entry (i, j) of a block, all counted from 0, and clears it. */
static void print_form(exporter *out, size_t block, size_t i, size_t j, long shift) {
    int constant = out->program.variable_count;
    mpz_neg(out->form[constant], out->form[constant]);
    for (int variable = 0; variable <= constant; variable++) {
        if (mpz_sgn(out->form[variable]) == 0)
            continue;
        hc_text_print(out->text, "%d %zu %zu %zu ", variable == constant ? 0 : variable + 1,
                      block + 1, i + 1, j + 1);
        print_number(out->text, out->form[variable], shift + out->variable_bits[variable]);
        hc_text_print(out->text, "\n");
    }
}

static void print_rows(exporter *out) {
    size_t variables = (size_t)out->program.variable_count;
    for (size_t index = 0; index < variables + out->program.row_count; index++) {
        if (index < variables)
            mpz_set_ui(out->form[index], 1);
        else
            hc_expand_row(&out->program, &out->program.rows[index - variables], out->form);
        print_form(out, 0, index, index, form_bits(out));
    }
}

static void print_block(exporter *out, size_t index) {
    const hc_program_block *block = &out->program.blocks[index];
    long shifts[HC_PROGRAM_MAX_LENGTH + 2];
    for (int i = 0; i < hc_expand_order(block); i++)
        for (int j = i; j >= 0; j--) {
            hc_expand_entry(&out->program, block, i, j, out->form);
            if (j == i)
                shifts[i] = form_bits(out) / 2;
            print_form(out, index + 1, (size_t)j, (size_t)i, shifts[i] + shifts[j]);
        }
}

static void print_program(exporter *out, const hc_cell *cell) {
    const hc_program *program = &out->program;
    char name[HC_NAME_SIZE];
    hc_text_print(out->text, HC_SDPA_HEADING " %s^3 >= 2^%ld times the optimum",
                  hc_cell_name(cell, name), out->objective_bits);
    if (program->problem.size_cap > 0)
        hc_text_print(out->text, ", or the code has over %" PRId64 " words",
                      program->problem.size_cap);
    hc_text_print(out->text, "\n%d\n%zu\n-%zu", program->variable_count, program->block_count + 1,
                  (size_t)program->variable_count + program->row_count);
    for (size_t index = 0; index < program->block_count; index++)
        hc_text_print(out->text, " %d", hc_expand_order(&program->blocks[index]));
    for (int variable = 0; variable < program->variable_count; variable++) {
        hc_text_print(out->text, variable ? " " : "\n");
        mpz_set(out->form[0], program->objective[variable]);
        print_number(out->text, out->form[0], out->objective_bits + out->variable_bits[variable]);
    }
    hc_text_print(out->text, "\n");
    print_rows(out);
    for (size_t index = 0; index < program->block_count; index++)
        print_block(out, index);
}

static hc_status export_program(exporter *out, const hc_cell *cell, const hc_problem *problem,
                                hc_error *error) {
    HC_TRY(hc_program_outline(&out->program, problem, error));
    HC_TRY(hc_program_fill(&out->program, error));
    size_t count = (size_t)out->program.variable_count + 1;
    out->form = hc_integers_new(count);
    out->variable_bits = calloc(count, sizeof *out->variable_bits);
    bool allocated = out->form && out->variable_bits;
    if (allocated) {
        scale_variables(out, cell);
        print_program(out, cell);
    }
    hc_integers_free(out->form, count);
    free(out->variable_bits);
    return allocated ? hc_text_status(out->text, error) : HC_FAIL_MEMORY(error);
}

hc_status hc_sdpa_format(const hc_cell *cell, bool plain, uint64_t size_cap, hc_text *text,
                         hc_error *error) {
    hc_problem problem;
    HC_TRY(hc_prove_problem(cell, plain, &problem, error));
    problem.size_cap = (int64_t)size_cap;
    exporter out = {.text = text};
    hc_status status = export_program(&out, cell, &problem, error);
    hc_program_clear(&out.program);
    return status;
}
