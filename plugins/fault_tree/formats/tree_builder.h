// Gathers the elements of a fault tree from the case and its files, and joins them by name.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_FORMATS_TREE_BUILDER_H_
#define STEELYARD_PLUGINS_FAULT_TREE_FORMATS_TREE_BUILDER_H_

#include <map>
#include <set>

#include "plugins/case_fields/case_names.h"
#include "plugins/fault_tree/math/tree.h"
#include "steelyard/deviates.h"
#include "steelyard/text_file.h"

namespace steelyard::fault_tree {

namespace trees = numerics::fault_trees;

// Where something is written: a field of the case, or a place in a file.
class Origin {
 public:
  Origin(Field field) : field_(std::move(field)) {}
  Origin(const TextFile& file, size_t offset) : file_(file), offset_(offset) {}

  void Reject(const std::string& message) const {
    field_ ? field_->Reject(message) : file_->Reject(offset_, message);
  }
  void Warn(const std::string& message) const {
    field_ ? field_->Warn(message) : file_->Warn(offset_, message);
  }
  [[noreturn]] void Refuse(const std::string& message) const {
    Reject(message);
    throw Stop(SY_BAD_INPUT);
  }

 private:
  std::optional<Field> field_;
  std::optional<TextFile> file_;
  size_t offset_ = 0;
};

// The full names that a name can stand for where it is written. Only Open-PSA has containers.
struct Meanings {
  // The first that exists of: the container's own, the public one, and that of a container further
  // out. look_up(full name) returns an optional. SCRAM too puts the public one before an outer one,
  // but a reader might not, so that gets a warning.
  template <class LookUp>
  auto Resolve(const LookUp& look_up, const Origin& origin) const -> decltype(look_up("")) {
    if (const auto found = own.empty() ? std::nullopt : look_up(own)) return found;
    const auto in_public = look_up(written);
    for (const std::string& name : outer) {
      const auto found = look_up(name);
      if (!found) continue;
      if (!in_public) return found;
      if (found != in_public) {
        origin.Warn(Quoted(written) + " means the public one here; for the private one write " +
                    Quoted(name));
      }
      break;
    }
    return in_public;
  }

  std::string written;
  std::string own;
  // Nearest first.
  std::vector<std::string> outer;
};

// What an element is to its author. House events and the members of a common-cause group are gates
// to the solver, and so is the use that an event tree makes of a formula.
enum class Sort : uint8_t { kGate, kBasicEvent, kHouseEvent, kUse };

// An event whose probability a file gives by a formula that says more than a life does: a periodic
// test, a repair, a time of exposure other than the mission, or arithmetic on one of these.
struct LifeFormula {
  // The same formula with another failure rate, or nothing if that gives no probability. Empty
  // unless the formula holds exactly one rate.
  std::function<std::optional<trees::Life>(double rate)> with_rate;
};

// An event's life in one draw of its deviates. Throws ImpossibleDraw.
using DrawnLife = std::function<trees::Life(const ModelDeviates& deviates)>;
struct ImpossibleDraw : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct NamedTree {
  // Rejects the case at the element, with its name.
  [[noreturn]] void Refuse(const trees::Refusal& refusal) const;
  std::string Describe(const trees::Refusal& refusal) const;
  // Those that a reference can mean, in the order of their elements.
  std::vector<std::string> KnownNames() const;
  bool HasOneTop() const { return tops.size() == 1; }
  std::string DescribeMissingTop() const;
  // These elements, and the constraint if there is one.
  std::vector<uint32_t> WithConstraint(std::vector<uint32_t> elements) const;

