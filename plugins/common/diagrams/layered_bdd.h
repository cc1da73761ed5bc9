// Reduced ordered binary decision diagrams that are stored and combined level by level (Ochi,
// Yasuoka and Yajima 1993). It serves few large operations, where Bdd serves many small ones.
//
// An AND goes down the levels and gathers the pairs of nodes that meet at each. Then it comes back
// up and makes a node of each pair. Either way it works on one level's tables at a time, which fit
// the processor's cache. It does not recurse, and can pause between two levels.
//
// Results are remembered for later ANDs only on levels where few pairs meet. That keeps a long
// chain of gates linear. Wide ANDs share too little to pay for the memory.
//
// Given the chances of the variables, an AND can also be truncated. A pair (f, g) that the
// variables above lead to with the chance m is then not followed, but replaced:
//
//   by false   if f or g is unlikely:      this loses at most m min(P(f), P(g))
//   by g       if f is all but certain:    this gains at most m P(not f)
//
// The variables above a pair are independent of those in it, so these products are true bounds.
#ifndef STEELYARD_PLUGINS_COMMON_DIAGRAMS_LAYERED_BDD_H_
#define STEELYARD_PLUGINS_COMMON_DIAGRAMS_LAYERED_BDD_H_

#include <optional>
#include <queue>

#include "plugins/common/diagrams/diagram.h"
#include "plugins/common/diagrams/level_tables.h"

namespace steelyard::numerics {

class LayeredBdd {
 public:
  // Four times a node's number, plus one for its negation.
  using Edge = uint32_t;
  static constexpr Edge kTrue = 0;
  static constexpr Edge kFalse = 1;

  // The limit holds for the nodes, and for the pairs of one AND. `chances` has one entry for each
  // level if ANDs are to be truncated, and otherwise none.
  LayeredBdd(uint32_t level_count, size_t node_limit, std::span<const Chance> chances = {});

  Edge Variable(uint32_t level);

  // Starts an AND, and drops one that is under way. With chances, a pair is replaced if that is
  // wrong with a chance below `negligible`.
  void StartAnd(Edge f, Edge g, double negligible = 0);
  // Works on it for one level, and returns the result once there is one. Throws TooLarge; an AND
  // can be started after that.
  std::optional<Edge> Advance();

  // Bounds on the chances that the last AND is false where it should be true, and the reverse.
  double lost() const { return lost_; }
  double gained() const { return gained_; }
  // Only with chances.
  Chance ChanceOf(Edge f) const {
    return (f & 1) != 0 ? !node_chances_[f / 4] : node_chances_[f / 4];
  }
  bool IsTrueAtRest(Edge f) const;

  size_t node_limit() const { return node_limit_; }
  size_t node_count() const { return node_count_; }
  // Each pair counts once on the way down, and once on the way up.
  size_t work() const { return work_; }
  // Of the AND under way: the pairs that wait for the way up, and the next level on the way down.
  size_t open_pair_count() const { return open_pair_count_; }
  std::optional<uint32_t> next_level() const {
    return waiting_.empty() ? std::nullopt : std::optional(waiting_.top());
  }

  // Drops the AND under way and every node that `roots` do not need, and rewrites them. All other
  // edges are void.
  void Compact(std::span<Edge> roots);
  // Uses up the nodes.
  Diagram Freeze(std::span<const Edge> roots) &&;

 private:
  struct Memo {
    uint64_t operands = 0;
    Edge result = kTrue;
  };

  void Expand(uint32_t level);
  template <class Shortcut>
  void ExpandBlock(uint32_t level, uint32_t first, uint32_t count, const Shortcut& shortcut);
  void NoteNewLevels();
  std::optional<Edge> Remembered(uint32_t pair);
  std::optional<Edge> Replacement(uint32_t pair);

  Edge Settled(Edge edge) const;
  void Reduce(uint32_t level);
  void ReduceBlock(uint32_t level, uint32_t first, uint32_t count);
  void CountNewNodes(uint32_t level, size_t count_before);
  void Remember();
  void DropAnd();
  // By number: 1 for a node that `roots` need, and otherwise 0.
  std::vector<uint32_t> Needed(std::span<const Edge> roots) const;

  uint32_t level_count_;
  size_t node_limit_;
  // A key is the low and the high child. The high one is never negated.
  LevelTables nodes_;
  // A key is the two operands. They give way to the pair's children, and those to its result.
  LevelTables pairs_;
  size_t node_count_ = 0;
  size_t work_ = 0;

  // Each has one place, by its hash, and a later one takes that.
  std::vector<Memo> memos_;
  size_t memos_written_ = 0;
  // Their results are still edges to pairs.
  std::vector<Memo> to_remember_;

  // By level, by node and by pair. All are empty without chances.
  std::vector<Chance> chances_;
  std::vector<Chance> node_chances_;
  std::vector<double> reach_;

  // Of the AND under way. A level with pairs is first waiting, then expanded, and then done.
  std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>> waiting_;
  std::vector<uint32_t> expanded_;
  size_t noted_level_count_ = 0;
  Edge result_ = kTrue;
  size_t open_pair_count_ = 0;
  double negligible_ = 0;
  double lost_ = 0;
  double gained_ = 0;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_DIAGRAMS_LAYERED_BDD_H_
