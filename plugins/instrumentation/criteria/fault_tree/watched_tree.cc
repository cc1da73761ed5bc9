// The fault_tree criterion on the instrumentation model: how likely is a fault to get past the
// sensors and reach the top of the tree within the plant's life?
//
// Each site watches one node of the tree. The sensors that a design fits there become a Guard,
// which stops a fault at that node unless the site is down when the fault arrives. This file turns
// designs into guards and answers the host; math/monitoring/top_event.h has the mathematics.

#include "plugins/case_fields/tree_criterion/analysis.h"
#include "plugins/instrumentation/criteria/fault_tree/site_proposals.h"
#include "plugins/instrumentation/criteria/watchers.h"
#include "plugins/instrumentation/math/monitoring/cause_logic.h"
#include "plugins/instrumentation/math/monitoring/cut_sequences.h"
#include "plugins/instrumentation/math/monitoring/guard_bounds.h"
#include "plugins/instrumentation/math/monitoring/top_event.h"

namespace steelyard::fault_tree {
namespace {

using numerics::Guard;
using numerics::PandRule;
// A site, with the guard that each of its options makes.
using Site = instrumentation::Watcher<Guard>;
// For each node of the tree, the names of the sites there that have a sensor.
using SitesByNode = std::vector<std::vector<std::string>>;

// A repaired site is down with a fixed chance. An unrepaired one works until its life ends.
Guard GuardOf(const instrumentation::Plant& plant, const instrumentation::Fitting& fitting) {
  const numerics::Chance down = plant.Down(fitting);
  const bool never_fails = down.yes == 0;
  if (plant.IsRepaired(fitting) || never_fails) return {.down = down};

  // The solver's unit of time is the plant's life.
  Guard guard{.life = numerics::UnrepairedLife(plant.Group(fitting))};
  for (double& rate : guard.life) rate *= plant.model["life"].Number();
  return guard;
}

bool CanBeUnrepaired(const Site& site) {
  return std::ranges::any_of(site.by_option, [](const std::optional<Guard>& guard) {
    return guard && !guard->life.empty();
  });
}

PandRule ReadRule(const Field& config) {
  return config["sensor_gates"].Text() == "LITERAL" ? PandRule::kFirstFault : PandRule::kEachFault;
}

class WatchedTree : public Analysis {
 public:
  explicit WatchedTree(const CriterionSetup& setup)
      : host_(setup.host()),
        plant_(setup.model()),
        sites_(instrumentation::ReadWatchers<Guard>(
            setup, plant_, [&](const auto& fitting) { return GuardOf(plant_, fitting); })),
        rule_(ReadRule(setup.config())),
        histories_(setup.config()["histories"].Whole()) {
    for (const char* field : {"simulate", "state_limit"}) {
      if (setup.config()[field].IsSet())
        setup.config()[field].Reject(std::string(field) + " is for the fault_tree model");
    }

    // Lives must be followed through time, which costs more than fixed chances do.
    const double seconds_per_node = std::ranges::any_of(sites_, CanBeUnrepaired) ? 4e-6 : 5e-7;
    setup.SetSecondsPerScenario(seconds_per_node * tree().size());
    setup.SetUnit(kMttf, plant_.TimeUnit());
    if (!HasBounds()) {
      setup.DropBounds(kTopEvent);
      setup.DropBounds(kTopEventMin);
    }
  }

  void Prepare(const Wanted& wanted) override {
    for (const Column metric :
         {kAverage, kAverageError, kFrequency, kUnreliability, kUnreliabilityError}) {
      if (wanted[metric])
        host_.config().Refuse("average, frequency and unreliability are for the fault_tree model");
    }
    solver_.emplace(tree(), rule_);
    if (wanted[kMttf]) plant_life_ = instrumentation::RequireLife(plant_.model, "for mttf");
    if (!wanted[kCutSets]) return;
    try {
      cut_set_count_ = numerics::CountCutSets(tree(), ReadLogicSettings(host_));
    } catch (const numerics::TooLarge&) {
      RefuseAsTooLarge(host_, "the cut sets");
    }
  }

  void Evaluate(const Scenario& scenario) const override {
    const std::vector<Guard> guards =
        PlaceGuards([&](const Site& site) { return site.In(scenario.choices()); });

    // No two causes occur at once, so there is no better or worse order: the extremes are equal.
    const numerics::Estimate top = TopEvent(guards, scenario.seed());
    scenario.Set(kTopEvent, top.value);
    scenario.Set(kTopEventError, top.error);
    scenario.Set(kTopEventMin, top.value);
    scenario.Set(kTopEventMinError, top.error);
    scenario.Set(kTopEventLower, top.error > 0 ? 0 : top.value);
    scenario.Set(kTopEventUpper, top.error > 0 ? 1 : top.value);

    scenario.Set(kCutSets, cut_set_count_);
    if (scenario.Wants(kMttf)) scenario.Set(kMttf, ExactMeanTime(guards));
    scenario.Set(kMttfError, 0);
  }

