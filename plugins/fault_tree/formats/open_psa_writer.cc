#include "plugins/fault_tree/formats/open_psa_writer.h"

#include <fmt/core.h>

#include <optional>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "plugins/fault_tree/math/couplings.h"

namespace steelyard::fault_tree {
namespace {

using trees::Element;
using trees::Life;

// Names as the standard wants them: letters, digits and _, with no digit first, and single hyphens
// inside. They differ in more than letter case, which some tools ignore.
class LegalNames {
 public:
  static std::string Nearest(std::string_view wish) {
    std::string name;
    for (size_t i = 0; i < wish.size(); ++i) {
      const bool is_inner_hyphen =
          wish[i] == '-' && i > 0 && i + 1 < wish.size() && wish[i - 1] != '-';
      const bool is_legal = std::isalnum(static_cast<unsigned char>(wish[i])) != 0;
      const bool continues_letter = (static_cast<unsigned char>(wish[i]) & 0xC0) == 0x80;
      if (!continues_letter) name += is_legal || is_inner_hyphen ? wish[i] : '_';
    }
    return name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ? "_" + name
                                                                                  : name;
  }

  std::string Take(std::string_view wish) {
    const std::string stem = Nearest(wish);
    std::string name = stem;
    while (!taken_.insert(InLowerCase(name)).second)
      name = fmt::format("{}_{}", stem, ++repeats_[stem] + 1);
    return name;
  }

 private:
  static std::string InLowerCase(std::string name) {
    for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
    return name;
  }

  std::set<std::string> taken_;
  std::map<std::string, size_t> repeats_;
};

void AddValue(pugi::xml_node parent, const char* tag, const std::string& value) {
  parent.append_child(tag).append_attribute("value") = value.c_str();
}

void AddFloat(pugi::xml_node parent, double value) {
  AddValue(parent, "float", fmt::format("{}", value));
}

// One of the standard's built-in functions of the time, with the arguments before that.
struct BuiltIn {
  const char* tag;
  std::vector<double> arguments;
};

std::optional<BuiltIn> BuiltInFor(const trees::PartData& part) {
  // Other tools refuse a rate of 0.
  if (part.phases > 1 || part.rate == 0) return std::nullopt;
  if (!part.tests)
    return BuiltIn{"GLM", {part.failed_at_start, part.rate, part.repair_rate.value_or(0)}};

  // Tools differ on tests that take time or are imperfect.
  const auto [first, interval] = part.tests->dates;
  if (!part.tests->IsPerfect() || part.failed_at_start > 0 || std::isinf(interval))
    return std::nullopt;
  if (!part.repair_rate) return BuiltIn{"periodic-test", {part.rate, interval, first}};
  return BuiltIn{"periodic-test", {part.rate, *part.repair_rate, interval, first}};
}

// Nothing if none means exactly the same.
std::optional<BuiltIn> BuiltInFor(const Life& life) {
  if (life.part) return BuiltInFor(life.part->data());
  if (life.kind == Life::kErlang && life.phases == 1) return BuiltIn{"exponential", {life.rate}};
  // The last is a shift in time.
  if (life.kind == Life::kWeibull) return BuiltIn{"Weibull", {life.scale, life.shape, 0}};
  return std::nullopt;
}

class OpenPsaWriter {
 public:
  OpenPsaWriter(const NamedTree& named, double mission_time)
      : named_(named), mission_time_(mission_time) {
    pugi::xml_node root = document_.append_child("opsa-mef");
    gates_ = root.append_child("define-fault-tree");
    events_ = root.append_child("model-data");
  }

  WrittenTree Run() {
    const std::vector<uint32_t> elements = StaticElements();
    NameElements(elements);
    for (const uint32_t index : elements)
      named_.tree[index].kind == Element::kEvent ? WriteEvent(index) : WriteGate(index);
    for (const uint32_t top : named_.tops) CompleteTop(top);
    gates_.append_attribute("name") = names_.Take("fault_tree").c_str();

    std::ostringstream xml;
    document_.save(xml, "  ");
    return {xml.str(), Notes()};
  }

 private:
  struct Reference {
    std::string tag, name;
  };

  std::vector<uint32_t> StaticElements() const {
    std::vector<bool> reached(named_.tree.size());
    std::vector<uint32_t> elements = trees::Spread(trees::Couplings(named_.tree).causes,
                                                   named_.WithConstraint(named_.tops), reached);
    std::ranges::sort(elements);
    for (const uint32_t index : elements) {
      if (named_.tree[index].kind <= Element::kXor) continue;
      named_.Refuse({index, "is dynamic, and Open-PSA holds only static trees"});
    }
    return elements;
  }

  // Those whose own names are legal choose first, and so keep them.
  void NameElements(std::vector<uint32_t> elements) {
    std::ranges::stable_partition(elements, [&](uint32_t index) {
      return HasOwnName(index) && LegalNames::Nearest(named_.names[index]) == named_.names[index];
    });
    for (const uint32_t index : elements) written_names_[index] = names_.Take(named_.names[index]);
  }

  bool HasOwnName(uint32_t index) const {
    const auto entry = named_.index.find(named_.names[index]);
    return entry != named_.index.end() && entry->second == index;
  }

  std::string TagOf(uint32_t index) const {
    if (named_.tree[index].kind == Element::kEvent) return "basic-event";
    return named_.tree[index].inputs.empty() ? "house-event" : "gate";
  }
  Reference ReferenceTo(uint32_t index) const { return {TagOf(index), written_names_.at(index)}; }
  static void Refer(pugi::xml_node parent, const Reference& reference) {
    parent.append_child(reference.tag.c_str()).append_attribute("name") = reference.name.c_str();
  }

