/* An optional ability of criteria: a few sentences about one scenario of the result. Unlike
 * details they are always asked for, so they must be quick. Unlike sy_host.report they leave out
 * the scenarios that a search only passed through. */
#ifndef STEELYARD_ABI_REMARKS_H_
#define STEELYARD_ABI_REMARKS_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_REMARKS "steelyard.remarks/1"

typedef struct sy_remark_sink {
  uint32_t size;
  /* `kind` is SY_REPORT_NOTE or SY_REPORT_WARNING. */
  void (*add)(const struct sy_remark_sink* sink, uint32_t kind, const char* text);
} sy_remark_sink;

typedef struct sy_remarks {
  uint32_t size;
  /* Called after `prepare`, from one thread at a time. */
  sy_status (*remark)(const void* instance, const uint32_t* choices, const sy_remark_sink* sink);
} sy_remarks;

#endif /* STEELYARD_ABI_REMARKS_H_ */
