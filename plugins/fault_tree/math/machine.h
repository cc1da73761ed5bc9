// The rules of a dynamic fault tree: the states of a cluster, and what each failure does to them.
// The Markov chain and the simulation both follow these rules, which are Storm's.
//
// A failure has these effects, in this order and with no time passing:
//
//   1. It travels up through the gates, and spare gates claim their next spare.
//   2. If that breaks a SEQ or a MUTEX, the failure does not take place after all.
//   3. Spares that have come into use wake up.
//   4. Dependencies whose trigger has failed make their dependents "due".
//
// Then one due event fails, with the same four steps, until none is left. Only then does time pass.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_MACHINE_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_MACHINE_H_

#include <boost/dynamic_bitset.hpp>
#include <string>

#include "plugins/fault_tree/math/couplings.h"
#include "plugins/fault_tree/math/decomposition.h"

namespace steelyard::numerics::fault_trees {

// Holds scratch space, so each thread needs its own.
class Machine {
 public:
  // One word for each element, then one for each spare module.
  using State = std::u16string;
  // Of an event, and the inputs of a spare gate.
  static constexpr uint32_t kMostCounted = 4095;

  // `lives` has one for each element of the cluster. With `merge_twins`, states that differ only in
  // which of some identical events have failed are one, so events lose their identity.
  Machine(const Cluster& cluster, Lives lives, const Settings& settings, bool merge_twins);

  State Start() const;

  // What happens before time can pass. Without a successor, time passes. A draw leads to the first
  // of two with `chance`. Otherwise any successor may come, each by the failure of one dependent.
  struct Instant {
    bool is_draw = false;
    Chance chance;
    std::vector<State> successors;
    // The event or the dependency that a draw is for.
    uint32_t drawn = 0;
  };
  Instant Next(const State& state);

  // The events that can fail as time passes.
  const std::vector<uint32_t>& timed_events() const { return timed_events_; }
  const Life& life(uint32_t event) const { return lives_[event]; }
  // How fast one of them ages; 0 once it no longer matters.
  double Speed(const State& state, uint32_t event) const;
  // Ends the event's stage, or its life. False, leaving a void state, if a restriction forbids it.
  bool Advance(State& state, uint32_t event);
  bool Fail(State& state, uint32_t event);
  bool IsRestricted(uint32_t event) const { return !couplings_.restrictions[event].empty(); }

  // Bit i is set if output i has failed.
  uint64_t Pattern(const State& state) const;
  // Whether two gates have so far wanted one spare in the same instant. The earlier element got it.
  bool met_claim_tie() const { return met_claim_tie_; }

  // Sets of identical events under one gate, whose words are kept in order.
  const InputLists& twins() const { return twins_; }

  // Forgets which spare of a pool is which. That is no state to go on from, until the spares in use
  // have been dealt out to their gates again.
  void GatherPools(State& state) const;
  void DealPools(State& state) const;

 private:
  enum Status : uint8_t {
    // It has not failed, and still can.
    kOpen,
    kFailed,
    // It can never fail, as a PAND whose order is broken.
    kFailSafe,
    // It has done its work, or no output depends on it any more.
    kIgnored
  };

  struct Pool {
    struct User {
      uint32_t gate;
      // Of the pool among its inputs.
      uint32_t first_place;
    };
    std::vector<uint32_t> spares;
    std::vector<User> users;
  };

  // An element's word has a count in bits 0 to 11, its status in bits 12 and 13, and two flags.
  // The count is an event's stage, or the place of a spare gate's input in use.
  static constexpr char16_t kCount = kMostCounted;
  // An event that fails as soon as it may, or a dependency whose draw comes next.
  static constexpr char16_t kDue = 1U << 14;
  // A spare gate has taken it into use.
  static constexpr char16_t kClaimed = 1U << 15;
  static constexpr int kStatusShift = 12;
  // Before the start is over, the count of an event that may be failed from the start.
  static constexpr char16_t kUndrawn = 1;

  static Status StatusOf(char16_t word) { return static_cast<Status>(word >> kStatusShift & 3); }
  static bool Has(char16_t word, char16_t flag) { return (word & flag) != 0; }
  static void SetCount(char16_t& word, size_t count) {
    word = static_cast<char16_t>((word & ~kCount) | count);
  }
  // Forgets the rest, so that more states are equal. A spare that cannot fail stays claimed.
  static void Decide(char16_t& word, Status status) {
    const int claim = status == kFailSafe ? word & kClaimed : 0;
    word = static_cast<char16_t>(status << kStatusShift | claim);
  }
  static bool IsAvailable(char16_t word) {
    return !Has(word, kClaimed) && (StatusOf(word) == kOpen || StatusOf(word) == kFailSafe);
  }
  // A spare module's word is 1 once it is awake.
  size_t WordOf(uint32_t module) const { return tree_.size() + module; }
  // Module 0 is always awake, so its word is free to say that the start is over.
  size_t StartedWord() const { return WordOf(0); }
  bool IsAwake(const State& state, uint32_t element) const {
    return tree_[element].module == 0 || state[WordOf(tree_[element].module)] != 0;
  }

  // machine.cc
  Instant NextAtStart(const State& state);
  Instant NextDependent(const State& state);
  bool Races(uint32_t event, std::span<const uint32_t> due) const;
  std::vector<uint32_t> DueEvents(const State& state) const;
  bool FailTogether(State& state, std::span<const uint32_t> events);
  void UpdateGates(State& state);
  Status GateStatus(const State& state, const Element& gate) const;
  Status Claim(State& state, uint32_t gate);
  bool Obeys(State& state, uint32_t restriction) const;
  void Wake(State& state) const;
  void Trigger(State& state) const;
  void Act(State& state, uint32_t dependency) const;

  // state_reduction.cc
  void FindTwins();
  void FindRaces();
  void Reduce(State& state);
  void SortTwins(State& state) const;

  // spare_pools.cc
  void FindPools();
  static bool DrawsOn(const State& state, const Pool& pool, Pool::User user);

  const Tree& tree_;
  const std::vector<uint32_t>& outputs_;
  Lives lives_;
  bool state_reduction_;
  Couplings couplings_;
  std::vector<uint32_t> events_, timed_events_, gates_, spares_, dependencies_, restrictions_;
  InputLists twins_;
  std::vector<Pool> pools_;
  // For each event, the elements where order matters that its failure can reach; empty if unused.
  std::vector<boost::dynamic_bitset<>> races_;

  // What the present failure has done so far.
  std::vector<uint8_t> just_failed_;
  std::vector<uint32_t> just_claimed_;
  // Scratch space of Reduce.
  std::vector<uint8_t> kept_;
  std::vector<uint32_t> open_;
  bool met_claim_tie_ = false;
};

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_MACHINE_H_
