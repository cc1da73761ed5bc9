#include "framework/study/provenance.h"

#include "framework/cases/case_writer.h"
#include "framework/cases/encoding.h"

namespace steelyard {

void RecordFiles(const InputFiles& files, proto::Provenance& provenance) {
  for (const auto& [path, hash, is_case] : files.Records()) {
    proto::Provenance::File& file = *provenance.add_files();
    file.set_path(path);
    file.set_sha256(hash);
    file.set_is_case(is_case);
  }
}

void RecordPlugins(const Study& study, proto::Provenance& provenance) {
  for (const Plugin* plugin : study.Plugins()) {
    proto::Provenance::Plugin& entry = *provenance.add_plugins();
    entry.set_role(RoleName(plugin->role()));
    entry.set_name(plugin->name());
    entry.set_version(plugin->version());
  }
}

void RecordProvenance(const Study& study, proto::Provenance& provenance) {
  RecordFiles(study.files, provenance);
  ToStruct(study.root, study.files, *provenance.mutable_case_());
  RecordPlugins(study, provenance);
}

std::string CaseHash(const Study& study) {
  std::string content = CaseText(study.root, Notation::kJson, study.files);
  for (const InputFiles::Record& file : study.files.Records())
    content += file.is_case ? "" : file.sha256;
  return Sha256(content);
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
