#include "console.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Seconds between progress lines. Work that is over sooner shows none. */
static const double TERMINAL_INTERVAL = 0.25, LOG_INTERVAL = 2;
/* A second Ctrl-C ends the program at once, unless it is the echo of the first (mpirun, timeout).
 */
static const double REPEAT_INTERVAL = 0.5;
enum { DEFAULT_COLUMNS = 80, STAMP_COLUMNS = 11 };

static atomic_bool interrupted;
static double interrupted_at;
static struct {
    pthread_mutex_t lock;
    double started, last_shown;
    bool terminal, line_open, diverted, lost_output;
} console = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void on_signal(int number) {
    if (!atomic_load(&interrupted)) {
        interrupted_at = hc_clock();
        atomic_store(&interrupted, true);
    } else if (hc_clock() - interrupted_at > REPEAT_INTERVAL) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

bool console_interrupted(void) {
    return atomic_load(&interrupted);
}

static int should_stop(void *data) {
    (void)data;
    return console_interrupted();
}

static int terminal_columns(void) {
    struct winsize size;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > STAMP_COLUMNS;
    return known ? size.ws_col : DEFAULT_COLUMNS;
}

static void show_progress(void *data, const char *line) {
    (void)data;
    pthread_mutex_lock(&console.lock);
    double now = hc_clock(), elapsed = now - console.started;
    if (now - console.last_shown >= (console.terminal ? TERMINAL_INTERVAL : LOG_INTERVAL)) {
        if (console.terminal)
            fprintf(stderr, "\r[%6.1fs] %.*s\033[K", elapsed, terminal_columns() - STAMP_COLUMNS,
                    line);
        else
            fprintf(stderr, "[%6.1fs] %s\n", elapsed, line);
        console.line_open = console.terminal;
        console.last_shown = now;
    }
    pthread_mutex_unlock(&console.lock);
}

void console_attach(hc_run *run, bool quiet) {
    struct sigaction action = {.sa_handler = on_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    console.started = console.last_shown = hc_clock();
    console.terminal = isatty(STDERR_FILENO);
    run->stop = should_stop;
    run->progress = quiet ? NULL : show_progress;
}

HC_PRINTF(3, 0)
static void print_line(FILE *stream, const char *prefix, const char *format, va_list values) {
    pthread_mutex_lock(&console.lock);
    if (console.line_open)
        fputs("\r\033[K", stderr);
    console.line_open = false;
    fputs(prefix, stream);
    vfprintf(stream, format, values);
    fputc('\n', stream);
    fflush(stream);
    pthread_mutex_unlock(&console.lock);
}

void console_result(const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_line(console.diverted ? stderr : stdout, "", format, values);
    va_end(values);
}

void console_note(const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_line(stderr, "hamcover: ", format, values);
    va_end(values);
}

void console_divert_results(void) {
    console.diverted = true;
}

void console_json(json_t *object) {
    enum { SIGNIFICANT_DIGITS = 12 };
    char *line = object ? json_dumps(object, JSON_REAL_PRECISION(SIGNIFICANT_DIGITS)) : NULL;
    if (line)
        console_result("%s", line);
    else
        console.lost_output = true;
    free(line);
    json_decref(object);
}

answer console_fail(const hc_error *error) {
    console_note("%s", error->message);
    return ANSWER_FAILED;
}

answer console_finish(answer given) {
    if (fflush(stdout) == 0 && !ferror(stdout) && !console.lost_output)
        return given;
    console_note("cannot write standard output: %s", strerror(errno));
    return ANSWER_FAILED;
}
