/* Models check a case's description and list its decisions. */
#ifndef STEELYARD_ABI_MODEL_H_
#define STEELYARD_ABI_MODEL_H_

#include "steelyard/abi/host.h"

typedef struct sy_decision {
  const char* name;
  uint32_t option_count;
  /* Where this decision's options start when those of all decisions are counted in one row. */
  uint32_t first_option;
  const char* const* labels;
  /* attributes[option * attribute_count + attribute]; 0 where the model gave none. */
  const double* attributes;
} sy_decision;

/* The decisions of a case. A scenario is a row of decision_count option indices. Valid as long
 * as the sy_host. */
typedef struct sy_space {
  uint32_t size;
  uint32_t decision_count;
  const sy_decision* decisions;
  /* Of all decisions together. */
  uint32_t option_count;
  uint32_t attribute_count;
  const char* const* attribute_names;
} sy_space;

/* Takes decisions in order; all text is copied. */
typedef struct sy_space_builder {
  uint32_t size;
  void (*add_decision)(const struct sy_space_builder* builder, const char* name);
  /* Adds to the last decision. Its first option is the one that a scenario takes by default. */
  void (*add_option)(const struct sy_space_builder* builder, const char* label);
  /* Sets a number on the last option. */
  void (*set_attribute)(const struct sy_space_builder* builder, const char* name, double value);

  /* Says that the last option is what the plant has today. The first hosts lack this member: look
   * at `size`. */
  void (*mark_installed)(const struct sy_space_builder* builder);
} sy_space_builder;

typedef struct sy_model {
  uint32_t size;
  /* The host has already checked the fields against their options in the schema. */
  sy_status (*list_decisions)(const sy_host* host, const sy_space_builder* builder);
} sy_model;

#endif /* STEELYARD_ABI_MODEL_H_ */
