#include "plugins/common/static_trees/attempt.h"

#include <algorithm>
#include <unordered_map>

namespace steelyard::numerics {
namespace {

// From kSoFar on, a register holds the gate over its inputs so far. A vote has one for each count:
// kSoFar + k is "at least k of them".
enum Register : uint32_t { kInput, kOneWay, kOtherWay, kSoFar };
constexpr Formula::Literal Plain(uint32_t place) { return 2 * place; }
constexpr Formula::Literal Negated(uint32_t place) { return 2 * place + 1; }

std::vector<Chance> ChancesByLevel(const std::vector<uint32_t>& leaves,
                                   const Truncation* truncation) {
  std::vector<Chance> chances;
  if (truncation == nullptr) return chances;
  chances.reserve(leaves.size());
  for (const uint32_t leaf : leaves) chances.push_back(truncation->chances[leaf]);
  return chances;
}

}  // namespace

Attempt::Attempt(const Circuit& circuit, std::vector<uint32_t> leaves, size_t node_limit,
                 const Truncation* truncation)
    : circuit_(&circuit),
      truncation_(truncation),
      leaves_(std::move(leaves)),
      bdd_(static_cast<uint32_t>(leaves_.size()), node_limit, ChancesByLevel(leaves_, truncation)),
      edges_(circuit.nodes.size(), LayeredBdd::kTrue),
      slips_(truncation != nullptr ? circuit.nodes.size() : 0) {
  std::unordered_map<uint32_t, uint32_t> level_of_leaf;
  for (uint32_t level = 0; level < leaves_.size(); ++level) level_of_leaf[leaves_[level]] = level;
  std::vector<uint32_t> level_of_node(circuit.nodes.size(), UINT32_MAX);
  for (size_t node = 0; node < circuit.nodes.size(); ++node) {
    if (circuit.nodes[node].kind != Formula::Node::kLeaf) continue;
    level_of_node[node] = level_of_leaf[circuit.nodes[node].number];
    edges_[node] = bdd_.Variable(level_of_node[node]);
  }
  PlanSteps(std::move(level_of_node));
  if (!is_done()) BeginStep();
}

size_t Attempt::BitOf(uint32_t level) const {
  const size_t bits = Support().size();
  return level * bits / std::max(bits, leaves_.size());
}

// `first_levels` has the level of each leaf, and gets the first level under each gate.
void Attempt::PlanSteps(std::vector<uint32_t> first_levels) {
  std::vector<Support> supports(circuit_->nodes.size());
  double cost = 0;
  for (uint32_t gate = 0; gate < circuit_->nodes.size(); ++gate) {
    const Formula::Node& node = circuit_->nodes[gate];
    if (node.kind == Formula::Node::kLeaf) supports[gate].set(BitOf(first_levels[gate]));
    if (node.kind == Formula::Node::kList) continue;

    // Deepest first: each new input then sits on top, and what is built is not walked again.
    std::vector<Formula::Literal> inputs = node.inputs;
    std::ranges::stable_sort(inputs, std::greater(),
                             [&](Formula::Literal input) { return first_levels[input / 2]; });
    for (uint32_t place = 0; place < inputs.size(); ++place) {
      const uint32_t input = inputs[place] / 2;
      const size_t lesser = std::min(supports[gate].count(), supports[input].count());
      supports[gate] |= supports[input];
      first_levels[gate] = first_levels[input];
      const auto size = static_cast<double>(lesser * supports[gate].count());
      cost += size * size;
      steps_.push_back({gate, inputs[place], place, supports[gate], cost});
    }
  }
}

// Nearly all the work is in the last few steps, where large inputs meet. An order that is quick
// through all others can be hopeless there. So the share that is done is taken from the sizes of
// the inputs, and within a step from the levels that are passed. The powers are fitted to the
// Aralia trees, where the race then takes about 1.4 times as long as its best order alone.
double Attempt::ExpectedWork() const {
  const Step& step = steps_[step_];
  double passed = is_under_way_ ? 1 : 0;
  if (const std::optional<uint32_t> level = bdd_.next_level()) {
    const auto ahead = static_cast<double>((step.support >> BitOf(*level)).count());
    passed = 1 - ahead / static_cast<double>(step.support.count());
  }
  const double of_step =
      (static_cast<double>(operation_) + passed * passed) / static_cast<double>(operations_.size());
  const double before = step_ > 0 ? steps_[step_ - 1].cost_after : 0;
  const double share = (before + of_step * (step.cost_after - before)) / steps_.back().cost_after;

  // However little it seems to have done, an order gets a hundredth of the winner's work.
  constexpr double kLeastShare = 0.01;
  return static_cast<double>(work() + bdd_.open_pair_count()) /
         (kLeastShare + (1 - kLeastShare) * share * share);
}

void Attempt::BeginStep() {
  const Step& step = steps_[step_];
  const Formula::Node& gate = circuit_->nodes[step.gate];
  if (step.place == 0) {
    const uint32_t counts = gate.kind == Formula::Node::kAtLeast ? gate.number : 0;
    registers_.assign(kSoFar + counts + 1, LayeredBdd::kFalse);
    if (gate.kind != Formula::Node::kXor) registers_[kSoFar] = LayeredBdd::kTrue;
  }
  registers_[kInput] = EdgeOf(step.input);

  operation_ = 0;
  if (gate.kind == Formula::Node::kAnd) {
    operations_ = {{kSoFar, Plain(kSoFar), Plain(kInput)}};
  } else if (gate.kind == Formula::Node::kXor) {
    operations_ = {{kOneWay, Plain(kSoFar), Negated(kInput)},
                   {kOtherWay, Negated(kSoFar), Plain(kInput)},
                   {kSoFar, Plain(kOneWay), Plain(kOtherWay), /*is_or=*/true}};
  } else {
    AddVoteOperations(step);
  }
}

// At least k of the inputs so far: at least k before, or this one and at least k - 1 before.
void Attempt::AddVoteOperations(const Step& step) {
  const Formula::Node& gate = circuit_->nodes[step.gate];
  const size_t to_come = gate.inputs.size() - 1 - step.place;
  // Adding "and not this one" to the first way changes nothing. It takes one more operation, but
  // then the OR ends with this input's levels, and does not go on through all earlier ones.
  constexpr size_t kFewInputs = 6;
  const bool is_wide = gate.inputs.size() > kFewInputs;

  // Only the counts that can still reach the need are kept up.
  operations_.clear();
  for (uint32_t k = std::min(gate.number, step.place + 1); k >= 1 && k + to_come >= gate.number;
       --k) {
    const uint32_t own = kSoFar + k;
    if (is_wide) operations_.push_back({own, Plain(own), Negated(kInput)});
    operations_.push_back({kOtherWay, Plain(own - 1), Plain(kInput)});
    operations_.push_back({own, Plain(own), Plain(kOtherWay), /*is_or=*/true});
  }
}

void Attempt::Run(size_t work, const LogicSettings& settings) {
  constexpr size_t kWorkBetweenPolls = 1U << 19;
  while (!is_done() && !is_out_of_room_ && bdd_.work() < work) {
    const size_t polls = bdd_.work() / kWorkBetweenPolls;
    try {
      Advance();
    } catch (const TooLarge&) {
      // Only dropping finished work makes room; the operation itself would grow as before.
      is_out_of_room_ = is_tidy_ || bdd_.open_pair_count() > bdd_.node_limit();
      if (!is_out_of_room_) DropUnused();
    }
    if (bdd_.work() / kWorkBetweenPolls > polls) settings.poll();
  }
}

// One level of the operation at hand.
void Attempt::Advance() {
  const Operation operation = operations_[operation_];
  const uint32_t gate = steps_[step_].gate;
  // An OR is the negated AND of the negations.
  const Edge flip = operation.is_or ? 1 : 0;
  if (!is_under_way_) {
    const auto read = [&](Formula::Literal literal) {
      return registers_[literal / 2] ^ (literal & 1) ^ flip;
    };
    bdd_.StartAnd(read(operation.a), read(operation.b),
                  truncation_ != nullptr ? truncation_->negligible[gate] : 0);
    is_under_way_ = true;
  }
  const std::optional<Edge> result = bdd_.Advance();
  if (!result) return;

  registers_[operation.target] = *result ^ flip;
  is_under_way_ = is_tidy_ = false;
  // A gate rises with the result of each of its operations.
  if (truncation_ != nullptr) {
    slips_[gate].lost += operation.is_or ? bdd_.gained() : bdd_.lost();
    slips_[gate].gained += operation.is_or ? bdd_.lost() : bdd_.gained();
  }
  if (++operation_ == operations_.size()) {
    if (steps_[step_].place + 1 == circuit_->nodes[gate].inputs.size())
      edges_[gate] = registers_.back();
    if (++step_ == steps_.size()) return;
    BeginStep();
  }
  constexpr size_t kFewNodes = 8'000'000;
  if (bdd_.node_count() > std::max(4 * kept_, kFewNodes)) DropUnused();
}

void Attempt::DropUnused() {
  const uint32_t gate = steps_[step_].gate;
  for (uint32_t node = 0; node < gate; ++node) {
    if (circuit_->last_use[node] < gate) edges_[node] = LayeredBdd::kTrue;
  }
  const auto count = static_cast<ptrdiff_t>(edges_.size());
  edges_.insert(edges_.end(), registers_.begin(), registers_.end());
  bdd_.Compact(edges_);
  registers_.assign(edges_.begin() + count, edges_.end());
  edges_.resize(count);
  kept_ = bdd_.node_count();
  is_under_way_ = false;
  is_tidy_ = true;
}

Diagram Attempt::Freeze(const std::vector<Formula::Literal>& outputs) && {
  std::vector<Edge> roots;
  roots.reserve(outputs.size());
  for (const Formula::Literal output : outputs) roots.push_back(EdgeOf(output));
  return std::move(bdd_).Freeze(roots);
}

}  // namespace steelyard::numerics
