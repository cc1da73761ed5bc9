// What it takes to get a result again.
#ifndef STEELYARD_FRAMEWORK_STUDY_PROVENANCE_H_
#define STEELYARD_FRAMEWORK_STUDY_PROVENANCE_H_

#include "framework/study/study.h"

namespace steelyard {

void RecordFiles(const InputFiles& files, proto::Provenance& provenance);
void RecordPlugins(const Study& study, proto::Provenance& provenance);
void RecordProvenance(const Study& study, proto::Provenance& provenance);

// Of the resolved case and its data files. Comments, layout and notation do not change it.
std::string CaseHash(const Study& study);

// A result with its format, host version and seed.
proto::Result NewResult(uint64_t seed);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_STUDY_PROVENANCE_H_
