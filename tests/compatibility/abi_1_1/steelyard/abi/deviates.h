/* An optional service of the host, for uncertain numbers that are no fields of the case, such as
 * those in a model's own files. sy_host.find_ability has it only if the case asks to draw them. */
#ifndef STEELYARD_ABI_DEVIATES_H_
#define STEELYARD_ABI_DEVIATES_H_

#include "steelyard/abi/host.h"

#define SY_SERVICE_DEVIATES "steelyard.deviates/1"

typedef struct sy_deviates {
  uint32_t size;
  /* During a draw: the share of the deviate's distribution that lies below its value, above 0 and
   * below 1. One name has one share, whichever plugin asks and however often. Otherwise -1: use the
   * deviate's usual value. The result knows the names that were asked for then, so ask for all of
   * them while you list decisions, create or prepare. */
  double (*share)(const sy_host* host, const char* name);
  /* Says that in this draw something of this name left its range, and was set to the limit. */
  void (*clipped)(const sy_host* host, const char* name);
} sy_deviates;

#endif /* STEELYARD_ABI_DEVIATES_H_ */
