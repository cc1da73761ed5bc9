/* Scores a scenario by the sum of its option indices. */

#include <stdlib.h>
#include <string.h>

#include "steelyard/abi.h"

static sy_status create(const sy_host* host, const sy_criterion_setup* setup, void** instance) {
  host->report(host, SY_REPORT_NOTE, NULL, host->model_name);
  setup->set_unit(setup, 0, "steps");
  *instance = (void*)setup->space;
  return SY_OK;
}

static sy_status evaluate(const void* instance, const sy_batch* batch) {
  const sy_space* space = instance;
  for (uint32_t row = 0; row < batch->count; ++row) {
    batch->columns[0][row] = 0;
    for (uint32_t d = 0; d < space->decision_count; ++d)
      batch->columns[0][row] += batch->choices[row * space->decision_count + d];
  }
  return SY_OK;
}

static sy_status bound(const void* instance, const sy_bound_batch* batch) {
  (void)instance;
  for (uint32_t row = 0; row < batch->count && batch->lower[0] != NULL; ++row)
    batch->lower[0][row] =
        batch->probes[row].decision == SY_WHOLE_REGION ? 0 : batch->probes[row].option;
  return SY_OK;
}

static sy_status describe(const void* instance, const uint32_t* choices, uint64_t seed,
                          const sy_detail_builder* builder) {
  static const char* const headings[] = {"option", "seed"};
  const sy_space* space = instance;
  builder->begin_table(builder, "First choice", 2, headings);
  builder->add_cell(builder, space->decisions[0].labels[choices[0]], 0);
  builder->add_cell(builder, NULL, (double)seed);
  return SY_OK;
}

static sy_status remark(const void* instance, const uint32_t* choices, const sy_remark_sink* sink) {
  (void)choices;
  sink->add(sink, SY_REPORT_NOTE, ((const sy_space*)instance)->decisions[0].name);
  return SY_OK;
}

static const void* find_ability(const char* name) {
  static const sy_bounds bounds = {sizeof bounds, bound};
  static const sy_details details = {sizeof details, describe};
  static const sy_remarks remarks = {sizeof remarks, remark};
  if (strcmp(name, SY_ABILITY_BOUNDS) == 0) return &bounds;
  if (strcmp(name, SY_ABILITY_DETAILS) == 0) return &details;
  return strcmp(name, SY_ABILITY_REMARKS) == 0 ? &remarks : NULL;
}

const sy_plugin* steelyard_plugin(void) {
  static const sy_metric sum = {.size = sizeof sum, .name = "sum", .direction = SY_MINIMIZE};
  static const sy_metric* const metrics[] = {&sum};
  static const sy_criterion functions = {.size = sizeof functions,
                                         .metric_count = 1,
                                         .metrics = metrics,
                                         .create = create,
                                         .evaluate = evaluate};
  static const sy_plugin plugin = {.size = sizeof plugin,
                                   .abi_version = SY_ABI_VERSION,
                                   .role = SY_ROLE_CRITERION,
                                   .name = "frozen",
                                   .version = "1.0",
                                   .functions = &functions,
                                   .find_ability = find_ability};
  return &plugin;
}
