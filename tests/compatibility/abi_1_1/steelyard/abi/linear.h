/* An optional ability of criteria: a metric as linear rows over the options. With it an optimizer
 * can prove designs of hundreds of decisions.
 *
 * Each option is a variable that is 1 if it is chosen and 0 if not. Its number is
 * decision.first_option + option. A criterion may add variables of its own, which take any value in
 * a range. They are numbered on from space.option_count, afresh for each metric and direction.
 *
 * The direction is SY_MINIMIZE where the case wants the metric low or sets a maximum, and
 * SY_MAXIMIZE otherwise. For each, a criterion can offer a sum, cuts, or both.
 *
 * - A sum is a constant plus terms. In every scenario it is at most the metric for SY_MINIMIZE, and
 *   at least the metric for SY_MAXIMIZE. It should equal the metric where it can. Rows that tie the
 *   criterion's own variables to the options come with it, and hold in every scenario.
 * - A cut is a row that holds in every scenario that meets a limit on the metric. The optimizer
 *   asks for cuts that a point breaks, so it never needs all of them.
 *
 * For rounding, each sum and row may be off by a share of the size of each of its numbers:
 * SY_LINEAR_TOLERANCE, plus DBL_EPSILON for each decision. Widen one that may be further off, as
 * after a subtraction. A sum or a row that is too weak only costs time, since every scenario that
 * counts is evaluated. One that is too strong makes a false proof. */
#ifndef STEELYARD_ABI_LINEAR_H_
#define STEELYARD_ABI_LINEAR_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_LINEAR "steelyard.linear/1"

#define SY_LINEAR_TOLERANCE 1e-13

/* What is on offer: at most one of the three sums, and cuts. */
#define SY_LINEAR_SUM 1u
/* The sum stands for ln(metric), as for a product. */
#define SY_LINEAR_SUM_OF_LOG 2u
/* The sum stands for -ln(1 - metric), as for the chance that any of some independent parts fails.
 */
#define SY_LINEAR_SUM_OF_HAZARD 4u
#define SY_LINEAR_CUTS 8u
#define SY_LINEAR_ANY_SUM (SY_LINEAR_SUM | SY_LINEAR_SUM_OF_LOG | SY_LINEAR_SUM_OF_HAZARD)

/* The coefficient is finite. Terms with the same variable add up. */
typedef struct sy_term {
  uint32_t variable;
  double coefficient;
} sy_term;

/* All data is copied. */
typedef struct sy_linear_builder {
  uint32_t size;
  /* lower <= the sum of the terms <= upper. Either end may be infinite. */
  void (*add_row)(const struct sy_linear_builder* builder, size_t count, const sy_term* terms,
                  double lower, double upper);

  /* The rest is for sums, and is NULL when cuts are asked for. */
  /* Both ends are finite. Returns the variable's number. */
  uint32_t (*add_variable)(const struct sy_linear_builder* builder, double lower, double upper);
  /* Adds these to the sum, which starts as 0. */
  void (*add_to_sum)(const struct sy_linear_builder* builder, size_t count, const sy_term* terms,
                     double constant);
  /* Adds a multiple of one of the criterion's inputs. The host puts in that metric's own sum. If it
   * has no SY_LINEAR_SUM, neither has this one. NULL for an optimizer, which never sees inputs. */
  void (*add_input_to_sum)(const struct sy_linear_builder* builder, uint32_t input,
                           double coefficient);
} sy_linear_builder;

typedef struct sy_cut_request {
  uint32_t size;
  uint32_t column;
  uint32_t direction;
  /* The metric's maximum for SY_MINIMIZE, and its minimum for SY_MAXIMIZE. If it is infinite, only
   * rows that hold in every scenario will do. */
  double limit;
  /* A value for each variable. Those of one decision add up to about 1, and may be fractions. */
  const double* point;
} sy_cut_request;

/* All are called from one thread at a time. The same calls must give the same answers. */
typedef struct sy_linear {
  uint32_t size;
  /* SY_LINEAR_ flags, or 0. Called before `prepare`, to choose an optimizer: keep it light. */
  uint32_t (*offers)(const void* instance, uint32_t column, uint32_t direction);

  /* The rest are called after `prepare`, and may be NULL if they are never needed. */
  sy_status (*sum)(const void* instance, uint32_t column, uint32_t direction,
                   const sy_linear_builder* builder);
  /* Adds a few cuts that the point breaks, or none if it finds none. */
  sy_status (*cut)(const void* instance, const sy_cut_request* request,
                   const sy_linear_builder* builder);
  /* Fills in the criterion's own variables for one scenario, from the first on. With these values
   * the sum and all rows hold. Only `test-plugin` calls it, and only if there are such variables.
   */
  sy_status (*own_values)(const void* instance, uint32_t column, uint32_t direction,
                          const uint32_t* choices, double* values);
} sy_linear;

#endif /* STEELYARD_ABI_LINEAR_H_ */
