#include "framework/study/provenance.h"

#include "framework/cases/case_reader.h"
#include "framework/cases/encoding.h"

namespace steelyard {

void RecordFiles(const InputFiles& files, proto::Provenance& provenance) {
  for (const auto& [path, hash] : files.Hashes()) {
    proto::Provenance::File& file = *provenance.add_files();
    file.set_path(path);
    file.set_sha256(hash);
  }
}

void RecordProvenance(const Study& study, proto::Provenance& provenance) {
  RecordFiles(study.files, provenance);
  ToStruct(study.root, study.files, *provenance.mutable_case_());
  std::set<const Plugin*> seen;
  const auto add = [&](const Plugin& plugin) {
    if (!seen.insert(&plugin).second) return;
    proto::Provenance::Plugin& entry = *provenance.add_plugins();
    entry.set_role(RoleName(plugin.role()));
    entry.set_name(plugin.name());
    entry.set_version(plugin.version());
  };
  add(study.model->plugin());
  for (const auto& criterion : study.evaluator->criteria()) add(criterion->context().plugin());
  if (study.optimizer) add(study.optimizer->plugin());
}

proto::Result NewResult(uint64_t seed) {
  proto::Result result;
  result.set_format(kFormat);
  result.mutable_search()->set_status(proto::Search::EVALUATED);
  result.mutable_provenance()->set_host_version(STEELYARD_VERSION);
  result.mutable_provenance()->set_seed(seed);
  return result;
}

}  // namespace steelyard
