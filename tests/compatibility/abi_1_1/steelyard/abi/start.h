/* An optional ability of criteria: a good scenario for a search to start from. */
#ifndef STEELYARD_ABI_START_H_
#define STEELYARD_ABI_START_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_START "steelyard.start/1"

typedef struct sy_start {
  uint32_t size;
  /* `choices` arrives with an option for each decision. Change those that the criterion knows
   * better. It is only a hint, and need not meet the constraints. It may depend on the case and the
   * seed, and on nothing else. Called after `prepare`, from one thread at a time. */
  sy_status (*suggest)(const void* instance, uint64_t seed, uint32_t* choices);
} sy_start;

#endif /* STEELYARD_ABI_START_H_ */
