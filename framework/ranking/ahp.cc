#include "framework/ranking/ahp.h"

#include <fmt/core.h>

#include <Eigen/Core>
#include <array>

#include "framework/ranking/decision_matrix.h"

namespace steelyard::ranking {
namespace {

// Saaty's mean consistency index of random matrices, for 3 to 15 items.
double RandomIndex(size_t items) {
  constexpr std::array kIndex = {0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45,
                                 1.49, 1.51, 1.48, 1.56, 1.57, 1.59};
  return kIndex[std::min(items - 3, kIndex.size() - 1)];
}

}  // namespace

AhpWeights WeighPairwise(const std::vector<std::string>& items,
                         const std::vector<std::vector<double>>& comparisons) {
  const auto count = static_cast<Eigen::Index>(items.size());
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Ones(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index j = 0; j < count; ++j) {
      const double own = comparisons[i][j];
      const double mirrored = comparisons[j][i];
      if (std::min(own, mirrored) <= 0) {
        throw Refusal(fmt::format("comparisons must be positive, and {} with {} has {}", items[i],
                                  items[j], std::min(own, mirrored)));
      }
      const double larger = std::max(own, mirrored);
      const double miss = std::abs(std::min(own, mirrored) - 1 / larger);
      if (miss > 0.00501 || miss * larger > 0.05 || (i == j && own != 1)) {
        throw Refusal(fmt::format(
            "comparisons must be reciprocal, but {0} over {1} is {2} and {1} over {0} is {3}",
            items[i], items[j], own, mirrored));
      }
      matrix(i, j) = own == mirrored ? 1 : (own == larger ? larger : 1 / larger);
    }
  }
  // Powers of a positive matrix tend to its principal eigenvector (Perron), with no subtraction.
  Eigen::MatrixXd power = matrix / matrix.maxCoeff();
  for (int squaring = 0; squaring < 50; ++squaring) {
    power = power * power;
    power /= power.sum();
  }
  const Eigen::VectorXd weights = power.rowwise().sum();
  if (!weights.allFinite()) throw Refusal("the comparisons span too many orders of magnitude");
  AhpWeights result{{weights.begin(), weights.end()}, (matrix * weights).sum()};
  if (count > 2) {
    const auto size = static_cast<double>(count);
    result.consistency_ratio =
        std::max(0.0, result.lambda_max - size) / (size - 1) / RandomIndex(items.size());
  }
  return result;
}

}  // namespace steelyard::ranking
