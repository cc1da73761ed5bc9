/* An optional ability of any plugin: what has changed in its results from version to version. The
 * host shows it to someone who verifies a result that an earlier version made. */
#ifndef STEELYARD_ABI_CHANGES_H_
#define STEELYARD_ABI_CHANGES_H_

#include <stdint.h>

#define SY_ABILITY_CHANGES "steelyard.changes/1"

typedef struct sy_change {
  /* The first version of the plugin that has the change. Several changes may share one. */
  const char* version;
  /* Whole sentences: which figures differ from those of earlier versions, and why. */
  const char* text;
} sy_change;

/* This struct and all that it points to live as long as the process. */
typedef struct sy_changes {
  uint32_t size;
  uint32_t count;
  /* The oldest first. */
  const sy_change* changes;
} sy_changes;

#endif /* STEELYARD_ABI_CHANGES_H_ */
