#include "plugins/common/diagrams/layered_bdd.h"

#include <algorithm>
#include <array>
#include <utility>

#include "plugins/common/diagrams/hashing.h"

namespace steelyard::numerics {
namespace {

// Marks an edge that leads to a pair, whose node is not made yet.
constexpr LayeredBdd::Edge kToPair = 2;

uint64_t KeyOf(LayeredBdd::Edge first, LayeredBdd::Edge second) {
  return uint64_t{second} << 32 | first;
}
LayeredBdd::Edge FirstOf(uint64_t key) { return static_cast<LayeredBdd::Edge>(key); }
LayeredBdd::Edge SecondOf(uint64_t key) { return static_cast<LayeredBdd::Edge>(key >> 32); }
// Negates both edges of a key if `edge` is negated.
uint64_t SignedBy(LayeredBdd::Edge edge, uint64_t key) { return key ^ (edge & 1) * KeyOf(1, 1); }

// Whether the AND of f and g needs no look at their nodes, and what it then is.
bool IsPlain(LayeredBdd::Edge f, LayeredBdd::Edge g) {
  return (static_cast<int>(f <= 1) | static_cast<int>(g <= 1) | static_cast<int>((f ^ g) <= 1)) !=
         0;
}
LayeredBdd::Edge PlainAnd(LayeredBdd::Edge f, LayeredBdd::Edge g) {
  const int is_either =
      static_cast<int>(f == 0) | static_cast<int>(g == 0) | static_cast<int>(f == g);
  return Pick(is_either != 0, f | g, LayeredBdd::kFalse);
}
uint64_t OperandsOf(LayeredBdd::Edge f, LayeredBdd::Edge g) {
  return Pick(f < g, KeyOf(f, g), KeyOf(g, f));
}

}  // namespace

LayeredBdd::LayeredBdd(uint32_t level_count, size_t node_limit, std::span<const Chance> chances)
    : level_count_(level_count),
      node_limit_(node_limit),
      nodes_(level_count),
      pairs_(level_count),
      memos_(64),
      chances_(chances.begin(), chances.end()),
      node_chances_{{1, 0}} {}

LayeredBdd::Edge LayeredBdd::Variable(uint32_t level) {
  const size_t before = nodes_.Count(level);
  const uint32_t number = nodes_.Add(level, KeyOf(kFalse, kTrue));
  CountNewNodes(level, before);
  return 4 * number;
}

void LayeredBdd::StartAnd(Edge f, Edge g, double negligible) {
  DropAnd();
  negligible_ = negligible;
  lost_ = gained_ = 0;
  result_ = PlainAnd(f, g);
  if (IsPlain(f, g)) return;

  const uint32_t level = std::min(nodes_.LevelOf(f / 4), nodes_.LevelOf(g / 4));
  result_ = 4 * pairs_.Add(level, OperandsOf(f, g)) + kToPair;
  NoteNewLevels();
  if (chances_.empty()) return;
  reach_.assign(pairs_.end(), 0);
  reach_[result_ / 4] = 1;
}

void LayeredBdd::NoteNewLevels() {
  for (; noted_level_count_ < pairs_.used_levels().size(); ++noted_level_count_)
    waiting_.push(pairs_.used_levels()[noted_level_count_]);
}

void LayeredBdd::DropAnd() {
  while (!waiting_.empty()) waiting_.pop();
  expanded_.clear();
  pairs_.Clear();
  to_remember_.clear();
  noted_level_count_ = open_pair_count_ = 0;
}

std::optional<LayeredBdd::Edge> LayeredBdd::Advance() {
  if (!waiting_.empty()) {
    expanded_.push_back(waiting_.top());
    waiting_.pop();
    Expand(expanded_.back());
    return std::nullopt;
  }
  if (!expanded_.empty()) {
    Reduce(expanded_.back());
    expanded_.pop_back();
    if (!expanded_.empty()) return std::nullopt;
  }
  result_ = Settled(result_);
  Remember();
  DropAnd();
  return result_;
}

void LayeredBdd::Expand(uint32_t level) {
  const size_t pair_count = pairs_.Count(level);
  work_ += pair_count;
  open_pair_count_ += pair_count;
  if (open_pair_count_ > node_limit_) throw TooLarge();
  pairs_.Close(level);

  constexpr size_t kMostRemembered = 8;
  pairs_.ForEachBlock(level, [&](uint32_t first, uint32_t count) {
    // A truncated result is good only for the chance with which its pair was reached.
    if (!chances_.empty()) {
      ExpandBlock(level, first, count, [&](uint32_t pair) { return Replacement(pair); });
    } else if (pair_count <= kMostRemembered) {
      ExpandBlock(level, first, count, [&](uint32_t pair) { return Remembered(pair); });
    } else {
      ExpandBlock(level, first, count, [](uint32_t) { return std::optional<Edge>(); });
    }
  });
  NoteNewLevels();
}

// shortcut(pair) may give the pair's result, so that it need not be followed.
template <class Shortcut>
void LayeredBdd::ExpandBlock(uint32_t level, uint32_t first, uint32_t count,
                             const Shortcut& shortcut) {
  const auto children_of = [&](Edge edge) {
    const bool splits = nodes_.LevelOf(edge / 4) == level;
    return Pick(splits, SignedBy(edge, nodes_[Pick(splits, edge / 4, 0U)]), KeyOf(edge, edge));
  };
  // The low and the high child of each pair. Those that are not plain are pairs again.
  std::array<Edge, size_t{2} * LevelTables::kBlock> children;
  std::array<LevelTables::Request, children.size()> requests;
  std::array<uint32_t, children.size()> askers;
  size_t asked = 0;
  const auto ask = [&](uint32_t child, Edge f, Edge g) {
    children[child] = PlainAnd(f, g);
    const uint32_t of_f = nodes_.LevelOf(f / 4), of_g = nodes_.LevelOf(g / 4);
    requests[asked] = {OperandsOf(f, g), Pick(of_f < of_g, of_f, of_g), 0};
    askers[asked] = child;
    asked += static_cast<size_t>(!IsPlain(f, g));
  };
  for (uint32_t i = 0; i < count; ++i) {
    if (const std::optional<Edge> result = shortcut(first + i)) {
      children[size_t{2} * i] = children[2 * i + 1] = *result;
      continue;
    }
    const uint64_t f = children_of(FirstOf(pairs_[first + i]));
    const uint64_t g = children_of(SecondOf(pairs_[first + i]));
    ask(2 * i, FirstOf(f), FirstOf(g));
    ask(2 * i + 1, SecondOf(f), SecondOf(g));
  }

  pairs_.Add({requests.data(), asked});
  for (size_t i = 0; i < asked; ++i) children[askers[i]] = 4 * requests[i].number + kToPair;
  for (uint32_t i = 0; i < count; ++i)
    pairs_[first + i] = KeyOf(children[size_t{2} * i], children[2 * i + 1]);

  if (chances_.empty()) return;
  reach_.resize(pairs_.end());
  for (size_t i = 0; i < asked; ++i) {
    const double branch = askers[i] % 2 == 1 ? chances_[level].yes : chances_[level].no;
    reach_[requests[i].number] += reach_[first + askers[i] / 2] * branch;
  }
}

std::optional<LayeredBdd::Edge> LayeredBdd::Remembered(uint32_t pair) {
  const uint64_t operands = pairs_[pair];
  const Memo& memo = memos_[HomeOf(HashOf(FirstOf(operands), SecondOf(operands)), memos_.size())];
  if (memo.operands == operands) return memo.result;
  to_remember_.push_back({operands, 4 * pair + kToPair});
  return std::nullopt;
}

void LayeredBdd::Remember() {
  // A table that is written over often grows, and starts empty.
  constexpr size_t kMostMemos = 1 << 18;
  memos_written_ += to_remember_.size();
  if (memos_written_ > 4 * memos_.size() && memos_.size() < kMostMemos)
    memos_.assign(4 * memos_.size(), {});
  for (const auto& [operands, edge] : to_remember_) {
    memos_[HomeOf(HashOf(FirstOf(operands), SecondOf(operands)), memos_.size())] = {operands,
                                                                                    Settled(edge)};
  }
}

std::optional<LayeredBdd::Edge> LayeredBdd::Replacement(uint32_t pair) {
  const Edge first = FirstOf(pairs_[pair]), second = SecondOf(pairs_[pair]);
  const Chance f = ChanceOf(first), g = ChanceOf(second);
  const double loss = reach_[pair] * std::min(f.yes, g.yes);
  const double gain = reach_[pair] * std::min(f.no, g.no);
  if (std::min(loss, gain) >= negligible_) return std::nullopt;
  if (loss <= gain) {
    lost_ += loss;
    return kFalse;
  }
  gained_ += gain;
  return f.no < g.no ? second : first;
}

inline LayeredBdd::Edge LayeredBdd::Settled(Edge edge) const {
  const bool is_pair = (edge & kToPair) != 0;
  const Edge result = FirstOf(pairs_[Pick(is_pair, edge / 4, 0U)]);
  return Pick(is_pair, result, edge);
}

void LayeredBdd::Reduce(uint32_t level) {
  const size_t pair_count = pairs_.Count(level), nodes_before = nodes_.Count(level);
  // Only a guess, as some pairs give no new node.
  nodes_.Expect(level, pair_count / 2);
  pairs_.ForEachBlock(level,
                      [&](uint32_t first, uint32_t count) { ReduceBlock(level, first, count); });

  work_ += pair_count;
  open_pair_count_ -= pair_count;
  CountNewNodes(level, nodes_before);
  if (node_count_ > node_limit_) throw TooLarge();
}

void LayeredBdd::ReduceBlock(uint32_t level, uint32_t first, uint32_t count) {
  // A pair whose children turn out the same needs no node.
  std::array<LevelTables::Request, LevelTables::kBlock> requests;
  std::array<uint32_t, requests.size()> askers;
  size_t asked = 0;
  for (uint32_t pair = first; pair < first + count; ++pair) {
    const Edge low = Settled(FirstOf(pairs_[pair])), high = Settled(SecondOf(pairs_[pair]));
    pairs_[pair] = high;
    requests[asked] = {SignedBy(high, KeyOf(low, high)), level, 0};
    askers[asked] = pair;
    asked += static_cast<size_t>(low != high);
  }
  nodes_.Add({requests.data(), asked});
  for (size_t i = 0; i < asked; ++i)
    pairs_[askers[i]] = uint64_t{4} * requests[i].number + (pairs_[askers[i]] & 1);
}

// Also finds their chances.
void LayeredBdd::CountNewNodes(uint32_t level, size_t count_before) {
  const size_t count = nodes_.Count(level);
  node_count_ += count - count_before;
  if (chances_.empty()) return;
  node_chances_.resize(nodes_.end());
  const auto [yes, no] = chances_[level];
  for (size_t place = count_before; place < count; ++place) {
    const uint32_t node = nodes_.NumberAt(level, place);
    const Chance low = ChanceOf(FirstOf(nodes_[node])), high = ChanceOf(SecondOf(nodes_[node]));
    node_chances_[node] = {yes * high.yes + no * low.yes, yes * high.no + no * low.no};
  }
}

bool LayeredBdd::IsTrueAtRest(Edge f) const {
  while (f > kFalse) f = FirstOf(nodes_[f / 4]) ^ (f & 1);
  return f == kTrue;
}

std::vector<uint32_t> LayeredBdd::Needed(std::span<const Edge> roots) const {
  std::vector<uint32_t> needed(nodes_.end());
  for (const Edge root : roots) needed[root / 4] = 1;
  for (uint32_t level = 0; level < level_count_; ++level) {
    nodes_.ForEach(level, [&](uint32_t node) {
      needed[FirstOf(nodes_[node]) / 4] |= needed[node];
      needed[SecondOf(nodes_[node]) / 4] |= needed[node];
    });
  }
  needed[0] = 0;
  return needed;
}

void LayeredBdd::Compact(std::span<Edge> roots) {
  DropAnd();
  pairs_ = LevelTables(level_count_);
  std::ranges::fill(memos_, Memo());
  for (uint32_t level = 0; level < level_count_; ++level) nodes_.Close(level);

  // The marks give way to the new numbers, from the last level up.
  std::vector<uint32_t> moved = Needed(roots);
  const auto follow = [&](Edge edge) { return 4 * moved[edge / 4] + (edge & 1); };
  const LevelTables old = std::exchange(nodes_, LevelTables(level_count_));
  node_count_ = 0;
  for (uint32_t level = level_count_; level-- > 0;) {
    old.ForEach(level, [&](uint32_t node) {
      if (moved[node] == 0) return;
      moved[node] =
          nodes_.Add(level, KeyOf(follow(FirstOf(old[node])), follow(SecondOf(old[node]))));
    });
    CountNewNodes(level, 0);
  }
  for (Edge& root : roots) root = follow(root);
}

Diagram LayeredBdd::Freeze(std::span<const Edge> roots) && {
  pairs_ = LevelTables(0);
  for (uint32_t level = 0; level < level_count_; ++level) nodes_.Close(level);

  std::vector<uint32_t> moved = Needed(roots);
  const auto follow = [&](Edge edge) { return 2 * moved[edge / 4] + (edge & 1); };
  std::vector<Diagram::Node> frozen;
  frozen.reserve(1 + std::ranges::count(moved, 1));
  frozen.push_back({Bdd::kTerminalLevel, Bdd::kTrue, Bdd::kTrue});
  for (uint32_t level = level_count_; level-- > 0;) {
    nodes_.ForEach(level, [&](uint32_t node) {
      if (moved[node] == 0) return;
      moved[node] = static_cast<uint32_t>(frozen.size());
      frozen.push_back({level, follow(FirstOf(nodes_[node])), follow(SecondOf(nodes_[node]))});
    });
  }
  std::vector<Bdd::Edge> frozen_roots(roots.size());
  std::ranges::transform(roots, frozen_roots.begin(), follow);
  return {std::move(frozen), std::move(frozen_roots)};
}

}  // namespace steelyard::numerics
