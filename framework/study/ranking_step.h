// Ranks an outcome, whether it comes from a case or from a table.
#ifndef STEELYARD_FRAMEWORK_STUDY_RANKING_STEP_H_
#define STEELYARD_FRAMEWORK_STUDY_RANKING_STEP_H_

#include <optional>

#include "framework/ranking/decision_matrix.h"
#include "framework/study/outcome.h"
#include "framework/support/input_files.h"
#include "steelyard/internal.pb.h"

namespace steelyard {

struct RankingRequest {
  // The objectives, without values.
  std::vector<ranking::Column> columns;
  ranking::Options options;
  std::optional<double> consistency_ratio;
  // By the size of the table unless given.
  std::optional<bool> robustness;
  uint64_t seed = 1;
  // Where a refusal points to.
  Place place;
};

// Sets the weights from a table of pairwise comparisons. Throws InputError.
void ReadAhpWeights(const std::filesystem::path& file, const Place& named_at, InputFiles& files,
                    RankingRequest& request);

// Fills in ranks, scores, order, objectives and robustness. Rows with a reason stay unranked, and
// rows without a name become design-1, design-2, ... Throws InputError if the method refuses.
void RankOutcome(const RankingRequest& request, Outcome& outcome);

// The normalised values behind the scores of the first `count` ranked scenarios of an outcome, for
// a report to weigh anew. An objective whose weight is 0 and that the method cannot take has none.
void AddParts(const Outcome& outcome, size_t count, proto::Report& report);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_STUDY_RANKING_STEP_H_
