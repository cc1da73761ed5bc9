#include "plugins/fault_tree/math/machine.h"

#include <algorithm>

namespace steelyard::numerics::fault_trees {

Machine::Machine(const Cluster& cluster, Lives lives, const Settings& settings, bool merge_twins)
    : tree_(cluster.tree),
      outputs_(cluster.outputs),
      lives_(std::move(lives)),
      state_reduction_(settings.state_reduction),
      couplings_(tree_),
      just_failed_(tree_.size()),
      kept_(WordOf(static_cast<uint32_t>(couplings_.heads.size()))) {
  for (uint32_t index = 0; index < tree_.size(); ++index) {
    const Element& element = tree_[index];
    if (element.kind == Element::kEvent) events_.push_back(index);
    if (element.kind == Element::kEvent && lives_[index].FailsInTime())
      timed_events_.push_back(index);
    if (element.IsGate()) gates_.push_back(index);
    if (element.kind == Element::kSpare) spares_.push_back(index);
    if (element.kind == Element::kDependency) dependencies_.push_back(index);
    if (element.IsRestriction()) restrictions_.push_back(index);
  }
  if (merge_twins && state_reduction_) {
    FindTwins();
    FindPools();
  }
  if (settings.order_reduction) FindRaces();
}

Machine::State Machine::Start() const {
  State state(kept_.size(), 0);
  for (const uint32_t event : events_) {
    const Life& life = lives_[event];
    const bool may_start_failed = life.kind == Life::kConstant && life.chance.yes > 0;
    const bool can_fail_later = life.FailsInTime() || !couplings_.dependencies[event].empty();
    if (may_start_failed) {
      state[event] = life.chance.no > 0 ? kUndrawn : kDue;
    } else if (!can_fail_later) {
      Decide(state[event], kFailSafe);
    }
  }

  // Each primary is in use from the start.
  for (const uint32_t gate : spares_) state[tree_[gate].inputs[0]] |= kClaimed;
  return state;
}

Machine::Instant Machine::Next(const State& state) {
  if (state[StartedWord()] == 0) return NextAtStart(state);

  // A PDEP that has been triggered draws whether it acts.
  for (const uint32_t dependency : dependencies_) {
    if (!Has(state[dependency], kDue)) continue;
    Instant draw{true, tree_[dependency].chance, {state, state}, dependency};
    Act(draw.successors[0], dependency);
    Decide(draw.successors[1][dependency], kIgnored);
    for (State& successor : draw.successors) Reduce(successor);
    return draw;
  }
  return NextDependent(state);
}

// Draws, one event at a time, which are failed from the start. Those then fail together.
Machine::Instant Machine::NextAtStart(const State& state) {
  for (const uint32_t event : events_) {
    if (!Has(state[event], kUndrawn)) continue;
    Instant draw{true, lives_[event].chance, {state, state}, event};
    for (State& successor : draw.successors) successor[event] ^= kUndrawn;
    draw.successors[0][event] |= kDue;
    for (State& successor : draw.successors) SortTwins(successor);
    return draw;
  }

  std::vector<uint32_t> due = DueEvents(state);
  State next = state;
  if (!FailTogether(next, due)) {
    // A restriction forbids it. The events under one stay due, and wait their turn.
    std::erase_if(due, [&](uint32_t event) { return IsRestricted(event); });
    next = state;
    FailTogether(next, due);
  }
  next[StartedWord()] = 1;
  return {.successors = {std::move(next)}};
}

// One successor for each due event that may fail first.
Machine::Instant Machine::NextDependent(const State& state) {
  const std::vector<uint32_t> due = DueEvents(state);
  Instant choice;
  const auto offer = [&](uint32_t event) {
    State next = state;
    if (Fail(next, event)) choice.successors.push_back(std::move(next));
  };

  // If an event races no other, it makes no difference when it fails. So it is the only choice.
  for (const uint32_t event : due) {
    if (!Races(event, due)) offer(event);
    if (!choice.successors.empty()) return choice;
  }
  for (const uint32_t event : due) offer(event);
  return choice;
}

// Whether it and another due event both reach an element to which their order matters.
bool Machine::Races(uint32_t event, std::span<const uint32_t> due) const {
  if (races_.empty()) return true;
  return std::ranges::any_of(due, [&](uint32_t other) {
    return other != event && races_[event].intersects(races_[other]);
  });
}

std::vector<uint32_t> Machine::DueEvents(const State& state) const {
  std::vector<uint32_t> due;
  for (const uint32_t event : events_) {
    if (Has(state[event], kDue)) due.push_back(event);
  }
  return due;
}

double Machine::Speed(const State& state, uint32_t event) const {
  if (StatusOf(state[event]) != kOpen) return 0;
  return IsAwake(state, event) ? 1 : lives_[event].dormancy;
}

bool Machine::Advance(State& state, uint32_t event) {
  const uint32_t stages_done = (state[event] & kCount) + 1U;
  if (stages_done >= lives_[event].phases) return Fail(state, event);
  ++state[event];
  SortTwins(state);
  return true;
}

bool Machine::Fail(State& state, uint32_t event) { return FailTogether(state, {&event, 1}); }

uint64_t Machine::Pattern(const State& state) const {
  uint64_t pattern = 0;
  for (size_t i = 0; i < outputs_.size(); ++i)
    pattern |= uint64_t{StatusOf(state[outputs_[i]]) == kFailed} << i;
  return pattern;
}

// The four steps of the header.
bool Machine::FailTogether(State& state, std::span<const uint32_t> events) {
  std::ranges::fill(just_failed_, 0);
  just_claimed_.clear();
  for (const uint32_t event : events) {
    Decide(state[event], kFailed);
    just_failed_[event] = 1;
  }

  UpdateGates(state);
  for (const uint32_t restriction : restrictions_) {
    if (StatusOf(state[restriction]) == kOpen && !Obeys(state, restriction)) return false;
  }
  Wake(state);
  Trigger(state);

  Reduce(state);
  return true;
}

// One pass is enough, as each gate comes after its inputs.
void Machine::UpdateGates(State& state) {
  for (const uint32_t gate : gates_) {
    if (StatusOf(state[gate]) != kOpen) continue;
    const Status status =
        tree_[gate].kind == Element::kSpare ? Claim(state, gate) : GateStatus(state, tree_[gate]);
    if (status != kOpen) Decide(state[gate], status);
    just_failed_[gate] = status == kFailed;
  }
}

// Of a voting gate, a PAND or a POR that has been open until now.
Machine::Status Machine::GateStatus(const State& state, const Element& gate) const {
  size_t failed = 0, fail_safe = 0, failed_just_now = 0;
  // How many inputs have failed from the left without a gap.
  size_t failed_in_order = 0;
  for (size_t i = 0; i < gate.inputs.size(); ++i) {
    const Status status = StatusOf(state[gate.inputs[i]]);
    failed += status == kFailed;
    fail_safe += status == kFailSafe;
    failed_in_order += status == kFailed && failed_in_order == i;
    failed_just_now += just_failed_[gate.inputs[i]];
  }

  if (gate.kind == Element::kVote) {
    if (failed >= gate.need) return kFailed;
    const size_t most_that_can_fail = gate.inputs.size() - fail_safe;
    return most_that_can_fail < gate.need ? kFailSafe : kOpen;
  }

  // To an exclusive gate, inputs that fail together are out of order.
  if (gate.exclusive && failed_just_now > 1) return kFailSafe;

  if (gate.kind == Element::kPand) {
    if (fail_safe > 0 || failed_in_order < failed) return kFailSafe;
    return failed == gate.inputs.size() ? kFailed : kOpen;
  }

  // A POR is decided by the first of its inputs to fail.
  const Status first = StatusOf(state[gate.inputs[0]]);
  if (first == kFailed) return kFailed;
  return failed > 0 || first == kFailSafe ? kFailSafe : kOpen;
}

// If the input in use has failed, the spare gate takes the next one that is free, or else fails.
Machine::Status Machine::Claim(State& state, uint32_t gate) {
  const std::vector<uint32_t>& inputs = tree_[gate].inputs;
  const size_t in_use = state[gate] & kCount;
  if (StatusOf(state[inputs[in_use]]) != kFailed) return kOpen;

  for (size_t place = in_use + 1; place < inputs.size(); ++place) {
    const uint32_t spare = inputs[place];
    if (IsAvailable(state[spare])) {
      state[spare] |= kClaimed;
      SetCount(state[gate], place);
      just_claimed_.push_back(spare);
      return kOpen;
    }
    if (std::ranges::count(just_claimed_, spare) > 0) met_claim_tie_ = true;
  }
  return kFailed;
}

bool Machine::Obeys(State& state, uint32_t restriction) const {
  const std::vector<uint32_t>& inputs = tree_[restriction].inputs;
  const auto has_failed = [&](uint32_t input) { return StatusOf(state[input]) == kFailed; };
  const size_t failed = std::ranges::count_if(inputs, has_failed);
  if (tree_[restriction].kind == Element::kMutex) return failed <= 1;

  // A SEQ with only its last input left has nothing more to forbid.
  if (failed + 1 >= inputs.size()) Decide(state[restriction], kIgnored);
  return std::ranges::is_partitioned(inputs, has_failed);
}

// A spare gate that is awake wakes the module that it uses. That module may hold spare gates of its
// own, so this goes on until nothing more wakes.
void Machine::Wake(State& state) const {
  for (bool any_woke = true; any_woke;) {
    any_woke = false;
    for (const uint32_t gate : spares_) {
      if (StatusOf(state[gate]) != kOpen || !IsAwake(state, gate)) continue;
      const uint32_t in_use = tree_[gate].inputs[state[gate] & kCount];
      if (IsAwake(state, in_use)) continue;
      state[WordOf(tree_[in_use].module)] = 1;
      any_woke = true;
    }
  }
}

// An FDEP whose trigger has failed acts at once. A PDEP becomes due for its draw.
void Machine::Trigger(State& state) const {
  for (const uint32_t dependency : dependencies_) {
    const bool is_waiting = state[dependency] == 0;
    if (!is_waiting) continue;
    const Status trigger = StatusOf(state[tree_[dependency].inputs[0]]);
    const Chance acts = tree_[dependency].chance;
    if (trigger == kFailSafe || acts.yes == 0) {
      Decide(state[dependency], kIgnored);
    } else if (trigger == kFailed && acts.no == 0) {
      Act(state, dependency);
    } else if (trigger == kFailed) {
      state[dependency] = kDue;
    }
  }
}

void Machine::Act(State& state, uint32_t dependency) const {
  for (const uint32_t dependent : std::span(tree_[dependency].inputs).subspan(1)) {
    if (StatusOf(state[dependent]) == kOpen) state[dependent] |= kDue;
  }
  Decide(state[dependency], kIgnored);
}

}  // namespace steelyard::numerics::fault_trees
