#include "plugins/fault_tree/formats/tree_builder.h"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "plugins/case_fields/gate_graph.h"
#include "plugins/fault_tree/formats/inspections.h"

namespace steelyard::fault_tree {

using trees::Element;

// Finding a line and the nearest name takes a pass over the file, and nobody reads more.
constexpr size_t kMostMistakes = 100;

void NamedTree::Refuse(const trees::Refusal& refusal) const {
  origins[refusal.element].Refuse(Describe(refusal));
}

std::string NamedTree::Describe(const trees::Refusal& refusal) const {
  return Quoted(names[refusal.element]) + " " +
         fmt::format(fmt::runtime(refusal.what()), Quoted(names[refusal.other]));
}

std::vector<std::string> NamedTree::KnownNames() const {
  std::vector<std::string> known;
  for (uint32_t element = 0; element < names.size(); ++element) {
    const auto found = index.find(names[element]);
    if (found != index.end() && found->second == element) known.push_back(names[element]);
  }
  return known;
}

std::string NamedTree::DescribeMissingTop() const {
  std::vector<std::string> quoted;
  quoted.reserve(tops.size());
  for (const uint32_t top : tops) quoted.push_back(Quoted(names[top]));
  return "the tree needs a top" + (tops.empty() ? "" : "; it could be " + Joined(quoted, 5));
}

std::vector<uint32_t> NamedTree::WithConstraint(std::vector<uint32_t> elements) const {
  if (constraint) elements.push_back(*constraint);
  return elements;
}

void TreeBuilder::Reject(const Origin& origin, const std::string& message) {
  ++mistakes_ < kMostMistakes ? origin.Reject(message) : origin.Refuse(message);
}

void TreeBuilder::AllowExpansion(double inputs, const Origin& origin) {
  // About 500 MB.
  constexpr double kMostExpandedInputs = 1e6;
  expanded_inputs_ += inputs;
  if (expanded_inputs_ <= kMostExpandedInputs) return;
  // Each later group would only say the same.
  mistakes_ = kMostMistakes;
  origin.Refuse(
      "up to here, common-cause groups and phases expand to more than 1,000,000 inputs of gates");
}

bool TreeBuilder::Attempt(const std::function<void()>& read) {
  const uint32_t first = named_.tree.size();
  try {
    read();
    return true;
  } catch (const Stop& stop) {
    if (stop.status != SY_BAD_INPUT || ++mistakes_ >= kMostMistakes) throw;
  }
  for (uint32_t gate = first; gate < named_.tree.size(); ++gate) damaged_.insert(gate);
  return false;
}

uint32_t TreeBuilder::Add(const std::string& name, const Origin& origin, Element element,
                          trees::Life life) {
  sorts_.push_back(element.kind == Element::kEvent ? Sort::kBasicEvent : Sort::kGate);
  named_.tree.elements.push_back(std::move(element));
  named_.lives.push_back(std::move(life));
  named_.names.push_back(name);
  named_.origins.push_back(origin);
  return named_.tree.size() - 1;
}

uint32_t TreeBuilder::AddGate(const std::string& name, const Origin& origin, Element gate) {
  if (!named_.index.emplace(name, named_.tree.size()).second)
    Reject(origin, "duplicate name " + Quoted(name));
  return Add(name, origin, std::move(gate), {});
}

uint32_t TreeBuilder::AddEvent(const std::string& name, const Origin& origin, trees::Life life) {
  const uint32_t event = AddGate(name, origin, {});
  named_.lives[event] = std::move(life);
  return event;
}

uint32_t TreeBuilder::AddInner(uint32_t parent, const Origin& origin, Element gate) {
  const uint32_t inner = Add(std::string(named_.names[parent]), origin, std::move(gate), {});
  if (sorts_[parent] == Sort::kUse) sorts_[inner] = Sort::kUse;
  AddInput(parent, inner, origin);
  return inner;
}

uint32_t TreeBuilder::AddUse(const Origin& origin) {
  // An OR would do too, but would let an input without an output pass.
  const uint32_t use = Add("formula", origin, {Element::kXor}, {});
  sorts_[use] = Sort::kUse;
  return use;
}

uint32_t TreeBuilder::AddConstraint(const std::string& name, const Origin& origin) {
  if (!named_.constraint) {
    named_.constraint = Add("substitutions", origin, {Element::kVote, {}, kAll}, {});
    sorts_.back() = Sort::kUse;
  }
  const uint32_t constraint = AddInner(*named_.constraint, origin, {Element::kVote, {}, 1});
  named_.names[constraint] = name;
  return constraint;
}

uint32_t TreeBuilder::FindHouseEvent(const std::string& name, const Origin& origin) const {
  if (const std::optional<uint32_t> found = LookUp(name, Sort::kHouseEvent)) return *found;
  std::vector<std::string> known;
  for (uint32_t element = 0; element < sorts_.size(); ++element) {
    if (sorts_[element] == Sort::kHouseEvent) known.push_back(named_.names[element]);
  }
  origin.Refuse(UnknownName("house event", name, known));
}

void TreeBuilder::ShareInputs(uint32_t gate, uint32_t other) {
  // Its own come after the reference that made it an input.
  const auto own = std::find_if(references_.rbegin(), references_.rend(),
                                [&](const Reference& one) { return one.target == gate; });
  const size_t end = references_.size();
  for (auto i = static_cast<size_t>(own.base() - references_.begin()); i < end; ++i) {
    if (references_[i].gate != gate) continue;
    Reference copy = references_[i];
    copy.gate = other;
    references_.push_back(std::move(copy));
  }
}

void TreeBuilder::AddInput(uint32_t gate, Meanings name, const Origin& origin,
                           std::optional<Sort> sort) {
  references_.push_back({gate, std::move(name), origin, sort});
}

void TreeBuilder::AddInput(uint32_t gate, uint32_t input, const Origin& origin) {
  references_.push_back({.gate = gate, .origin = origin, .target = input});
}

void TreeBuilder::SetTop(const std::string& name, const Origin& origin) {
  tops_.push_back({0, {name}, origin});
}

std::optional<uint32_t> TreeBuilder::LookUp(const std::string& name,
                                            std::optional<Sort> sort) const {
  for (const auto* known : {&named_.index, &aliases_}) {
    const auto found = known->find(name);
    if (found != known->end() && (!sort || sorts_[found->second] == *sort)) return found->second;
  }
  return std::nullopt;
}

std::optional<uint32_t> TreeBuilder::Find(const Reference& reference) {
  const auto find = [&](std::optional<Sort> sort) {
    return reference.name.Resolve([&](const std::string& name) { return LookUp(name, sort); },
                                  reference.origin);
  };
  if (const std::optional<uint32_t> found = find(reference.sort)) return found;

  const std::optional<uint32_t> other = find(std::nullopt);
  if (!other) {
    const std::string& name = reference.name.written;
    if (!excused_.contains(name) && !excused_.contains(name.substr(name.rfind('.') + 1)))
      Reject(reference.origin, UnknownName("node", name, named_.KnownNames()));
  } else if (reference.sort) {
    constexpr std::array kSortNames = {"gate", "basic event", "house event"};
    reference.origin.Warn(fmt::format("there is no {} {}, so the {} of that name is taken",
                                      kSortNames[static_cast<size_t>(*reference.sort)],
                                      Quoted(reference.name.written),
                                      kSortNames[static_cast<size_t>(sorts_[*other])]));
  }
  return other;
}

void TreeBuilder::Connect(const Reference& reference) {
  const std::optional<uint32_t> input = reference.target ? reference.target : Find(reference);
  if (!input) return;
  Element& gate = named_.tree.elements[reference.gate];
  const std::string& name = named_.names[*input];
  if (!named_.tree[*input].HasOutput()) {
    // Older files list such an element under a gate only to attach it to the drawing.
    if (gate.kind == Element::kVote) {
      WarnOfAttached(reference, *input);
    } else {
      Reject(reference.origin, Quoted(name) + " has no output, so it cannot be an input here");
    }
  } else if (gate.kind == Element::kDependency && !gate.inputs.empty() &&
             named_.tree[*input].kind != Element::kEvent) {
    Reject(reference.origin,
           "a dependent must be a basic event, and " + Quoted(name) + " is a gate");
  } else if (gate.kind > Element::kXor && gate.kind != Element::kDependency &&
             std::ranges::count(gate.inputs, *input) > 0) {
    Reject(reference.origin, Quoted(name) + " is an input of this gate twice");
  } else {
    gate.inputs.push_back(*input);
  }
}

void TreeBuilder::WarnOfAttached(const Reference& reference, uint32_t attached) {
  const std::string message =
      fmt::format("{} has no output, so it is not counted among the inputs of {}",
                  Quoted(named_.names[attached]), Quoted(named_.names[reference.gate]));
  if (named_.tree[attached].IsRestriction()) {
    reference.origin.Warn(message +
                          "; it only restricts failures. For a gate that fails once its inputs "
                          "have failed in order, use a PAND");
  } else if (!std::exchange(warned_of_dependency_, true)) {
    reference.origin.Warn(message + "; it acts all the same, as does any other such dependency");
  }
}

// To an AND or an OR it makes no difference.
void TreeBuilder::WarnOfRepeatedInput(uint32_t gate) {
  const Element& element = named_.tree[gate];
  const bool counts = element.kind == Element::kXor || (element.need > 1 && element.need != kAll);
  if (!counts) return;
  std::vector<uint32_t> sorted = element.inputs;
  std::ranges::sort(sorted);
  const auto repeated = std::ranges::adjacent_find(sorted);
  if (repeated == sorted.end()) return;
  named_.origins[gate].Warn(fmt::format("{} is an input of {} more than once, and counts each time",
                                        Quoted(named_.names[*repeated]),
                                        Quoted(named_.names[gate])));
}

void TreeBuilder::WarnOfSparesThatNeverWait() const {
  for (const Element& gate : named_.tree.elements) {
    if (gate.kind != Element::kSpare) continue;
    for (const uint32_t spare : std::span(gate.inputs).subspan(1)) {
      const trees::Life& life = named_.lives[spare];
      const bool can_wait = life.FailsInTime() || life.part;
      if (named_.tree[spare].module != 0 || !can_wait || life.dormancy == 1) continue;
      named_.origins[spare].Warn("the spare " + Quoted(named_.names[spare]) +
                                 " is joined to the top by other gates too, so it is always in "
                                 "use and its dormancy has no effect");
    }
  }
}

void TreeBuilder::CheckGate(uint32_t gate) {
  Element& element = named_.tree.elements[gate];
  const size_t count = element.inputs.size();
  const auto reject = [&](const std::string& why) {
    Reject(named_.origins[gate], Quoted(named_.names[gate]) + " " + why);
  };
  WarnOfRepeatedInput(gate);
  if (element.need == kAll) element.need = static_cast<uint32_t>(std::max<size_t>(count, 1));
  if (element.kind == Element::kNot && count != 1) reject("is a NOT, which takes one input");
  if (element.kind == Element::kDependency && count < 2) reject("needs a trigger and a dependent");
  if (element.need > count && count > 0)
    reject(fmt::format("needs {} inputs to fail, and has only {}", element.need, count));
}

void TreeBuilder::CheckForCycles() {
  std::vector<uint32_t> all(named_.tree.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<uint32_t> cycle = numerics::InputsFirst(named_.tree.Inputs(), all).cycle;
  if (cycle.empty()) return;
  std::vector<std::string> around;
  for (const uint32_t gate : cycle) {
    if (around.empty() || around.back() != named_.names[gate]) around.push_back(named_.names[gate]);
  }
  Reject(named_.origins[cycle.front()], DescribeCycle(around));
}

void TreeBuilder::FindNamedTop(const Field& model) {
  trees::Tree& tree = named_.tree;
  if (!model["top"].Text().empty()) tops_ = {{0, {model["top"].Text()}, model["top"]}};
  for (const Reference& top : tops_) {
    const std::optional<uint32_t> found = Find(top);
    if (!found) continue;
    if (!tree[*found].HasOutput())
      Reject(top.origin, Quoted(top.name.written) + " has no output, so it cannot be the top");
    if (&top != tops_.data() && *found != tree.top)
      Reject(top.origin, "a second toplevel; name the one that you mean as the model's top");
    tree.top = *found;
  }
  if (!tops_.empty()) named_.tops = {tree.top};
}

void TreeBuilder::FindTops(const Field& model, bool has_event_trees) {
  const trees::Tree& tree = named_.tree;
  std::vector<bool> is_input(tree.size());
  for (uint32_t index = 0; index < tree.size(); ++index) {
    const Element& element = tree[index];
    if (sorts_[index] == Sort::kUse) continue;
    // A trigger is no top either, whereas a dependent or a restricted gate may be.
    for (const uint32_t input : element.inputs) {
      if (element.IsGate() || (element.kind == Element::kDependency && input == element.inputs[0]))
        is_input[input] = true;
    }
  }

  std::vector<uint32_t>& tops = named_.tops;
  std::vector<uint32_t> loose_events;
  for (uint32_t index = 0; index < tree.size(); ++index) {
    if (is_input[index] || !tree[index].HasOutput() || sorts_[index] == Sort::kUse) continue;
    (sorts_[index] == Sort::kGate ? tops : loose_events).push_back(index);
  }

  // A loose event is the top only if nothing else can be asked for.
  if (tops.empty() && !has_event_trees) {
    tops = loose_events;
    if (tops.size() != 1) return Reject(model, named_.DescribeMissingTop());
  }
  named_.tree.top =
      tops.size() == 1 ? tops[0] : Add("any top", model, {Element::kVote, tops, 1}, {});
}

NamedTree TreeBuilder::Finish(const Field& model, bool has_event_trees) {
  if (named_.tree.size() == 0 && mistakes_ == 0 && !has_event_trees)
    model.Refuse("the tree is empty; give files, or gates and events");
  for (const Reference& reference : references_) {
    const size_t inputs_before = named_.tree[reference.gate].inputs.size();
    Connect(reference);
    const bool is_lost = named_.tree[reference.gate].inputs.size() == inputs_before;
    if (is_lost && mistakes_ > 0) damaged_.insert(reference.gate);
  }
  for (uint32_t gate = 0; gate < named_.tree.size(); ++gate) {
    if (!damaged_.contains(gate)) CheckGate(gate);
  }
  CheckForCycles();
  FindNamedTop(model);
  if (tops_.empty() && mistakes_ == 0) FindTops(model, has_event_trees);
  if (mistakes_ > 0) throw Stop(SY_BAD_INPUT);

  for (const auto& [name, element] : named_.index) {
    if (sorts_[element] == Sort::kGate && named_.tree[element].HasOutput())
      named_.gates.push_back(element);
  }
  std::ranges::sort(named_.gates);
  if (const uint32_t top = named_.tree.top; named_.constraint) {
    named_.tree.top = Add(std::string(named_.names[top]), Origin(named_.origins[top]),
                          {Element::kVote, {top, *named_.constraint}, 2}, {});
  }
  try {
    trees::AssignSpareModules(named_.tree, named_.lives);
  } catch (const trees::Refusal& refusal) {
    named_.Refuse(refusal);
  }
  WarnOfSparesThatNeverWait();
  ApplyInspections(named_);
  named_.index.merge(aliases_);
  return std::move(named_);
}

}  // namespace steelyard::fault_tree
