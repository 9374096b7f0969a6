/* The moments of g = sum_w lambda[|w|] chi(w) - beta:
 *
 *     G2(u, v) = sum_w lambda[|w|] x(w, u, v) - beta p(d(u, v))
 *     G0       = p(0) sum_i lambda[i] s(i) - beta
 *
 * The words w are counted by how many coordinates of each kind make each choice below. */
#include "certificate/sdp/program.h"

#include "base/memory.h"
#include "base/random.h"

enum { A, B, C, D, E, KINDS };

/* In a coordinate of kind `from`, w has per_q * q + plus nonzero symbols that make it one of kind
 * `to` for the words w, u, v. The symbol 0 leaves the kind as it is. */
static const struct choice {
    int from, to, per_q, plus;
} CHOICES[] = {{A, D, 1, -1}, {B, C, 0, 1},  {B, E, 1, -2}, {C, B, 0, 1}, {C, E, 1, -2},
               {D, A, 0, 1},  {D, D, 1, -2}, {E, B, 0, 1},  {E, C, 0, 1}, {E, E, 1, -3}};

typedef struct counter {
    hc_program *program;
    hc_inequality g;
    int reach;       /* lambda is 0 past this weight */
    int zero[KINDS]; /* coordinates where w is still 0, by their kind for 0, u, v */
    int kind[KINDS]; /* all coordinates, by their kind for w, u, v */
    hc_int128 *form;
} counter;

/* Adds the words that extend `ways` words of this weight by choices from `first` on. */
static void add_words(counter *count, size_t first, int weight, uint64_t ways) {
    const hc_program *program = count->program;
    hc_type type = {count->kind[B], count->kind[C], count->kind[D], count->kind[E]};
    count->form[program->variable_of[*hc_program_type(program, type)]] +=
        (hc_int128)count->g.lambda[weight] * ways;
    for (size_t next = first; next < HC_COUNT(CHOICES) && weight < count->reach; next++) {
        struct choice choice = CHOICES[next];
        int symbols = choice.per_q * program->problem.q + choice.plus;
        int open = count->zero[choice.from], taken = 0;
        uint64_t power = 1;
        while (symbols > 0 && taken < open && weight + taken < count->reach) {
            taken++;
            power *= (uint64_t)symbols;
            count->zero[choice.from]--;
            count->kind[choice.from]--;
            count->kind[choice.to]++;
            add_words(count, next + 1, weight + taken,
                      ways * power * (uint64_t)program->binomial[open][taken]);
        }
        count->zero[choice.from] += taken;
        count->kind[choice.from] += taken;
        count->kind[choice.to] -= taken;
    }
}

/* Moves the form into the program, and leaves it zero. */
static bool store_moment(hc_program *program, hc_int128 *form, int *index) {
    if (program->term_count > program->most_terms ||
        !hc_reserve(&program->terms, &program->term_capacity,
                    program->term_count + (size_t)program->variable_count + 1, sizeof(hc_term)))
        return false;
    hc_moment moment = {.first_term = program->term_count};
    for (int variable = 0; variable <= program->variable_count; variable++) {
        if (form[variable] == 0)
            continue;
        program->terms[program->term_count++] = (hc_term){form[variable], variable};
        if (variable < program->variable_count)
            moment.hash += (uint64_t)form[variable] * hc_mix((uint64_t)variable + 1);
        form[variable] = 0;
    }
    moment.end_term = program->term_count;
    *index = (int)program->moment_count;
    program->moments[program->moment_count++] = moment;
    return true;
}

static void form_g2(counter *count, hc_type type) {
    const hc_program *program = count->program;
    int kinds[KINDS] = {program->problem.n - type.b - type.c - type.d - type.e, type.b, type.c,
                        type.d, type.e};
    for (int kind = A; kind < KINDS; kind++)
        count->zero[kind] = count->kind[kind] = kinds[kind];
    add_words(count, 0, 0, 1);
    int pair = hc_program_pair(program, type.b + type.c + type.e);
    count->form[program->variable_of[pair]] -= count->g.beta;
}

static void form_g0(counter *count) {
    const hc_program *program = count->program;
    for (int i = 0; i <= program->problem.n; i++)
        count->form[program->variable_of[hc_program_pair(program, 0)]] +=
            count->g.lambda[i] * hc_program_sphere(program, i);
    count->form[program->variable_count] = -(hc_int128)count->g.beta;
}

static hc_inequality family_function(const hc_problem *problem, int family) {
    if (family == HC_FAMILY_IN)
        return (hc_inequality){{1}, 0};
    if (family == HC_FAMILY_OUT)
        return (hc_inequality){{-1}, -1};
    if (family - HC_FAMILY_LISTED < problem->inequality_count)
        return problem->inequalities[family - HC_FAMILY_LISTED];
    hc_inequality cap = {.beta = -problem->size_cap};
    for (int i = 0; i <= problem->n; i++)
        cap.lambda[i] = -1;
    return cap;
}

/* G2 is symmetric in u and v, and for the cap it depends on d(u, v) alone, so types share. */
static bool fill_family(hc_program *program, int family, hc_int128 *form) {
    counter count = {program, family_function(&program->problem, family), .form = form};
    bool cap = family == HC_FAMILY_LISTED + program->problem.inequality_count;
    for (int i = 0; i <= program->problem.n; i++)
        if (count.g.lambda[i] != 0)
            count.reach = i;
    for (int index = 0; index <= program->type_count; index++)
        *hc_program_moment(program, family, index) = -1;
    for (int index = 0; index < program->type_count; index++) {
        hc_type type = program->types[index];
        hc_type alike = {HC_MIN(type.b, type.c), HC_MAX(type.b, type.c), type.d, type.e};
        if (cap)
            alike = (hc_type){0, type.b + type.c + type.e, 0, 0};
        int *shared = hc_program_moment(program, family, *hc_program_type(program, alike));
        if (*shared < 0) {
            form_g2(&count, alike);
            if (!store_moment(program, form, shared))
                return false;
        }
        *hc_program_moment(program, family, index) = *shared;
    }
    form_g0(&count);
    return store_moment(program, form, hc_program_moment(program, family, program->type_count));
}

bool hc_program_fill_moments(hc_program *program) {
    size_t room = (size_t)program->family_count * ((size_t)program->type_count + 1);
    program->moment_of = calloc(room, sizeof *program->moment_of);
    program->moments = calloc(room, sizeof *program->moments);
    hc_int128 *form = calloc((size_t)program->variable_count + 1, sizeof *form);
    bool done = program->moment_of && program->moments && form;
    for (int family = 0; done && family < program->family_count; family++)
        done = fill_family(program, family, form);
    free(form);
    return done;
}
