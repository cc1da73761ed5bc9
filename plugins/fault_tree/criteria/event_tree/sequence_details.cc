#include "plugins/fault_tree/criteria/event_tree/sequence_details.h"

#include <fmt/core.h>

#include <numeric>

namespace steelyard::fault_tree {
namespace {

// Three digits, or as many more as keep a chance near 1 from reading as 1.
std::string InPicture(double value) {
  constexpr int kLeastDigits = 3, kMostDigits = 7;
  int digits = kLeastDigits;
  while (value < 1 && digits < kMostDigits && fmt::format("{:.{}g}", value, digits) == "1")
    ++digits;
  return fmt::format("{:.{}g}", value, digits);
}

// Those that the case names, or else the first of `ranked`. One that cannot occur has no shares.
std::vector<WeightedSum> ExplainedSums(const Host& host, const EventTrees& trees,
                                       const std::vector<EventPath>& paths,
                                       const SequenceFigures& figures,
                                       const std::vector<uint32_t>& ranked, size_t most_unasked) {
  const std::vector<uint32_t> asked = ReadExplained(host, trees);
  std::vector<WeightedSum> sums;
  std::unordered_map<uint32_t, size_t> place_of;
  for (const uint32_t sequence : asked.empty() ? ranked : asked) {
    if (asked.empty() && sums.size() == most_unasked) break;
    if (figures.probabilities[sequence] == 0) continue;
    place_of[sequence] = sums.size();
    sums.push_back({trees.FullName(trees.sequences[sequence])});
  }

  for (uint32_t i = 0; i < paths.size(); ++i) {
    const auto place = place_of.find(paths[i].sequence);
    if (place != place_of.end() && paths[i].factor > 0)
      sums[place->second].weights[i] = paths[i].factor;
  }
  return sums;
}

class SequenceDescriber {
 public:
  SequenceDescriber(const Host& host, const TreeModel& model, const std::vector<EventPath>& paths,
                    const SharedDiagram& diagram, Choices choices, const Details& details)
      : host_(host),
        model_(model),
        trees_(model.event_trees),
        paths_(paths),
        diagram_(diagram),
        choices_(choices),
        details_(details),
        of_paths_(diagram.Probabilities(choices)),
        of_initiators_(FrequenciesIn(model, choices)),
        figures_(trees_, paths, of_paths_, of_initiators_),
        ranked_(trees_.sequences.size()) {
    std::iota(ranked_.begin(), ranked_.end(), 0);
    std::ranges::stable_sort(ranked_, std::greater(), [&](uint32_t sequence) {
      return std::pair(figures_.risks[sequence], figures_.frequencies[sequence]);
    });
  }

  void AddSequences() const {
    const bool has_frequencies = std::ranges::any_of(
        trees_.initiators, [](const auto& initiator) { return initiator.frequency.has_value(); });
    const bool has_losses = trees_.HasLosses();
    std::vector<const char*> headings = {"initiator", "sequence", "probability"};
    if (has_frequencies) headings.push_back("frequency");
    if (has_losses) headings.insert(headings.end(), {"loss", "risk", "share of the risk"});

    details_.BeginTable("Sequences", headings);
    for (const uint32_t index : ranked_) {
      const EventTrees::Sequence& sequence = trees_.sequences[index];
      const EventTrees::Initiator& initiator = trees_.initiators[sequence.initiator];
      details_.AddRow({initiator.name, sequence.name, figures_.probabilities[index]});
      if (has_frequencies)
        details_.AddRow({initiator.frequency ? Cell(figures_.frequencies[index]) : Cell("")});
      if (!has_losses) continue;
      const double risk = figures_.risks[index];
      details_.AddRow({sequence.loss.value_or(0), risk, risk > 0 ? risk / figures_.risk : 0.0});
    }
    details_.SetNote(fmt::format(
        "The probability is that of the sequence once its initiator has occurred{}.{}",
        host_.config()["average"].Flag() ? ", as a mean over the mission" : "",
        diagram_.has_diagram()
            ? ""
            : " Each figure is the middle of a proven interval; the metrics give its error."));
  }

