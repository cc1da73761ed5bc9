// Weights from pairwise comparisons: Saaty's analytic hierarchy process.
#ifndef STEELYARD_FRAMEWORK_RANKING_AHP_H_
#define STEELYARD_FRAMEWORK_RANKING_AHP_H_

#include <string>
#include <vector>

namespace steelyard::ranking {

struct AhpWeights {
  // The principal eigenvector, summing to 1.
  std::vector<double> weights;
  double lambda_max = 0;
  // Above 0.1 the judgements contradict each other too much.
  double consistency_ratio = 0;
};

// comparisons[i][j] says how many times item i outweighs item j. Throws Refusal unless the matrix
// is positive and reciprocal. A fraction rounded to two digits, as 0.33 against 3, is made exact.
AhpWeights WeighPairwise(const std::vector<std::string>& items,
                         const std::vector<std::vector<double>>& comparisons);

}  // namespace steelyard::ranking

#endif  // STEELYARD_FRAMEWORK_RANKING_AHP_H_
