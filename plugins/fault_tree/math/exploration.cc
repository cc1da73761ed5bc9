#include "plugins/fault_tree/math/exploration.h"

#include "plugins/common/diagrams/bdd.h"
#include "plugins/fault_tree/math/lumping.h"

namespace steelyard::numerics::fault_trees {
namespace {

// Depth first with a stack of its own, as a way can have thousands of stages.
class Explorer {
 public:
  Explorer(const Cluster& cluster, const Lives& lives, const Settings& settings, Pins pins)
      : machine_(cluster, lives, settings, true),
        lumping_(cluster, lives, machine_.twins(), pins),
        settings_(settings),
        successor_of_(cluster.tree.size()) {}

  ClusterChain Run() {
    for (Enter(machine_.Start()); !path_.empty();) {
      Frame& frame = path_.back();
      if (frame.reached.size() < frame.successors.size()) {
        Enter(std::move(frame.successors[frame.reached.size()]));
        continue;
      }
      for (AcyclicChain::Edge& edge : frame.edges) edge.to = frame.reached[edge.to];
      const uint32_t node = *frame.node =
          builder_.Add(frame.kind, frame.label, std::move(frame.edges));
      path_.pop_back();
      Reached(node);
    }
    UpdateLumping();
    ClusterChain result{builder_.Finish(),     std::vector<uint64_t>(labels_.size()),
                        nodes_.size(),         machine_.met_claim_tie(),
                        lumping_.FirstAlike(), lumping_.output_exchanges()};
    for (const auto& [pattern, label] : labels_) result.patterns[label] = pattern;
    return result;
  }

 private:
  struct Frame {
    uint32_t* node;
    AcyclicChain::Kind kind = AcyclicChain::kChoice;
    uint32_t label = 0;
    std::vector<Machine::State> successors;
    // The nodes of the successors so far. Until all are known, edges lead to places in this list.
    std::vector<uint32_t> reached;
    std::vector<AcyclicChain::Edge> edges;
  };

  void Reached(uint32_t node) {
    if (!path_.empty()) path_.back().reached.push_back(node);
  }

  void UpdateLumping() {
    if (!settings_.state_reduction) return;
    // A choice between two images of a state is a real one, if they differ in their outputs.
    lumping_.Update(nodes_.size(),
                    {.claim_order = machine_.met_claim_tie(), .outputs = met_choice_});
  }

  void Enter(Machine::State state) {
    Machine::Instant instant = machine_.Next(state);
    while (instant.successors.size() == 1) {
      state = std::move(instant.successors[0]);
      instant = machine_.Next(state);
    }
    UpdateLumping();
    machine_.GatherPools(state);
    lumping_.Normalize(state);
    machine_.DealPools(state);
    const auto [entry, fresh] = nodes_.try_emplace(state);
    if (!fresh) return Reached(entry->second);
    // A state of a large cluster counts as several, so that the limit bounds the memory.
    if (nodes_.size() * (1 + state.size() / 256) > settings_.state_limit) throw TooLarge();
    if (nodes_.size() % 4096 == 0) settings_.poll();

    Frame frame{.node = &entry->second, .successors = std::move(instant.successors)};
    if (instant.is_draw) {
      frame.kind = AcyclicChain::kDraw;
      frame.edges = {{0, instant.chance.yes}, {1, instant.chance.no}};
    } else if (!frame.successors.empty()) {
      met_choice_ = true;
      for (uint32_t i = 0; i < frame.successors.size(); ++i) frame.edges.push_back({i, 1});
    } else {
      frame.kind = AcyclicChain::kTimed;
      frame.label = labels_.emplace(machine_.Pattern(state), labels_.size()).first->second;
      AddFailures(state, frame);
    }
    path_.push_back(std::move(frame));
  }

  // Events that are alike in this state share one successor.
  void AddFailures(const Machine::State& state, Frame& frame) {
    const std::vector<uint32_t>& first_alike = lumping_.FirstAlike(&state);
    for (const uint32_t event : machine_.timed_events()) {
      const double rate = machine_.Speed(state, event) * machine_.life(event).rate;
      if (rate == 0) continue;
      std::optional<uint32_t>& successor = successor_of_[first_alike[event]];
      if (first_alike[event] == event) {
        successor = frame.successors.size();
        if (!machine_.Advance(frame.successors.emplace_back(state), event)) {
          frame.successors.pop_back();
          successor.reset();
        }
      }
      if (successor) frame.edges.push_back({*successor, rate});
    }
  }

  Machine machine_;
  Lumping lumping_;
  const Settings& settings_;
  ChainBuilder builder_;
  std::unordered_map<Machine::State, uint32_t> nodes_;
  std::unordered_map<uint64_t, uint32_t> labels_ = {{0, 0}, {1, 1}};
  std::vector<Frame> path_;
  bool met_choice_ = false;
  // Scratch space of AddFailures, by event. None if a restriction forbids its failure.
  std::vector<std::optional<uint32_t>> successor_of_;
};

}  // namespace

ClusterChain Explore(const Cluster& cluster, const Lives& lives, const Settings& settings,
                     Pins pins) {
  // Each image of a pattern is listed in the end, and no limit on states would bound them.
  constexpr size_t kMostExchanged = 16;
  pins.outputs = pins.outputs || cluster.outputs.size() > kMostExchanged;
  const Cluster flat = settings.state_reduction ? Flattened(cluster) : cluster;
  return WithNeededPins(pins,
                        [&](Pins needed) { return Explorer(flat, lives, settings, needed).Run(); });
}

}  // namespace steelyard::numerics::fault_trees
