/* A thread for each job in flight. */
#include "campaign/workers.h"

#include "base/memory.h"
#include "campaign/job.h"

#include <pthread.h>
#include <time.h>

enum { WAIT_NANOSECONDS = 200000000, NANOSECONDS = 1000000000 };

typedef struct threads threads;

typedef struct slot {
    threads *all;
    pthread_t thread;
    hc_text job, result;
    bool done;
} slot;

struct threads {
    hc_run run;
    pthread_mutex_t lock;
    pthread_cond_t finished;
    hc_worker_host *hosts;
    slot slots[];
};

static void *work(void *data) {
    slot *own = data;
    hc_job_serve(&own->job, &own->all->run, &own->result);
    hc_text_clear(&own->job);
    pthread_mutex_lock(&own->all->lock);
    own->done = true;
    pthread_cond_signal(&own->all->finished);
    pthread_mutex_unlock(&own->all->lock);
    return NULL;
}

static hc_status send_job(void *data, int worker, const hc_text *job, hc_error *error) {
    slot *own = &((threads *)data)->slots[worker];
    own->all = data;
    hc_text_append(&own->job, job->data, job->length);
    if (!own->job.failed && pthread_create(&own->thread, NULL, work, own) == 0)
        return HC_OK;
    hc_text_clear(&own->job);
    return HC_FAIL(error, HC_NO_MEMORY, "cannot start a thread");
}

static int find_done(const threads *all) {
    for (int worker = 0; worker < all->run.threads; worker++)
        if (all->slots[worker].done)
            return worker;
    return -1;
}

static int receive_result(void *data, hc_text *result) {
    threads *all = data;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WAIT_NANOSECONDS) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + WAIT_NANOSECONDS) % NANOSECONDS;
    pthread_mutex_lock(&all->lock);
    if (find_done(all) < 0)
        pthread_cond_timedwait(&all->finished, &all->lock, &until);
    int worker = find_done(all);
    pthread_mutex_unlock(&all->lock);
    if (worker >= 0) {
        slot *own = &all->slots[worker];
        pthread_join(own->thread, NULL);
        *result = own->result;
        *own = (slot){0};
    }
    return worker;
}

static void close_threads(void *data) {
    threads *all = data;
    pthread_cond_destroy(&all->finished);
    pthread_mutex_destroy(&all->lock);
    free(all->hosts);
    free(all);
}

hc_status hc_workers_open_threads(hc_workers *workers, const hc_run *run, hc_error *error) {
    size_t size = (size_t)run->threads;
    threads *all = hc_allocate(1, sizeof *all + size * sizeof(slot));
    hc_worker_host *hosts = hc_allocate(size, sizeof *hosts);
    if (!all || !hosts) {
        free(all);
        free(hosts);
        return HC_FAIL_MEMORY(error);
    }
    all->run = *run;
    all->hosts = hosts;
    pthread_mutex_init(&all->lock, NULL);
    pthread_cond_init(&all->finished, NULL);
    for (size_t i = 0; i < size; i++)
        hosts[i].host_memory = run->memory;
    *workers = (hc_workers){run->threads, hosts, all, send_job, receive_result, close_threads};
    return HC_OK;
}
