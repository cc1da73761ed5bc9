#include "framework/ranking/weight_sensitivity.h"

#include <Random123/philox.h>

#include <mutex>

#include "framework/support/parallel.h"

namespace steelyard::ranking {
namespace {

// `weights` with one set to `own`, and the others scaled to make up the rest.
std::vector<double> Moved(std::vector<double> weights, size_t column, double own) {
  weights[column] = 0;
  const double others = Sum(weights, [](double weight) { return weight; });
  for (double& weight : weights) weight = weight / others * (1 - own);
  weights[column] = own;
  return weights;
}

// The winner's lead over a rival is a straight line in the moving weight.
WeightInterval ExactInterval(const Scorer& scorer, const std::vector<double>& weights,
                             size_t column, uint32_t winner) {
  const std::vector<double> without = Moved(weights, column, 0);
  WeightInterval interval;
  for (uint32_t rival = 0; rival < scorer.row_count(); ++rival) {
    double at_zero = 0;
    double size = 0;
    for (size_t j = 0; j < weights.size(); ++j) {
      const double lead = without[j] * (scorer.Part(j, winner) - scorer.Part(j, rival));
      at_zero += lead;
      size += std::abs(lead);
    }
    const double at_one = scorer.Part(column, winner) - scorer.Part(column, rival);
    if (std::abs(at_zero) <= kRounding * size) at_zero = 0;
    if ((at_zero < 0) == (at_one < 0)) continue;
    const double crossing = at_zero / (at_zero - at_one);
    if (at_zero < 0 && crossing > interval.lower) {
      interval.lower = std::min(crossing, weights[column]);
      interval.winner_below = rival;
    } else if (at_one < 0 && crossing < interval.upper) {
      interval.upper = std::max(crossing, weights[column]);
      interval.winner_above = rival;
    }
  }
  return interval;
}

// Walks from the present weight towards `end`; returns where the winner falls, and to whom.
std::pair<double, std::optional<uint32_t>> Scan(const Scorer& scorer,
                                                const std::vector<double>& weights, size_t column,
                                                uint32_t winner, double end) {
  std::vector<double> merits;
  const auto usurper = [&](double own) -> std::optional<uint32_t> {
    const double tie_gap = scorer.Merits(Moved(weights, column, own), merits);
    const auto best = std::ranges::max_element(merits);
    if (*best - merits[winner] <= tie_gap) return std::nullopt;
    return static_cast<uint32_t>(best - merits.begin());
  };
  constexpr double kStep = 0.005;
  for (double safe = weights[column]; safe != end;) {
    double next = end > safe ? std::min(safe + kStep, end) : std::max(safe - kStep, end);
    if (usurper(next)) {
      for (int halving = 0; halving < 32; ++halving) {
        const double middle = (safe + next) / 2;
        (usurper(middle) ? next : safe) = middle;
      }
      return {safe, usurper(next)};
    }
    safe = next;
  }
  return {end, std::nullopt};
}

// Normalised exponential variates are uniform on the simplex.
void DrawWeights(const std::vector<size_t>& drawn, uint64_t seed, uint64_t draw,
                 std::vector<double>& weights) {
  using Generator = r123::Philox4x32;
  const Generator::key_type key = {
      {static_cast<uint32_t>(seed), static_cast<uint32_t>(seed >> 32)}};
  Generator::ctr_type bits{};
  double total = 0;
  for (uint32_t i = 0; i < drawn.size(); ++i) {
    if (i % 4 == 0) bits = Generator()({{static_cast<uint32_t>(draw), i, 0, 0}}, key);
    total += weights[drawn[i]] = -std::log((bits[i % 4] + 0.5) * 0x1p-32);
  }
  for (const size_t column : drawn) weights[column] /= total;
}

// Counts, for each row, the rows that beat it. For a small table this is quicker than a sort,
// because it has no branches. Whole numbers fill the vector lanes twice as densely as doubles.
void TallySmall(const std::vector<double>& merits, double tie_gap, size_t ranks,
                std::vector<int32_t>& levels, std::vector<uint32_t>& tally) {
  const auto [least, most] = std::ranges::minmax(merits);
  const double scale =
      1 / std::max(tie_gap, (most - least) * 1e-9 + std::numeric_limits<double>::min());
  levels.resize(merits.size());
  for (size_t i = 0; i < merits.size(); ++i)
    levels[i] = static_cast<int32_t>((merits[i] - least) * scale);
  for (size_t row = 0; row < levels.size(); ++row) {
    const int32_t tied = levels[row] + 1;
    uint32_t better = 0;
    for (const int32_t level : levels) better += level > tied ? 1 : 0;
    if (better < ranks) ++tally[row * ranks + better];
  }
}

void TallyLarge(const std::vector<double>& merits, double tie_gap, size_t ranks,
                std::vector<uint32_t>& tally) {
  std::vector<double> best(ranks);
  std::ranges::partial_sort_copy(merits, best, std::greater());
  for (size_t row = 0; row < merits.size(); ++row) {
    const double tied = merits[row] + tie_gap;
    if (tied < best.back()) continue;
    ++tally[row * ranks + std::ranges::count_if(best, [&](double merit) { return merit > tied; })];
  }
}

}  // namespace

WeightInterval StableInterval(const Scorer& scorer, const std::vector<double>& weights,
                              size_t column, uint32_t winner) {
  if (scorer.IsAdditive()) return ExactInterval(scorer, weights, column, winner);
  const auto [lower, below] = Scan(scorer, weights, column, winner, 0);
  const auto [upper, above] = Scan(scorer, weights, column, winner, 1);
  return {lower, upper, below, above};
}

std::vector<std::vector<double>> RankAcceptabilities(const Scorer& scorer, size_t column_count,
                                                     const std::vector<size_t>& drawn, size_t ranks,
                                                     size_t draws, uint64_t seed) {
  constexpr size_t kDrawsPerTask = 1000;
  constexpr size_t kSmall = 128;
  const size_t rows = scorer.row_count();
  std::vector<std::vector<double>> shares(rows, std::vector<double>(ranks));
  std::mutex mutex;
  ParallelFor((draws + kDrawsPerTask - 1) / kDrawsPerTask, [&](size_t task) {
    std::vector<double> weights(column_count), merits;
    std::vector<int32_t> levels;
    std::vector<uint32_t> tally(rows * ranks);
    for (size_t draw = task * kDrawsPerTask; draw < std::min(draws, (task + 1) * kDrawsPerTask);
         ++draw) {
      DrawWeights(drawn, seed, draw, weights);
      const double tie_gap = scorer.Merits(weights, merits);
      if (rows <= kSmall) {
        TallySmall(merits, tie_gap, ranks, levels, tally);
      } else {
        TallyLarge(merits, tie_gap, ranks, tally);
      }
    }
    // Whole numbers, so the order of the tasks cannot change the sums.
    const std::lock_guard lock(mutex);
    for (size_t i = 0; i < tally.size(); ++i) shares[i / ranks][i % ranks] += tally[i];
  });
  for (std::vector<double>& row : shares) {
    for (double& share : row) share /= static_cast<double>(draws);
  }
  return shares;
}

}  // namespace steelyard::ranking
