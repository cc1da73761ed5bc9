#include "plugins/fault_tree/math/solver.h"

namespace steelyard::numerics::fault_trees {

Decomposition DecomposeChecked(const Tree& tree, const Lives& lives, Grain grain) {
  Decomposition parts = Decompose(tree, grain);
  for (const Cluster& cluster : parts.clusters) {
    if (cluster.outputs.size() > kMostOutputs && !parts.coherent) {
      throw Refusal(cluster.origins.back(),
                    "is in a dynamic part that gives more than 64 inputs to logic with NOT or XOR");
    }
    const Lives own = ClusterSolver::LivesIn(cluster, ByElement(lives));
    if (IsMaintained(cluster, own)) RequireSettledRepairs(cluster, own);
    for (const uint32_t index : cluster.origins) {
      if (lives[index].IsFormula()) throw Refusal(index, kNoTimeOfFailure);
      if (tree[index].kind == Element::kSpare && tree[index].inputs.size() > Machine::kMostCounted)
        throw Refusal(index, "has more than 4,095 inputs");
    }
  }
  return parts;
}

Solver::Solver(const Tree& tree, const Lives& lives, const std::vector<uint32_t>& varying,
               Settings settings, std::optional<Decomposition> parts)
    : tree_(tree),
      settings_(std::move(settings)),
      parts_(parts ? std::move(*parts) : DecomposeChecked(tree, lives, GrainOf(settings_))),
      clusters_(settings_, parts_.coherent) {
  // The extremes of a joint distribution depend on the logic above it.
  const auto needs_one_output = [&](const Cluster& cluster) {
    if (!MayNeedOneOutput(cluster)) return false;
    if (cluster.outputs.size() > kMostOutputs ||
        std::ranges::find_first_of(cluster.origins, varying) != cluster.origins.end())
      return true;
    const auto made = clusters_.Chain(cluster, ByElement(lives));
    return made && made->chain.has_choices;
  };
  if (parts_.coherent && std::ranges::any_of(parts_.clusters, needs_one_output))
    parts_ = DecomposeChecked(tree, lives, Grain::kOneOutputWhereRacing);

  InputLists groups;
  for (size_t cluster = 0; cluster < parts_.clusters.size(); ++cluster) {
    if (parts_.clusters[cluster].leaves.size() == 1) continue;
    groups_[cluster] = groups.size();
    groups.push_back(parts_.clusters[cluster].leaves);
  }
  logic_.emplace(parts_.formula, parts_.leaves.size(), std::move(groups), settings_);
}

StaticLogic::Values Solver::StaticValues(const LifeOf& life_of, double time) const {
  StaticLogic::Values values = logic_->EmptyValues();
  for (size_t leaf = 0; leaf < parts_.leaves.size(); ++leaf) {
    const auto [kind, element] = parts_.leaves[leaf];
    if (kind == Decomposition::Leaf::kEvent) values.slots[leaf] = life_of(element).At(time);
    if (kind == Decomposition::Leaf::kDraw) values.slots[leaf] = tree_[element].chance;
  }
  return values;
}

void Solver::SetOutputs(size_t cluster, const Joint& joint, StaticLogic::Values& values) const {
  const std::vector<uint32_t>& leaves = parts_.clusters[cluster].leaves;
  for (size_t bit = 0; bit < leaves.size(); ++bit) values.slots[leaves[bit]] = Marginal(joint, bit);
  if (leaves.size() > 1) values.joints[groups_.at(cluster)] = &joint;
}

Solver::Extreme Solver::CombineExtreme(bool better, StaticLogic::Values& values,
                                       std::span<const ClusterOutcome* const> outcomes,
                                       const std::vector<uint32_t>* modules) const {
  // The top when each simulated cluster has the outputs simulated(outcome).
  const auto top_with = [&](const auto& simulated) {
    for (size_t cluster = 0; cluster < outcomes.size(); ++cluster) {
      const ClusterOutcome& outcome = *outcomes[cluster];
      const Joint& exact = better && outcome.least ? *outcome.least : outcome.joint;
      SetOutputs(cluster, outcome.batches.empty() ? exact : *simulated(outcome), values);
    }
    return modules != nullptr ? logic_->Evaluate(values, *modules) : logic_->Evaluate(values);
  };
  const auto pooled = [](const ClusterOutcome& outcome) { return &outcome.joint; };
  const auto is_exact = [](const ClusterOutcome* outcome) { return outcome->batches.empty(); };
  if (std::ranges::all_of(outcomes, is_exact)) return {top_with(pooled)};

  // Each batch goes through the whole logic, so the spread holds whatever the clusters share.
  SampleMean spread;
  for (size_t batch = 0; batch < kBatches; ++batch)
    spread.Add(top_with([&](const ClusterOutcome& one) { return &one.batches[batch]; }).yes);

  // The exact parts alone set a floor and a ceiling: the top with every simulated output working,
  // and with every one failed.
  static const Joint kAllWorking = {{0, 1}}, kAllFailed = {{UINT64_MAX, 1}};
  const double floor =
      parts_.coherent ? top_with([](const ClusterOutcome&) { return &kAllWorking; }).yes : 0;
  const double ceiling =
      parts_.coherent ? top_with([](const ClusterOutcome&) { return &kAllFailed; }).yes : 1;

  const Chance chance = top_with(pooled);
  if (chance.yes > 0) return {chance, spread.estimate().error, false, floor, ceiling};
  // No history reached the top. Laplace's rule of succession gives the size of what may have been
  // missed.
  const double missed = std::min(ceiling, 1 / (static_cast<double>(settings_.histories) + 2));
  return {Chance::Of(missed), missed, missed > 0, floor, ceiling};
}

TopEvent Solver::Combine(StaticLogic::Values& values,
                         std::span<const ClusterOutcome* const> outcomes,
                         const std::vector<uint32_t>* modules) const {
  Ties ties;
  bool order_matters = false;
  for (const ClusterOutcome* outcome : outcomes) {
    ties |= outcome->ties;
    order_matters = order_matters || outcome->least.has_value();
  }

  // The worse extreme comes last, since it must stay in `values`.
  Extreme better;
  if (order_matters) better = CombineExtreme(true, values, outcomes, modules);
  const Extreme worse = CombineExtreme(false, values, outcomes, modules);
  if (!order_matters || (better.unseen && better.chance.yes > worse.chance.yes)) better = worse;

  return {.chance = worse.chance,
          .least = better.chance.yes,
          .error = worse.error,
          .least_error = better.error,
          .unseen = worse.unseen,
          .ties = ties,
          .lower = worse.lower,
          .upper = worse.upper};
}

std::vector<TopEvent> Solver::Curve(const LifeOf& life_of, const std::vector<double>& times,
                                    std::optional<uint64_t> seed) const {
  std::vector<ClusterSolver::Outcomes> solved;
  for (const Cluster& cluster : parts_.clusters) {
    if (solved.emplace_back(clusters_.Solve(cluster, life_of, times, seed))->empty()) return {};
  }
  std::vector<TopEvent> curve;
  std::vector<const ClusterOutcome*> outcomes(solved.size());
  for (size_t i = 0; i < times.size(); ++i) {
    for (size_t cluster = 0; cluster < solved.size(); ++cluster)
      outcomes[cluster] = &(*solved[cluster])[i];
    StaticLogic::Values values = StaticValues(life_of, times[i]);
    curve.push_back(Combine(values, outcomes));
  }
  return curve;
}

}  // namespace steelyard::numerics::fault_trees
