// A plant and a policy for maintaining it. Times are in days.
#ifndef STEELYARD_PLUGINS_MAINTENANCE_MATH_PLANT_H_
#define STEELYARD_PLUGINS_MAINTENANCE_MATH_PLANT_H_

#include <algorithm>
#include <vector>

#include "plugins/maintenance/math/lifetime.h"

namespace steelyard::numerics::maintenance {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kWeek = 7;

struct Mode {
  // The probability of this mode or an earlier one.
  double up_to = 1;
  double hours = 0;
  double cost = 0;
  // A day.
  double waiting_loss = 0, repair_loss = 0;
  bool hazardous = false;
  // Its repair never waits for hours.
  bool emergency = false;
};

// `count` identical units.
struct UnitKind {
  // The most hours of any repair that is no emergency.
  double LongestRepairThatWaits() const {
    double longest = 0;
    for (const Mode& mode : modes) longest = std::max(longest, mode.emergency ? 0 : mode.hours);
    return longest;
  }

  Lifetime life;
  uint32_t count = 1;
  uint32_t priority = 3;
  std::vector<Mode> modes;
  double delivery = 0;
  double pm_hours = 0, pm_cost = 0;
  // A day.
  double pm_loss = 0;
  // Of each order for a part that is not stocked.
  double rush_order_cost = 0;
};

struct Plant {
  uint32_t UnitCount() const {
    uint32_t count = 0;
    for (const UnitKind& kind : kinds) count += kind.count;
    return count;
  }
  // Whether some repair needs a part that is not delivered at once.
  bool PartsTakeTime() const {
    return std::ranges::any_of(kinds, [](const UnitKind& kind) {
      return kind.delivery > 0 && std::ranges::max(kind.modes, {}, &Mode::cost).cost > 0;
    });
  }
  bool RepairsMayLackHours() const {
    return std::ranges::any_of(
        kinds, [](const UnitKind& kind) { return kind.LongestRepairThatWaits() > 0; });
  }

  std::vector<UnitKind> kinds;
  double horizon = 0;
  double hours_per_day = 10;
  double upgrade_after = 21;
  double drop_pm_within = 7;
  bool starts_new = false;
  // A job waits until the week holds all its hours.
  bool whole_jobs = false;
};

struct Policy {
  struct OfKind {
    double first_pm = kNever;
    double pm_interval = kNever;
    bool stocked = true;
  };

  double hours_per_week = 0;
  std::vector<OfKind> kinds;
};

}  // namespace steelyard::numerics::maintenance

#endif  // STEELYARD_PLUGINS_MAINTENANCE_MATH_PLANT_H_