  // Unless it has one top, its own is an OR of all that only serves to join them.
  trees::Tree tree;
  trees::Lives lives;
  // A formula inside a gate has the gate's name, and is not in `index`.
  std::vector<std::string> names;
  std::vector<Origin> origins;
  std::unordered_map<std::string, uint32_t> index;
  // By event.
  std::unordered_map<uint32_t, LifeFormula> formulas;
  // The events with deviates that the case draws, and whether anything else has such deviates.
  std::vector<std::pair<uint32_t, DrawnLife>> drawn_lives;
  bool has_other_deviates = false;
  // The events that are given no probability, each with what to say to someone who needs it. Their
  // lives only stand in.
  std::map<uint32_t, std::string> unquantified;
  // The top that the model names, or else the gates that are no gate's input.
  std::vector<uint32_t> tops;
  // What must hold besides, for a top, a gate or a sequence to count. The tree's own top has it.
  std::optional<uint32_t> constraint;
  // Those that have a name and an output.
  std::vector<uint32_t> gates;
};

class TreeBuilder {
 public:
  // Each returns the element's number. A name that is taken is rejected.
  uint32_t AddGate(const std::string& name, const Origin& origin, trees::Element gate);
  uint32_t AddEvent(const std::string& name, const Origin& origin, trees::Life life);
  // Only cut sets can be found for such an event.
  void MarkAsUnquantified(uint32_t event, std::string complaint) {
    named_.lives[event] = trees::Life::Constant(numerics::Chance::Of(0.5));
    named_.unquantified[event] = std::move(complaint);
  }
  void SetFormula(uint32_t event, LifeFormula formula) {
    named_.formulas[event] = std::move(formula);
  }
  void SetDrawnLife(uint32_t event, DrawnLife life) {
    named_.drawn_lives.emplace_back(event, std::move(life));
  }
  void NoteOtherDeviates() { named_.has_other_deviates = true; }
  // A gate without a name of its own, as the next input of `parent`.
  uint32_t AddInner(uint32_t parent, const Origin& origin, trees::Element gate);
  // A gate for an event tree, with the value of the one input that it is given. It is no top, and
  // keeps no other gate from being one.
  uint32_t AddUse(const Origin& origin);
  // An OR that must be true for anything that is asked of the tree to count.
  uint32_t AddConstraint(const std::string& name, const Origin& origin);
  // Leaves the plugin unless a house event of this name has been added.
  uint32_t FindHouseEvent(const std::string& name, const Origin& origin) const;
  // Its `need` is 0 if it is true and 1 if it is false, until it is given inputs.
  trees::Element& HouseEvent(uint32_t element) { return named_.tree.elements[element]; }
  // It stands for an event, so it is no top unless it is named as one.
  void MarkAsEvent(uint32_t gate, Sort sort) { sorts_[gate] = sort; }

  // The next input of a gate. With a `sort`, an element of that sort is looked for first.
  void AddInput(uint32_t gate, Meanings name, const Origin& origin,
                std::optional<Sort> sort = std::nullopt);
  void AddInput(uint32_t gate, uint32_t input, const Origin& origin);
  // Gives `other` the inputs that `gate` has been given.
  void ShareInputs(uint32_t gate, uint32_t other);
  // Lets a second name stand for an element.
  void AddAlias(const std::string& name, uint32_t element) { aliases_.emplace(name, element); }
  // A `need` that means all of a gate's inputs that have an output.
  static constexpr uint32_t kAll = UINT32_MAX;

  // Before a few words of a file are expanded into so many inputs of gates. Leaves the plugin if
  // that makes too many in all.
  void AllowExpansion(double inputs, const Origin& origin);

  void SetTop(const std::string& name, const Origin& origin);
  void Reject(const Origin& origin, const std::string& message);
  // Runs `read`, and returns false if that refuses its input, so that the reader can go on to find
  // further mistakes.
  bool Attempt(const std::function<void()>& read);
  // The definition of this name was refused, so its uses are no mistakes of their own.
  void Excuse(const std::string& name) { excused_.insert(name); }

  // `model` has the field `top`, which overrides the files. A model with event trees needs no
  // gates. Leaves the plugin if anything was rejected.
  NamedTree Finish(const Field& model, bool has_event_trees = false);

 private:
  struct Reference {
    uint32_t gate;
    Meanings name;
    Origin origin;
    std::optional<Sort> sort;
    // Set in place of a name.
    std::optional<uint32_t> target;
  };

  uint32_t Add(const std::string& name, const Origin& origin, trees::Element element,
               trees::Life life);
  std::optional<uint32_t> LookUp(const std::string& name, std::optional<Sort> sort) const;
  std::optional<uint32_t> Find(const Reference& reference);
  void Connect(const Reference& reference);
  void WarnOfAttached(const Reference& reference, uint32_t attached);
  void WarnOfRepeatedInput(uint32_t gate);
  void WarnOfSparesThatNeverWait() const;
  void CheckGate(uint32_t gate);
  void CheckForCycles();
  void FindNamedTop(const Field& model);
  void FindTops(const Field& model, bool has_event_trees);

  NamedTree named_;
  std::unordered_map<std::string, uint32_t> aliases_;
  std::vector<Reference> references_;
  std::vector<Reference> tops_;
  // One for each element.
  std::vector<Sort> sorts_;
  std::set<std::string> excused_;
  // Gates that have lost an input to a mistake. To check them would only report it again.
  std::set<uint32_t> damaged_;
  bool warned_of_dependency_ = false;
  size_t mistakes_ = 0;
  double expanded_inputs_ = 0;
};

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_FAULT_TREE_FORMATS_TREE_BUILDER_H_
