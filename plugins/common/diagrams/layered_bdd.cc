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

// `condition ? a : b`, for a condition that the processor could not guess. Written plainly, the
// compiler may make a branch of it.
template <class Number>
Number Pick(bool condition, Number a, Number b) {
  return b ^ ((a ^ b) & (Number{0} - static_cast<Number>(condition)));
}

// Whether the AND of f and g needs no look at their nodes, and what it then is.
bool IsPlain(LayeredBdd::Edge f, LayeredBdd::Edge g) { return f <= 1 || g <= 1 || (f ^ g) <= 1; }
LayeredBdd::Edge PlainAnd(LayeredBdd::Edge f, LayeredBdd::Edge g) {
  return f == LayeredBdd::kTrue || g == LayeredBdd::kTrue || f == g ? f | g : LayeredBdd::kFalse;
}
uint64_t OperandsOf(LayeredBdd::Edge f, LayeredBdd::Edge g) {
  return KeyOf(std::min(f, g), std::max(f, g));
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
  // Each pass over the block starts the cache misses of the next.
  const auto children_of = [&](Edge edge) {
    const bool splits = nodes_.LevelOf(edge / 4) == level;
    return Pick(splits, SignedBy(edge, nodes_[edge / 4]), KeyOf(edge, edge));
  };
  // Two for each pair: the low children of both operands, and their high ones.
  std::array<Edge, size_t{2} * LevelTables::kBlock> fs, gs;
  for (size_t i = 0; i < count; ++i) {
    const auto pair = static_cast<uint32_t>(first + i);
    const std::optional<Edge> result = shortcut(pair);
    const uint64_t f = result ? KeyOf(*result, *result) : children_of(FirstOf(pairs_[pair]));
    const uint64_t g = result ? KeyOf(kTrue, kTrue) : children_of(SecondOf(pairs_[pair]));
    fs[2 * i] = FirstOf(f);
    fs[2 * i + 1] = SecondOf(f);
    gs[2 * i] = FirstOf(g);
    gs[2 * i + 1] = SecondOf(g);
  }

  struct Request {
    uint64_t operands;
    uint32_t level;
    uint32_t child;
  };
  std::array<Edge, fs.size()> children;
  std::array<Request, fs.size()> requests;
  size_t request_count = 0;
  for (uint32_t child = 0; child < 2 * count; ++child) {
    const Edge f = fs[child], g = gs[child];
    if (IsPlain(f, g)) {
      children[child] = PlainAnd(f, g);
      continue;
    }
    const Request request{OperandsOf(f, g), std::min(nodes_.LevelOf(f / 4), nodes_.LevelOf(g / 4)),
                          child};
    pairs_.Prefetch(request.level, request.operands);
    requests[request_count++] = request;
  }

  for (const Request& request : std::span(requests).first(request_count))
    children[request.child] = 4 * pairs_.Add(request.level, request.operands) + kToPair;
  for (uint32_t i = 0; i < count; ++i)
    pairs_[first + i] = KeyOf(children[size_t{2} * i], children[2 * i + 1]);

  if (chances_.empty()) return;
  reach_.resize(pairs_.end());
  for (const Request& request : std::span(requests).first(request_count)) {
    const double branch = request.child % 2 == 1 ? chances_[level].yes : chances_[level].no;
    reach_[children[request.child] / 4] += reach_[first + request.child / 2] * branch;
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
  return (edge & kToPair) != 0 ? FirstOf(pairs_[edge / 4]) : edge;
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
  for (uint32_t pair = first; pair < first + count; ++pair) {
    const Edge low = Settled(FirstOf(pairs_[pair])), high = Settled(SecondOf(pairs_[pair]));
    pairs_[pair] = KeyOf(low, high);
    nodes_.Prefetch(level, SignedBy(high, KeyOf(low, high)));
  }
  for (uint32_t pair = first; pair < first + count; ++pair) {
    const uint64_t children = pairs_[pair];
    // A pair whose children turn out the same needs no node.
    if (FirstOf(children) == SecondOf(children)) continue;
    const Edge negated = SecondOf(children) & 1;
    pairs_[pair] = uint64_t{4} * nodes_.Add(level, SignedBy(negated, children)) + negated;
  }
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
