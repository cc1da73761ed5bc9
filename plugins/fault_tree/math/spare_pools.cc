// The parts of Machine that merge states which differ only in which spare of a pool is which.
//
// A pool is a run of identical events that the same gates list as spares, side by side and in the
// same order. Exchanging two is no symmetry of the tree, as the left one is claimed first. But they
// do not wear, so all that are free are in the same state, and it is all one which is claimed.

#include <algorithm>

#include "plugins/fault_tree/math/machine.h"

namespace steelyard::numerics::fault_trees {

void Machine::FindPools() {
  const std::vector<uint32_t> uses = CountUses(tree_, outputs_);
  const auto place_in = [&](uint32_t gate, uint32_t input) {
    const std::vector<uint32_t>& inputs = tree_[gate].inputs;
    return static_cast<uint32_t>(std::ranges::find(inputs, input) - inputs.begin());
  };
  // It is nothing but a spare and a dependent, and wakes alike whichever gate claims it.
  const auto is_plain_spare = [&](uint32_t event) {
    const std::vector<uint32_t>& gates = couplings_.claimants[event];
    return tree_[event].kind == Element::kEvent && tree_[event].module != 0 &&
           lives_[event].kind == Life::kErlang && lives_[event].phases == 1 &&
           uses[event] == gates.size() + couplings_.dependencies[event].size() &&
           std::ranges::adjacent_find(gates) == gates.end() &&
           std::ranges::all_of(gates, [&](uint32_t gate) {
             return place_in(gate, event) > 0 && tree_[gate].module == tree_[gates[0]].module;
           });
  };
  const auto follows = [&](uint32_t left, uint32_t right) {
    return lives_[left].rate == lives_[right].rate &&
           lives_[left].dormancy == lives_[right].dormancy &&
           couplings_.dependencies[left] == couplings_.dependencies[right] &&
           couplings_.claimants[left] == couplings_.claimants[right] && is_plain_spare(left) &&
           is_plain_spare(right) &&
           std::ranges::all_of(couplings_.claimants[left], [&](uint32_t gate) {
             return place_in(gate, left) + 1 == place_in(gate, right);
           });
  };

  for (const uint32_t gate : spares_) {
    const std::vector<uint32_t>& inputs = tree_[gate].inputs;
    for (size_t place = 2; place < inputs.size(); ++place) {
      const uint32_t left = inputs[place - 1], right = inputs[place];
      if (couplings_.claimants[left][0] != gate || !follows(left, right)) continue;
      if (pools_.empty() || pools_.back().spares.back() != left) {
        Pool& pool = pools_.emplace_back(Pool{.spares = {left}});
        for (const uint32_t user : couplings_.claimants[left])
          pool.users.push_back({user, place_in(user, left)});
      }
      pools_.back().spares.push_back(right);
    }
  }
}

bool Machine::DrawsOn(const State& state, const Pool& pool, Pool::User user) {
  const uint32_t place = state[user.gate] & kCount;
  return StatusOf(state[user.gate]) == kOpen && place >= user.first_place &&
         place < user.first_place + pool.spares.size();
}

void Machine::GatherPools(State& state) const {
  // A gate claims only to the right of what it uses, so the free spares come last.
  const auto rank = [&](uint32_t spare) {
    return IsAvailable(state[spare]) ? 2 : (Has(state[spare], kClaimed) ? 0 : 1);
  };
  for (const Pool& pool : pools_) {
    const std::vector<uint32_t>& spares = pool.spares;
    for (size_t i = 1; i < spares.size(); ++i) {
      for (size_t j = i; j > 0 && rank(spares[j]) < rank(spares[j - 1]); --j) {
        std::swap(state[spares[j]], state[spares[j - 1]]);
        std::swap(state[WordOf(tree_[spares[j]].module)],
                  state[WordOf(tree_[spares[j - 1]].module)]);
      }
    }
    for (const Pool::User user : pool.users) {
      if (DrawsOn(state, pool, user)) SetCount(state[user.gate], user.first_place);
    }
  }
}

void Machine::DealPools(State& state) const {
  for (const Pool& pool : pools_) {
    uint32_t dealt = 0;
    for (const Pool::User user : pool.users) {
      if (DrawsOn(state, pool, user)) SetCount(state[user.gate], user.first_place + dealt++);
    }
  }
}

}  // namespace steelyard::numerics::fault_trees
