/* An optional ability of criteria whose evaluations are too dear to repeat. A checkpoint keeps only
 * what the search needs, and only from time to time. With a journal the criterion itself keeps each
 * value as soon as it has it. */
#ifndef STEELYARD_ABI_JOURNAL_H_
#define STEELYARD_ABI_JOURNAL_H_

#include "steelyard/abi/host.h"

#define SY_ABILITY_JOURNAL "steelyard.journal/1"

typedef struct sy_journal {
  uint32_t size;
  /* Called before `prepare`, in a run with a checkpoint. The file at `path` is the criterion's own,
   * in any format. If it exists, it comes from the same case, data, seed and plugin versions; it
   * may end in the middle of a write. */
  sy_status (*open)(void* instance, const char* path);
} sy_journal;

#endif /* STEELYARD_ABI_JOURNAL_H_ */