  void AddImportanceForRisk() const {
    if (figures_.risk == 0) return;
    WeightedSum risk{"risk"};
    for (uint32_t i = 0; i < paths_.size(); ++i) {
      const EventTrees::Sequence& sequence = trees_.sequences[paths_[i].sequence];
      const double weight =
          of_initiators_[sequence.initiator] * paths_[i].factor * sequence.loss.value_or(0);
      if (weight > 0) risk.weights[i] = weight;
    }
    diagram_.AddImportance("Importance for the risk", "metric", {risk}, SIZE_MAX, choices_,
                           details_);
  }

  void AddCutSetsAndImportance() const {
    constexpr size_t kMostUnasked = 50;
    const auto has_no_formula = [](const EventTrees::Step& step) { return step.formulas.empty(); };
    if (std::ranges::all_of(trees_.steps, has_no_formula)) return;

    const std::vector<WeightedSum> sums =
        ExplainedSums(host_, trees_, paths_, figures_, ranked_, kMostUnasked);
    const size_t most = host_.config()["listed"].Whole();
    diagram_.AddCutSets("Leading cut sets of sequences", "sequence", sums, most, choices_,
                        details_);
    diagram_.AddImportance("Importance for sequences", "sequence", sums, most, choices_, details_);
  }

  void AddPictures() const {
    // Beyond these a picture tells less than the table does.
    constexpr size_t kMostStepsInOne = 600, kMostStepsInAll = 3000;
    std::vector<uint32_t> drawn, steps;
    std::vector<std::string> left_out;
    for (uint32_t i = 0; i < trees_.initiators.size(); ++i) {
      const EventTrees::Initiator& initiator = trees_.initiators[i];
      const size_t count = initiator.end_step - initiator.first_step;
      if (count > kMostStepsInOne || steps.size() + count > kMostStepsInAll) {
        left_out.push_back(Quoted(initiator.name));
        continue;
      }
      drawn.push_back(i);
      for (uint32_t step = initiator.first_step; step < initiator.end_step; ++step)
        steps.push_back(step);
    }
    if (!left_out.empty())
      host_.Note("the event tree of " + Joined(left_out, 5) + " has too many branches to draw");
    if (drawn.empty()) return;

    const std::map<uint32_t, double> reach = ChancesToReach(steps);
    for (const uint32_t initiator : drawn) AddPicture(initiator, reach);
  }

 private:
  // By step, given the initiator. The beginning of a path can be far harder than the whole, which a
  // switch may rule out. So the inner steps get little room, and are missing if that is not enough.
  std::map<uint32_t, double> ChancesToReach(const std::vector<uint32_t>& steps) const {
    std::map<uint32_t, double> reach;
    numerics::InputLists conjunctions;
    conjunctions.reserve(steps.size());
    for (const uint32_t step : steps) conjunctions.push_back(trees_.FormulasUpTo(step));

    constexpr size_t kMostNodes = 1'000'000;
    trees::ConjunctionSettings settings = ReadPathSettings(host_);
    settings.node_limit = std::min(settings.node_limit, kMostNodes);
    settings.intervals = trees::ConjunctionSettings::kNever;
    try {
      const std::vector<double> probabilities =
          trees::Conjunctions(model_.tree, model_.lives, model_.upgrades, model_.mission_time,
                              conjunctions, settings)
              .Probabilities(choices_);
      for (size_t i = 0; i < steps.size(); ++i)
        reach[steps[i]] = trees_.FactorUpTo(steps[i]) * probabilities[i];
    } catch (const numerics::TooLarge&) {
      host_.Note("the model is too large to give the chance of each branch in the picture");
    } catch (const trees::Refusal&) {
      host_.Note("the chance of each branch in the picture has no exact value in reach");
    }

    for (size_t i = 0; i < paths_.size(); ++i)
      reach[paths_[i].last_step] = paths_[i].factor * of_paths_[i];
    return reach;
  }

