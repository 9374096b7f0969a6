#include "api/call.h"

#include "search/portfolio/search.h"
#include "table/construct.h"
#include "table/known.h"

static hc_status prepare_start(hc_call *call, hc_task *task, hc_construction *start,
                               hc_error *error) {
    const hc_settings *settings = &call->settings;
    if (settings->start) {
        hc_code_init(&start->code, &task->cell.space);
        HC_TRY(hc_call_words(settings->start, settings->start_size, &start->code, error));
        hc_code_sort(&start->code);
    } else if (!settings->fresh && !settings->group) {
        call->store.run = task->run;
        HC_TRY(hc_store_open_shipped(&call->store, error));
        HC_TRY(hc_construct_start(&task->cell, &call->store, &task->run, start, error));
    }
    task->start = start->code.size > 0 ? &start->code : NULL;
    return HC_OK;
}

static hc_status hand_over(hc_call *call, const hc_search_report *report, hc_error *error) {
    const hc_find *outcome = hc_search_answer(report);
    const hc_code *code = &outcome->code;
    if (code->size == 0)
        return HC_FAIL(error, HC_STOPPED, "the search ended before it had a code");
    size_t n = (size_t)code->space.n;
    uint8_t *words = hc_call_allocate(call, code->size, n);
    for (size_t i = 0; words && i < code->size; i++)
        hc_word_unpack(&code->space, code->words[i], words + i * n);
    hc_result *result = call->result;
    result->words = words;
    result->size = code->size;
    result->uncovered = outcome->uncovered;
    result->covers = result->uncovered == 0;
    result->method = outcome->method ? outcome->method : "start";
    result->iterations = report->iterations;
    return HC_OK;
}

static hc_status search(hc_call *call, const hc_query *query, hc_construction *start,
                        hc_search_report *report, hc_error *error) {
    const hc_settings *settings = &call->settings;
    hc_search_plan plan = {.task = {.target = settings->target,
                                    .seed = settings->seed,
                                    .group = settings->group,
                                    .device = settings->device,
                                    .run = call->run},
                           .method = settings->method,
                           .start_is_hint = !settings->start,
                           .iterations = settings->iterations};
    if (settings->seconds == 0 && settings->iterations == 0)
        plan.task.run.deadline = hc_clock() + HC_DEFAULT_SEARCH_SECONDS;
    hc_known known;
    HC_TRY(hc_call_cell(call, query, false, &plan.task.cell, error));
    HC_TRY(hc_search_assess(&plan, error));
    HC_TRY(hc_known_bounds(&plan.task.cell, false, &known, error));
    plan.floor = known.lower;
    HC_TRY(prepare_start(call, &plan.task, start, error));
    HC_TRY(hc_search_run(&plan, report, error));
    return hand_over(call, report, error);
}

hc_status hc_search_code(const hc_query *query, const hc_settings *settings, hc_result **result,
                         hc_error *error) {
    hc_call call;
    hc_construction start = {0};
    hc_search_report report = {0};
    hc_status status = hc_call_begin(&call, settings, error);
    if (status == HC_OK)
        status = search(&call, query, &start, &report, error);
    hc_search_report_clear(&report);
    hc_construction_clear(&start);
    return hc_call_end(&call, status, result, error);
}
