#include "plugins/fault_tree/math/repair_chain.h"

#include <numeric>
#include <unordered_map>

#include "plugins/common/markov/uniformisation.h"
#include "plugins/fault_tree/math/lumping.h"

namespace steelyard::numerics::fault_trees {
namespace {

constexpr double kMostInstantsOfChain = 1'000'000;
// Elements that are settled while a chain is explored: about two seconds.
constexpr double kMostSettled = 2e8;

// The start of one member's tests with `true`, or their end.
using TestEdge = std::pair<size_t, bool>;

// Every such edge before `end` with its time, earliest first.
std::vector<std::pair<double, TestEdge>> TestEdgesBefore(const RepairMachine& machine, double end) {
  std::vector<std::pair<double, TestEdge>> edges;
  for (size_t member = 0; member < machine.members().size(); ++member) {
    const MaintainedPart& part = *machine.members()[member].part;
    for (const bool is_start : {false, true}) {
      const Dates dates = is_start ? part.TestStarts() : part.TestEnds();
      const double count = dates.CountBefore(end);
      if (static_cast<double>(edges.size()) + count > kMostInstantsOfChain) throw TooLarge();
      for (size_t number = 0; number < static_cast<size_t>(count); ++number)
        edges.emplace_back(dates[static_cast<double>(number)], TestEdge{member, is_start});
    }
  }
  std::ranges::sort(edges);
  return edges;
}

}  // namespace

// Breadth first, over the moves in time and the jumps alike.
class RepairChain::Explorer {
 public:
  Explorer(const Cluster& cluster, const Lives& lives, Question question, Pins pins,
           RepairChain& made)
      : machine_(cluster, lives),
        lumping_(cluster, lives, machine_.twins(), pins),
        question_(question),
        settings_(made.settings_),
        made_(made) {}

  void Run(double end) {
    // An earlier try may have left some.
    made_.patterns_.clear();
    made_.start_.clear();
    made_.instants_.clear();
    made_.jumps_.clear();

    ListInstants(end);
    // For kFailedEver, state 0 stands for all in which the output has failed. Nothing leaves it.
    if (question_ == Question::kFailedEver) {
      states_.push_back(nullptr);
      made_.patterns_.push_back(1);
    }
    AddStart();

    for (uint32_t from = 0; from < states_.size(); ++from) {
      AddMoves(from);
      for (size_t jump = 0; jump < edges_of_jumps_.size(); ++jump) AddJump(from, jump);
      // Finding out early saves exploring what could not be solved. Squaring helps only the small.
      const double ticks = fastest_exit_ * end + 20 * static_cast<double>(made_.instants_.size());
      if (from > 2000 && ticks * static_cast<double>(moves_.size()) > PassBudget::kMostWork)
        throw TooLarge();
    }

    made_.start_.resize(states_.size());
    made_.chain_ = CyclicChain(states_.size(), std::move(moves_));
    made_.met_claim_tie_ = machine_.met_claim_tie();
  }

 private:
  using State = RepairMachine::State;
  using Weighted = std::vector<std::pair<State, double>>;

  void ListInstants(double end) {
    const std::vector<std::pair<double, TestEdge>> edges = TestEdgesBefore(machine_, end);
    std::map<std::vector<TestEdge>, size_t> known;
    for (size_t next = 0; next < edges.size();) {
      const double time = edges[next].first;
      std::vector<TestEdge> together;
      for (; next < edges.size() && !IsBefore(time, edges[next].first); ++next)
        together.push_back(edges[next].second);

      const auto [entry, fresh] = known.emplace(together, known.size());
      if (fresh) edges_of_jumps_.push_back(std::move(together));
      made_.instants_.push_back({time, entry->second});
    }
    made_.jumps_.resize(edges_of_jumps_.size());
  }

  // Settles the state, and returns its number.
  uint32_t Enter(State& state) {
    settled_ += static_cast<double>(state.size() + 20);
    if (settled_ > kMostSettled) throw TooLarge();
    machine_.Settle(state);
    if (settings_.state_reduction)
      lumping_.Update(states_.size(), {.claim_order = machine_.met_claim_tie()});
    const uint64_t pattern = machine_.Pattern(state);
    if (question_ == Question::kFailedEver && pattern != 0) return 0;
    if (settings_.state_reduction) machine_.SortTwins(state);
    lumping_.Normalize(state);

    const auto [entry, fresh] = numbers_.try_emplace(state, states_.size());
    if (!fresh) return entry->second;
    states_.push_back(&entry->first);
    made_.patterns_.push_back(pattern);
    // A state of a large cluster counts as several, so that the limit bounds the memory.
    if (states_.size() * (1 + state.size() / 256) > settings_.state_limit) throw TooLarge();
    if (states_.size() % 4096 == 0) settings_.poll();
    return entry->second;
  }

  // Lets one member of each of these states take each of outcomes(its state).
  template <class Outcomes>
  void Branch(Weighted& states, uint32_t element, const Outcomes& outcomes) const {
    for (size_t i = states.size(); i-- > 0;) {
      const MaintainedPart::Outcomes all =
          outcomes(RepairMachine::StateOf(states[i].first, element));
      for (size_t k = 1; k < all.size(); ++k) {
        states.emplace_back(states[i].first, states[i].second * all[k].chance);
        RepairMachine::Set(states.back().first, element, all[k].state);
      }
      RepairMachine::Set(states[i].first, element, all[0].state);
      states[i].second *= all[0].chance;
    }
    if (states.size() * (1 + states[0].first.size() / 256) > settings_.state_limit)
      throw TooLarge();
  }

