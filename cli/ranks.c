/* A campaign on the ranks of MPI. Rank 0 coordinates, and every other rank is a worker. */
#include "command.h"

#include "base/memory.h"
#include "campaign/job.h"
#include "jobs/call.h"
#include "jobs/campaign.h"

/* How many ranks the launcher says that it started: Open MPI's, MPICH's or Slurm's. */
static long launched_ranks(void) {
    static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (size_t i = 0; i < HC_COUNT(names); i++) {
        const char *value = getenv(names[i]);
        if (value)
            return strtol(value, NULL, 10);
    }
    return 1;
}

#ifdef HC_MPI

#include <limits.h>
#include <mpi.h>
#include <time.h>

/* An empty job dismisses a worker, and an empty result is a failed job. */
enum { COORDINATOR = 0, TAG = 1, POLL_NANOSECONDS = 1000000, POLLS_PER_WAIT = 200 };

static void send_text(int rank, const hc_text *text) {
    bool whole = !text->failed && text->length <= INT_MAX;
    MPI_Send(text->data, whole ? (int)text->length : 0, MPI_CHAR, rank, TAG, MPI_COMM_WORLD);
}

/* Polls and sleeps, because a blocking receive spins on a core that a job could use. Returns the
 * sender, or -1 after a while. */
static int receive_text(int from, hc_text *text) {
    MPI_Status status;
    int arrived = 0, count;
    for (int poll = 0; poll < POLLS_PER_WAIT && !arrived; poll++) {
        MPI_Iprobe(from, TAG, MPI_COMM_WORLD, &arrived, &status);
        if (!arrived)
            nanosleep(&(struct timespec){0, POLL_NANOSECONDS}, NULL);
    }
    if (!arrived)
        return -1;
    MPI_Get_count(&status, MPI_CHAR, &count);
    if (!hc_reserve(&text->data, &text->capacity, (size_t)count + 1, 1))
        MPI_Abort(MPI_COMM_WORLD, 2);
    MPI_Recv(text->data, count, MPI_CHAR, status.MPI_SOURCE, TAG, MPI_COMM_WORLD, &status);
    text->data[count] = '\0';
    text->length = (size_t)count;
    return status.MPI_SOURCE;
}

static hc_status send_job(void *data, int worker, const hc_text *job, hc_error *error) {
    (void)data;
    if (job->length > INT_MAX)
        return HC_FAIL(error, HC_LIMIT, "the start is too large for one message");
    send_text(worker + 1, job);
    return HC_OK;
}

static int receive_result(void *data, hc_text *result) {
    (void)data;
    int rank = receive_text(MPI_ANY_SOURCE, result);
    return rank < 0 ? -1 : rank - 1;
}

static void serve(const hc_run *run) {
    for (bool dismissed = false; !dismissed;) {
        hc_text job = {0}, result = {0};
        if (receive_text(COORDINATOR, &job) >= 0)
            dismissed = job.length == 0;
        if (job.length > 0) {
            hc_job_serve(&job, run, &result);
            send_text(COORDINATOR, &result);
        }
        hc_text_clear(&job);
        hc_text_clear(&result);
    }
}

/* A host is named by the lowest rank on it. */
static hc_worker_host own_host(int rank, uint64_t memory) {
    hc_worker_host place = {.host_memory = memory};
    MPI_Comm host;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &host);
    MPI_Allreduce(&rank, &place.host, 1, MPI_INT, MPI_MIN, host);
    MPI_Comm_free(&host);
    return place;
}

static hc_status serve_jobs(hc_call *call, hc_error *error) {
    (void)error;
    serve(&call->run);
    call->result->success = true;
    return HC_OK;
}

static hc_status join(hc_settings settings, hc_result **result, hc_error *error) {
    int threading, rank, size;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size == 1) {
        MPI_Finalize();
        return HC_FAIL(error, HC_UNAVAILABLE, "the launcher does not belong to hamcover's MPI");
    }
    /* Verifying starts threads, though only this one calls MPI. Below that level there are none. */
    if (threading < MPI_THREAD_FUNNELED)
        settings.threads = 1;
    HC_FREED hc_worker_host *hosts = hc_allocate((size_t)size, sizeof *hosts);
    if (!hosts)
        MPI_Abort(MPI_COMM_WORLD, 2);
    hc_worker_host own =
        own_host(rank, settings.memory ? settings.memory : hc_run_default().memory);
    MPI_Gather(&own, sizeof own, MPI_BYTE, hosts, sizeof own, MPI_BYTE, COORDINATOR,
               MPI_COMM_WORLD);
    hc_workers workers = {
        .size = size - 1, .hosts = hosts + 1, .send = send_job, .receive = receive_result};
    hc_status status = rank == COORDINATOR
                           ? hc_run_campaign_on(&workers, &settings, result, error)
                           : hc_call_run(serve_jobs, NULL, &settings, NULL, result, error);
    for (int worker = 1; rank == COORDINATOR && worker < size; worker++)
        send_text(worker, &(hc_text){0});
    MPI_Finalize();
    return status;
}

#else

static hc_status join(hc_settings settings, hc_result **result, hc_error *error) {
    (void)settings, (void)result;
    return HC_FAIL(error, HC_UNAVAILABLE,
                   "this hamcover was built without MPI (Debian: libopenmpi-dev)");
}

#endif

hc_status run_campaign_on_ranks(const hc_query *query, const hc_settings *settings,
                                hc_result **result, hc_error *error) {
    return launched_ranks() > 1 ? join(*settings, result, error)
                                : hc_run_campaign(query, settings, result, error);
}