  pugi::xml_node Define(uint32_t index) {
    const auto [tag, name] = ReferenceTo(index);
    pugi::xml_node node =
        (tag == "gate" ? gates_ : events_).append_child(("define-" + tag).c_str());
    node.append_attribute("name") = name.c_str();
    if (HasOwnName(index) && name != named_.names[index]) {
      std::string label = named_.names[index];
      // XML cannot hold most control characters.
      std::ranges::replace_if(
          label, [](unsigned char byte) { return byte < ' '; }, ' ');
      if (label.find_first_not_of(' ') != std::string::npos)
        node.append_child("label").text() = label.c_str();
      ++renamed_count_;
    }
    return node;
  }

  // A gate that the tree does not have.
  pugi::xml_node NewGate(const std::string& wish) {
    pugi::xml_node node = gates_.append_child("define-gate");
    node.append_attribute("name") = names_.Take(wish).c_str();
    return node;
  }
  static Reference ReferenceTo(pugi::xml_node gate) {
    return {"gate", gate.attribute("name").value()};
  }

  // An input that comes again goes through a gate of its own.
  std::vector<Reference> DistinctInputs(const Element& gate) {
    std::vector<Reference> inputs;
    std::set<uint32_t> seen;
    for (const uint32_t input : gate.inputs) {
      inputs.push_back(ReferenceTo(input));
      if (seen.insert(input).second) continue;
      const pugi::xml_node again = NewGate(inputs.back().name);
      Refer(again, inputs.back());
      inputs.back() = ReferenceTo(again);
    }
    return inputs;
  }

  static pugi::xml_node Connect(pugi::xml_node gate, const char* connective,
                                const std::vector<Reference>& inputs) {
    const pugi::xml_node formula = gate.append_child(connective);
    for (const Reference& input : inputs) Refer(formula, input);
    return formula;
  }

  void WriteGate(uint32_t index) {
    const Element& gate = named_.tree[index];
    const pugi::xml_node node = Define(index);
    if (gate.inputs.empty()) return AddValue(node, "constant", gate.need == 0 ? "true" : "false");

    std::vector<Reference> inputs = DistinctInputs(gate);
    if (gate.kind == Element::kNot) {
      Connect(node, "not", inputs);
    } else if (gate.kind == Element::kVote && gate.need == 0) {
      inputs.push_back(AlwaysTrue());
      Connect(node, "or", inputs);
    } else if (inputs.size() == 1) {
      Refer(node, inputs[0]);
    } else if (gate.kind == Element::kXor) {
      WriteParity(node, std::move(inputs));
    } else if (gate.need == 1 || gate.need == inputs.size()) {
      Connect(node, gate.need == 1 ? "or" : "and", inputs);
    } else {
      Connect(node, "atleast", inputs).append_attribute("min") = gate.need;
    }
  }

  void CompleteTop(uint32_t top) {
    const Reference own = ReferenceTo(top);
    if (named_.constraint) {
      // As plain logic, since other tools apply a substitution to cut sets alone.
      Connect(NewGate(own.name + "_with_substitutions"), "and",
              {own, ReferenceTo(*named_.constraint)});
    } else if (own.tag != "gate") {
      // Other tools solve gates only.
      Refer(NewGate("top"), own);
    }
  }

  // Tools differ on an XOR of more than two inputs.
  void WriteParity(pugi::xml_node node, std::vector<Reference> inputs) {
    while (inputs.size() > 2) {
      const pugi::xml_node pair = NewGate(node.attribute("name").value());
      Connect(pair, "xor", {inputs.end() - 2, inputs.end()});
      inputs.pop_back();
      inputs.back() = ReferenceTo(pair);
    }
    Connect(node, "xor", inputs);
  }

  Reference AlwaysTrue() {
    pugi::xml_node house = events_.append_child("define-house-event");
    const std::string name = names_.Take("always");
    house.append_attribute("name") = name.c_str();
    AddValue(house, "constant", "true");
    return {"house-event", name};
  }

  void WriteEvent(uint32_t index) {
    pugi::xml_node node = Define(index);
    if (named_.unquantified.contains(index)) return;
    const Life& life = named_.lives[index];

    const std::optional<BuiltIn> built_in = BuiltInFor(life);
    if (std::isinf(mission_time_) || !built_in) {
      if (life.kind != Life::kConstant) ++frozen_count_;
      return AddFloat(node, life.At(mission_time_).yes);
    }
    pugi::xml_node formula = node.append_child(built_in->tag);
    for (const double argument : built_in->arguments) AddFloat(formula, argument);
    formula.append_child("system-mission-time");
    depends_on_time_ = true;
  }

  std::vector<std::string> Notes() const {
    std::vector<std::string> sentences;
    if (depends_on_time_)
      sentences.push_back(fmt::format("Solve it for a mission time of {}.", mission_time_));
    if (frozen_count_ > 0) {
      sentences.push_back(fmt::format("Events that are written as their probability at {}: {}.",
                                      mission_time_, frozen_count_));
    }
    if (renamed_count_ > 0) {
      sentences.push_back(
          fmt::format("Names that had to change, and are kept as labels: {}.", renamed_count_));
    }
    return sentences;
  }

  const NamedTree& named_;
  double mission_time_;

  pugi::xml_document document_;
  pugi::xml_node gates_, events_;
  LegalNames names_;
  std::unordered_map<uint32_t, std::string> written_names_;

  bool depends_on_time_ = false;
  size_t frozen_count_ = 0;
  size_t renamed_count_ = 0;
};

}  // namespace

WrittenTree WriteOpenPsa(const NamedTree& named, double mission_time) {
  return OpenPsaWriter(named, mission_time).Run();
}

}  // namespace steelyard::fault_tree
