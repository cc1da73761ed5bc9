#include "plugins/fault_tree/math/exploration.h"

#include "plugins/common/diagrams/bdd.h"

namespace steelyard::numerics::fault_trees {
namespace {

// Depth first with a stack of its own, as a way can have thousands of stages.
class Explorer {
 public:
  Explorer(const Cluster& cluster, const Lives& lives, const Settings& settings)
      : machine_(cluster, lives, settings, true), settings_(settings) {}

  ClusterChain Run() {
    for (Enter(machine_.Start()); !path_.empty();) {
      Frame& frame = path_.back();
      if (frame.entered < frame.successors.size()) {
        Enter(std::move(frame.successors[frame.entered++]));
        continue;
      }
      const uint32_t node = *frame.node = builder_.Add(frame.kind, frame.label, frame.edges);
      path_.pop_back();
      Reached(node);
    }
    ClusterChain result{builder_.Finish(), std::vector<uint64_t>(labels_.size()), nodes_.size(),
                        machine_.met_claim_tie()};
    for (const auto& [pattern, label] : labels_) result.patterns[label] = pattern;
    return result;
  }

 private:
  struct Frame {
    uint32_t* node;
    AcyclicChain::Kind kind = AcyclicChain::kChoice;
    uint32_t label = 0;
    std::vector<Machine::State> successors;
    std::vector<AcyclicChain::Edge> edges;
    size_t entered = 0;
  };

  void Reached(uint32_t node) {
    if (!path_.empty()) path_.back().edges[path_.back().entered - 1].to = node;
  }

  void Enter(Machine::State state) {
    Machine::Instant instant = machine_.Next(state);
    while (instant.successors.size() == 1) {
      state = std::move(instant.successors[0]);
      instant = machine_.Next(state);
    }
    machine_.GatherPools(state);
    machine_.DealPools(state);
    const auto [entry, fresh] = nodes_.try_emplace(state);
    if (!fresh) return Reached(entry->second);
    // A state of a large cluster counts as several, so that the limit bounds the memory.
    if (nodes_.size() * (1 + state.size() / 256) > settings_.state_limit) throw TooLarge();
    if (nodes_.size() % 4096 == 0) settings_.poll();

    Frame frame{.node = &entry->second, .successors = std::move(instant.successors)};
    if (instant.is_draw) {
      frame.kind = AcyclicChain::kDraw;
      frame.edges = {{0, instant.chance.yes}, {0, instant.chance.no}};
    } else if (!frame.successors.empty()) {
      frame.edges.assign(frame.successors.size(), {0, 1});
    } else {
      frame.kind = AcyclicChain::kTimed;
      frame.label = labels_.emplace(machine_.Pattern(state), labels_.size()).first->second;
      for (const uint32_t event : machine_.timed_events()) {
        const double rate = machine_.Speed(state, event) * machine_.life(event).rate;
        if (rate == 0) continue;
        if (machine_.Advance(frame.successors.emplace_back(state), event)) {
          frame.edges.push_back({0, rate});
        } else {
          frame.successors.pop_back();
        }
      }
    }
    path_.push_back(std::move(frame));
  }

  Machine machine_;
  const Settings& settings_;
  ChainBuilder builder_;
  std::unordered_map<Machine::State, uint32_t> nodes_;
  std::unordered_map<uint64_t, uint32_t> labels_ = {{0, 0}, {1, 1}};
  std::vector<Frame> path_;
};

}  // namespace

ClusterChain Explore(const Cluster& cluster, const Lives& lives, const Settings& settings) {
  return Explorer(cluster, lives, settings).Run();
}

}  // namespace steelyard::numerics::fault_trees
