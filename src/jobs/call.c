#include "jobs/call.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

static const double CALLBACK_INTERVAL = 0.01;
enum { MOST_THREADS = 1024 };

typedef struct owner {
    hc_result result;
    void **parts;
    size_t count, capacity;
    bool failed;
} owner;

void *hc_call_allocate(hc_call *call, size_t count, size_t size) {
    owner *own = (owner *)call->result;
    void *part = hc_allocate(count, size);
    if (!part || !hc_reserve(&own->parts, &own->capacity, own->count + 1, sizeof part)) {
        free(part);
        own->failed = true;
        return NULL;
    }
    return own->parts[own->count++] = part;
}

const char *hc_call_string(hc_call *call, const char *text) {
    char *copy = hc_call_allocate(call, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

void hc_result_free(hc_result *result) {
    owner *own = (owner *)result;
    if (!own)
        return;
    for (size_t i = 0; i < own->count; i++)
        free(own->parts[i]);
    free(own->parts);
    free(own);
}

const char *hc_version(void) {
    return HC_VERSION;
}

/* On success the caller holds the lock. */
static bool may_call_back(hc_call *call, double *last) {
    if (pthread_mutex_trylock(&call->callbacks) != 0)
        return false;
    double now = hc_clock();
    if (now - *last >= CALLBACK_INTERVAL) {
        *last = now;
        return true;
    }
    pthread_mutex_unlock(&call->callbacks);
    return false;
}

static int ask_stop(void *data) {
    hc_call *call = data;
    if (!atomic_load(&call->stopped) && may_call_back(call, &call->asked_at)) {
        if (call->settings.stop(call->settings.user))
            atomic_store(&call->stopped, true);
        pthread_mutex_unlock(&call->callbacks);
    }
    return atomic_load(&call->stopped);
}

static void tell_progress(void *data, const char *line) {
    hc_call *call = data;
    if (may_call_back(call, &call->told_at)) {
        call->settings.progress(call->settings.user, line);
        pthread_mutex_unlock(&call->callbacks);
    }
}

static void tell_note(void *data, const char *line) {
    hc_call *call = data;
    pthread_mutex_lock(&call->callbacks);
    (call->settings.note ? call->settings.note : call->settings.progress)(call->settings.user,
                                                                          line);
    pthread_mutex_unlock(&call->callbacks);
}

static hc_status read_settings(hc_settings *own, const hc_settings *given, hc_error *error) {
    if (!given)
        return HC_OK;
    if (given->struct_size == 0)
        return HC_FAIL(error, HC_BAD_INPUT, "the settings must start from HC_SETTINGS_INIT");
    for (size_t i = sizeof *own; i < given->struct_size; i++)
        if (((const char *)given)[i] != 0)
            return HC_FAIL(error, HC_UNAVAILABLE, "a setting needs a later release of hamcover");
    memcpy(own, given, HC_MIN(given->struct_size, sizeof *own));
    if (own->threads < 0 || own->threads > MOST_THREADS)
        return HC_FAIL(error, HC_BAD_INPUT, "threads must be 0 to %d", MOST_THREADS);
    return own->seconds >= 0 ? HC_OK : HC_FAIL(error, HC_BAD_INPUT, "seconds must be 0 or more");
}

static hc_status choose_vector_path(hc_run *run, const char *name, hc_error *error) {
    for (; name && strcmp(name, hc_vector_name(run->vector)) != 0; run->vector--)
        if (run->vector == HC_VECTOR_PORTABLE)
            return HC_FAIL(error, HC_UNAVAILABLE, "this processor cannot run the %.20s path", name);
    return HC_OK;
}

static hc_status begin(hc_call *call, const hc_settings *settings, hc_error *error) {
    HC_TRY(read_settings(&call->settings, settings, error));
    const hc_settings *own = &call->settings;
    hc_run *run = &call->run;
    run->threads = own->threads > 0 ? own->threads : run->threads;
    run->memory = own->memory > 0 ? own->memory : run->memory;
    run->deadline = own->seconds > 0 ? call->started + own->seconds : run->deadline;
    run->stop = own->stop ? ask_stop : NULL;
    run->progress = own->progress ? tell_progress : NULL;
    run->note = own->note || own->progress ? tell_note : NULL;
    run->stop_data = run->progress_data = call;
    run->tuning = &call->tuning;
    HC_TRY(choose_vector_path(run, own->vector, error));
    return own->tuning ? hc_tuning_set(&call->tuning, own->tuning, error) : HC_OK;
}

/* Moves the text into the result. */
static const char *hand_over(hc_call *call, hc_text *text) {
    const char *copy = hc_call_string(call, hc_text_string(text));
    ((owner *)call->result)->failed |= text->failed;
    hc_text_clear(text);
    return copy;
}

hc_status hc_call_run(hc_job *job, const hc_query *query, const hc_settings *settings,
                      const void *argument, hc_result **result, hc_error *error) {
    hc_call call = {.query = query ? *query : (hc_query){HC_ANY, HC_ANY, HC_ANY, NULL},
                    .run = hc_run_default(),
                    .tuning = hc_default_tuning,
                    .started = hc_clock(),
                    .result = hc_allocate(1, sizeof(owner)),
                    .argument = argument};
    *result = NULL;
    if (!call.result)
        return HC_FAIL_MEMORY(error);
    pthread_mutex_init(&call.callbacks, NULL);
    hc_status status = begin(&call, settings, error);
    if (status == HC_OK)
        status = job(&call, error);
    pthread_mutex_destroy(&call.callbacks);
    json_decref(call.about_input);
    call.result->json = hand_over(&call, &call.json);
    call.result->summary = hand_over(&call, &call.summary);
    call.result->document = hand_over(&call, &call.document);
    if (status == HC_OK && ((owner *)call.result)->failed)
        status = HC_FAIL_MEMORY(error);
    if (status == HC_OK)
        *result = call.result;
    else
        hc_result_free(call.result);
    return status;
}

static hc_status read_space(const hc_query *query, hc_space *space, hc_error *error) {
    if (!query->alphabets || query->n < 1 || query->n > HC_MAX_LENGTH)
        return hc_space_init_uniform(space, query->alphabets ? 2 : query->q, query->n, error);
    uint8_t sizes[HC_MAX_LENGTH];
    for (int i = 0; i < query->n; i++) {
        HC_TRY(hc_space_init_uniform(space, query->alphabets[i], 1, error));
        sizes[i] = space->q[0];
    }
    return hc_space_init(space, query->n, sizes, error);
}

hc_status hc_call_cell(hc_call *call, bool any_radius, hc_cell *cell, hc_error *error) {
    const hc_query *query = &call->query;
    const char *missing = query->q == HC_ANY && !query->alphabets ? "-q"
                          : query->R == HC_ANY && !any_radius     ? "-R"
                          : query->n == HC_ANY                    ? "-n"
                                                                  : NULL;
    if (missing)
        return HC_FAIL(error, HC_BAD_INPUT, "%s is missing: give a cell, such as -q 6 -n 7 -R 3",
                       missing);
    if (query->R < HC_ANY)
        return HC_FAIL(error, HC_BAD_INPUT, "the radius cannot be negative");
    HC_TRY(read_space(query, &cell->space, error));
    cell->R = query->R == HC_ANY ? query->n : query->R;
    call->result->q = hc_space_uniform(&cell->space);
    call->result->n = query->n;
    call->result->R = cell->R;
    return HC_OK;
}

hc_status hc_call_take_words(const uint8_t *words, size_t size, hc_code *code, hc_error *error) {
    const hc_space *space = &code->space;
    for (size_t word = 0; word < size; word++, words += space->n) {
        for (int i = 0; i < space->n; i++)
            if (words[i] >= space->q[i])
                return HC_FAIL(error, HC_BAD_INPUT, "word %zu has the symbol %d, outside 0 to %d",
                               word + 1, words[i], space->q[i] - 1);
        HC_TRY(hc_code_add(code, hc_word_pack(space, words), error));
    }
    return HC_OK;
}

void hc_call_give_words(hc_call *call, const hc_code *code) {
    size_t n = (size_t)code->space.n;
    bool saved = call->settings.save || call->settings.output;
    uint8_t *words = saved ? NULL : hc_call_allocate(call, code->size, n);
    for (size_t i = 0; words && i < code->size; i++)
        hc_word_unpack(&code->space, code->words[i], words + i * n);
    call->result->words = words;
    call->result->size = code->size;
}

hc_status hc_call_store(hc_call *call, bool shipped, hc_store *store, hc_error *error) {
    *store = (hc_store){.run = call->run};
    if (call->settings.store)
        HC_TRY(hc_store_open(store, call->settings.store, false, error));
    return shipped ? hc_store_open_shipped(store, error) : HC_OK;
}

hc_status hc_call_output(hc_call *call, hc_statement wanted, hc_output *output, hc_error *error) {
    const hc_settings *own = &call->settings;
    return own->save || own->output
               ? hc_output_open(output, wanted, own->output, own->force, &call->run, error)
               : HC_OK;
}

hc_status hc_call_save(hc_call *call, hc_output *output, const hc_code *code, json_t *record,
                       hc_error *error) {
    HC_SCOPED(hc_offer) offer = {.record = record};
    if (!call->settings.save && !call->settings.output)
        return HC_OK;
    HC_TRY(record ? hc_offer_code(&offer, code, output->named.cell.R, record, error)
                  : HC_FAIL_MEMORY(error));
    return hc_output_save(output, &offer, error);
}

hc_status hc_call_reserve(hc_call *call, hc_error *error) {
    hc_settings *own = &call->settings;
    if (own->output && strcmp(own->output, "-") == 0)
        own->output = NULL;
    return own->output ? hc_output_require_new(own->output, own->force, error) : HC_OK;
}

hc_status hc_call_deliver(hc_call *call, const hc_text *document, hc_error *error) {
    HC_TRY(hc_text_status(document, error));
    if (call->settings.output)
        return hc_file_save(call->settings.output, document->data, document->length, error);
    hc_text_append(&call->document, document->data, document->length);
    return HC_OK;
}

bool hc_call_wants(const hc_call *call, const char *format) {
    const hc_settings *own = &call->settings;
    const char *dot = own->output ? strrchr(own->output, '.') : NULL;
    return strcasecmp(own->format ? own->format : dot ? dot + 1 : "", format) == 0;
}

void hc_call_say(hc_call *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    hc_text_vprint(&call->summary, format, values);
    va_end(values);
    hc_text_print(&call->summary, "\n");
}

void hc_call_report(hc_call *call, json_t *object) {
    enum { SIGNIFICANT_DIGITS = 12 };
    if (call->about_input)
        object = hc_json_merge(object, call->about_input);
    call->about_input = NULL;
    hc_json_append(&call->json, object, JSON_REAL_PRECISION(SIGNIFICANT_DIGITS));
    hc_text_print(&call->json, "\n");
    json_decref(object);
}