  void AddStart() {
    Weighted starts = {{machine_.Start(), 1}};
    for (const RepairMachine::Member& member : machine_.members())
      Branch(starts, member.element, [&](uint32_t) { return member.part->AtStart(); });
    for (auto& [state, chance] : starts) {
      const uint32_t number = Enter(state);
      made_.start_.resize(states_.size());
      made_.start_[number] += chance;
    }
  }

  void AddMoves(uint32_t from) {
    if (states_[from] == nullptr) return;
    const State& state = *states_[from];
    // By the state that they lead to, as twins lead to the same.
    std::map<uint32_t, double> rates;
    State next;
    for (const auto& [element, part] : machine_.members()) {
      const uint32_t own = RepairMachine::StateOf(state, element);
      const double rate = part->ExitRate(own, machine_.Speed(state, element));
      if (rate == 0) continue;
      for (const auto [after, chance] : part->AfterExit(own)) {
        RepairMachine::Set(next = state, element, after);
        rates[Enter(next)] += rate * chance;
      }
    }
    for (const uint32_t inspection : machine_.inspections()) {
      machine_.EndStage(next = state, inspection);
      rates[Enter(next)] += machine_.StageRate(inspection);
    }

    rates.erase(from);
    double exit_rate = 0;
    for (const auto& [to, rate] : rates) {
      moves_.push_back({from, to, rate});
      exit_rate += rate;
    }
    fastest_exit_ = std::max(fastest_exit_, exit_rate);
  }

  void AddJump(uint32_t from, size_t jump) {
    if (states_[from] == nullptr) return made_.jumps_[jump].push_back({from, from, 1});
    Weighted after = {{*states_[from], 1}};
    for (const TestEdge& edge : edges_of_jumps_[jump]) {
      const RepairMachine::Member& member = machine_.members()[edge.first];
      Branch(after, member.element, [&](uint32_t own) {
        const bool is_start = edge.second;
        return is_start ? member.part->AfterTestStart(own) : member.part->AfterTestEnd(own);
      });
    }
    for (auto& [state, chance] : after) made_.jumps_[jump].push_back({from, Enter(state), chance});
  }

  RepairMachine machine_;
  Lumping lumping_;
  Question question_;
  const Settings& settings_;
  RepairChain& made_;
  std::vector<std::vector<TestEdge>> edges_of_jumps_;
  std::unordered_map<State, uint32_t> numbers_;
  std::vector<const State*> states_;
  std::vector<Transition> moves_;
  double fastest_exit_ = 0;
  double settled_ = 0;
};

RepairChain::RepairChain(const Cluster& cluster, const Lives& lives, Question question, double end,
                         const Settings& settings)
    : settings_(settings) {
  const Cluster flat = settings.state_reduction ? Flattened(cluster) : cluster;
  // A flow leads from one pattern to another, so the outputs must stay apart.
  WithNeededPins({.outputs = true},
                 [&](Pins pins) { Explorer(flat, lives, question, pins, *this).Run(end); });
}

void RepairChain::Follow(std::span<const double> times,
                         const std::function<void(size_t, const Masses&)>& visit) const {
  std::vector<size_t> order(times.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t i) { return times[i]; });

  Masses masses = start_;
  double now = 0, work = 0, next_poll = 0;
  const auto advance_to = [&](double time) {
    work += chain_.Work(std::max(0.0, time - now));
    if (work > PassBudget::kMostWork) throw TooLarge();
    if (work > next_poll) {
      settings_.poll();
      next_poll = work + 5e7;
    }
    chain_.Advance(masses, time - now);
    now = time;
  };

  auto instant = instants_.begin();
  for (const size_t i : order) {
    for (; instant != instants_.end() && IsBefore(instant->time, times[i]); ++instant) {
      advance_to(instant->time);
      Masses after(masses.size());
      for (const auto [from, to, chance] : jumps_[instant->jump])
        after[to] += masses[from] * chance;
      masses = std::move(after);
    }
    advance_to(times[i]);
    visit(i, masses);
  }
}

std::vector<Joint> RepairChain::OutputsAt(std::span<const double> times) const {
  std::vector<Joint> joints(times.size());
  Follow(times, [&](size_t i, const Masses& masses) {
    std::map<uint64_t, double> sums;
    for (size_t state = 0; state < masses.size(); ++state) sums[patterns_[state]] += masses[state];
    joints[i].assign(sums.begin(), sums.end());
  });
  return joints;
}

std::vector<Flow> RepairChain::FlowsAt(double time) const {
  FlowSums sums;
  Follow({&time, 1}, [&](size_t, const Masses& masses) {
    for (const auto [from, to, rate] : chain_.moves())
      sums.Add(patterns_[from], patterns_[to], masses[from] * rate);
  });
  return sums.List();
}

}  // namespace steelyard::numerics::fault_trees
