#include "search/portfolio/record.h"

#include "formats/json.h"
#include "formats/structure.h"

#include <inttypes.h>
#include <string.h>

void hc_append_option(hc_text *command, const char *name, const char *value) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_.,/:+-";
    if (*value && value[strspn(value, plain)] == '\0') {
        hc_text_print(command, " %s %s", name, value);
        return;
    }
    hc_text_print(command, " %s '", name);
    for (; *value; value++) {
        if (*value == '\'')
            hc_text_print(command, "'\\''");
        else
            hc_text_append(command, value, 1);
    }
    hc_text_print(command, "'");
}

/* Everything that decides the course of a search, and nothing that depends on the clock. */
static void write_command(hc_text *command, const hc_search_plan *plan, uint64_t turns,
                          const char *inputs) {
    const hc_task *task = &plan->task;
    char alphabets[HC_NAME_SIZE];
    hc_text_print(command, "hamcover search");
    hc_append_option(command, "-q", hc_space_alphabets(&task->cell.space, alphabets));
    hc_text_print(command, " -n %d -R %d%s", task->cell.space.n, task->cell.R, inputs);
    if (task->target > 0)
        hc_text_print(command, " -M %zu", task->target);
    if (plan->method && strcmp(plan->method, "auto") != 0)
        hc_append_option(command, "--method", plan->method);
    if (task->group)
        hc_append_option(command, "--group", task->group);
    if (task->device)
        hc_append_option(command, "--device", task->device);
    if (plan->iterations > 0)
        hc_text_print(command, " --iterations %" PRIu64, plan->iterations);
    hc_tuning_format(task->run.tuning, command);
    bool round = task->run.memory % (1 << 20) == 0;
    hc_text_print(command, " --seed %" PRIu64 " --threads %d --memory %" PRIu64 "%s --turns %lld",
                  task->seed, task->run.threads, task->run.memory >> (round ? 20 : 0),
                  round ? "M" : "", (long long)HC_MAX(turns, 1));
}

json_t *hc_search_record(const hc_search_plan *plan, const hc_find *outcome, const char *inputs) {
    hc_text command = {0};
    write_command(&command, plan, outcome->turns, inputs);
    json_t *record = hc_json_merge(
        hc_json_cell(&plan->task.cell),
        json_pack("{s:I,s:s,s:I,s:o,s:o*}", "size", (json_int_t)outcome->code.size, "method",
                  outcome->method ? outcome->method : "start", "seed", (json_int_t)plan->task.seed,
                  "command", command.failed ? NULL : hc_json_text(command.data), "structure",
                  hc_json_structure(outcome->code.structure, &plan->task.cell.space)));
    hc_text_clear(&command);
    return hc_json_merge(record, hc_json_build());
}
