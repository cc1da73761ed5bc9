/* The whole plugin boundary, in C99. C++ authors use criterion.h, model.h or optimizer.h instead.
 *
 * Rules that hold everywhere:
 * - A struct that starts with `size` only ever grows at its end. Whoever fills it sets `size` to
 *   its own sizeof, and the reader touches nothing beyond. Other structs never change.
 * - Text is UTF-8 and ends in NUL. A pointer is valid during the call, unless stated otherwise.
 * - No exception or longjmp crosses. A failure is a status, after a message to sy_host.report. */
#ifndef STEELYARD_ABI_H_
#define STEELYARD_ABI_H_

#include "steelyard/abi/actions.h"
#include "steelyard/abi/bounds.h"
#include "steelyard/abi/changes.h"
#include "steelyard/abi/criterion.h"
#include "steelyard/abi/details.h"
#include "steelyard/abi/goals.h"
#include "steelyard/abi/host.h"
#include "steelyard/abi/linear.h"
#include "steelyard/abi/model.h"
#include "steelyard/abi/optimizer.h"
#include "steelyard/abi/plugin.h"
#include "steelyard/abi/remarks.h"
#include "steelyard/abi/sampling.h"
#include "steelyard/abi/start.h"

#endif /* STEELYARD_ABI_H_ */
