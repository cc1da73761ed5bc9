// What `steelyard plugins` prints, taken from the plugins' own schemas.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_PLUGIN_HELP_H_
#define STEELYARD_FRAMEWORK_OUTPUT_PLUGIN_HELP_H_

#include "framework/loader/catalog.h"
#include "framework/output/text_page.h"

namespace steelyard {

void PrintPluginList(const Catalog& catalog, TextPage& page);
void PrintPluginHelp(const Plugin& plugin, TextPage& page);

// Its models and abilities, as a sentence.
std::string CriterionFacts(const Plugin& plugin);
// Name, goal, unit and meaning.
TextPage::Rows MetricRows(const Plugin& plugin);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_PLUGIN_HELP_H_
