/* An optional ability of criteria that settle part of a design by themselves, such as the best
 * setting for each choice of hardware. A search never sees that part. So its proof only holds if
 * the criterion settles it for the case's own objectives and constraints, which it learns here. */
#ifndef STEELYARD_ABI_GOALS_H_
#define STEELYARD_ABI_GOALS_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_GOALS "steelyard.goals/1"

/* An objective with a target comes twice: as SY_GOAL_MINIMIZE and as SY_GOAL_MAXIMIZE. */
enum {
  SY_GOAL_MINIMIZE = 1,
  SY_GOAL_MAXIMIZE = 2,
  SY_GOAL_AT_LEAST = 3,
  SY_GOAL_AT_MOST = 4,
  SY_GOAL_OTHER = 5 /* it counts in another way, as when a formula that is a goal reads it */
};

typedef struct sy_goal {
  uint32_t column;
  uint32_t kind;
  /* The limit of SY_GOAL_AT_LEAST and SY_GOAL_AT_MOST. For SY_GOAL_OTHER it is -1 if a lower value
   * is never worse, 1 if a higher one is never worse, and 0 if neither is known. */
  double limit;
  /* Arrives as 0. Set it to 1 if the values that the criterion gives depend on this goal. */
  int32_t heeded;
} sy_goal;

typedef struct sy_goals {
  uint32_t size;
  /* Called once, between `create` and `prepare`, with the goals on the criterion's own columns.
   * `searching` is 0 if the case only lists scenarios. It may reject the case as `create` does.
   * `no_proof` arrives as 0. Set it to 1 if what the criterion settles may not be the best for
   * these goals, and say why in a warning. No search is then called proved. */
  sy_status (*heed)(void* instance, sy_goal* goals, uint32_t count, int32_t searching,
                    int32_t* no_proof);
} sy_goals;

#endif /* STEELYARD_ABI_GOALS_H_ */
