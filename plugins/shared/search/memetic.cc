#include "plugins/shared/search/evolution.h"

namespace steelyard::search {
namespace {

using Population = Breeder::Population;

constexpr int kStalledGenerations = 8;

// The best, without two of the same objective: copies of one design in disguise would crowd out
// the rest.
void Select(const Explorer& explorer, size_t size, Population& population) {
  std::ranges::stable_sort(population, [&](Explorer::Id a, Explorer::Id b) {
    return IsBetter(explorer.problem(), explorer.values(a), explorer.values(b));
  });
  const auto alike = [&](Explorer::Id a, Explorer::Id b) {
    const double own = explorer.values(a)[0], other = explorer.values(b)[0];
    return explorer.violation(a) == explorer.violation(b) &&
           (own == other || std::abs(own - other) <= SY_TIE_TOLERANCE * std::abs(own));
  };
  population.erase(std::unique(population.begin(), population.end(), alike), population.end());
  population.resize(std::min(population.size(), size));
}

}  // namespace

void RunMemetic(Explorer& explorer, Breeder& breeder) {
  const size_t size = breeder.settings().population;
  // The last part of the budget is kept for local search.
  const size_t evolution_budget = explorer.budget() - explorer.budget() / 5;
  std::vector<Design> founders = breeder.FirstGeneration();
  for (size_t known = SIZE_MAX;
       !explorer.Done() && std::exchange(known, explorer.size()) != explorer.size();) {
    const bool late_start = explorer.size() >= evolution_budget;
    Population population = explorer.Evaluate(founders);
    Select(explorer, size, population);
    for (int stalled = 0; stalled < kStalledGenerations && !explorer.Done() &&
                          (late_start || explorer.size() < evolution_budget);
         ++stalled) {
      const Explorer::Id best = population.front();
      std::ranges::copy(explorer.Evaluate(breeder.Offspring(population)),
                        std::back_inserter(population));
      Select(explorer, size, population);
      if (population.front() != best) stalled = -1;
    }
    if (!explorer.Done()) LocalSearch(explorer, population.front(), breeder.random());
    founders.resize(size);
    for (Design& design : founders) design = breeder.RandomDesign();
  }
}

}  // namespace steelyard::search
