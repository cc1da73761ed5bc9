// Builds the diagram of a circuit under one order of variables, and can go on where it paused.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_ATTEMPT_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_ATTEMPT_H_

#include <bitset>

#include "plugins/common/diagrams/layered_bdd.h"
#include "plugins/common/static_trees/circuit.h"
#include "plugins/common/static_trees/logic_settings.h"

namespace steelyard::numerics {

// Makes an attempt inexact, as layered_bdd.h describes.
struct Truncation {
  // By the number of a leaf.
  std::span<const Chance> chances;
  // For each node of the circuit: a part of its diagram that is less likely than this is left out.
  std::vector<double> negligible;
};

class Attempt {
 public:
  // `leaves` has the number of the leaf at each level. The circuit and the truncation outlive this.
  Attempt(const Circuit& circuit, std::vector<uint32_t> leaves, size_t node_limit,
          const Truncation* truncation = nullptr);

  // Until it is done, is out of room, or has done `work` in all.
  void Run(size_t work, const LogicSettings& settings);
  bool is_done() const { return step_ == steps_.size(); }
  bool is_out_of_room() const { return is_out_of_room_; }

  size_t work() const { return bdd_.work(); }
  size_t held_count() const { return bdd_.node_count() + bdd_.open_pair_count(); }
  // A guess at the work that it will have done in the end.
  double ExpectedWork() const;

  // The rest is for one that is done. `output` is one of the circuit's outputs.

  const std::vector<uint32_t>& leaves() const { return leaves_; }
  bool IsTrueAtRest(Formula::Literal output) const { return bdd_.IsTrueAtRest(EdgeOf(output)); }
  // With a root for each. Uses up the attempt.
  Diagram Freeze(const std::vector<Formula::Literal>& outputs) &&;

  // With a truncation.
  Chance ChanceOf(Formula::Literal output) const { return bdd_.ChanceOf(EdgeOf(output)); }
  // Bounds on the chances that a node is false where its inputs make it true, and the reverse.
  struct Slip {
    double lost = 0;
    double gained = 0;
  };
  const std::vector<Slip>& slips() const { return slips_; }

 private:
  using Edge = LayeredBdd::Edge;
  // The levels that a node depends on. Where there are more, each bit stands for several.
  using Support = std::bitset<256>;

  // Takes one more input into a gate.
  struct Step {
    uint32_t gate;
    Formula::Literal input;
    // Among the gate's inputs, in the order in which they are taken.
    uint32_t place;
    // Of the inputs so far and this one.
    Support support;
    // A guess at the cost of this step and of all before it, in no unit.
    double cost_after;
  };
  // One AND or OR of a step. It reads literals of the registers, and writes one register.
  struct Operation {
    uint32_t target;
    Formula::Literal a;
    Formula::Literal b;
    bool is_or = false;
  };

  void PlanSteps(std::vector<uint32_t> first_levels);
  void BeginStep();
  void AddVoteOperations(const Step& step);
  void Advance();
  void DropUnused();
  size_t BitOf(uint32_t level) const;
  Edge EdgeOf(Formula::Literal literal) const { return edges_[literal / 2] ^ (literal & 1); }

  const Circuit* circuit_;
  const Truncation* truncation_;
  std::vector<uint32_t> leaves_;
  LayeredBdd bdd_;
  // By node. Those that are not made yet or no longer needed are true.
  std::vector<Edge> edges_;
  std::vector<Slip> slips_;

  std::vector<Step> steps_;
  size_t step_ = 0;
  // Of the step at hand.
  std::vector<Edge> registers_;
  std::vector<Operation> operations_;
  size_t operation_ = 0;
  bool is_under_way_ = false;

  // The nodes that the last DropUnused left, and whether no operation has ended since.
  size_t kept_ = 0;
  bool is_tidy_ = false;
  bool is_out_of_room_ = false;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_ATTEMPT_H_
