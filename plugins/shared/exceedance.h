// Reads schemas/steelyard/models/exceedance.proto.
#ifndef STEELYARD_PLUGINS_SHARED_EXCEEDANCE_H_
#define STEELYARD_PLUGINS_SHARED_EXCEEDANCE_H_

#include <numbers>

#include "plugins/numerics/basics/chance.h"
#include "steelyard/host.h"

namespace steelyard {

inline numerics::Chance ReadExceedance(const Field& exceeds) {
  const Field normal = exceeds["normal"];
  const double z =
      (exceeds["threshold"].Number() - normal["mean"].Number()) / normal["deviation"].Number();
  return {std::erfc(z / std::numbers::sqrt2) / 2, std::erfc(-z / std::numbers::sqrt2) / 2};
}

}  // namespace steelyard

#endif  // STEELYARD_PLUGINS_SHARED_EXCEEDANCE_H_
