#include "plugins/fault_tree/math/importance.h"

namespace steelyard::numerics::fault_trees {

void SortByShare(std::vector<Importance>& items) {
  // Single precision, so that events that are alike stay in their order whatever the rounding.
  std::ranges::sort(items, {}, [](const Importance& item) {
    return std::pair(-static_cast<float>(std::abs(item.fussell_vesely)), item.event);
  });
}

Importances ImportanceOfEvents(const Solver& solver, const LifeOf& life_of, double time,
                               const StaticLogic::Values& values, double top) {
  Importances result;
  const auto add = [&](uint32_t event, Diagram::Conditional given, double share) {
    result.items.push_back(
        {event, given.difference, share / top, given.if_true / top, top / given.if_false});
  };

  const Decomposition& parts = solver.parts();
  const std::vector<Diagram::Conditional> conditionals = values.joints.empty()
                                                             ? solver.logic().Conditionals(values)
                                                             : std::vector<Diagram::Conditional>();
  for (uint32_t leaf = 0; leaf < parts.leaves.size(); ++leaf) {
    if (parts.leaves[leaf].kind != Decomposition::Leaf::kEvent) continue;
    Diagram::Conditional given;
    if (values.joints.empty()) {
      given = conditionals[leaf];
    } else {
      const auto with = [&, modules = solver.logic().ModulesAbove({leaf})](Chance chance) {
        StaticLogic::Values changed = values;
        changed.slots[leaf] = chance;
        return solver.logic().Evaluate(changed, modules).yes;
      };
      given = {with({0, 1}), with({1, 0})};
      given.difference = given.if_true - given.if_false;
    }
    add(parts.leaves[leaf].element, given, values.slots[leaf].yes * given.difference);
  }

  for (const Cluster& cluster : parts.clusters) {
    const auto made = solver.clusters().Chain(cluster, life_of);
    constexpr size_t kMostStates = 2'000'000;
    constexpr size_t kMostMaintained = 16;
    // Singling out an event multiplies the states by about the number of those that are like it.
    // These then share the result, unless the logic above may tell their outputs apart.
    const size_t repeats = made ? 1 + made->output_exchanges.size() : 1;
    const bool in_reach = made
                              ? made->states_met * repeats * cluster.tree.size() <= kMostStates
                              : cluster.tree.size() <= kMostMaintained &&
                                    IsMaintained(cluster, ClusterSolver::LivesIn(cluster, life_of));
    // By element, the top without it and with it, where that holds for all that are like it.
    std::map<uint32_t, std::pair<double, double>> shared;
    for (uint32_t index = 0; index < cluster.tree.size(); ++index) {
      if (cluster.tree[index].kind != Element::kEvent) continue;
      const uint32_t event = cluster.origins[index];
      if (const auto known = shared.find(made && repeats == 1 ? made->first_alike[index] : index);
          known != shared.end()) {
        const auto [p0, p1] = known->second;
        add(event, {p0, p1, p1 - p0}, top - p0);
        continue;
      }
      const auto with = [&](Chance chance) {
        const Life fixed = Life::Constant(chance);
        const LifeOf changed = [&](uint32_t other) -> const Life& {
          return other == event ? fixed : life_of(other);
        };
        return in_reach ? solver.Curve(changed, {time}, std::nullopt) : std::vector<TopEvent>();
      };
      const std::vector<TopEvent> never = with({0, 1}), at_once = with({1, 0});
      if (never.empty() || at_once.empty()) {
        result.incomplete = true;
        continue;
      }
      const double p0 = never[0].chance.yes, p1 = at_once[0].chance.yes;
      // A tie for a spare may have come only with the change, and break the symmetry.
      if (!never[0].ties.claims && !at_once[0].ties.claims) shared[index] = {p0, p1};
      add(event, {p0, p1, p1 - p0}, top - p0);
    }
  }
  SortByShare(result.items);
  return result;
}

}  // namespace steelyard::numerics::fault_trees
