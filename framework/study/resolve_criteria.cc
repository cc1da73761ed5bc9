#include <fmt/core.h>

#include "framework/study/case_resolution.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

// Formulas and --set paths must be able to spell it.
bool IsPlainName(const std::string& name) {
  return std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
         std::ranges::all_of(
             name, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c >= 0x80; });
}

bool FitsModel(const Node& settings, const Node& root, Mistakes& mistakes) {
  const Node* model = root.Find("model") != nullptr ? root.Find("model")->Settings() : nullptr;
  const std::vector<std::string> accepted = AcceptedModels(*settings.plugin);
  if (model == nullptr) return false;
  if (accepted.empty() || std::ranges::find(accepted, model->name) != accepted.end()) return true;
  mistakes.Add(settings.place,
               fmt::format("{} does not fit the model {}; it works on {}", settings.plugin->Title(),
                           model->name, Listed(accepted)));
  return false;
}

}  // namespace

std::optional<size_t> MetricResolver::Resolve(const Node* name) const {
  if (name == nullptr) return std::nullopt;
  std::vector<std::string> known;
  if (study_.evaluator) {
    if (const std::optional<size_t> found = study_.evaluator->Find(name->text)) return found;
    for (const MetricInfo& metric : study_.evaluator->metrics()) known.push_back(metric.name);
  }
  const std::string_view family = std::string_view(name->text).substr(0, name->text.find('['));
  for (const auto& [criterion, plugin] : excused_) {
    if (plugin == nullptr) {
      if (criterion.empty() || family.starts_with(criterion + ".")) return std::nullopt;
      continue;
    }
    for (const sy_metric& metric : DeclaredMetrics(*plugin)) {
      if (known.emplace_back(criterion + "." + metric.name) == family) return std::nullopt;
    }
  }
  if (study_.root.Find("criteria") != nullptr)
    mistakes_.Add(name->place, UnknownName("metric", name->text, known));
  return std::nullopt;
}

void CreateCriteria(Study& study, MetricResolver& metrics, Mistakes& mistakes) {
  std::map<std::string, Place> taken;
  for (const Node& entry : study.root.All("criteria")) {
    const Node* settings = entry.Settings();
    std::string name = entry.Text("name");
    if (settings == nullptr) {
      metrics.Excuse(name, nullptr);
      continue;
    }
    if (name.empty()) name = settings->name;
    if (!IsPlainName(name)) {
      mistakes.Add(entry.PlaceOf("name"),
                   "a criterion's name is letters, digits and _, and starts with no digit; got " +
                       Quoted(name));
    }
    if (const auto [first, fresh] = taken.emplace(name, entry.place); !fresh) {
      mistakes.Add(entry.PlaceOf("name"),
                   fmt::format("duplicate criterion name {}; first at {}. Give one its own `name`",
                               Quoted(name), first->second.ToString()));
      continue;
    }
    std::unique_ptr<CriterionInstance> criterion;
    if (FitsModel(*settings, study.root, mistakes) && study.space && settings->Usable()) {
      criterion = CriterionInstance::Create(*settings, name, study.environment(), *study.space,
                                            study.evaluator->metrics(), mistakes);
    }
    if (criterion) {
      study.evaluator->Add(std::move(criterion));
    } else {
      metrics.Excuse(name, settings->plugin);
    }
  }
}

}  // namespace steelyard
