// Random trees that repeat a pattern over the rows and columns of a grid, and so have symmetries
// unless an order, a tie or a flaw breaks them.
#ifndef STEELYARD_TESTS_PLUGINS_FAULT_TREE_MATH_PATTERNED_TREE_H_
#define STEELYARD_TESTS_PLUGINS_FAULT_TREE_MATH_PATTERNED_TREE_H_

#include <algorithm>
#include <numeric>

#include "plugins/common/probability/sampling.h"
#include "tests/plugins/fault_tree/math/maintained_tree.h"

namespace steelyard::numerics::fault_trees {

class PatternedTree : public SmallTree {
 public:
  // With odd seeds, one element has a flaw. Throws Refusal.
  PatternedTree(uint64_t seed, uint32_t most_events, bool maintained)
      : random_(seed), events_left_(most_events), maintained_(maintained) {
    rows_ = 2 + random_.Below(3);
    columns_ = rows_ == 4 ? 1 : 1 + random_.Below(2);
    std::vector<Family> open = {Events(kCell)};
    if (random_.Below(3) > 0) open = {SpareGates(open[0])};
    while (events_left_ >= rows_) open.push_back(Events(SomeScope()));
    const std::vector<Family> lowest = open;

    for (uint32_t count = random_.Below(4); count > 0; --count) {
      const Family first = open.back();
      open.pop_back();
      const Family gates = Gates(SomeKind(), SomeScope(), {first, Pick(lowest)});
      open.insert(open.begin(), gates);
    }
    for (uint32_t count = random_.Below(3); count > 0; --count)
      Gates(Element::kDependency, kOwn, {Pick(events_), Pick(events_)});
    if (!maintained && random_.Below(5) == 0)
      Gates(random_.Below(2) == 0 ? Element::kSeq : Element::kMutex, kRow, {Pick(events_)});

    // Static events beside the rows leave the cluster with several outputs.
    Family rows = Gates(Element::kVote, kRow, open);
    if (random_.Below(3) == 0) {
      for (uint32_t& row : rows.members) row = Or({row, Fixed(0.05 * (1 + random_.Below(3)))});
    }
    const uint32_t top = Add({Element::kVote, rows.members, 1 + random_.Below(rows_)});
    if (seed % 2 == 1) AddFlaw();
    Top(Renumbered(top));
  }

 private:
  // The bits say whether there is one for each row, and for each column.
  enum Scope : uint8_t { kAll, kRow, kColumn, kCell, kOwn };
  struct Family {
    Scope scope;
    Elements members;
  };

  template <class Item>
  Item Pick(const std::vector<Item>& items) {
    return items[random_.Below(items.size())];
  }
  Scope SomeScope() { return static_cast<Scope>(random_.Below(4)); }
  Element::Kind SomeKind() {
    return Pick<Element::Kind>({Element::kVote, Element::kVote, Element::kPand,
                                maintained_ ? Element::kVote : Element::kPor});
  }
  uint32_t Rows(Scope scope) const { return (scope & kRow) != 0 ? rows_ : 1; }
  uint32_t Columns(Scope scope) const { return (scope & kColumn) != 0 ? columns_ : 1; }
  uint32_t Count(Scope scope) const { return Rows(scope) * Columns(scope); }

  Life SomeLife() {
    const double dormancy = Pick<double>({0, 0.4, 1});
    const uint32_t kind = random_.Below(10);
    if (kind == 0) return Life::Constant(Chance::Of(0.2));
    if (maintained_) return kind < 3 ? Tested(0.7, 0.4) : Repaired(0.7, 2, dormancy);
    return Erlang(Pick<double>({0.7, 0.7, 1.2}), kind == 1 ? 2 : 1, dormancy);
  }

  Family Events(Scope scope, const Life& life) {
    if (Count(scope) > events_left_) scope = kAll;
    Family family{scope, Elements(Count(scope))};
    for (uint32_t& member : family.members) member = Event(life);
    events_left_ -= std::min(events_left_, Count(scope));
    return events_.emplace_back(family);
  }
  Family Events(Scope scope) { return Events(scope, SomeLife()); }

  // The members of `family` that belong to gate `number` of `scope`, or to the row `shift` further.
  Elements Near(const Family& family, Scope scope, uint32_t number, uint32_t shift) const {
    Elements near;
    for (uint32_t i = 0; i < family.members.size(); ++i) {
      const auto both = static_cast<Scope>(family.scope & scope);
      const uint32_t row = number / Columns(scope) + shift, column = number % Columns(scope);
      if (i / Columns(family.scope) % Rows(both) == row % Rows(both) &&
          i % Columns(family.scope) % Columns(both) == column % Columns(both))
        near.push_back(family.members[i]);
    }
    return near;
  }

  // With kOwn, one for each member of the first input.
  Family Gates(Element::Kind kind, Scope scope, const std::vector<Family>& inputs) {
    Family family{scope == kOwn ? inputs[0].scope : scope};
    const uint32_t need = random_.Below(12), shift = random_.Below(3) / 2;
    Element gate{.kind = kind, .exclusive = random_.Below(4) == 0 && kind != Element::kVote};
    if (kind == Element::kDependency && !maintained_)
      gate.chance = Chance::Of(Pick<double>({1, 1, 0.6}));
    for (uint32_t number = 0; number < Count(family.scope); ++number) {
      gate.inputs.clear();
      for (size_t i = 0; i < inputs.size(); ++i) {
        for (const uint32_t input : Near(inputs[i], family.scope, number, i == 1 ? shift : 0)) {
          if (std::ranges::count(gate.inputs, input) == 0) gate.inputs.push_back(input);
        }
      }
      if (kind == Element::kVote) gate.need = 1 + need % static_cast<uint32_t>(gate.inputs.size());
      family.members.push_back(Add(gate));
    }
    return family;
  }

  Family SpareGates(Family primaries) {
    const Life life = SomeLife();
    const Scope scope = SomeScope();
    std::vector<Family> inputs = {std::move(primaries)};
    for (uint32_t count = 1 + random_.Below(3); count > 0 && events_left_ > 0; --count)
      inputs.push_back(Events(scope, life));
    return Gates(Element::kSpare, kOwn, inputs);
  }

  void AddFlaw() {
    const uint32_t index = random_.Below(tree.size());
    Element& element = tree.elements[index];
    if (element.kind == Element::kEvent) {
      lives[index] = SomeLife();
    } else if (element.kind == Element::kVote) {
      element.need = element.need % static_cast<uint32_t>(element.inputs.size()) + 1;
    } else {
      std::swap(element.inputs.back(), element.inputs[(element.inputs.size() - 1) / 2]);
    }
  }

  // As a file in another order would give it. Returns the new number of `top`.
  uint32_t Renumbered(uint32_t top) {
    const auto shuffle = [&](Elements& items) {
      for (size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random_.Below(i)]);
    };
    Elements numbers(tree.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    shuffle(numbers);
    const SmallTree old = *this;
    for (uint32_t index = 0; index < tree.size(); ++index) {
      Element& element = tree.elements[numbers[index]] = old.tree[index];
      lives[numbers[index]] = old.lives[index];
      for (uint32_t& input : element.inputs) input = numbers[input];
      if (element.kind == Element::kVote) shuffle(element.inputs);
    }
    return numbers[top];
  }

  RandomStream random_;
  uint32_t events_left_;
  bool maintained_;
  uint32_t rows_, columns_;
  std::vector<Family> events_;
};

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_TESTS_PLUGINS_FAULT_TREE_MATH_PATTERNED_TREE_H_
