// Carries the criteria's warnings and notes to another process, which skips the work that gave
// them.
#ifndef STEELYARD_FRAMEWORK_EVALUATION_STORED_REMARKS_H_
#define STEELYARD_FRAMEWORK_EVALUATION_STORED_REMARKS_H_

#include "framework/evaluation/evaluator.h"
#include "steelyard/internal.pb.h"

namespace steelyard {

using StoredRemarks = google::protobuf::RepeatedPtrField<proto::CriterionRemarks>;

StoredRemarks StoreRemarks(const Evaluator& evaluator);
void AdoptRemarks(const StoredRemarks& remarks, const Evaluator& evaluator);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_EVALUATION_STORED_REMARKS_H_
