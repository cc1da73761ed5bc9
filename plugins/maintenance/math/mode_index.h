// The mode that a uniform number picks, mostly in one step: a guide table (Chen and Asau 1974).
#ifndef STEELYARD_PLUGINS_MAINTENANCE_MATH_MODE_INDEX_H_
#define STEELYARD_PLUGINS_MAINTENANCE_MATH_MODE_INDEX_H_

#include <bit>
#include <span>

#include "plugins/maintenance/math/plant.h"

namespace steelyard::numerics::maintenance {

class ModeIndex {
 public:
  // There is at least one mode, and they outlive this.
  explicit ModeIndex(std::span<const Mode> modes)
      : modes_(modes),
        starts_(std::bit_ceil(kSlicesPerBorder * (modes.size() - 1))),
        slice_count_(static_cast<double>(starts_.size())) {
    for (uint32_t slice = 0, mode = 0; slice < starts_.size(); ++slice)
      starts_[slice] = mode = SearchFrom(mode, slice / slice_count_);
  }

  // The first whose `up_to` is not below `uniform`, or else the last. `uniform` is below 1.
  uint32_t Pick(double uniform) const {
    return SearchFrom(starts_[static_cast<uint32_t>(uniform * slice_count_)], uniform);
  }

 private:
  static constexpr size_t kSlicesPerBorder = 16;

  uint32_t SearchFrom(uint32_t mode, double uniform) const {
    while (uniform > modes_[mode].up_to && mode + 1 < modes_.size()) ++mode;
    return mode;
  }

  std::span<const Mode> modes_;
  // The mode at the start of each equal slice of 0 to 1. Their count is a power of 2, so that no
  // rounding can put a number into the wrong slice.
  std::vector<uint32_t> starts_;
  double slice_count_;
};

}  // namespace steelyard::numerics::maintenance

#endif  // STEELYARD_PLUGINS_MAINTENANCE_MATH_MODE_INDEX_H_
