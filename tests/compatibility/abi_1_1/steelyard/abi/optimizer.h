/* Optimizers propose scenarios and ask the host for their values or bounds. */
#ifndef STEELYARD_ABI_OPTIMIZER_H_
#define STEELYARD_ABI_OPTIMIZER_H_

#include "steelyard/abi/bounds.h"
#include "steelyard/abi/linear.h"

/* Objectives that differ by no more than this share of their size are equal. */
#define SY_TIE_TOLERANCE 1e-13

/* A case as an optimizer sees it. A scenario has a row of objective_count + constraint_count
 * values. Objectives come first, signed so that lower is better. Each constraint follows as its
 * excess over the limit, relative to the limit's size: at most 0 where it is met. The host adds
 * one last constraint, which is broken where an objective is plus infinity. */
typedef struct sy_problem {
  uint32_t size;
  const sy_space* space;
  uint32_t objective_count;
  uint32_t constraint_count;
  /* Nonzero if every objective and constraint has bounds. */
  uint32_t all_bounded;
  /* The criteria's own rough figure. */
  double seconds_per_scenario;

  /* For each value of a row, the SY_LINEAR_ flags of what sy_search can give for it. The first
   * hosts lack this member: look at `size`. */
  const uint32_t* linear;
  /* How many of the parts that sy_search.sample gives make up one evaluation; 1 if no criterion
   * has the ability of sampling.h. Look at `size` here too. */
  uint32_t part_count;
} sy_problem;

/* Call these from one thread at a time. After SY_CANCELLED the values are not usable: keep the
 * best so far and return SY_OK. After another failure return its status. */
typedef struct sy_search {
  uint32_t size;
  const sy_problem* problem;
  uint64_t seed;

  /* Fills one row of values per scenario. The host spreads large batches over its threads. */
  sy_status (*evaluate)(const struct sy_search* search, uint32_t count, const uint32_t* choices,
                        double* values);
  /* Fills one row per probe with numbers that no scenario of the probe goes below; minus infinity
   * where nothing is known. They need not hold for a scenario that breaks a constraint. See
   * bounds.h for `allowed`. */
  sy_status (*bound)(const struct sy_search* search, const uint8_t* allowed, uint32_t count,
                     const sy_probe* probes, double* values);
  /* Returns a feasible scenario for ranking. */
  void (*keep)(const struct sy_search* search, const uint32_t* choices);
  /* `fraction` and `gap` are negative if unknown. The host adds the best value so far. */
  void (*progress)(const struct sy_search* search, double fraction, double gap);

  /* Checkpoints. A search that starts afresh gets the values of costly scenarios back at once, so
   * most optimizers can ignore these. One that may run for long on cheap scenarios saves its state
   * whenever save_is_due, and starts from `saved` if saved_count is not 0. */
  const double* saved;
  size_t saved_count;
  int32_t (*save_is_due)(const struct sy_search* search);
  sy_status (*save)(const struct sy_search* search, const double* state, size_t count);

  /* Linear rows, in hosts that have sy_problem.linear; see linear.h. A goal is the index of a value
   * in a row, and a level is a number for that value. A constraint is met at the level 0. */
  /* Writes a goal's sum, signed so that lower is better, with its variables and rows. Sets `found`
   * to 0 if there is none, as can happen even if one was on offer. */
  sy_status (*sum)(const struct sy_search* search, uint32_t goal, const sy_linear_builder* builder,
                   int32_t* found);
  /* Once a sum is found: no scenario at or below the level has a larger sum than the first gives,
   * and none with at least this sum has a lower level than the second gives. */
  double (*sum_at_level)(const struct sy_search* search, uint32_t goal, double level);
  double (*level_at_sum)(const struct sy_search* search, uint32_t goal, double sum);
  /* Writes rows that hold in every scenario at or below the level, and that `point` may break. It
   * has a value for each option, and then for each variable of the goal's sum. */
  sy_status (*cut)(const struct sy_search* search, uint32_t goal, double level, const double* point,
                   const sy_linear_builder* builder);

  /* In hosts that have sy_problem.part_count. */
  /* As `evaluate`, once for each of `parts` parts that are numbered on from `first_part`. It fills
   * the rows of all scenarios for one part, and then for the next. Each number stands for random
   * numbers of its own, the same for all scenarios, and may be beyond sy_problem.part_count. */
  sy_status (*sample)(const struct sy_search* search, uint32_t count, const uint32_t* choices,
                      uint32_t first_part, uint32_t parts, double* values);
  /* Lets the criteria change a scenario into a good one to start from; see start.h. */
  sy_status (*suggest)(const struct sy_search* search, uint32_t* choices);
} sy_search;

/* Arrives as no proof, no nodes and an infinite gap. */
typedef struct sy_search_outcome {
  uint32_t size;
  /* Nonzero only with a proof that each feasible scenario is matched or beaten by a kept one. */
  uint32_t proved;
  uint64_t nodes;
  /* A proven limit on how much better than the kept scenarios any other is, as a share of the
   * objective's size. */
  double gap;
} sy_search_outcome;

typedef struct sy_optimizer {
  uint32_t size;
  /* For a case that names no optimizer, the host takes the one that gives the highest number.
   * 0 means never. The bundled ones give at most 100. May be NULL. */
  double (*suitability)(const sy_problem* problem);
  /* Checks the settings, and refuses a problem that it cannot handle. `problem` is valid as long
   * as `host`. */
  sy_status (*create)(const sy_host* host, const sy_problem* problem, void** instance);
  /* The same problem and seed must give the same calls. */
  sy_status (*search)(void* instance, const sy_search* search, sy_search_outcome* outcome);
  /* May be NULL. */
  void (*destroy)(void* instance);
} sy_optimizer;

#endif /* STEELYARD_ABI_OPTIMIZER_H_ */
