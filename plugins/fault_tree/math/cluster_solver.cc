#include "plugins/fault_tree/math/cluster_solver.h"

#include "plugins/common/markov/transient.h"
#include "plugins/fault_tree/math/lumping.h"

namespace steelyard::numerics::fault_trees {
namespace {

template <class... Values>
void Append(std::string& key, const Values&... values) {
  (key.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
}

void AppendPart(std::string& key, const PartData& part) {
  const Tests tests = part.tests.value_or(Tests());
  Append(key, part.rate, part.phases, part.failed_at_start, part.repair_rate.value_or(-1),
         part.tests.has_value(), tests.dates, tests.duration, tests.rate, tests.available,
         tests.breaks, tests.coverage, tests.bad_restart, tests.visible_stage);
}

}  // namespace

Lives ClusterSolver::LivesIn(const Cluster& cluster, const LifeOf& life_of) {
  Lives lives(cluster.tree.size());
  for (uint32_t index = 0; index < lives.size(); ++index) {
    if (cluster.tree[index].kind == Element::kEvent) lives[index] = life_of(cluster.origins[index]);
  }
  return lives;
}

// Equal for clusters that differ only in their names.
std::string ClusterSolver::Key(const Cluster& cluster, const Lives& lives) const {
  std::string key;
  Append(key, cluster.tree.size(), cluster.outputs.size(),
         settings_.reuse ? 0 : cluster.origins[0]);
  for (const uint32_t output : cluster.outputs) Append(key, output);
  for (uint32_t index = 0; index < lives.size(); ++index) {
    const Element& element = cluster.tree[index];
    const Life& life = lives[index];
    Append(key, element.kind, element.module);
    if (element.kind == Element::kEvent) {
      Append(key, life.kind, life.chance, life.rate, life.phases, life.scale, life.shape,
             life.dormancy);
      if (life.part) AppendPart(key, life.part->data());
    } else {
      Append(key, element.need, element.exclusive, element.chance, element.interval, element.stages,
             element.inputs.size());
      for (const uint32_t input : element.inputs) Append(key, input);
    }
  }
  return key;
}

std::shared_ptr<const ClusterChain> ClusterSolver::Chain(const Cluster& cluster,
                                                         const LifeOf& life_of) const {
  const Lives lives = LivesIn(cluster, life_of);
  if (settings_.simulate || std::ranges::any_of(lives, &Life::Ages) || IsMaintained(cluster, lives))
    return nullptr;
  const std::string key = Key(cluster, lives);
  const auto chain = chains_.Get(
      key,
      [&]() -> std::optional<ClusterChain> {
        try {
          return Explore(cluster, lives, settings_);
        } catch (const TooLarge&) {
          return std::nullopt;
        }
      },
      [&](const auto& made) { return key.size() / 16 + (made ? made->chain.edges.size() : 0); });
  return chain->has_value() ? std::shared_ptr<const ClusterChain>(chain, &**chain) : nullptr;
}

std::vector<ClusterOutcome> ClusterSolver::Exact(const Cluster& cluster, const LifeOf& life_of,
                                                 const std::vector<double>& times) const {
  const std::shared_ptr<const ClusterChain> made = Chain(cluster, life_of);
  if (!made || (made->chain.has_choices && (!coherent_ || cluster.outputs.size() > 1))) return {};
  std::vector<ClusterOutcome> outcomes(times.size(), {.ties = {.claims = made->met_claim_tie}});
  try {
    if (made->chain.has_choices) {
      for (size_t i = 0; i < times.size(); ++i) {
        const auto extreme = [&](bool greatest) {
          const double failed =
              std::min(1.0, ExtremeChance(made->chain, 1, times[i], greatest, settings_.poll));
          return Joint{{0, 1 - failed}, {1, failed}};
        };
        outcomes[i].joint = extreme(true);
        outcomes[i].least = extreme(false);
      }
    } else {
      const std::vector<std::vector<double>> labels = LabelsAt(made->chain, times, settings_.poll);
      for (size_t i = 0; i < times.size(); ++i) {
        for (size_t label = 0; label < labels[i].size(); ++label)
          outcomes[i].joint.emplace_back(made->patterns[label], labels[i][label]);
        outcomes[i].joint = SharedAmongImages(outcomes[i].joint, made->output_exchanges);
      }
    }
  } catch (const TooLarge&) {
    return {};
  }
  return outcomes;
}

std::vector<ClusterOutcome> ClusterSolver::ExactWithRepairs(
    const Cluster& cluster, const Lives& lives, const std::vector<double>& times) const {
  const double end = std::ranges::max(times);
  if (std::isinf(end)) throw Refusal(cluster.origins[cluster.outputs[0]], kNeedsFiniteMission);
  if (settings_.simulate || std::ranges::any_of(lives, &Life::Ages)) return {};

  std::vector<ClusterOutcome> outcomes;
  try {
    const RepairChain chain(cluster, lives, Question::kFailedNow, end, settings_);
    for (Joint& joint : chain.OutputsAt(times))
      outcomes.push_back({.joint = std::move(joint), .ties = {.claims = chain.met_claim_tie()}});
  } catch (const TooLarge&) {
    return {};
  }
  return outcomes;
}

ClusterSolver::Flows ClusterSolver::FlowsAt(const Cluster& cluster, const LifeOf& life_of,
                                            double time) const {
  const Lives lives = LivesIn(cluster, life_of);
  std::string key = Key(cluster, lives);
  Append(key, time);
  const auto find = [&]() -> std::optional<std::vector<Flow>> {
    try {
      if (IsMaintained(cluster, lives) && !std::ranges::any_of(lives, &Life::Ages))
        return RepairChain(cluster, lives, Question::kFailedNow, time, settings_).FlowsAt(time);
      const std::shared_ptr<const ClusterChain> made = Chain(cluster, life_of);
      if (!made || made->chain.has_choices) return std::nullopt;
      if (made->output_exchanges.empty()) return FlowsOfChain(*made, time, settings_);
      // A flow leads from one pattern to another, so the outputs must stay apart.
      return FlowsOfChain(Explore(cluster, lives, settings_, {.outputs = true}), time, settings_);
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  };
  return flows_.Get(key, find, [&](const auto& flows) {
    return key.size() + (flows ? sizeof(Flow) * flows->size() : 0);
  });
}

ClusterSolver::Outcomes ClusterSolver::Solve(const Cluster& cluster, const LifeOf& life_of,
                                             const std::vector<double>& times,
                                             std::optional<uint64_t> seed) const {
  const Lives lives = LivesIn(cluster, life_of);
  std::string key = Key(cluster, lives);
  Append(key, times.size());
  for (const double time : times) Append(key, time);
  const auto bytes = [&](const std::vector<ClusterOutcome>& outcomes) {
    size_t sum = key.size();
    for (const ClusterOutcome& one : outcomes)
      sum += 16 * (one.joint.size() + 8) * (one.batches.size() + 1);
    return sum;
  };
  const bool is_maintained = IsMaintained(cluster, lives);
  const auto solve = [&] {
    return is_maintained ? ExactWithRepairs(cluster, lives, times) : Exact(cluster, life_of, times);
  };
  Outcomes exact = outcomes_.Get(key, solve, bytes);
  if (!exact->empty() || !seed) return exact;

  Append(key, *seed);
  const auto simulate = [&] {
    // Designs meet the same random numbers, since the stream does not depend on the lives.
    const uint64_t stream = lives.size();
    std::vector<Simulated> all;
    if (is_maintained) {
      all = SimulateRepairs(cluster, lives, Question::kFailedNow, times, *seed, stream, settings_);
    } else {
      // A curve shares the histories out among its times.
      Settings settings = settings_;
      settings.histories = std::max(settings.histories / times.size(), 2 * kBatches);
      for (const double time : times)
        all.push_back(SimulateOutputs(cluster, lives, time, *seed, stream, settings));
    }

    std::vector<ClusterOutcome> outcomes;
    outcomes.reserve(all.size());
    for (Simulated& one : all)
      outcomes.push_back({std::move(one.pooled), std::nullopt, std::move(one.batches), one.ties});
    return outcomes;
  };
  return outcomes_.Get(key, simulate, bytes);
}

}  // namespace steelyard::numerics::fault_trees
