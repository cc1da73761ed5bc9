#include "plugins/maintenance/criteria/explanation.h"

#include <fmt/core.h>

#include <numeric>

namespace steelyard::maintenance {
namespace {

void AddDistribution(const std::vector<double>& costs, double fixed, const Details& details) {
  constexpr size_t kBars = 40;
  const auto [least, most] = std::ranges::minmax(costs);
  const double width = (most - least) / kBars;
  std::vector<double> centres(width > 0 ? kBars : 1), shares(centres.size());
  for (size_t bar = 0; bar < centres.size(); ++bar)
    centres[bar] = fixed + least + (static_cast<double>(bar) + 0.5) * width;
  for (const double cost : costs)
    ++shares[width > 0 ? std::min(kBars - 1, static_cast<size_t>((cost - least) / width)) : 0];
  for (double& share : shares) share /= static_cast<double>(costs.size());
  details.BeginCurve("Distribution of the total", "total", "share of histories", SY_CURVE_BARS);
  details.AddSeries("histories", centres, shares);
}

void AddConvergence(const std::vector<double>& costs, double fixed, const Details& details) {
  constexpr size_t kPoints = 40;
  std::vector<double> counts, means, lows, highs;
  numerics::SampleMean mean;
  for (size_t point = 1, done = 0; point <= kPoints; ++point) {
    for (; done < costs.size() * point / kPoints; ++done) mean.Add(fixed + costs[done]);
    const auto [value, error] = mean.estimate();
    counts.push_back(static_cast<double>(done));
    means.push_back(value);
    lows.push_back(value - 2 * error);
    highs.push_back(value + 2 * error);
  }
  details.BeginCurve("Convergence", "histories", "total");
  details.AddSeries("mean", counts, means);
  details.AddSeries("two errors below", counts, lows);
  details.AddSeries("two errors above", counts, highs);
}

// What the planner is to do with each kind of unit.
void AddPlan(const MaintenanceModel& model, const simulation::Policy& policy,
             const Details& details) {
  details.BeginTable("PM and spares",
                     {"unit", "first PM, day", "days between PMs", "PMs planned", "spares"});
  for (size_t kind = 0; kind < policy.kinds.size(); ++kind) {
    const auto& [first, interval, stocked] = policy.kinds[kind];
    const char* spares = stocked ? "stocked" : "none";
    if (first >= model.plant.horizon) {
      details.AddRow({model.names[kind], "", "", 0.0, spares});
      continue;
    }
    const double planned = std::ceil((model.plant.horizon - first) / interval);
    details.AddRow({model.names[kind], first, interval, planned, spares});
  }
  details.SetNote("The PMs are those of one unit, within the horizon.");
}

void AddWaits(const MaintenanceModel& model, const simulation::Statistics& statistics,
              const Details& details) {
  const auto histories = static_cast<double>(statistics.costs.size());
  details.BeginTable("Waits and hours", {"unit", "waits for parts", "waits for labour",
                                         "postponed PMs", "hours used"});
  for (size_t kind = 0; kind < statistics.by_kind.size(); ++kind) {
    const simulation::Tally& sum = statistics.by_kind[kind];
    details.AddRow({model.names[kind], sum.waits_for_parts / histories,
                    sum.waits_for_labour / histories, sum.postponed_pms / histories,
                    sum.hours / histories});
  }
  details.SetNote(
      "Means over the horizon. A repair may wait first for its part and then for labour.");
}

// The mean number in a history, in the long run and without PM. Infinite if no mode costs anything.
double RarestCostlyFailures(const simulation::UnitKind& kind, double horizon) {
  double least_share = std::numeric_limits<double>::infinity(), earlier_modes = 0;
  for (const simulation::Mode& mode : kind.modes) {
    const double share = mode.up_to - earlier_modes;
    earlier_modes = mode.up_to;
    if (share > 0 && mode.cost + mode.waiting_loss + mode.repair_loss > 0)
      least_share = std::min(least_share, share);
  }
  return least_share * kind.count * horizon / kind.life.mean();
}

// To two digits, and as one would type it. It is rounded up, so that so many are enough.
std::string RoundedUpCount(double count) {
  constexpr double kTooLongToRead = 1e10;
  if (count >= kTooLongToRead) return fmt::format("{:.2g}", count);
  double step = 1;
  while (count > 100 * step) step *= 10;
  return fmt::format("{:.0f}", std::ceil(count / step) * step);
}

}  // namespace

void AddWarnings(const MaintenanceModel& model, const simulation::Policy& policy,
                 const ScenarioRemarks& remarks) {
  std::vector<std::string> in_vain, too_long, cut_short;
  for (size_t index = 0; index < policy.kinds.size(); ++index) {
    const simulation::UnitKind& kind = model.plant.kinds[index];
    const bool has_pm = policy.kinds[index].first_pm < model.plant.horizon;
    if (has_pm && !kind.life.WearsOut()) in_vain.push_back(Quoted(model.names[index]));
    const bool at_most_one_pm =
        policy.kinds[index].first_pm + policy.kinds[index].pm_interval >= model.plant.horizon;
    if (std::isfinite(policy.kinds[index].pm_interval) && at_most_one_pm)
      cut_short.push_back(Quoted(model.names[index]));
    const double longest = kind.LongestRepairThatWaits();
    if (std::max(longest, has_pm ? kind.pm_hours : 0) > policy.hours_per_week)
      too_long.push_back(Quoted(model.names[index]));
  }
  if (!in_vain.empty()) {
    remarks.Warn("PM is applied to a life that does not wear out, so it prevents nothing: " +
                 Joined(in_vain, 5));
  }
  if (!cut_short.empty()) {
    remarks.Note("The horizon ends before the second PM of " + Joined(cut_short, 5) +
                 ", so it cannot tell this interval from a longer one.");
  }
  if (too_long.empty()) return;
  remarks.Warn(fmt::format("a job of {} can never fit the crew's {} hours a week, so {}",
                           Joined(too_long, 5), policy.hours_per_week,
                           model.plant.whole_jobs
                               ? "it is never done"
                               : "it takes hours from later weeks, yet lasts no longer for that"));
}

std::optional<std::string> RareFailureWarning(const MaintenanceModel& model, size_t histories) {
  constexpr double kEnoughSightings = 10;
  std::vector<std::string> names;
  double rarest = std::numeric_limits<double>::infinity();
  for (size_t index = 0; index < model.plant.kinds.size(); ++index) {
    const simulation::UnitKind& kind = model.plant.kinds[index];
    const double per_history = RarestCostlyFailures(kind, model.plant.horizon);
    if (per_history * static_cast<double>(histories) >= kEnoughSightings) continue;
    names.push_back(Quoted(model.names[index]));
    rarest = std::min(rarest, per_history);
  }
  if (names.empty()) return std::nullopt;
  return fmt::format(
      "a costly failure of {} is too rare for {} histories, so the means and their errors may both "
      "be too low; it takes about {} histories, and no relative_error",
      Joined(names, 5), histories, RoundedUpCount(kEnoughSightings / rarest));
}

void AddDetails(const MaintenanceModel& model, const MaintenanceModel::Design& design,
                const simulation::Statistics& statistics, const Details& details) {
  AddDistribution(statistics.costs, design.labour + design.inventory, details);
  AddConvergence(statistics.costs, design.labour + design.inventory, details);

  const auto count = static_cast<double>(statistics.costs.size());
  simulation::Tally all;
  for (const simulation::Tally& kind : statistics.by_kind) all += kind;
  details.BeginTable("Workload", {"histories", "delayed repairs", "hours a week", "of the crew's"});
  details.AddRow({count, all.delayed / count,
                  all.hours / count / (model.plant.horizon / simulation::kWeek),
                  design.policy.hours_per_week});
  details.SetNote(
      "Means over the histories. A repair is delayed if it does not start at the failure.");

  std::vector<size_t> order(statistics.by_kind.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](size_t kind) { return statistics.by_kind[kind].loss; });
  details.BeginTable("Units that lose most", {"unit", "count", "loss", "corrective", "preventive",
                                              "failures", "delayed repairs"});
  for (const size_t kind : order) {
    const simulation::Tally& sum = statistics.by_kind[kind];
    details.AddRow({model.names[kind], static_cast<double>(model.plant.kinds[kind].count),
                    sum.loss / count, sum.corrective / count, sum.preventive / count,
                    sum.failures / count, sum.delayed / count});
  }
  AddWaits(model, statistics, details);
  AddPlan(model, design.policy, details);
}

}  // namespace steelyard::maintenance