  // Node 0 is the initiator. Each step is an edge, and then the node at its end.
  void AddPicture(uint32_t index, const std::map<uint32_t, double>& reach) const {
    const EventTrees::Initiator& initiator = trees_.initiators[index];
    const double frequency = of_initiators_[index];
    details_.BeginGraph("Event tree of " + initiator.name);
    details_.AddNode(initiator.name, "");
    details_.SetShape(SY_SHAPE_FORK);
    for (uint32_t step = initiator.first_step; step < initiator.end_step; ++step) {
      if (const std::optional<uint32_t> sequence = trees_.steps[step].sequence) {
        details_.AddNode(trees_.sequences[*sequence].name, InPicture(frequency * reach.at(step)));
        details_.SetShape(SY_SHAPE_END);
      } else {
        // The next step is the first path of this one's fork.
        details_.AddNode(trees_.words[trees_.steps[step + 1].heading], "");
        details_.SetShape(SY_SHAPE_FORK);
      }
    }

    const auto node_of = [&](uint32_t step) { return step - initiator.first_step + 1; };
    const auto chance_of = [&](uint32_t step) {
      return reach.contains(step) ? reach.at(step) : 0.0;
    };
    const double at_start = frequency * chance_of(initiator.first_step);
    details_.AddEdge(0, 1, "", at_start > 0 ? InPicture(at_start) : "");
    for (uint32_t step = initiator.first_step + 1; step < initiator.end_step; ++step) {
      const uint32_t parent = *trees_.steps[step].parent;
      const double before = chance_of(parent);
      details_.AddEdge(node_of(parent), node_of(step), trees_.words[trees_.steps[step].state],
                       before > 0 ? InPicture(chance_of(step) / before) : "");
    }
    details_.SetNote(
        fmt::format("Each branch has its chance, given all that has happened before it. Each path "
                    "ends in its sequence and its {}.",
                    initiator.frequency ? "frequency" : "probability"));
  }

  const Host& host_;
  const TreeModel& model_;
  const EventTrees& trees_;
  const std::vector<EventPath>& paths_;
  const SharedDiagram& diagram_;
  Choices choices_;
  const Details& details_;

  std::vector<double> of_paths_;
  std::vector<double> of_initiators_;
  SequenceFigures figures_;
  // The sequences by falling risk, and then frequency.
  std::vector<uint32_t> ranked_;
};

}  // namespace

trees::ConjunctionSettings ReadPathSettings(const Host& host) {
  trees::ConjunctionSettings settings = ReadConjunctionSettings(host);
  settings.average = host.config()["average"].Flag();
  return settings;
}

std::vector<uint32_t> ReadExplained(const Host& host, const EventTrees& trees) {
  if (!host.config()["explain"].IsSet()) return {};
  NameIndex names("sequence");
  for (const EventTrees::Sequence& sequence : trees.sequences) names.Add(trees.FullName(sequence));

  std::vector<uint32_t> explained;
  for (const Field& name : host.config()["explain"].Items()) {
    if (const std::optional<uint32_t> sequence = names.Resolve(name))
      explained.push_back(*sequence);
  }
  return explained;
}

void DescribeSequences(const Host& host, const TreeModel& model,
                       const std::vector<EventPath>& paths, const SharedDiagram& diagram,
                       Choices choices, const Details& details) {
  const SequenceDescriber describer(host, model, paths, diagram, choices, details);
  describer.AddSequences();
  describer.AddImportanceForRisk();
  describer.AddCutSetsAndImportance();
  describer.AddPictures();
}

void ExportCutSetsOfSequences(const Host& host, const TreeModel& model,
                              const std::vector<EventPath>& paths, const SharedDiagram& diagram,
                              Choices choices, const ExportFile& file) {
  const EventTrees& trees = model.event_trees;
  const SequenceFigures figures(trees, paths, diagram.Probabilities(choices),
                                FrequenciesIn(model, choices));
  std::vector<uint32_t> all(trees.sequences.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<WeightedSum> sums = ExplainedSums(host, trees, paths, figures, all, SIZE_MAX);
  CutSetTables::ByProbability(host).Export(diagram.CutSetsOf(sums, choices), file);
}

}  // namespace steelyard::fault_tree
