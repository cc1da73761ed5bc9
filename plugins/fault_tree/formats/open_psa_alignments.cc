#include "plugins/fault_tree/formats/open_psa_alignments.h"

#include <fmt/core.h>

#include <set>

namespace steelyard::fault_tree {
namespace {

struct Phase {
  bool ValueOf(uint32_t house_event, bool otherwise) const {
    const auto set = house_events.find(house_event);
    return set == house_events.end() ? otherwise : set->second;
  }

  XmlElement definition;
  // Such as "plant.maintenance".
  std::string name;
  double fraction;
  std::map<uint32_t, bool> house_events;
  std::vector<XmlElement> parameters;
};

Phase ReadPhase(const XmlElement& definition, const std::string& alignment, TreeBuilder& builder) {
  if (definition.tag() != "define-phase")
    definition.Refuse(fmt::format("expected <define-phase>, got <{}>", definition.tag()));
  Phase phase{definition, alignment + "." + definition.Attribute("name"),
              definition.Number("time-fraction")};
  if (phase.fraction <= 0 || phase.fraction > 1)
    definition.Refuse(
        fmt::format("time-fraction must lie above 0, up to 1; got {}", phase.fraction));

  for (const XmlElement& instruction : definition.Children()) {
    if (instruction.tag() == "set-parameter") {
      phase.parameters.push_back(instruction);
    } else if (instruction.tag() == "set-house-event") {
      const XmlElement value = instruction.OnlyChild();
      if (value.tag() != "constant") value.Refuse("expected <constant>");
      phase.house_events[builder.FindHouseEvent(instruction.Attribute("name"),
                                                instruction.origin())] = value.Truth("value");
    } else {
      instruction.Refuse(fmt::format("<{}> is not supported in a phase", instruction.tag()));
    }
  }
  return phase;
}

std::vector<Phase> ReadPhases(const XmlElement& alignment, TreeBuilder& builder) {
  std::vector<Phase> phases;
  double sum = 0;
  for (const XmlElement& definition : alignment.Children()) {
    phases.push_back(ReadPhase(definition, alignment.Attribute("name"), builder));
    sum += phases.back().fraction;
  }
  if (std::abs(sum - 1) > 1e-4)
    alignment.Refuse(
        fmt::format("the time fractions of the phases must sum to 1, got {:.6g}", sum));
  return phases;
}

void EnterPhase(const Phase& phase, Expressions& expressions, TreeBuilder& builder) {
  for (const auto& [house_event, value] : phase.house_events)
    builder.HouseEvent(house_event).need = value ? 0 : 1;
  for (const XmlElement& instruction : phase.parameters) expressions.SetParameter(instruction);
}

// For each phase but the last, an event: that it is this phase, given that it is no earlier one.
std::vector<uint32_t> AddDraws(const std::vector<Phase>& phases, TreeBuilder& builder) {
  std::vector<uint32_t> draws(phases.size() - 1);
  double later = phases.back().fraction;
  for (size_t i = draws.size(); i-- > 0;) {
    const double both = phases[i].fraction + later;
    draws[i] = builder.AddEvent(phases[i].name, phases[i].definition.origin(),
                                trees::Life::Constant({phases[i].fraction / both, later / both}));
    later = both;
  }
  return draws;
}

// In a phase where it is true, a house event needs that phase's draw and the NOT of each earlier
// one.
double InputsToMix(const std::vector<Phase>& phases, const std::set<uint32_t>& house_events,
                   TreeBuilder& builder) {
  size_t inputs = 0;
  for (const uint32_t house_event : house_events) {
    for (size_t i = 0; i < phases.size(); ++i) {
      if (phases[i].ValueOf(house_event, builder.HouseEvent(house_event).need == 0))
        inputs += 2 * (i + 1);
    }
  }
  return static_cast<double>(inputs);
}

void MixPhases(std::vector<Phase> phases, TreeBuilder& builder) {
  using trees::Element;
  std::set<uint32_t> house_events;
  for (const Phase& phase : phases) {
    if (!phase.parameters.empty()) {
      phase.parameters[0].Refuse(
          "a phase that sets a parameter is solved only by itself; give the "
          "case alignment: " +
          Quoted(phase.name));
    }
    for (const auto& [house_event, value] : phase.house_events) house_events.insert(house_event);
  }
  if (house_events.empty()) return;

  // The longest phase needs no event, so a cut set names only a phase that is out of the ordinary.
  std::ranges::stable_sort(phases, {}, &Phase::fraction);
  builder.AllowExpansion(InputsToMix(phases, house_events, builder),
                         phases.back().definition.origin());
  const std::vector<uint32_t> draws = AddDraws(phases, builder);
  for (const uint32_t house_event : house_events) {
    const bool otherwise = builder.HouseEvent(house_event).need == 0;
    builder.HouseEvent(house_event).need = 1;
    for (size_t i = 0; i < phases.size(); ++i) {
      if (!phases[i].ValueOf(house_event, otherwise)) continue;

      const Origin origin = phases[i].definition.origin();
      const uint32_t phase =
          builder.AddInner(house_event, origin, {Element::kVote, {}, TreeBuilder::kAll});
      if (i < draws.size()) builder.AddInput(phase, draws[i], origin);
      for (size_t earlier = 0; earlier < i; ++earlier)
        builder.AddInput(builder.AddInner(phase, origin, {Element::kNot}), draws[earlier], origin);
    }
  }
}

}  // namespace

void ApplyAlignment(const std::vector<XmlElement>& definitions, const Field& choice,
                    Expressions& expressions, TreeBuilder& builder) {
  if (definitions.empty() && !choice.IsSet()) return;

  // Each alignment as a whole, and each of its phases alone.
  std::map<std::string, std::vector<Phase>> known;
  std::vector<std::string> names;
  const auto offer = [&](const XmlElement& definition, const std::string& name,
                         const std::vector<Phase>& phases) {
    if (!known.emplace(name, phases).second) definition.Refuse("duplicate name " + Quoted(name));
    names.push_back(name);
  };
  for (const XmlElement& definition : definitions) {
    constexpr size_t kMostPhases = 100;
    if (definition.Children().size() > kMostPhases)
      definition.Refuse(fmt::format("an alignment can have at most {} phases", kMostPhases));
    const std::vector<Phase> phases = ReadPhases(definition, builder);
    offer(definition, definition.Attribute("name"), phases);
    for (const Phase& phase : phases) offer(phase.definition, phase.name, {phase});
  }

  if (!choice.IsSet() && definitions.size() > 1) {
    definitions[1].Refuse(
        "the model has several alignments; give the case one of them, as in "
        "alignment: " +
        Quoted(names[0]));
  }
  const auto chosen = known.find(choice.IsSet() ? choice.Text() : names[0]);
  if (chosen == known.end()) choice.Refuse(UnknownName("alignment or phase", choice.Text(), names));

  const std::vector<Phase>& phases = chosen->second;
  if (phases.size() == 1) return EnterPhase(phases[0], expressions, builder);
  MixPhases(phases, builder);
  if (!choice.IsSet()) {
    definitions[0].origin().Warn(
        "each probability is the mean over the phases of " + Quoted(names[0]) +
        "; for one phase, give the case alignment: " + Quoted(phases[0].name));
  }
}

}  // namespace steelyard::fault_tree
