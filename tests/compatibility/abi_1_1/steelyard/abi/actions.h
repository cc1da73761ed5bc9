/* An optional ability of models and criteria: what has to be bought, moved and removed to turn one
 * design into another, and at what price.
 *
 * The host asks the first criterion of the case that has it, or else the model. If none has it,
 * each decision that differs is one SY_ACTION_CHOOSE, at the attribute "price" of its new option.
 */
#ifndef STEELYARD_ABI_ACTIONS_H_
#define STEELYARD_ABI_ACTIONS_H_

#include "steelyard/abi/model.h"

#define SY_ABILITY_ACTIONS "steelyard.actions/1"

/* In place of an option: nothing is known to be there. */
#define SY_NO_OPTION UINT32_MAX

/* With the words that the host makes of each. */
enum {
  /* buy ITEM for DECISION */
  SY_ACTION_BUY = 1,
  /* move ITEM from ORIGIN to DECISION */
  SY_ACTION_MOVE = 2,
  /* remove ITEM from DECISION */
  SY_ACTION_REMOVE = 3,
  /* replace OLD_ITEM with ITEM at DECISION */
  SY_ACTION_REPLACE = 4,
  /* change DECISION from OLD_ITEM to ITEM; or, with no old item, choose ITEM for DECISION */
  SY_ACTION_CHOOSE = 5
};

typedef struct sy_action {
  uint32_t size;
  uint32_t kind;
  /* The index of the decision where it happens. */
  uint32_t decision;
  /* For SY_ACTION_MOVE, the decision that gives the item up. */
  uint32_t origin;
  /* A few words, such as "2 orifice". */
  const char* item;
  /* May be NULL. */
  const char* old_item;
  /* To be paid once, in the case's money. NaN if it is not known. */
  double price;
} sy_action;

typedef struct sy_action_sink {
  uint32_t size;
  void (*add)(const struct sy_action_sink* sink, const sy_action* action);
} sy_action_sink;

typedef struct sy_actions {
  uint32_t size;
  /* `from` and `to` have an option for each of `decision_count` decisions. `from` is the case's
   * baseline. Without one it has the options that the model marked as installed, and SY_NO_OPTION
   * elsewhere. `instance` is NULL for a model. For a criterion, `prepare` may not have been called.
   * Called from one thread at a time. */
  sy_status (*list)(const sy_host* host, const void* instance, uint32_t decision_count,
                    const uint32_t* from, const uint32_t* to, const sy_action_sink* sink);
} sy_actions;

#endif /* STEELYARD_ABI_ACTIONS_H_ */
