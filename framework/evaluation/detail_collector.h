// The host's side of sy_detail_builder.
#ifndef STEELYARD_FRAMEWORK_EVALUATION_DETAIL_COLLECTOR_H_
#define STEELYARD_FRAMEWORK_EVALUATION_DETAIL_COLLECTOR_H_

#include "framework/evaluation/criterion_instance.h"
#include "steelyard/result.pb.h"

namespace steelyard {

// What a criterion tells about one scenario. `scenario` is its name, for messages.
std::vector<proto::Detail> CollectDetails(CriterionInstance& criterion, Choices choices,
                                          uint64_t seed, const std::string& scenario);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_EVALUATION_DETAIL_COLLECTOR_H_
