/* An optional ability of criteria that simulate: a rough estimate for a small part of the work.
 * With it an optimizer can drop poor scenarios early, and spend its samples on the close calls. */
#ifndef STEELYARD_ABI_SAMPLING_H_
#define STEELYARD_ABI_SAMPLING_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_SAMPLING "steelyard.sampling/1"

typedef struct sy_sampling {
  uint32_t size;
  /* Into how many parts the work on one scenario can be cut, if wanted[column] is nonzero for the
   * columns to be filled. 0 and 1 mean that it cannot. Called before `prepare`, to choose an
   * optimizer: keep it light. */
  uint32_t (*part_count)(const void* instance, const uint8_t* wanted);
  /* As sy_criterion.evaluate, with the usual number of samples divided by `part_count`, which is
   * from 2 to what the function above gave. Each part comes with a seed of its own, and the mean of
   * `part_count` parts should be about as good as one whole evaluation. The more the scenarios of
   * one seed share their luck, the sooner they can be told apart. */
  sy_status (*evaluate_part)(const void* instance, const sy_batch* batch, uint32_t part_count);
} sy_sampling;

#endif /* STEELYARD_ABI_SAMPLING_H_ */
