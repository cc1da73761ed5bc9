#include "plugins/fault_tree/math/conjunctions.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "plugins/fault_tree/math/mission_quadrature.h"

namespace steelyard::numerics::fault_trees {
namespace {

// Each output doubles the patterns, and the diagram can grow with the square of their number.
constexpr size_t kMostSharedOutputs = 8;

bool ChangesWithTime(const Life& life) { return life.FailsInTime() || life.kind == Life::kCurve; }

// Puts what a course has for one instant into the slots of its leaves.
template <class Value>
void FillSlots(const std::vector<uint32_t>& leaves, const std::vector<Value>& course,
               size_t instant, std::vector<Value>& slots) {
  for (size_t i = 0; i < leaves.size(); ++i) slots[leaves[i]] = course[instant * leaves.size() + i];
}

// The elements that the conjunctions name, each once, in the order of their first use.
std::vector<uint32_t> ElementsOf(const InputLists& conjunctions, uint32_t tree_size) {
  std::vector<bool> seen(tree_size);
  std::vector<uint32_t> elements;
  for (const std::vector<uint32_t>& conjunction : conjunctions) {
    for (const uint32_t element : conjunction) {
      if (!seen[element]) elements.push_back(element);
      seen[element] = true;
    }
  }
  return elements;
}

Decomposition DecomposeFor(const std::vector<uint32_t>& elements, Tree tree, const Lives& lives) {
  tree.top = tree.size();
  tree.top_is_list = true;
  tree.elements.push_back({Element::kXor, elements});
  return DecomposeChecked(tree, lives, Grain::kSmallest);
}

// Copies a formula whose root is a list into `copy`, with other literals for its leaves. Returns
// the literals of the list's entries.
std::vector<Formula::Literal> CopyEntries(const Formula& formula,
                                          const std::vector<Formula::Literal>& leaves,
                                          Formula& copy) {
  std::vector<Formula::Literal> copies(formula.size());
  const auto inputs_of = [&](uint32_t node) {
    std::vector<Formula::Literal> inputs = formula[node].inputs;
    for (Formula::Literal& input : inputs) input = copies[input / 2] ^ (input & 1);
    return inputs;
  };
  const uint32_t list = formula.root / 2;
  for (uint32_t node = 0; node < list; ++node) {
    copies[node] = formula[node].kind == Formula::Node::kLeaf
                       ? leaves[formula[node].number]
                       : copy.Like(formula[node], inputs_of(node));
  }
  return inputs_of(list);
}

bool AreTheSame(const Formula& a, const Formula& b) {
  if (a.root != b.root || a.size() != b.size()) return false;
  for (uint32_t node = 0; node < a.size(); ++node) {
    if (a[node].kind != b[node].kind || a[node].number != b[node].number ||
        a[node].inputs != b[node].inputs)
      return false;
  }
  return true;
}

// The chance of the variable of each pattern from 1 on. The row runs from the highest pattern down
// to pattern 0, which needs no variable.
std::vector<Chance> ChancesOfPatterns(const Joint& joint, size_t output_count) {
  std::vector<double> probabilities(size_t{1} << output_count);
  for (const auto& [pattern, probability] : joint)
    probabilities[pattern & (probabilities.size() - 1)] += std::max(probability, 0.0);

  std::vector<Chance> chances(probabilities.size() - 1);
  double later = probabilities[0];
  for (size_t pattern = 1; pattern < probabilities.size(); ++pattern) {
    const double own = probabilities[pattern];
    if (own > 0) chances[pattern - 1] = {own / (own + later), later / (own + later)};
    later += own;
  }
  return chances;
}

}  // namespace

Conjunctions::Conjunctions(const Tree& tree, const Lives& lives,
                           const std::vector<Upgrade>& upgrades, double time,
                           const InputLists& conjunctions, ConjunctionSettings settings,
                           const Conjunctions* earlier)
    : lives_(lives),
      upgrades_(upgrades),
      time_(time),
      settings_(std::move(settings)),
      clusters_(settings_, /*coherent=*/false) {
  for (uint32_t upgrade = 0; upgrade < upgrades.size(); ++upgrade) {
    for (size_t place = 0; place < upgrades[upgrade].events.size(); ++place)
      places_[upgrades[upgrade].events[place]] = {upgrade, place};
  }

  const std::vector<uint32_t> elements = ElementsOf(conjunctions, tree.size());
  parts_ = DecomposeFor(elements, tree, MostDemandingLives(lives, upgrades));
  leaf_count_ = static_cast<uint32_t>(parts_.leaves.size());

  std::vector<Formula::Literal> of_leaf(leaf_count_);
  AddStaticLeaves(tree, of_leaf);
  for (const Cluster& cluster : parts_.clusters) AddCluster(cluster, of_leaf);
  const std::vector<Formula::Literal> entries = CopyEntries(parts_.formula, of_leaf, formula_);
  std::vector<Formula::Literal> of_element(tree.size());
  for (size_t i = 0; i < elements.size(); ++i) of_element[elements[i]] = entries[i];

  // One element at a time, so that conjunctions that begin alike share their beginning.
  std::vector<Formula::Literal> roots(conjunctions.size(), Formula::kTrue);
  for (size_t i = 0; i < roots.size(); ++i) {
    for (const uint32_t element : conjunctions[i])
      roots[i] = formula_.And({roots[i], of_element[element]});
  }
  formula_.root = formula_.List(std::move(roots));

  MakeLogic(earlier);
  if (logic_) SplitModules();
  instants_ = MakeInstants({time}, {1});
  if (settings_.average && time > 0 && std::isfinite(time)) SpreadInstants();
}

void Conjunctions::AddStaticLeaves(const Tree& tree, std::vector<Formula::Literal>& literals) {
  constants_.resize(parts_.leaves.size());
  for (uint32_t leaf = 0; leaf < parts_.leaves.size(); ++leaf) {
    const auto [kind, element] = parts_.leaves[leaf];
    if (kind >= Decomposition::Leaf::kOutput) continue;
    literals[leaf] = formula_.Leaf(leaf);

    const bool is_event = kind == Decomposition::Leaf::kEvent;
    if (const auto place = places_.find(element); place != places_.end()) {
      changing_sources_.push_back({{leaf}, nullptr, {place->second.first}});
      continue;
    }
    if (is_event && settings_.average && ChangesWithTime(lives_[element])) {
      fixed_sources_.push_back({{leaf}});
      continue;
    }

    const Chance chance = is_event ? lives_[element].At(time_) : tree[element].chance;
    constants_[leaf] = chance;
    if (settings_.folding && (chance.yes == 0 || chance.no == 0)) {
      literals[leaf] = chance.yes == 0 ? Formula::kFalse : Formula::kTrue;
      ++switch_count_;
    }
  }
}

void Conjunctions::AddCluster(const Cluster& cluster, std::vector<Formula::Literal>& literals) {
  const size_t output_count = cluster.outputs.size();
  if (output_count > kMostSharedOutputs) {
    throw Refusal(cluster.origins.back(),
                  "is in a dynamic part that gives more than 8 inputs to the logic above it, which "
                  "only top_event allows");
  }

  std::set<uint32_t> inside;
  for (const uint32_t origin : cluster.origins) {
    if (places_.contains(origin)) inside.insert(places_[origin].first);
  }
  std::vector<Source>& sources = inside.empty() ? fixed_sources_ : changing_sources_;
  Source& source = sources.emplace_back(Source{{}, &cluster, {inside.begin(), inside.end()}});

  // From the end of the row: a pattern's variable decides if it is true, and else the rest do.
  for (const uint32_t leaf : cluster.leaves) literals[leaf] = Formula::kFalse;
  for (size_t pattern = 1; pattern < size_t{1} << output_count; ++pattern) {
    source.leaves.push_back(output_count == 1 ? cluster.leaves[0] : leaf_count_++);
    const Formula::Literal variable = formula_.Leaf(source.leaves.back());
    for (size_t bit = 0; bit < output_count; ++bit) {
      Formula::Literal& output = literals[cluster.leaves[bit]];
      output = (pattern >> bit & 1) != 0 ? formula_.Or({variable, output})
                                         : formula_.And({variable ^ 1, output});
    }
  }
}

void Conjunctions::MakeLogic(const Conjunctions* earlier) {
  if (earlier != nullptr && earlier->leaf_count_ == leaf_count_ &&
      AreTheSame(earlier->formula_, formula_)) {
    logic_ = earlier->logic_;
    interval_logic_ = earlier->interval_logic_;
    return;
  }
  try {
    if (settings_.intervals != ConjunctionSettings::kAlways || settings_.average)
      logic_ = std::make_shared<StaticLogic>(formula_, leaf_count_, InputLists(), settings_);
  } catch (const TooLarge&) {
    if (settings_.intervals == ConjunctionSettings::kNever || settings_.average) throw;
  }
  if (!logic_) interval_logic_ = std::make_shared<IntervalLogic>(formula_, leaf_count_, settings_);
}

void Conjunctions::SplitModules() {
  std::vector<uint32_t> changing;
  for (const Source& source : changing_sources_)
    changing.insert(changing.end(), source.leaves.begin(), source.leaves.end());
  const std::vector<uint32_t> above = logic_->ModulesAbove(changing);
  for (uint32_t module = 0; module + 1 < logic_->modules().size(); ++module) {
    const bool changes = std::ranges::binary_search(above, module);
    (changes ? changing_modules_ : fixed_modules_).push_back(module);
  }
}

std::unique_ptr<const Conjunctions::Instants> Conjunctions::MakeInstants(
    std::vector<double> times, std::vector<double> weights) const {
  StaticLogic::Values constant =
      logic_ ? logic_->EmptyValues() : StaticLogic::Values{std::vector<Chance>(leaf_count_)};
  std::ranges::copy(constants_, constant.slots.begin());
  constexpr size_t kMostKeptChances = 16'000'000;
  if (times.size() > 1 && times.size() * constant.slots.size() > kMostKeptChances) throw TooLarge();

  auto instants = std::make_unique<Instants>();
  instants->fixed.assign(times.size(), constant);
  for (const Source& source : fixed_sources_) {
    settings_.poll();
    const Course course = SolveCourse(source, {}, times);
    for (size_t i = 0; i < times.size(); ++i)
      FillSlots(source.leaves, course, i, instants->fixed[i].slots);
  }
  for (StaticLogic::Values& values : instants->fixed) {
    if (logic_) logic_->Evaluate(values, fixed_modules_);
  }
  instants->times = std::move(times);
  instants->weights = std::move(weights);
  return instants;
}

template <class Visit>
void Conjunctions::ForEachInstant(const Instants& instants, Choices choices,
                                  const Visit& visit) const {
  std::vector<std::shared_ptr<const Course>> courses;
  courses.reserve(changing_sources_.size());
  for (const Source& source : changing_sources_)
    courses.push_back(CourseOf(source, choices, instants));

  StaticLogic::Values values;
  for (size_t i = 0; i < instants.times.size(); ++i) {
    if (i % 1024 == 1023) settings_.poll();
    values = instants.fixed[i];
    for (size_t source = 0; source < courses.size(); ++source)
      FillSlots(changing_sources_[source].leaves, *courses[source], i, values.slots);
    if (logic_) logic_->Evaluate(values, changing_modules_);
    visit(instants.weights[i], values);
  }
}

void Conjunctions::SpreadInstants() {
  std::vector<const Life*> timed;
  uint32_t timed_event = 0;
  for (const uint32_t event : EventsOf(parts_)) {
    for (const Life* life : AllLivesOf(event)) {
      if (life->JumpsAtUnknownTimes()) throw Refusal(event, kNoExactAverage);
      if (!ChangesWithTime(*life)) continue;
      timed.push_back(life);
      timed_event = event;
    }
  }
  if (timed.empty()) return;

  const auto take_points = [&](const MissionQuadrature& quadrature) {
    std::vector<double> weights = quadrature.Weights();
    for (double& weight : weights) weight /= time_;
    instants_ = MakeInstants(quadrature.Times(), std::move(weights));
  };
  try {
    MissionQuadrature quadrature(timed, time_, has_clusters());
    take_points(quadrature);
    for (const std::vector<uint32_t>& design : DesignsWithEveryOption(upgrades_)) {
      const std::vector<double> means = Probabilities(design);
      quadrature.Refine(
          [&](const std::vector<double>& times) { return Roughness(times, design, means); });
    }
    take_points(quadrature);
  } catch (const TooLarge&) {
    throw Refusal(FirstTested().value_or(timed_event),
                  "and the other events need too many points in time for the average; shorten "
                  "mission_time to a time after which all tests repeat");
  }
}

// One function that is as hard to integrate as any conjunction. Each is taken relative to its mean,
// so that a rare one counts as much as any, and squared, so that two complements do not cancel.
std::vector<double> Conjunctions::Roughness(const std::vector<double>& times, Choices choices,
                                            const std::vector<double>& means) const {
  std::vector<double> sums;
  sums.reserve(times.size());
  const auto add = [&](double /*weight*/, const StaticLogic::Values& values) {
    const std::vector<double> now = logic_->OfEntries(values);
    double& sum = sums.emplace_back();
    for (size_t i = 0; i < now.size(); ++i)
      sum += means[i] > 0 ? std::pow(now[i] / means[i], 2) : 0;
  };
  ForEachInstant(*MakeInstants(times, std::vector<double>(times.size())), choices, add);
  return sums;
}

std::optional<uint32_t> Conjunctions::FirstTested() const {
  for (const uint32_t event : EventsOf(parts_)) {
    if (std::ranges::any_of(AllLivesOf(event), [](const Life* life) { return HasBreaks(*life); }))
      return event;
  }
  return std::nullopt;
}

std::vector<const Life*> Conjunctions::AllLivesOf(uint32_t event) const {
  const auto found = places_.find(event);
  if (found == places_.end()) return {&lives_[event]};
  const auto [upgrade, place] = found->second;
  return upgrades_[upgrade].LivesAt(place);
}

const Life& Conjunctions::LifeIn(Choices choices, uint32_t event) const {
  const auto found = places_.find(event);
  if (found == places_.end()) return lives_[event];
  const auto [upgrade, place] = found->second;
  return upgrades_[upgrade].options[choices[upgrade]][place];
}

Conjunctions::Course Conjunctions::SolveCourse(const Source& source, Choices choices,
                                               const std::vector<double>& times) const {
  Course course;
  course.reserve(times.size() * source.leaves.size());
  if (source.cluster == nullptr) {
    const Life& life = LifeIn(choices, parts_.leaves[source.leaves[0]].element);
    for (const double time : times) course.push_back(life.At(time));
    return course;
  }

  const LifeOf life_of = [&](uint32_t event) -> const Life& { return LifeIn(choices, event); };
  const ClusterSolver::Outcomes solved =
      clusters_.Solve(*source.cluster, life_of, times, std::nullopt);
  if (solved->empty()) {
    throw Refusal(source.cluster->origins.back(),
                  "is in a dynamic part with no one exact value: a life in it ages, dependents "
                  "race, or its chain is too large. Only top_event is simulated");
  }
  for (const ClusterOutcome& outcome : *solved) {
    if (outcome.ties.claims) met_claim_tie_ = true;
    std::ranges::copy(ChancesOfPatterns(outcome.joint, source.cluster->outputs.size()),
                      std::back_inserter(course));
  }
  return course;
}

std::shared_ptr<const Conjunctions::Course> Conjunctions::CourseOf(const Source& source,
                                                                   Choices choices,
                                                                   const Instants& instants) const {
  const auto solve = [&] { return SolveCourse(source, choices, instants.times); };
  // One chance is found sooner than it is looked up.
  if (source.cluster == nullptr && instants.times.size() == 1)
    return std::make_shared<const Course>(solve());

  std::vector<uint32_t> key = {source.leaves[0]};
  for (const uint32_t upgrade : source.upgrades) key.push_back(choices[upgrade]);
  return instants.courses.Get(key, solve, [](const Course& course) { return course.size() + 16; });
}

std::vector<double> Conjunctions::Probabilities(Choices choices) const {
  std::vector<double> means;
  if (!logic_) {
    const auto [lower, upper] = Intervals(choices);
    for (size_t i = 0; i < lower.size(); ++i) means.push_back((lower[i] + upper[i]) / 2);
    return means;
  }
  ForEachInstant(*instants_, choices, [&](double weight, const StaticLogic::Values& values) {
    const std::vector<double> now = logic_->OfEntries(values);
    means.resize(now.size());
    for (size_t i = 0; i < now.size(); ++i) means[i] += weight * now[i];
  });
  return means;
}

Conjunctions::Bounds Conjunctions::Intervals(Choices choices) const {
  if (logic_) {
    std::vector<double> exact = Probabilities(choices);
    return {exact, std::move(exact)};
  }
  const auto narrow_down = [&] {
    Bounds bounds;
    for (const ChanceRange& range : interval_logic_->Evaluate(LeafChances(choices))) {
      bounds.lower.push_back(range.least.yes);
      bounds.upper.push_back(range.most.yes);
    }
    return bounds;
  };
  const auto size = [](const Bounds& bounds) { return bounds.lower.size() + 16; };
  return *known_intervals_.Get({choices.begin(), choices.end()}, narrow_down, size);
}

std::vector<Chance> Conjunctions::LeafChances(Choices choices) const {
  std::vector<Chance> means(leaf_count_, {0, 0});
  ForEachInstant(*instants_, choices, [&](double weight, const StaticLogic::Values& values) {
    for (uint32_t leaf = 0; leaf < leaf_count_; ++leaf) {
      means[leaf].yes += weight * values.slots[leaf].yes;
      means[leaf].no += weight * values.slots[leaf].no;
    }
  });
  return means;
}

// A better part can make a PAND more likely, so all the source's own designs are solved.
std::vector<ChanceRange> Conjunctions::RangesOf(const Source& source,
                                                const InputLists& allowed) const {
  constexpr Chance kNever{0, 1}, kAlways{1, 0};
  constexpr double kMostSolved = 256;
  const size_t size = instants_->times.size() * source.leaves.size();
  if (source.cluster != nullptr && DesignCount(source.upgrades, allowed) > kMostSolved)
    return std::vector<ChanceRange>(size, {kNever, kAlways});

  // Near 1, only the complement tells two chances apart.
  const auto is_less = [](Chance a, Chance b) {
    return a.yes != b.yes ? a.yes < b.yes : a.no > b.no;
  };
  std::vector<ChanceRange> ranges(size, {kAlways, kNever});
  ForEachDesign(source.upgrades, allowed, [&](Choices choices) {
    const std::shared_ptr<const Course> course = CourseOf(source, choices, *instants_);
    for (size_t i = 0; i < size; ++i) {
      ranges[i] = {std::min(ranges[i].least, (*course)[i], is_less),
                   std::max(ranges[i].most, (*course)[i], is_less)};
    }
    return true;
  });
  return ranges;
}

Conjunctions::Bounds Conjunctions::Bound(const InputLists& allowed) const {
  if (!logic_) {
    const size_t count = formula_[formula_.root / 2].inputs.size();
    return {std::vector<double>(count, 0), std::vector<double>(count, 1)};
  }
  std::vector<std::vector<ChanceRange>> ranges;
  ranges.reserve(changing_sources_.size());
  for (const Source& source : changing_sources_) ranges.push_back(RangesOf(source, allowed));

  // A design inside the ranges rounds in its own way, by an ulp or two at each of 20,000 levels.
  constexpr double kRounding = 1e-11;
  Bounds bounds;
  for (size_t instant = 0; instant < instants_->times.size(); ++instant) {
    std::vector<ChanceRange> slots;
    slots.reserve(instants_->fixed[instant].slots.size());
    for (const Chance chance : instants_->fixed[instant].slots) slots.push_back({chance, chance});
    for (size_t source = 0; source < ranges.size(); ++source)
      FillSlots(changing_sources_[source].leaves, ranges[source], instant, slots);

    const std::vector<ChanceRange> now =
        logic_->RangesOfEntries(std::move(slots), changing_modules_);
    const double weight = instants_->weights[instant];
    bounds.lower.resize(now.size());
    bounds.upper.resize(now.size());
    for (size_t i = 0; i < now.size(); ++i) {
      bounds.lower[i] += weight * now[i].least.yes * (1 - kRounding);
      bounds.upper[i] += weight * now[i].most.yes * (1 + kRounding);
    }
  }
  return bounds;
}

std::vector<Importance> Conjunctions::ImportanceFor(std::span<const double> weights,
                                                    Choices choices) const {
  // The sum; and by leaf, the sum with that fixed and what it adds to the sum.
  double sum = 0;
  std::vector<Diagram::Conditional> conditionals(parts_.leaves.size());
  std::vector<double> shares(parts_.leaves.size());
  ForEachInstant(*instants_, choices, [&](double weight, const StaticLogic::Values& values) {
    const std::vector<double> entries = logic_->OfEntries(values);
    sum += weight * std::inner_product(weights.begin(), weights.end(), entries.begin(), 0.0);

    const std::vector<Diagram::Conditional> now = logic_->Conditionals(values, weights);
    for (size_t leaf = 0; leaf < shares.size(); ++leaf) {
      conditionals[leaf].if_false += weight * now[leaf].if_false;
      conditionals[leaf].if_true += weight * now[leaf].if_true;
      conditionals[leaf].difference += weight * now[leaf].difference;
      shares[leaf] += weight * values.slots[leaf].yes * now[leaf].difference;
    }
  });

  std::vector<Importance> items;
  for (uint32_t leaf = 0; leaf < parts_.leaves.size(); ++leaf) {
    const Diagram::Conditional given = conditionals[leaf];
    // What an event takes from one conjunction it may give to another, which leaves only rounding.
    constexpr double kNoEffect = 1e-13;
    const bool has_effect = std::abs(given.difference) > kNoEffect * sum;
    if (parts_.leaves[leaf].kind != Decomposition::Leaf::kEvent || !has_effect) continue;

    items.push_back({parts_.leaves[leaf].element, given.difference, shares[leaf] / sum,
                     given.if_true / sum, sum / given.if_false});
  }
  SortByShare(items);
  return items;
}

StaticLogic Conjunctions::LogicOfAny(const std::vector<uint32_t>& conjunctions) const {
  std::vector<Formula::Literal> literals;
  literals.reserve(conjunctions.size());
  for (const uint32_t entry : conjunctions)
    literals.push_back(formula_[formula_.root / 2].inputs[entry]);

  Formula any = formula_;
  any.root = any.Or(std::move(literals));
  return {any, leaf_count_, InputLists(), settings_};
}

}  // namespace steelyard::numerics::fault_trees
