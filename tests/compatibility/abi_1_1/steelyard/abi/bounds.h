/* An optional ability of criteria: intervals that hold a metric over a set of scenarios. */
#ifndef STEELYARD_ABI_BOUNDS_H_
#define STEELYARD_ABI_BOUNDS_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_BOUNDS "steelyard.bounds/1"

/* As a probe's decision: the region itself. */
#define SY_WHOLE_REGION UINT32_MAX

/* The part of a region in which one decision takes one of its allowed options. */
typedef struct sy_probe {
  uint32_t decision;
  uint32_t option;
} sy_probe;

/* Many probes of one region come together, so that they can share work. */
typedef struct sy_bound_batch {
  uint32_t size;
  uint32_t count;
  const sy_probe* probes;
  /* The region: allowed[decision.first_option + option] is nonzero for at least one option of
   * each decision. */
  const uint8_t* allowed;
  /* lower[column][probe] and upper[column][probe]; a NULL column is not wanted. They arrive as
   * minus and plus infinity, which is always a true answer. */
  double* const* lower;
  double* const* upper;
  const double* const* input_lower;
  const double* const* input_upper;

  /* For each column, the most that the search accepts, or infinity. The intervals may ignore every
   * scenario that is beyond one of these, so a bound on a loss can heed a budget. The first hosts
   * lack this member: look at `size`. */
  const double* maxima;
} sy_bound_batch;

typedef struct sy_bounds {
  uint32_t size;
  /* Each interval must hold the value that `evaluate` gives, for every scenario of its probe. For
   * rounding, the host forgives 1e-13 of an end's own size, and so nothing at 0. Widen an end that
   * may be further off, as after a subtraction or a step. Called after `prepare`, from many
   * threads at once. */
  sy_status (*bound)(const void* instance, const sy_bound_batch* batch);
} sy_bounds;

#endif /* STEELYARD_ABI_BOUNDS_H_ */
