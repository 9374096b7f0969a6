#include "api/call.h"

#include "base/memory.h"

#include <string.h>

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

static void tell_problem(void *data, const char *problem) {
    hc_call *call = data;
    pthread_mutex_lock(&call->callbacks);
    call->settings.progress(call->settings.user, problem);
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

hc_status hc_call_begin(hc_call *call, const hc_settings *settings, hc_error *error) {
    *call = (hc_call){.run = hc_run_default(), .result = hc_allocate(1, sizeof(owner))};
    pthread_mutex_init(&call->callbacks, NULL);
    if (!call->result)
        return HC_FAIL_MEMORY(error);
    HC_TRY(read_settings(&call->settings, settings, error));
    const hc_settings *own = &call->settings;
    hc_run *run = &call->run;
    run->threads = own->threads > 0 ? own->threads : run->threads;
    run->memory = own->memory > 0 ? own->memory : run->memory;
    run->deadline = own->seconds > 0 ? hc_clock() + own->seconds : run->deadline;
    run->stop = own->stop ? ask_stop : NULL;
    run->progress = own->progress ? tell_progress : NULL;
    run->stop_data = run->progress_data = call;
    call->store =
        (hc_store){.run = *run, .report = own->progress ? tell_problem : NULL, .report_data = call};
    return own->store ? hc_store_open(&call->store, own->store, false, error) : HC_OK;
}

hc_status hc_call_end(hc_call *call, hc_status status, hc_result **result, hc_error *error) {
    if (status == HC_OK && ((owner *)call->result)->failed)
        status = HC_FAIL_MEMORY(error);
    *result = status == HC_OK ? call->result : NULL;
    if (status != HC_OK)
        hc_result_free(call->result);
    hc_store_clear(&call->store);
    pthread_mutex_destroy(&call->callbacks);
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

hc_status hc_call_cell(hc_call *call, const hc_query *query, bool any_radius, hc_cell *cell,
                       hc_error *error) {
    if (query->n == HC_ANY || (query->R == HC_ANY && !any_radius))
        return HC_FAIL(error, HC_BAD_INPUT, "%s is missing", query->n == HC_ANY ? "n" : "R");
    if (query->R < HC_ANY)
        return HC_FAIL(error, HC_BAD_INPUT, "the radius cannot be negative");
    HC_TRY(read_space(query, &cell->space, error));
    cell->R = query->R == HC_ANY ? query->n : query->R;
    call->result->q = hc_space_uniform(&cell->space);
    call->result->n = query->n;
    call->result->R = cell->R;
    return HC_OK;
}

hc_status hc_call_words(const uint8_t *words, size_t size, hc_code *code, hc_error *error) {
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
