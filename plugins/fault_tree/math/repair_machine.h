// The rules of a cluster whose parts are tested or repaired, so that a gate can work again.
//
// Each part is a MaintainedPart with a crew of its own. The dynamic gates follow the automata of
// the tool DFTCalc:
//
//   PAND    It is failed while all its inputs are, if their latest failures came left to right.
//   SPARE   It uses the first input that works and that no other gate is using. So it goes back to
//           a repaired primary, and the spare waits again. A spare ages at its dormancy while it
//           waits, and is tested and repaired like any other part.
//   FDEP    A dependent counts as failed while its trigger is, but takes no harm and ages on.
//
// RequireSettledRepairs refuses all else.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_REPAIR_MACHINE_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_REPAIR_MACHINE_H_

#include <string>

#include "plugins/fault_tree/math/couplings.h"
#include "plugins/fault_tree/math/decomposition.h"

namespace steelyard::numerics::fault_trees {

// In both functions, `lives` has one for each element of the cluster.

// Whether anything in it is tested, inspected or repaired.
bool IsMaintained(const Cluster& cluster, const Lives& lives);

// Throws Refusal at an element that has no agreed meaning among parts that are repaired.
void RequireSettledRepairs(const Cluster& cluster, const Lives& lives);

constexpr const char* kNeedsFiniteMission =
    "must be followed through its tests and repairs, so mission_time must be finite; a few dozen "
    "times the longest of them gives the long run";

// Holds scratch space, so each thread needs its own.
class RepairMachine {
 public:
  // One word for each element.
  using State = std::u16string;

  // An event, or the draw of a PDEP, which is a part that may be failed from the start. The part
  // of a life that ages never moves by itself.
  struct Member {
    uint32_t element;
    std::shared_ptr<const MaintainedPart> part;
  };

  // Throws Refusal.
  RepairMachine(const Cluster& cluster, const Lives& lives);

  const std::vector<Member>& members() const { return members_; }
  // The inspections that come at random times.
  const std::vector<uint32_t>& inspections() const { return inspections_; }

  // All parts are new. It is not settled yet.
  State Start() const { return State(tree_.size(), 0); }

  static uint32_t StateOf(const State& state, uint32_t element) { return state[element] & kValue; }
  static void Set(State& state, uint32_t element, uint32_t value) {
    state[element] = static_cast<char16_t>((state[element] & kDown) | value);
  }
  // An inspection passes its stages at this rate, and takes place after the last.
  double StageRate(uint32_t inspection) const;
  void EndStage(State& state, uint32_t inspection) const;

  // Lets the gates follow the parts, which have all changed at the same instant.
  void Settle(State& state);
  // Makes one of all states that differ only in which of some identical parts is which.
  void SortTwins(State& state) const;
  const InputLists& twins() const { return twins_; }

  // How fast a member ages in a settled state.
  double Speed(const State& state, uint32_t element) const;
  // Bit i is set if output i has failed.
  uint64_t Pattern(const State& state) const;
  // Whether two gates have so far wanted one spare in the same instant. The earlier element got it.
  bool met_claim_tie() const { return met_claim_tie_; }

 private:
  // A word holds whether the element is failed, and a value: the state of a part, the stage of an
  // inspection, how many inputs of a PAND have failed in order, or the place of a spare gate's
  // input in use.
  static constexpr char16_t kDown = 1U << 15;
  static constexpr char16_t kValue = kDown - 1;
  static bool WasDown(const State& state, uint32_t element) { return state[element] >= kDown; }

  void FindTwins(const Lives& lives);
  // Fills `down_` from the parts. Returns whether a dependency has newly come to act.
  bool Propagate(const State& state);
  bool IsDown(const State& state, uint32_t index) const;
  uint32_t FailedInOrder(const State& state, uint32_t pand) const;
  void ClaimSpares(State& state);
  bool IsUsedByAnother(const State& state, uint32_t spare, uint32_t gate) const;
  bool Uses(const State& state, uint32_t gate, uint32_t spare) const;

  const Tree& tree_;
  const std::vector<uint32_t>& outputs_;
  Couplings couplings_;
  std::vector<Member> members_;
  // By element; null for those that are no member.
  std::vector<const MaintainedPart*> parts_;
  std::vector<double> dormancies_;
  std::vector<uint32_t> inspections_, pands_, spare_gates_;
  // By element: whether it is a spare gate that shares a spare.
  std::vector<bool> shares_;
  InputLists twins_;

  // For a dependency, it says whether it acts.
  std::vector<uint8_t> down_;
  bool met_claim_tie_ = false;
};

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_REPAIR_MACHINE_H_
