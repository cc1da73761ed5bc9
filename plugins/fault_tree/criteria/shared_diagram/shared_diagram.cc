#include "plugins/fault_tree/criteria/shared_diagram/shared_diagram.h"

#include <fmt/core.h>

#include <deque>

#include "plugins/case_fields/tree_criterion/analysis.h"

namespace steelyard::fault_tree {
namespace {

SharedDiagram::Figures FiguresOf(const trees::Conjunctions& conjunctions, Choices choices) {
  SharedDiagram::Figures figures{conjunctions.Probabilities(choices)};
  if (conjunctions.has_diagram()) return figures;
  const auto [lower, upper] = conjunctions.Intervals(choices);
  for (size_t i = 0; i < lower.size(); ++i) figures.errors.push_back((upper[i] - lower[i]) / 2);
  return figures;
}

}  // namespace

trees::ConjunctionSettings ReadConjunctionSettings(const Host& host) {
  trees::ConjunctionSettings settings{{ReadLogicSettings(host)}};
  settings.state_limit = host.config()["state_limit"].Whole();
  settings.folding = !GoesWithout(host, "FOLDING");
  settings.intervals = trees::ConjunctionSettings::kPastNodeLimit;
  return settings;
}

numerics::InputLists AllowedOptions(const BoundBatch& batch, size_t row, const TreeModel& model) {
  numerics::InputLists allowed(model.upgrades.size());
  for (size_t upgrade = 0; upgrade < allowed.size(); ++upgrade) {
    for (uint32_t option = 0; option < model.upgrades[upgrade].options.size(); ++option) {
      if (batch.ProbeAllows(row, upgrade, option)) allowed[upgrade].push_back(option);
    }
  }
  return allowed;
}

template <class Call>
std::invoke_result_t<Call> SharedDiagram::Guarded(const Call& call) const {
  try {
    return call();
  } catch (const trees::Refusal& refusal) {
    model_.Refuse(refusal);
  } catch (const numerics::TooLarge&) {
    host_.config()["node_limit"].Refuse(fmt::format(
        "the decision diagram passes node_limit ({} nodes, up to 70 bytes each) or 20,000 "
        "variables in one module, and average cannot do without it",
        settings_.node_limit));
  }
}

SharedDiagram::SharedDiagram(const Host& host, const TreeModel& model,
                             const numerics::InputLists& conjunctions,
                             trees::ConjunctionSettings settings)
    : host_(host), model_(model), count_(conjunctions.size()), settings_(std::move(settings)) {
  Guarded([&] {
    conjunctions_.emplace(model.tree, model.lives, model.upgrades, model.mission_time, conjunctions,
                          settings_);
  });
  model.WarnOfRepeatedTriggers(conjunctions_->leaves());
}

SharedDiagram::Figures SharedDiagram::Evaluate(Choices choices) const {
  Figures found = Guarded([&] { return FiguresOf(*conjunctions_, choices); });
  if (std::ranges::any_of(found.errors, [](double error) { return error > 0; })) {
    WarnOfIntervals(host_,
                    "each figure with an error is the middle of a proven interval, and that error "
                    "is half its width");
  }
  if (conjunctions_->met_claim_tie()) host_.Warn(kClaimTie);
  return found;
}

std::vector<SharedDiagram::Figures> SharedDiagram::Evaluate(
    const DrawnTree& drawn, const numerics::InputLists& conjunctions, const Batch& batch) const {
  std::vector<Figures> found;
  drawn.Solve([&] {
    const trees::Conjunctions own(drawn.model().tree, drawn.lives(), drawn.upgrades(),
                                  drawn.model().mission_time, conjunctions, settings_,
                                  &*conjunctions_);
    for (size_t row = 0; row < batch.size(); ++row)
      found.push_back(FiguresOf(own, batch[row].choices()));
  });
  return found;
}

trees::Conjunctions::Bounds SharedDiagram::Bound(const numerics::InputLists& allowed) const {
  return Guarded([&] { return conjunctions_->Bound(allowed); });
}

void SharedDiagram::AddImportance(const std::string& title, const char* kind,
                                  const std::vector<WeightedSum>& sums, size_t most,
                                  Choices choices, const Details& details) const {
  details.BeginTable(
      title, {kind, "event", "Birnbaum", "Fussell-Vesely", "risk achievement", "risk reduction"});
  if (!has_diagram()) return details.SetNote(kNeedsDiagram);
  bool is_cut = false;
  for (const WeightedSum& sum : sums) {
    host_.StopIfAsked();
    std::vector<double> weights(count_);
    for (const auto& [conjunction, weight] : sum.weights) weights[conjunction] = weight;
    const std::vector<trees::Importance> items = conjunctions_->ImportanceFor(weights, choices);

    is_cut = is_cut || items.size() > most;
    for (const trees::Importance& item : std::span(items).first(std::min(most, items.size()))) {
      details.AddRow({sum.name, model_.names[item.event], item.birnbaum, item.fussell_vesely,
                      item.achievement, item.reduction});
    }
  }

  std::string note;
  if (is_cut) note += fmt::format("Each {} has its {} leading events. ", kind, most);
  if (conjunctions_->switch_count() > 0) note += "Events of probability 0 or 1 are left out. ";
  if (conjunctions_->has_clusters()) note += "Events of dynamic parts are left out. ";
  if (!note.empty()) details.SetNote(note.substr(0, note.size() - 1));
}

// Conjunctions of equal weight are one formula, whose cut sets are minimal among them all.
void SharedDiagram::VisitCutSets(const WeightedSum& sum, CutSetSource source,
                                 const std::function<void(const CutSetSource&)>& visit) const {
  std::map<double, std::vector<uint32_t>, std::greater<>> by_weight;
  for (const auto& [conjunction, weight] : sum.weights) by_weight[weight].push_back(conjunction);

  std::deque<numerics::StaticLogic> logics;
  std::deque<numerics::CutSets> cut_sets;
  source.name = sum.name;
  for (const auto& [weight, alike] : by_weight) {
    host_.StopIfAsked();
    logics.push_back(conjunctions_->LogicOfAny(alike));
    source.parts.push_back({&cut_sets.emplace_back(logics.back(), settings_), weight});
  }
  visit(source);
}

CutSetSources SharedDiagram::CutSetsOf(const std::vector<WeightedSum>& sums, Choices choices,
                                       std::vector<std::string>* too_large) const {
  if (conjunctions_->has_pattern_leaves())
    host_.config().Refuse("there are no cut sets, since gates share a dynamic part");
  return [this, &sums, choices, too_large](const auto& visit) {
    const CutSetSource leaves = {
        .chances = Guarded([&] { return conjunctions_->LeafChances(choices); }),
        .leaf_names = model_.NamesOfLeaves(conjunctions_->leaves())};
    for (const WeightedSum& sum : sums) {
      try {
        VisitCutSets(sum, leaves, visit);
      } catch (const numerics::TooLarge&) {
        if (too_large == nullptr)
          host_.config()["node_limit"].Refuse("the cut sets of " + sum.name + " pass node_limit");
        too_large->push_back(sum.name);
      }
    }
  };
}

void SharedDiagram::AddCutSets(const std::string& title, const char* kind,
                               const std::vector<WeightedSum>& sums, size_t most, Choices choices,
                               const Details& details) const {
  if (conjunctions_->has_pattern_leaves() || !has_diagram()) {
    details.BeginTable(title, {kind, "events", "order", "probability", "share"});
    if (!has_diagram()) return details.SetNote(kNeedsDiagram);
    return details.SetNote("There are none, since gates that share a dynamic part are no events.");
  }

  std::vector<std::string> too_large;
  std::string note =
      "A cut set names only what has failed, so its probability leaves out that the rest works.";
  if (settings_.average) note += " It is the product of the events' own means.";
  CutSetTables::ByProbability(host_).AddTables({title, kind, sums.size(), most},
                                               CutSetsOf(sums, choices, &too_large), note, details);
  if (!too_large.empty())
    host_.Note("the cut sets of " + Joined(too_large, 5) + " pass node_limit");
}

}  // namespace steelyard::fault_tree
