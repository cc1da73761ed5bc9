/* An optional ability: new numbers for a prepared structure. A case with uncertain data is
 * evaluated on many draws of them. Without this ability, each draw lists the decisions, creates the
 * criterion and prepares it afresh. With it, a draw keeps what took long, such as a compiled
 * diagram. */
#ifndef STEELYARD_ABI_REBIND_H_
#define STEELYARD_ABI_REBIND_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_REBIND "steelyard.rebind/1"

/* One draw. All of it is valid during the call only. */
typedef struct sy_new_numbers {
  uint32_t size;
  /* Shows the case with the draw's numbers, and takes this call's reports. */
  const sy_host* host;
  /* The same decisions and options as ever, with the draw's attributes. */
  const sy_space* space;
  /* The number at each of the paths that `bind` was given. It obeys the rules of its field. */
  const double* values;
} sy_new_numbers;

/* A criterion fills in the first three functions, and a model the last. */
typedef struct sy_rebind {
  uint32_t size;
  /* Called after `prepare`. `paths` are the fields that will change, as sy_host spells them, such
   * as "model.events[2].probability". The attributes of options and the deviates of abi/deviates.h
   * may change too. Leave `*binding` NULL to be prepared afresh for each draw. */
  sy_status (*bind)(const void* instance, uint32_t count, const char* const* paths, void** binding);
  /* Gives what sy_criterion.evaluate would give if the criterion had been created with these
   * numbers. SY_BAD_INPUT leaves the draw out. Called from many threads at once. */
  sy_status (*evaluate)(const void* binding, const sy_new_numbers* numbers, const sy_batch* batch);
  /* Called before the instance is destroyed. May be NULL. */
  void (*release)(void* binding);

  /* As sy_model.list_decisions, for a case that it has accepted with other numbers. It may skip all
   * checks that its criteria make too. Called from many threads at once. */
  sy_status (*list_decisions)(const sy_host* host, const sy_space_builder* builder);
} sy_rebind;

#endif /* STEELYARD_ABI_REBIND_H_ */
