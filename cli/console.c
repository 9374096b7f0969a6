#include "console.h"

#include "base/run.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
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
/* The library calls back from one thread at a time. */
static struct {
    double started, last_shown;
    bool terminal, line_open;
} console;

static void on_signal(int number) {
    if (!atomic_load(&interrupted)) {
        interrupted_at = hc_clock();
        atomic_store(&interrupted, true);
    } else if (hc_clock() - interrupted_at > REPEAT_INTERVAL) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static bool should_stop(void *data) {
    (void)data;
    return atomic_load(&interrupted);
}

static int terminal_columns(void) {
    struct winsize size;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > STAMP_COLUMNS;
    return known ? size.ws_col : DEFAULT_COLUMNS;
}

static void show_progress(void *data, const char *line) {
    (void)data;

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
}

void console_print(FILE *stream, const char *text) {
    if (console.line_open)
        fputs("\r\033[K", stderr);
    console.line_open = false;
    fputs(text, stream);
    fflush(stream);
}

static void show_note(void *data, const char *line) {
    (void)data;
    console_print(stderr, "");
    fprintf(stderr, "hamcover: %s\n", line);
}

void console_attach(hc_settings *settings, bool quiet) {
    struct sigaction action = {.sa_handler = on_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    console.started = console.last_shown = hc_clock();
    console.terminal = isatty(STDERR_FILENO);
    settings->stop = should_stop;
    settings->note = show_note;
    settings->progress = quiet ? NULL : show_progress;
}

answer console_fail(const hc_error *error) {
    show_note(NULL, error->message);
    return ANSWER_FAILED;
}

answer console_refuse(const char *format, ...) {
    hc_error error;
    va_list values;
    va_start(values, format);
    vsnprintf(error.message, sizeof error.message, format, values);
    va_end(values);
    return console_fail(&error);
}

answer console_finish(answer given) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return given;
    return console_refuse("cannot write standard output: %s", strerror(errno));
}
