// Histories of a plant under a policy, event by event (rules of Nguyen, Brammer and Bagajewicz
// 2008).
#ifndef STEELYARD_PLUGINS_MAINTENANCE_MATH_SIMULATOR_H_
#define STEELYARD_PLUGINS_MAINTENANCE_MATH_SIMULATOR_H_

#include <optional>

#include "plugins/maintenance/math/agenda.h"
#include "plugins/maintenance/math/mode_index.h"
#include "plugins/maintenance/math/plant.h"

namespace steelyard::numerics::maintenance {

// What one history adds up to, for the plant or for a kind of unit.
struct Tally {
  void operator+=(const Tally& other);
  double cost() const { return preventive + corrective + loss; }

  double preventive = 0, corrective = 0, loss = 0;
  double failures = 0, hazards = 0;
  // Repairs that did not start at the moment of failure.
  double delayed = 0;
  // Of labour, in repairs and PM.
  double hours = 0;
  // Repairs whose part was not there at the failure, and those that had their part and found no
  // hours. One repair may be both.
  double waits_for_parts = 0, waits_for_labour = 0;
  // The times that a PM found no hours.
  double postponed_pms = 0;
};

// The random numbers of one life of one unit. They depend on nothing else, so that policies meet
// the same failures.
struct LifeDraw {
  LifeDraw(uint64_t seed, uint64_t history, uint32_t unit, uint32_t life) {
    const auto bits = r123::Philox2x64()({{history, uint64_t{unit} << 32 | life}}, {{seed}});
    hazard = -std::log(UniformOf(bits[0]));
    mode = UniformOf(bits[1]);
  }

  // The cumulative hazard at which it fails, and a uniform number that picks the mode.
  double hazard, mode;
};

// Allocates when it is made, and never in a history. Each thread needs its own.
class Simulator {
 public:
  // The arguments outlive this.
  Simulator(const Plant& plant, const Policy& policy, uint64_t seed);

  Tally Run(uint64_t history);
  // Of the last history.
  const std::vector<Tally>& by_kind() const { return tallies_; }

 private:
  struct Unit {
    double NextEvent() const { return std::min(next, next_pm); }
    bool FailsBeforePmAnd(double horizon) const { return next < std::min(horizon, next_pm); }

    const UnitKind* kind;
    const Policy::OfKind* policy;
    const ModeIndex* mode_index;
    Tally* tally;
    // When each mode's spare is on the shelf.
    double* spares_back;

    // Its next failure or, while it is failed, when its part is there.
    double next = 0;
    // The next PM, which may be a postponed one, and how many of the calendar have come up.
    double next_pm = 0;
    double pms_due = 0;
    // Null while it is not failed.
    const Mode* failed = nullptr;
    double failed_at = 0;
    double born = 0, busy_until = 0, repaired_at = 0;
    uint32_t draws = 0;
    // Of the present draw: the mode's number, and the hazard from `born` at which it fails.
    double mode = 0, hazard = 0;
    // The draw of its next life. It is made as soon as a failure is in sight, so that the processor
    // works on it beside the events between, and the repair does not wait for it.
    std::optional<LifeDraw> upcoming;
  };

  void StartUnits();
  void Reset(uint32_t index);
  LifeDraw NextDraw(uint32_t index) { return {seed_, history_, index, units_[index].draws++}; }
  void StartLife(uint32_t index, double born, double age);
  void Fail(uint32_t index, double now);
  bool TryRepair(uint32_t index, double now);
  void TryPm(Unit& unit, double now);
  // False if the job has to wait. An emergency never does, and leaves a debt to later weeks.
  bool TakeHours(double hours, double now, bool emergency = false);
  void ServeQueue(double now);
  void Reschedule(uint32_t index);
  double DaysUntilHorizon(double from, double days) const {
    return std::min(days, plant_.horizon - from);
  }

  const Plant& plant_;
  double hours_per_week_;
  uint64_t seed_, history_ = 0;
  // By kind.
  std::vector<ModeIndex> mode_indexes_;
  std::vector<Tally> tallies_;
  std::vector<double> spares_back_;
  std::vector<Unit> units_;
  // Room for StartUnits to list those with a failure in sight.
  std::vector<uint32_t> failing_;

  Agenda agenda_;
  // Units that have their part and wait for hours.
  std::vector<uint32_t> queue_;
  double week_end_ = 0, hours_left_ = 0;
};

}  // namespace steelyard::numerics::maintenance

#endif  // STEELYARD_PLUGINS_MAINTENANCE_MATH_SIMULATOR_H_