  // The weakest guard at every site gives an upper bound, and the strongest a lower one.
  void Bound(const BoundBatch& batch) const override {
    if (!HasBounds()) return;
    for (size_t row = 0; row < batch.size(); ++row) {
      SetTopEventBounds(batch, row, [&](bool upper) {
        const std::vector<Guard> guards = PlaceGuards([&](const Site& site) {
          const numerics::GuardOptions options = site.Allowed(batch, row);
          return upper ? numerics::WeakestGuard(options) : numerics::StrongestGuard(options);
        });
        // An estimate would prove nothing.
        return solver_->Exact(guards).value_or(upper ? 1 : 0);
      });
    }
  }

  void Describe(Choices choices, const Details& details) const override {
    SitesByNode sites_at(tree().size());
    for (const Site& site : sites_) {
      if (site.In(choices)) sites_at[site.node].push_back(plant_.sites[site.decision].name);
    }
    const std::vector<Guard> guards =
        PlaceGuards([&](const Site& site) { return site.In(choices); });
    AddCutSequences(sites_at, guards, details);
    AddSiteProposals(host_, plant_, *solver_, guards, details);
    AddGraph(sites_at, details);
  }

 private:
  const numerics::CauseTree& tree() const { return plant_.faults.tree; }

  // Bounds need a better sensor never to do harm. A literal PAND gate that catches an early fault
  // is shut for good, so under that rule a worse sensor further down can help.
  bool HasBounds() const { return rule_ == PandRule::kEachFault; }

  // guard_of(site) gives a site's guard, or nothing if it has no sensor.
  template <class GuardOfSite>
  std::vector<Guard> PlaceGuards(const GuardOfSite& guard_of) const {
    std::vector<Guard> guards;
    for (const Site& site : sites_) {
      std::optional<Guard> guard = guard_of(site);
      if (!guard) continue;
      guard->node = site.node;
      guards.push_back(std::move(*guard));
    }
    return guards;
  }

  numerics::Estimate TopEvent(const std::vector<Guard>& guards, uint64_t seed) const {
    if (const std::optional<double> exact = solver_->Exact(guards)) return {.value = *exact};
    WarnOfSimulation(host_, "top_event");
    return solver_->Simulate(guards, histories_, seed);
  }

  // In the model's unit of time.
  double ExactMeanTime(const std::vector<Guard>& guards) const {
    const std::optional<double> in_lives = solver_->MeanTime(guards);
    if (!in_lives)
      host_.config().Refuse("no exact mttf is in reach for this tree and these sensors");
    return *in_lives * plant_life_;
  }

  void AddCutSequences(const SitesByNode& sites_at, const std::vector<Guard>& guards,
                       const Details& details) const {
    std::vector<std::string> names;
    names.reserve(tree().size());
    for (uint32_t node = 0; node < tree().size(); ++node)
      names.push_back(plant_.faults.names[node]);
    constexpr size_t kMostSequences = 200;
    auto [sequences, truncated] =
        numerics::ListCutSequences(tree(), names, sites_at, guards, kMostSequences);
    std::ranges::stable_sort(sequences, std::greater(), &numerics::CutSequence::probability);

    details.BeginTable("Cut sequences", {"sites down first", "then", "probability"});
    for (const auto& [faults, sites, probability] : sequences) {
      details.AddRow({sites.empty() ? "none" : Joined(sites), faults,
                      probability ? Cell(*probability) : Cell("")});
    }

    std::string note =
        "Each probability is that of one sequence alone; several can occur together.";
    if (!sequences.back().probability) note += " An empty one has no exact value in reach.";
    if (truncated) note += " There are more sequences; these are the first in the tree's order.";
    details.SetNote(note);
  }

  void SetSymbol(uint32_t node, const Details& details) const {
    if (tree().IsCause(node)) return details.SetShape(SY_SHAPE_CIRCLE);

    const size_t need = tree().need[node];
    const size_t input_count = tree().inputs[node].size();
    if (need == 1) return details.SetShape(SY_SHAPE_OR);
    if (need == input_count) return details.SetShape(SY_SHAPE_AND);
    details.SetShape(SY_SHAPE_OR, std::to_string(need) + "/" + std::to_string(input_count));
  }

  // The tree's nodes keep their numbers in the graph, and the sites follow them.
  void AddGraph(const SitesByNode& sites_at, const Details& details) const {
    details.BeginGraph("Fault tree");
    for (uint32_t node = 0; node < tree().size(); ++node) {
      const std::string type = tree().IsCause(node) ? "event" : plant_.faults.gate_types[node];
      details.AddNode(plant_.faults.names[node], type);
      SetSymbol(node, details);
      for (const uint32_t input : tree().inputs[node]) details.AddEdge(input, node);
    }

    uint32_t next_number = tree().size();
    for (uint32_t node = 0; node < tree().size(); ++node) {
      for (const std::string& site : sites_at[node]) {
        details.AddNode(site, "sensor");
        details.SetShape(SY_SHAPE_TAG);
        details.AddEdge(next_number++, node, "", "watches");
      }
    }
  }

  Host host_;
  instrumentation::Plant plant_;
  std::vector<Site> sites_;
  PandRule rule_;
  size_t histories_;

  // Set by Prepare, as far as they are wanted.
  std::optional<numerics::TopEventSolver> solver_;
  double plant_life_ = 0;
  double cut_set_count_ = 0;
};

}  // namespace

std::unique_ptr<Analysis> AnalyseWatchedTree(const CriterionSetup& setup) {
  return std::make_unique<WatchedTree>(setup);
}

}  // namespace steelyard::fault_tree
