#include "ranks.h"

#include "base/memory.h"
#include "campaign/job.h"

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

typedef struct world {
    int workers;
    hc_seat seats[]; /* by rank */
} world;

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

static void dismiss(void *data) {
    world *all = data;
    for (int rank = 1; rank <= all->workers; rank++)
        send_text(rank, &(hc_text){0});
    free(all);
    MPI_Finalize();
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
static hc_seat own_seat(int rank, const hc_run *run) {
    hc_seat seat = {.host_memory = run->memory};
    MPI_Comm host;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &host);
    MPI_Allreduce(&rank, &seat.host, 1, MPI_INT, MPI_MIN, host);
    MPI_Comm_free(&host);
    return seat;
}

static hc_status join(hc_run *run, hc_crew *crew, rank_role *role, hc_error *error) {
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
        run->threads = 1;
    world *all = hc_allocate(1, sizeof *all + (size_t)size * sizeof(hc_seat));
    if (!all)
        MPI_Abort(MPI_COMM_WORLD, 2);
    hc_seat seat = own_seat(rank, run);
    MPI_Gather(&seat, sizeof seat, MPI_BYTE, all->seats, sizeof seat, MPI_BYTE, COORDINATOR,
               MPI_COMM_WORLD);
    *role = rank == COORDINATOR ? RANK_COORDINATOR : RANK_WORKER;
    if (rank == COORDINATOR) {
        all->workers = size - 1;
        *crew = (hc_crew){all->workers, all->seats + 1, all, send_job, receive_result, dismiss};
    } else {
        serve(run);
        dismiss(all);
    }
    return HC_OK;
}

#else

static hc_status join(hc_run *run, hc_crew *crew, rank_role *role, hc_error *error) {
    (void)run;
    (void)crew;
    (void)role;
    return HC_FAIL(error, HC_UNAVAILABLE,
                   "this hamcover was built without MPI (Debian: libopenmpi-dev)");
}

#endif

hc_status ranks_join(hc_run *run, hc_crew *crew, rank_role *role, hc_error *error) {
    *role = RANK_ALONE;
    return launched_ranks() > 1 ? join(run, crew, role, error) : HC_OK;
}
