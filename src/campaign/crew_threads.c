/* A thread for each job in flight. */
#include "campaign/crew.h"

#include "base/memory.h"
#include "campaign/job.h"

#include <pthread.h>
#include <time.h>

enum { WAIT_NANOSECONDS = 200000000, NANOSECONDS = 1000000000 };

typedef struct threads threads;

typedef struct desk {
    threads *all;
    pthread_t thread;
    hc_text job, result;
    bool done;
} desk;

struct threads {
    hc_run run;
    pthread_mutex_t lock;
    pthread_cond_t finished;
    hc_seat *seats;
    desk desks[];
};

static void *work(void *data) {
    desk *own = data;
    hc_job_serve(&own->job, &own->all->run, &own->result);
    hc_text_clear(&own->job);
    pthread_mutex_lock(&own->all->lock);
    own->done = true;
    pthread_cond_signal(&own->all->finished);
    pthread_mutex_unlock(&own->all->lock);
    return NULL;
}

static hc_status send_job(void *data, int worker, const hc_text *job, hc_error *error) {
    desk *own = &((threads *)data)->desks[worker];
    own->all = data;
    hc_text_append(&own->job, job->data, job->length);
    if (!own->job.failed && pthread_create(&own->thread, NULL, work, own) == 0)
        return HC_OK;
    hc_text_clear(&own->job);
    return HC_FAIL(error, HC_NO_MEMORY, "cannot start a thread");
}

static int find_done(const threads *all) {
    for (int worker = 0; worker < all->run.threads; worker++)
        if (all->desks[worker].done)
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
        desk *own = &all->desks[worker];
        pthread_join(own->thread, NULL);
        *result = own->result;
        *own = (desk){0};
    }
    return worker;
}

static void close_threads(void *data) {
    threads *all = data;
    pthread_cond_destroy(&all->finished);
    pthread_mutex_destroy(&all->lock);
    free(all->seats);
    free(all);
}

hc_status hc_crew_open_threads(hc_crew *crew, const hc_run *run, hc_error *error) {
    size_t size = (size_t)run->threads;
    threads *all = hc_allocate(1, sizeof *all + size * sizeof(desk));
    hc_seat *seats = hc_allocate(size, sizeof *seats);
    if (!all || !seats) {
        free(all);
        free(seats);
        return HC_FAIL_MEMORY(error);
    }
    all->run = *run;
    all->seats = seats;
    pthread_mutex_init(&all->lock, NULL);
    pthread_cond_init(&all->finished, NULL);
    for (size_t i = 0; i < size; i++)
        seats[i].host_memory = run->memory;
    *crew = (hc_crew){run->threads, seats, all, send_job, receive_result, close_threads};
    return HC_OK;
}
