// The parts of Machine that merge states without changing what the outputs do.

#include <algorithm>

#include "plugins/fault_tree/math/machine.h"

namespace steelyard::numerics::fault_trees {

void Machine::FindTwins() {
  const std::vector<uint32_t> uses = CountUses(tree_, outputs_);
  for (const Element& gate : tree_.elements) {
    if (gate.kind != Element::kVote) continue;
    std::map<std::tuple<Life::Kind, double, double, uint32_t, double>, std::vector<uint32_t>> alike;
    for (const uint32_t input : gate.inputs) {
      const Life& life = lives_[input];
      if (tree_[input].kind == Element::kEvent && uses[input] == 1)
        alike[{life.kind, life.chance.yes, life.rate, life.phases, life.dormancy}].push_back(input);
    }
    for (auto& [life, events] : alike) {
      if (events.size() > 1) twins_.push_back(std::move(events));
    }
  }
}

void Machine::SortTwins(State& state) const {
  for (const std::vector<uint32_t>& twins : twins_) {
    for (size_t i = 1; i < twins.size(); ++i) {
      for (size_t j = i; j > 0 && state[twins[j - 1]] < state[twins[j]]; --j)
        std::swap(state[twins[j - 1]], state[twins[j]]);
    }
  }
}

void Machine::FindRaces() {
  if (dependencies_.empty() && restrictions_.empty()) return;
  races_.assign(tree_.size(), boost::dynamic_bitset<>(tree_.size()));
  std::vector<bool> marks(tree_.size());
  for (uint32_t index = 0; index < tree_.size(); ++index) {
    const Element::Kind kind = tree_[index].kind;
    if (kind == Element::kEvent || kind == Element::kVote || kind == Element::kDependency) continue;
    for (const uint32_t cause : Spread(couplings_.causes, {index}, marks)) {
      marks[cause] = false;
      races_[cause].set(index);
    }
  }
}

// Forgets every element that can no longer bear on an open output. Ties only ever go as failures
// come, so nothing that is forgotten is needed again.
void Machine::Reduce(State& state) {
  if (!state_reduction_) return;
  std::ranges::fill(kept_, 0);
  const auto keep = [&](uint32_t index) {
    if (kept_[index] == 0 && StatusOf(state[index]) == kOpen) open_.push_back(index);
    kept_[index] = 1;
  };
  // The open spare gates that use this input, or may come to.
  const auto keep_claimants = [&](uint32_t input) {
    for (const uint32_t gate : couplings_.claimants[input]) {
      if (StatusOf(state[gate]) != kOpen) continue;
      const auto ahead = std::span(tree_[gate].inputs).subspan(state[gate] & kCount);
      if (std::ranges::find(ahead, input) != ahead.end()) keep(gate);
    }
  };
  for (const uint32_t output : outputs_) keep(output);
  while (!open_.empty()) {
    const uint32_t index = open_.back();
    open_.pop_back();
    const Element& element = tree_[index];
    if (element.Sleeps() && element.module != 0) {
      kept_[WordOf(element.module)] = 1;
      if (!IsAwake(state, index)) keep_claimants(couplings_.heads[element.module]);
    }
    if (element.kind == Element::kEvent) {
      for (const uint32_t dependency : couplings_.dependencies[index]) keep(dependency);
      for (const uint32_t restriction : couplings_.restrictions[index]) keep(restriction);
    } else if (element.kind == Element::kDependency) {
      keep(element.inputs[0]);
    } else if (element.kind == Element::kSpare) {
      const auto ahead = std::span(element.inputs).subspan(state[index] & kCount);
      keep(ahead[0]);
      for (const uint32_t spare : ahead.subspan(1)) {
        if (!IsAvailable(state[spare])) continue;
        keep(spare);
        keep_claimants(spare);
      }
    } else {
      for (const uint32_t input : element.inputs) keep(input);
    }
  }
  for (uint32_t index = 0; index < tree_.size(); ++index) {
    if (kept_[index] == 0) Decide(state[index], kIgnored);
  }
  for (size_t word = WordOf(1); word < state.size(); ++word) {
    if (kept_[word] == 0) state[word] = 0;
  }
  SortTwins(state);
}

}  // namespace steelyard::numerics::fault_trees
