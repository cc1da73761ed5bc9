/* Criteria turn batches of scenarios into columns of metrics. */
#ifndef STEELYARD_ABI_CRITERION_H_
#define STEELYARD_ABI_CRITERION_H_

#include "steelyard/abi/model.h"

enum { SY_NO_DIRECTION = 0, SY_MINIMIZE = 1, SY_MAXIMIZE = 2 };

/* Computed only if an objective, a constraint, `show` or another criterion names it. */
#define SY_METRIC_COSTLY 1u
/* Exact even where other metrics of its criterion are estimates. Without this flag, a metric that
 * has no standard error counts as an estimate wherever they do. */
#define SY_METRIC_EXACT 2u
/* A standard error that comes from the errors of the criterion's inputs alone. It exists only if
 * some input has an error and no input is an estimate without one. A result leaves it out if it is
 * 0 for every scenario, unless the case names it. */
#define SY_METRIC_PROPAGATED 4u
/* An error of a metric that is exact in nearly every case. A result leaves it out if it is 0 for
 * every scenario, unless the case names it. */
#define SY_METRIC_SELDOM 8u
/* A proven bound on another metric of its criterion. It needs no error, but while that metric is an
 * estimate, a search on the bound proves nothing about it. */
#define SY_METRIC_PROVEN_BOUND 16u

/* In place of the index of a metric. */
#define SY_NO_METRIC UINT32_MAX

typedef struct sy_metric {
  uint32_t size;
  const char* name;
  const char* description;
  /* May be NULL. */
  const char* unit;
  uint32_t direction;
  uint32_t flags;
  /* For a metric with one value per item, the word that stands for an item in help; else NULL. */
  const char* item;
  /* The name of the metric whose standard error this is (0 where that one is exact); else NULL. */
  const char* error_of;
  /* The name of a metric that is 1 minus this one, and so keeps its digits near 1; else NULL. */
  const char* complement;
} sy_metric;

/* What `create` may read and declare. Column i belongs to sy_criterion.metrics[i], and is never
 * wanted if that metric has items. The columns of items follow. */
typedef struct sy_criterion_setup {
  uint32_t size;
  const sy_space* space;
  /* The full names of the metrics of the criteria listed before this one. */
  uint32_t earlier_count;
  const char* const* earlier_names;

  /* Declares `metric[item]` and returns its column. */
  uint32_t (*add_item)(const struct sy_criterion_setup* setup, uint32_t metric, const char* item);
  /* Asks for earlier_names[earlier] with every batch, and returns its place among the inputs. */
  uint32_t (*add_input)(const struct sy_criterion_setup* setup, uint32_t earlier);
  /* For a unit that depends on the case. */
  void (*set_unit)(const struct sy_criterion_setup* setup, uint32_t metric, const char* unit);
  /* Says that the bounds ability knows nothing about this metric in this case. */
  void (*drop_bounds)(const struct sy_criterion_setup* setup, uint32_t metric);
  /* A rough time for one scenario (1e-6 unless set), to size batches and choose an optimizer.
   * Derive it from the case, never from a clock: the choice must be the same everywhere. */
  void (*set_seconds_per_scenario)(const struct sy_criterion_setup* setup, double seconds);

  /* For each earlier metric, the index of its standard error among them, or SY_NO_METRIC. The first
   * hosts lack this member: look at `size`. */
  const uint32_t* earlier_errors;
  /* Says that hardly a plant would accept a value of this metric that is worse than `limit`. If the
   * recommended design has one, the result gives `meaning`, a clause such as "a flow is unknown
   * more than a tenth of the time". The metric must have a direction. Look at `size` here too. */
  void (*caution_beyond)(const struct sy_criterion_setup* setup, uint32_t metric, double limit,
                         const char* meaning);
  /* Makes a metric SY_METRIC_COSTLY in this case: it is wanted only if the case names it. That
   * suits one which the case may lack the data for. Look at `size` here too. */
  void (*set_on_request)(const struct sy_criterion_setup* setup, uint32_t metric);
  /* For a rule of the model that ties several decisions together. It acts as a constraint of the
   * case: the column must be from `least` to `most`. Either may be infinite. Look at `size` too. */
  void (*require)(const struct sy_criterion_setup* setup, uint32_t column, double least,
                  double most);
  /* Says that as this input rises, no metric but a standard error ever falls (`trend` is 1), or
   * ever rises (-1). The input's criterion then learns which way the case wants it; see goals.h.
   * Look at `size` too. */
  void (*set_input_trend)(const struct sy_criterion_setup* setup, uint32_t input, int32_t trend);
} sy_criterion_setup;

typedef struct sy_batch {
  uint32_t size;
  uint32_t count;
  /* choices[scenario * decision_count + decision] is an option index. */
  const uint32_t* choices;
  /* columns[column][scenario] is to be filled; a NULL column is not wanted. NaN is a failure. */
  double* const* columns;
  /* inputs[input][scenario], in the order of add_input. */
  const double* const* inputs;
  /* A value may depend on the scenario and this seed, and on nothing else about the batch. */
  uint64_t seed;
} sy_batch;

typedef struct sy_criterion {
  uint32_t size;
  uint32_t metric_count;
  const sy_metric* const* metrics;
  /* The models that it can score, ended by NULL; or NULL for any. */
  const char* const* models;

  /* Checks the settings and declares metrics. `steelyard check` stops after this: keep it light.
   * After a status other than SY_OK the host does not call `destroy`. */
  sy_status (*create)(const sy_host* host, const sy_criterion_setup* setup, void** instance);
  /* Does the work that all scenarios share, once. wanted[column] is nonzero if any later call may
   * ask for that column. May be NULL. */
  sy_status (*prepare)(void* instance, const uint8_t* wanted);
  /* Called from many threads at once. */
  sy_status (*evaluate)(const void* instance, const sy_batch* batch);
  /* May be NULL. */
  void (*destroy)(void* instance);
} sy_criterion;

#endif /* STEELYARD_ABI_CRITERION_H_ */
