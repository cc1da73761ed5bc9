/* Scores a scenario by the sum of its option indices. Without draws, that must be 1 or more. */

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "steelyard/abi.h"
#include "steelyard/abi/deviates.h"
#include "steelyard/abi/exports.h"
#include "steelyard/abi/journal.h"
#include "steelyard/abi/rebind.h"

/* The tests use it once in a case. */
static const sy_host* own_host;
static const sy_space* space;

static void note(const char* text) { own_host->report(own_host, SY_REPORT_NOTE, NULL, text); }

static sy_status create(const sy_host* host, const sy_criterion_setup* setup, void** instance) {
  own_host = host;
  space = setup->space;
  setup->caution_beyond(setup, 0, 0.5, "something has changed");
  const sy_deviates* deviates = host->find_ability(host, SY_SERVICE_DEVIATES);
  /* The host gives no new numbers to a criterion that has a rule. */
  if (deviates != NULL) {
    deviates->share(host, "offset");
  } else {
    setup->require(setup, 0, 1, INFINITY);
  }
  *instance = NULL;
  return SY_OK;
}

static sy_status evaluate(const void* instance, const sy_batch* batch) {
  (void)instance;
  for (uint32_t row = 0; row < batch->count; ++row) {
    batch->columns[0][row] = 0;
    for (uint32_t d = 0; d < space->decision_count; ++d)
      batch->columns[0][row] += batch->choices[row * space->decision_count + d];
  }
  return SY_OK;
}

static sy_status heed(void* instance, sy_goal* goals, uint32_t count, int32_t searching,
                      int32_t* no_proof) {
  (void)instance;
  *no_proof = 0;
  if (searching && count > 0 && goals[0].kind == SY_GOAL_MINIMIZE) note("wanted low");
  return SY_OK;
}

static uint32_t offers(const void* instance, uint32_t column, uint32_t direction) {
  (void)instance, (void)column, (void)direction;
  return SY_LINEAR_SUM;
}

static sy_status sum(const void* instance, uint32_t column, uint32_t direction,
                     const sy_linear_builder* builder) {
  (void)instance, (void)column, (void)direction;
  for (uint32_t d = 0; d < space->decision_count; ++d) {
    for (uint32_t option = 0; option < space->decisions[d].option_count; ++option) {
      const sy_term term = {space->decisions[d].first_option + option, option};
      builder->add_to_sum(builder, 1, &term, 0);
    }
  }
  return SY_OK;
}

static sy_status suggest(const void* instance, uint64_t seed, uint32_t* choices) {
  (void)instance, (void)seed;
  choices[0] = 1;
  note("asked for a start");
  return SY_OK;
}

static sy_status bind_numbers(const void* instance, uint32_t count, const char* const* paths,
                              void** binding) {
  (void)instance, (void)count, (void)paths;
  *binding = (void*)space;
  return SY_OK;
}

/* Adds a deviate that is uniform from 0 to 1. */
static sy_status evaluate_draw(const void* binding, const sy_new_numbers* numbers,
                               const sy_batch* batch) {
  const sy_deviates* deviates = numbers->host->find_ability(numbers->host, SY_SERVICE_DEVIATES);
  evaluate(binding, batch);
  for (uint32_t row = 0; row < batch->count; ++row)
    batch->columns[0][row] += deviates->share(numbers->host, "offset");
  return SY_OK;
}

static sy_status list_actions(const sy_host* host, const void* instance, uint32_t decision_count,
                              const uint32_t* from, const uint32_t* to,
                              const sy_action_sink* sink) {
  (void)host, (void)instance, (void)decision_count, (void)from, (void)to;
  const sy_action action = {
      .size = sizeof action, .kind = SY_ACTION_BUY, .item = "a spanner", .price = 12};
  sink->add(sink, &action);
  return SY_OK;
}

static sy_status describe(const void* instance, const uint32_t* choices, uint64_t seed,
                          const sy_detail_builder* builder) {
  static const double points[] = {1, 10};
  (void)instance, (void)choices, (void)seed;
  builder->begin_curve(builder, "Curve", SY_CURVE_LINE, "x", "y");
  builder->add_series(builder, "rise", 2, points, points);
  builder->set_logarithmic(builder);
  builder->add_band(builder, "band", 2, 3);
  builder->begin_graph(builder, "Graph");
  builder->add_node(builder, "gate", NULL);
  builder->set_shape(builder, SY_SHAPE_AND, "2/3");
  return SY_OK;
}

static sy_status write_export(const sy_host* host, const void* instance, uint32_t index,
                              uint32_t decision_count, const uint32_t* choices, uint64_t seed,
                              const sy_export_sink* sink) {
  static const char* const headings[] = {"decisions"};
  (void)host, (void)instance, (void)index, (void)choices, (void)seed;
  const sy_status status = sink->set_headings(sink, 1, headings);
  return status != SY_OK ? status : sink->add_cell(sink, NULL, decision_count);
}

static sy_status open_journal(void* instance, const char* path) {
  (void)instance;
  FILE* journal = fopen(path, "a");
  return journal != NULL && fclose(journal) == 0 ? SY_OK : SY_FAILED;
}

static const void* find_ability(const char* name) {
  static const sy_goals goals = {sizeof goals, heed};
  static const sy_linear linear = {.size = sizeof linear, .offers = offers, .sum = sum};
  static const sy_start start = {sizeof start, suggest};
  static const sy_rebind rebind = {
      .size = sizeof rebind, .bind = bind_numbers, .evaluate = evaluate_draw};
  static const sy_actions actions = {sizeof actions, list_actions};
  static const sy_details details = {sizeof details, describe};
  static const sy_export table = {"count", "The number of decisions", NULL};
  static const sy_exports exports = {sizeof exports, 1, &table, write_export};
  static const sy_journal journal = {sizeof journal, open_journal};
  static const sy_change change = {"1.1", "It counts from 0."};
  static const sy_changes changes = {sizeof changes, 1, &change};
  static const struct {
    const char* name;
    const void* functions;
  } abilities[] = {{SY_ABILITY_GOALS, &goals},     {SY_ABILITY_LINEAR, &linear},
                   {SY_ABILITY_START, &start},     {SY_ABILITY_REBIND, &rebind},
                   {SY_ABILITY_ACTIONS, &actions}, {SY_ABILITY_DETAILS, &details},
                   {SY_ABILITY_EXPORTS, &exports}, {SY_ABILITY_JOURNAL, &journal},
                   {SY_ABILITY_CHANGES, &changes}};
  for (size_t i = 0; i < sizeof abilities / sizeof *abilities; ++i) {
    if (strcmp(name, abilities[i].name) == 0) return abilities[i].functions;
  }
  return NULL;
}

const sy_plugin* steelyard_plugin(void) {
  static const sy_metric metric = {
      .size = sizeof metric, .name = "sum", .direction = SY_MINIMIZE, .flags = SY_METRIC_EXACT};
  static const sy_metric* const metrics[] = {&metric};
  static const sy_criterion functions = {.size = sizeof functions,
                                         .metric_count = 1,
                                         .metrics = metrics,
                                         .create = create,
                                         .evaluate = evaluate};
  static const sy_plugin plugin = {.size = sizeof plugin,
                                   .abi_version = SY_ABI_VERSION,
                                   .role = SY_ROLE_CRITERION,
                                   .name = "frozen",
                                   .version = "1.1",
                                   .functions = &functions,
                                   .find_ability = find_ability};
  return &plugin;
}
