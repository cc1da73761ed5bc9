#include "plugins/common/static_trees/static_logic.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>

#include "plugins/common/static_trees/own_gates.h"

namespace steelyard::numerics {
namespace {

template <class Value>
std::vector<Value> ByLevel(const StaticLogic::Module& module, const std::vector<Value>& slots) {
  std::vector<Value> chances;
  chances.reserve(module.slots.size());
  for (const uint32_t slot : module.slots) chances.push_back(slots[slot]);
  return chances;
}

// A path that enters a block crosses it once for each pattern of the block's joint distribution.
Chance JointProbability(const StaticLogic::Module& module, const InputLists& groups,
                        const StaticLogic::Values& values) {
  const std::vector<Diagram::Node>& nodes = module.diagram.nodes();
  std::vector<const std::pair<uint32_t, uint32_t>*> block_at(module.slots.size());
  for (const auto& block : module.blocks)
    std::fill_n(block_at.begin() + block.first, groups[block.second].size(), &block);
  const auto block_of = [&](Bdd::Edge edge) {
    return edge / 2 == 0 ? nullptr : block_at[nodes[edge / 2].level];
  };
  std::vector<bool> entered(nodes.size());
  entered[module.diagram.root() / 2] = true;
  for (uint32_t i = 1; i < nodes.size(); ++i) {
    for (const Bdd::Edge child : {nodes[i].low, nodes[i].high}) {
      if (block_of(2 * i) == nullptr || block_of(child) != block_of(2 * i))
        entered[child / 2] = true;
    }
  }

  std::vector<double> of_edge(2 * nodes.size());
  of_edge[Bdd::kTrue] = 1;
  for (uint32_t i = 1; i < nodes.size(); ++i) {
    const auto add = [&](Bdd::Edge edge, double probability) {
      of_edge[2 * i] += probability * of_edge[edge];
      of_edge[2 * i + 1] += probability * of_edge[edge ^ 1];
    };
    const auto* block = block_of(2 * i);
    if (block == nullptr) {
      add(nodes[i].high, values.slots[module.slots[nodes[i].level]].yes);
      add(nodes[i].low, values.slots[module.slots[nodes[i].level]].no);
    } else if (entered[i]) {
      for (const auto& [pattern, probability] : *values.joints[block->second]) {
        Bdd::Edge edge = 2 * i;
        while (block_of(edge) == block) {
          const Diagram::Node& node = nodes[edge / 2];
          edge = ((pattern >> (node.level - block->first) & 1) != 0 ? node.high : node.low) ^
                 (edge & 1);
        }
        add(edge, probability);
      }
    }
  }
  const Bdd::Edge root = module.diagram.root();
  return {std::clamp(of_edge[root], 0.0, 1.0), std::clamp(of_edge[root ^ 1], 0.0, 1.0)};
}

}  // namespace

Chance Marginal(const Joint& joint, size_t bit) {
  Chance chance{0, 0};
  for (const auto& [pattern, probability] : joint)
    ((pattern >> bit & 1) != 0 ? chance.yes : chance.no) += probability;
  return {std::clamp(chance.yes, 0.0, 1.0), std::clamp(chance.no, 0.0, 1.0)};
}

InputLists CoupledInputs(const Formula& formula, const InputLists& groups) {
  std::unordered_map<uint32_t, uint32_t> joined_at;
  for (uint32_t group = 0; group < groups.size(); ++group) {
    for (const uint32_t leaf : groups[group]) joined_at[leaf] = formula.size() + group;
  }
  InputLists inputs = formula.Inputs();
  for (uint32_t node = 0; node < formula.size(); ++node) {
    if (formula[node].kind == Formula::Node::kLeaf && joined_at.contains(formula[node].number))
      inputs[node] = {joined_at[formula[node].number]};
  }
  inputs.resize(inputs.size() + groups.size());
  return inputs;
}

StaticLogic::StaticLogic(const Formula& written, uint32_t leaf_count, InputLists groups,
                         const LogicSettings& settings)
    : leaf_count_(leaf_count), groups_(std::move(groups)) {
  const Formula formula = settings.rewriting ? Rewritten(written) : written;
  const uint32_t root = formula.root / 2;
  const std::vector<bool> is_module = FindModules(CoupledInputs(formula, groups_), root);
  std::unordered_map<uint32_t, uint32_t> group_of;
  for (uint32_t group = 0; group < groups_.size(); ++group) {
    for (const uint32_t leaf : groups_[group]) group_of[leaf] = group;
  }

  InnerModules compiled_as;
  for (uint32_t node = 0; node <= root; ++node) {
    if (node != root && (!settings.modules || !is_module[node] || formula[node].inputs.empty()))
      continue;
    const Formula own = OwnGates(formula, node, compiled_as);
    std::map<uint32_t, size_t> members;
    for (uint32_t i = 0; i < own.size(); ++i) {
      if (own[i].kind == Formula::Node::kLeaf && group_of.contains(own[i].number))
        ++members[group_of[own[i].number]];
    }
    std::erase_if(members, [](const auto& entry) { return entry.second < 2; });
    InputLists blocks;
    for (const auto& [group, count] : members) blocks.push_back(groups_[group]);

    Compiled compiled = Compile(own, blocks, settings);
    compiled_as[node] =
        2 * (leaf_count_ + static_cast<uint32_t>(modules_.size())) + (compiled.negated ? 1 : 0);
    Module& module =
        modules_.emplace_back(Module{std::move(compiled.leaves), std::move(compiled.diagram)});
    for (const auto& [group, count] : members) {
      const auto first = std::ranges::find(module.slots, groups_[group][0]);
      if (first != module.slots.end())
        module.blocks.emplace_back(first - module.slots.begin(), group);
    }
  }
  negated_ = ((compiled_as[root] ^ formula.root) & 1) != 0;
}

size_t StaticLogic::node_count() const {
  size_t count = 0;
  for (const Module& module : modules_) count += module.diagram.size();
  return count;
}

StaticLogic::Values StaticLogic::EmptyValues() const {
  return {std::vector<Chance>(leaf_count_ + modules_.size()),
          std::vector<const Joint*>(groups_.size())};
}

std::vector<uint32_t> StaticLogic::ModulesAbove(const std::vector<uint32_t>& leaves) const {
  std::vector<bool> reached(leaf_count_ + modules_.size());
  for (const uint32_t leaf : leaves) reached[leaf] = true;
  std::vector<uint32_t> above;
  for (uint32_t module = 0; module < modules_.size(); ++module) {
    if (std::ranges::none_of(modules_[module].slots, [&](uint32_t slot) { return reached[slot]; }))
      continue;
    reached[leaf_count_ + module] = true;
    above.push_back(module);
  }
  return above;
}

void StaticLogic::Fill(uint32_t module, Values& values) const {
  const Module& own = modules_[module];
  values.slots[leaf_count_ + module] = own.blocks.empty()
                                           ? own.diagram.Probability(ByLevel(own, values.slots))
                                           : JointProbability(own, groups_, values);
}

Chance StaticLogic::Evaluate(Values& values) const {
  for (uint32_t module = 0; module < modules_.size(); ++module) Fill(module, values);
  return Top(values);
}

Chance StaticLogic::Evaluate(Values& values, const std::vector<uint32_t>& modules) const {
  for (const uint32_t module : modules) Fill(module, values);
  return Top(values);
}

std::vector<Diagram::Conditional> StaticLogic::Conditionals(const Values& values) const {
  return ConditionalsOf(Top(values).yes, values, std::array{1.0});
}

std::vector<double> StaticLogic::OfEntries(const Values& values) const {
  return modules_.back().diagram.Probabilities(ByLevel(modules_.back(), values.slots));
}

std::vector<Diagram::Conditional> StaticLogic::Conditionals(const Values& values,
                                                            std::span<const double> weights) const {
  const std::vector<double> entries = OfEntries(values);
  const double sum = std::inner_product(weights.begin(), weights.end(), entries.begin(), 0.0);
  return ConditionalsOf(sum, values, weights);
}

std::vector<ChanceRange> StaticLogic::RangesOfEntries(std::vector<ChanceRange> slots,
                                                      const std::vector<uint32_t>& modules) const {
  const auto ranges_of = [&](const Module& own) { return own.diagram.Ranges(ByLevel(own, slots)); };
  for (const uint32_t module : modules)
    slots[leaf_count_ + module] = ranges_of(modules_[module])[0];
  return ranges_of(modules_.back());
}

std::vector<Diagram::Conditional> StaticLogic::ConditionalsOf(
    double top, const Values& values, std::span<const double> weights) const {
  std::vector<Diagram::Conditional> given(values.slots.size(), {top, top, 0});
  given.back() = negated_ ? Diagram::Conditional{1, 0, -1} : Diagram::Conditional{0, 1, 1};
  for (size_t module = modules_.size(); module-- > 0;) {
    const Module& own = modules_[module];
    const Diagram::Conditional outer = given[leaf_count_ + module];
    const auto through = [&](double inner) {
      return inner * outer.if_true + (1 - inner) * outer.if_false;
    };
    const std::vector<Chance> chances = ByLevel(own, values.slots);
    const std::vector<Diagram::Conditional> inner = &own == &modules_.back()
                                                        ? own.diagram.Conditionals(chances, weights)
                                                        : own.diagram.Conditionals(chances);
    for (size_t level = 0; level < inner.size(); ++level) {
      given[own.slots[level]] = {through(inner[level].if_false), through(inner[level].if_true),
                                 inner[level].difference * outer.difference};
    }
  }
  given.resize(leaf_count_);
  return given;
}

}  // namespace steelyard::numerics
