#include "plugins/common/static_trees/compilation.h"

#include <algorithm>
#include <numeric>

#include "plugins/common/static_trees/attempt.h"
#include "plugins/common/static_trees/variable_orders.h"

namespace steelyard::numerics {
namespace {

// Work on a finished diagram, as for its cut sets, recurses once for each level.
constexpr size_t kMostLevels = 20'000;

Compiled ResultOf(const Circuit& circuit, Attempt& attempt) {
  std::vector<Formula::Literal> outputs = circuit.Outputs();
  const bool negated =
      circuit.nodes.back().kind != Formula::Node::kList && attempt.IsTrueAtRest(outputs[0]);
  if (negated) outputs[0] ^= 1;
  std::vector<uint32_t> leaves = attempt.leaves();
  return {std::move(leaves), std::move(attempt).Freeze(outputs), negated};
}

// Most modules are one AND or OR of leaves. Their diagram is a row, and needs no tables.
std::optional<Compiled> CompileRow(const Formula& formula) {
  const Formula::Node& gate = formula[formula.root / 2];
  const auto is_leaf = [&](Formula::Literal input) {
    return formula[input / 2].kind == Formula::Node::kLeaf;
  };
  if (gate.kind != Formula::Node::kAnd || gate.inputs.size() > kMostLevels ||
      !std::ranges::all_of(gate.inputs, is_leaf))
    return std::nullopt;

  std::vector<uint32_t> leaves(gate.inputs.size());
  std::vector<Diagram::Node> nodes = {{Bdd::kTerminalLevel, Bdd::kTrue, Bdd::kTrue}};
  nodes.reserve(leaves.size() + 1);
  // The AND of the inputs from a level on.
  Bdd::Edge rest = Bdd::kTrue;
  bool is_true_at_rest = true;
  for (auto level = static_cast<uint32_t>(leaves.size()); level-- > 0;) {
    const bool is_negated = gate.inputs[level] % 2 == 1;
    leaves[level] = formula[gate.inputs[level] / 2].number;
    is_true_at_rest = is_true_at_rest && is_negated;
    const Bdd::Edge low = is_negated ? rest : Bdd::kFalse, high = is_negated ? Bdd::kFalse : rest;
    // A high edge is never negated.
    const Bdd::Edge flip = high & 1;
    rest = 2 * static_cast<Bdd::Edge>(nodes.size()) + flip;
    nodes.push_back({level, low ^ flip, high ^ flip});
  }
  return Compiled{std::move(leaves),
                  Diagram(std::move(nodes), {is_true_at_rest ? Bdd::Not(rest) : rest}),
                  is_true_at_rest != (formula.root % 2 == 1)};
}

// The two orders that promise the least work go on for a while, side by side, and then all are
// judged again. One that gets stuck promises ever more work, so it cannot starve the others.
// All is decided by counts, which keeps the outcome the same on every machine.
class Race {
 public:
  Race(const Circuit& circuit, const InputLists& blocks, const LogicSettings& settings)
      : circuit_(circuit), blocks_(blocks), settings_(settings) {}

  Compiled Run() {
    // Most modules are small, or have a diagram that grows only as they do.
    running_.push_back(Start(0));
    running_[0].attempt.Run(kLeastTurn + 4 * circuit_.InputCount(), settings_);
    if (running_[0].attempt.is_done()) return ResultOf(circuit_, running_[0].attempt);
    if (settings_.several_orders) StartTheOthers();

    while (true) {
      RetireWhatIsOutOfRoom();
      std::ranges::stable_sort(running_, std::less(),
                               [](const Runner& one) { return one.attempt.ExpectedWork(); });
      MakeRoom();
      if (Attempt* winner = TakeTurn()) {
        Attempt alone = std::move(*winner);
        running_.clear();
        return ResultOf(circuit_, alone);
      }
    }
  }

 private:
  static constexpr size_t kLeastTurn = 8'000;

  struct Runner {
    size_t order;
    Attempt attempt;
  };

  Runner Start(size_t order) const {
    std::vector<uint32_t> leaves = circuit_.LeafOrder(order, blocks_);
    if (leaves.size() > kMostLevels) throw TooLarge();
    return {order, Attempt(circuit_, std::move(leaves), settings_.node_limit)};
  }

  void StartTheOthers() {
    std::vector<std::optional<Runner>> others(kOrderCount - 1);
    settings_.for_each(others.size(), [&](size_t i) { others[i] = Start(i + 1); });
    for (std::optional<Runner>& other : others) running_.push_back(std::move(*other));
  }

  // Returns an attempt that is done, if there is one.
  Attempt* TakeTurn() {
    const size_t turn =
        std::clamp(work_ / 16, kLeastTurn, std::max(kLeastTurn, settings_.node_limit / 16));
    const size_t lanes = std::min<size_t>(2, running_.size());
    settings_.for_each(lanes, [&](size_t lane) {
      Attempt& attempt = running_[lane].attempt;
      attempt.Run(attempt.work() + turn, settings_);
    });
    work_ += lanes * turn;
    for (size_t lane = 0; lane < lanes; ++lane) {
      if (running_[lane].attempt.is_done()) return &running_[lane].attempt;
    }
    return nullptr;
  }

  // The limit bounds the memory of all attempts together. The least promising give theirs up.
  void MakeRoom() {
    constexpr size_t kAlwaysAffordable = 1'000'000;
    const size_t room =
        std::max(settings_.node_limit + settings_.node_limit / 2, kAlwaysAffordable);
    size_t held = 0;
    for (const Runner& one : running_) held += one.attempt.held_count();
    for (; held > room && running_.size() > 1; running_.pop_back()) {
      held -= running_.back().attempt.held_count();
      put_off_.push_back(running_.back().order);
    }
  }

  void RetireWhatIsOutOfRoom() {
    // Where the most promising order fails, the others are only tried while that costs little.
    constexpr size_t kLittleWork = 30'000'000;
    if (running_[0].attempt.is_out_of_room() && work_ > kLittleWork) throw TooLarge();
    std::erase_if(running_, [](const Runner& one) { return one.attempt.is_out_of_room(); });
    if (!running_.empty()) return;
    if (put_off_.empty()) throw TooLarge();
    running_.push_back(Start(put_off_.back()));
    put_off_.pop_back();
  }

  const Circuit& circuit_;
  const InputLists& blocks_;
  const LogicSettings& settings_;
  std::vector<Runner> running_;
  // Orders that gave up their memory, the most promising last.
  std::vector<size_t> put_off_;
  size_t work_ = 0;
};

}  // namespace

Compiled Compile(const Formula& formula, const InputLists& blocks, const LogicSettings& settings) {
  if (blocks.empty()) {
    if (std::optional<Compiled> row = CompileRow(formula)) return std::move(*row);
  }
  const Circuit circuit(formula);
  return Race(circuit, blocks, settings).Run();
}

Compiled CompileInOrder(const Formula& formula, uint32_t leaf_count, size_t node_limit) {
  const Circuit circuit(formula);
  std::vector<uint32_t> leaves(leaf_count);
  std::iota(leaves.begin(), leaves.end(), 0);
  Attempt attempt(circuit, std::move(leaves), node_limit);
  attempt.Run(SIZE_MAX, LogicSettings());
  if (!attempt.is_done()) throw TooLarge();
  return ResultOf(circuit, attempt);
}

}  // namespace steelyard::numerics
