#include "plugins/maintenance/math/simulator.h"

#include <tuple>

namespace steelyard::numerics::maintenance {

void Tally::operator+=(const Tally& other) {
  preventive += other.preventive;
  corrective += other.corrective;
  loss += other.loss;
  failures += other.failures;
  hazards += other.hazards;
  delayed += other.delayed;
  hours += other.hours;
  waits_for_parts += other.waits_for_parts;
  waits_for_labour += other.waits_for_labour;
  postponed_pms += other.postponed_pms;
}

Simulator::Simulator(const Plant& plant, const Policy& policy, uint64_t seed)
    : plant_(plant),
      hours_per_week_(policy.hours_per_week),
      seed_(seed),
      tallies_(plant.kinds.size()),
      failing_(plant.UnitCount()),
      agenda_(plant.UnitCount()) {
  size_t spare_count = 0;
  for (const UnitKind& kind : plant.kinds) spare_count += kind.count * kind.modes.size();
  spares_back_.resize(spare_count);
  mode_indexes_.reserve(plant.kinds.size());
  units_.reserve(plant.UnitCount());
  double* spares = spares_back_.data();
  for (size_t index = 0; index < plant.kinds.size(); ++index) {
    const UnitKind& kind = plant.kinds[index];
    const ModeIndex& mode_index = mode_indexes_.emplace_back(kind.modes);
    for (uint32_t copy = 0; copy < kind.count; ++copy, spares += kind.modes.size())
      units_.push_back({&kind, &policy.kinds[index], &mode_index, &tallies_[index], spares});
  }
  queue_.reserve(units_.size());
}

// Its steps are so short that calls to them would count.
[[gnu::flatten]] Tally Simulator::Run(uint64_t history) {
  history_ = history;
  std::ranges::fill(tallies_, Tally());
  std::ranges::fill(spares_back_, 0);
  queue_.clear();
  week_end_ = kWeek;
  hours_left_ = hours_per_week_;
  StartUnits();

  while (true) {
    const auto [now, index] = agenda_.first();
    // Hours only get fewer within a week, so those who wait need no try before its end.
    if (!queue_.empty() && week_end_ <= now && week_end_ < plant_.horizon) {
      ServeQueue(week_end_);
      continue;
    }
    if (now >= plant_.horizon) break;
    Unit& unit = units_[index];
    if (unit.next > now) {
      TryPm(unit, now);
    } else if (unit.failed == nullptr) {
      Fail(index, now);
    } else if (!TryRepair(index, now)) {
      ++unit.tally->waits_for_labour;
      unit.next = kNever;
      if (!plant_.whole_jobs || unit.failed->hours <= hours_per_week_) queue_.push_back(index);
    }
    Reschedule(index);
  }

  for (const Unit& unit : units_) {
    if (unit.failed == nullptr) continue;
    unit.tally->loss += unit.failed->waiting_loss * (plant_.horizon - unit.failed_at);
    ++unit.tally->delayed;
  }
  Tally sum;
  for (const Tally& tally : tallies_) sum += tally;
  return sum;
}

// The draws have loops of their own, in which several are under way at once.
void Simulator::StartUnits() {
  const auto count = static_cast<uint32_t>(units_.size());
  for (uint32_t index = 0; index < count; ++index) {
    units_[index].draws = 0;
    units_[index].upcoming = NextDraw(index);
  }
  size_t failing = 0;
  for (uint32_t index = 0; index < count; ++index) {
    Reset(index);
    failing_[failing] = index;
    failing += units_[index].FailsBeforePmAnd(plant_.horizon) ? 1 : 0;
  }
  for (const uint32_t index : std::span(failing_).first(failing))
    units_[index].upcoming = NextDraw(index);
  agenda_.Fill([&](uint32_t index) { return units_[index].NextEvent(); });
}

void Simulator::Reset(uint32_t index) {
  Unit& unit = units_[index];
  unit.next_pm = unit.policy->first_pm;
  unit.pms_due = unit.busy_until = 0;
  unit.failed = nullptr;
  unit.repaired_at = -kNever;
  double age = 0;
  if (!plant_.starts_new && !unit.kind->life.IsMemoryless()) {
    RandomStream random(seed_, history_, index);
    age = unit.kind->life.SteadyAge(random);
  }
  StartLife(index, -age, age);
}

void Simulator::StartLife(uint32_t index, double born, double age) {
  Unit& unit = units_[index];
  const LifeDraw draw = unit.upcoming ? *unit.upcoming : NextDraw(index);
  unit.upcoming.reset();
  unit.born = born;
  unit.mode = draw.mode;
  unit.hazard = draw.hazard + (age > 0 ? unit.kind->life.Hazard(age) : 0);
  unit.next = born + std::max(age, unit.kind->life.AgeAtHazard(unit.hazard));
}

void Simulator::Fail(uint32_t index, double now) {
  Unit& unit = units_[index];
  const uint32_t mode = unit.mode_index->Pick(unit.mode);
  unit.failed = &unit.kind->modes[mode];
  unit.failed_at = unit.next = now;
  ++unit.tally->failures;
  unit.tally->hazards += unit.failed->hazardous ? 1 : 0;
  if (unit.failed->cost > 0) {
    // It orders a part, and takes the one on the shelf or already on its way, if there is one.
    const double ordered = now + unit.kind->delivery;
    unit.next = unit.policy->stocked ? std::max(now, unit.spares_back[mode]) : ordered;
    unit.spares_back[mode] = ordered;
    if (!unit.policy->stocked) unit.tally->corrective += unit.kind->rush_order_cost;
  }
  if (unit.next > now) {
    ++unit.tally->waits_for_parts;
    return;
  }
  // If there are no hours, it comes up again at once and joins the queue.
  TryRepair(index, now);
}

bool Simulator::TakeHours(double hours, double now, bool emergency) {
  if (now >= week_end_) {
    // std::floor would be a call.
    const auto weeks = static_cast<double>(static_cast<int64_t>((now - week_end_) / kWeek) + 1);
    hours_left_ = std::min(hours_per_week_, std::min(hours_left_, 0.0) + weeks * hours_per_week_);
    week_end_ += weeks * kWeek;
  }
  const bool too_few = plant_.whole_jobs ? hours > hours_left_ : hours_left_ <= 0;
  if (hours > 0 && too_few && !emergency) return false;
  hours_left_ -= hours;
  return true;
}

bool Simulator::TryRepair(uint32_t index, double now) {
  Unit& unit = units_[index];
  const Mode& mode = *unit.failed;
  if (!TakeHours(mode.hours, now, mode.emergency)) return false;
  const double days = mode.hours / plant_.hours_per_day;
  unit.tally->corrective += mode.cost;
  unit.tally->hours += mode.hours;
  unit.tally->loss +=
      mode.waiting_loss * (now - unit.failed_at) + mode.repair_loss * DaysUntilHorizon(now, days);
  unit.tally->delayed += now > unit.failed_at ? 1 : 0;
  unit.failed = nullptr;
  unit.busy_until = unit.repaired_at = now + days;
  StartLife(index, unit.busy_until, 0);
  return true;
}

void Simulator::TryPm(Unit& unit, double now) {
  const UnitKind& kind = *unit.kind;
  const auto on_calendar = [&] {
    return unit.policy->first_pm + unit.pms_due * unit.policy->pm_interval;
  };
  if (now >= on_calendar()) ++unit.pms_due;
  unit.next_pm = on_calendar();
  if (unit.failed != nullptr || now < unit.busy_until ||
      now - unit.repaired_at < plant_.drop_pm_within)
    return;
  if (!TakeHours(kind.pm_hours, now)) {
    ++unit.tally->postponed_pms;
    // One that is put off as far as the next is that one.
    unit.next_pm = std::min(unit.next_pm, now + kWeek);
    return;
  }
  const double days = kind.pm_hours / plant_.hours_per_day;
  unit.tally->preventive += kind.pm_cost;
  unit.tally->hours += kind.pm_hours;
  unit.tally->loss += kind.pm_loss * DaysUntilHorizon(now, days);
  // The hazard that was still to go is exponential, so the new life may use it and draw nothing.
  unit.hazard = std::max(0.0, unit.hazard - kind.life.Hazard(now - unit.born));
  unit.born = unit.busy_until = now + days;
  unit.next = unit.born + kind.life.AgeAtHazard(unit.hazard);
}

// Its sort would crowd the loop of Run.
[[gnu::noinline]] void Simulator::ServeQueue(double now) {
  TakeHours(0, now);
  if (hours_left_ <= 0) return;
  std::ranges::sort(queue_, {}, [&](uint32_t index) {
    const Unit& unit = units_[index];
    const bool upgraded = unit.kind->priority > 1 && now - unit.failed_at > plant_.upgrade_after;
    return std::tuple(unit.kind->priority - (upgraded ? 1 : 0), unit.failed_at, index);
  });
  size_t left = 0;
  for (const uint32_t index : queue_) {
    if (TryRepair(index, now)) {
      Reschedule(index);
    } else {
      queue_[left++] = index;
    }
  }
  queue_.resize(left);
}

void Simulator::Reschedule(uint32_t index) {
  Unit& unit = units_[index];
  agenda_.Move(index, unit.NextEvent());
  if (unit.FailsBeforePmAnd(plant_.horizon) && !unit.upcoming) unit.upcoming = NextDraw(index);
}

}  // namespace steelyard::numerics::maintenance
