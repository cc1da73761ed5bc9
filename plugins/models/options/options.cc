#include "steelyard/model.h"

namespace steelyard {
namespace {

struct Options {
  static constexpr PluginInfo kInfo = {"options", "1.0.0",
                                       "Any decisions, as options with named numbers",
                                       "steelyard.models.Options"};

  static void ListDecisions(const Host& host, const SpaceBuilder& space) {
    for (const Field& decision : host.model()["decisions"].Items()) {
      space.AddDecision(decision["name"].Text());
      for (const Field& option : decision["options"].Items()) {
        space.AddOption(option["label"].Text());
        for (const Field& attribute : option["attributes"].Items()) {
          space.SetAttribute(attribute["key"].Text(), attribute["value"].Number());
        }
      }
    }
  }
};

}  // namespace
}  // namespace steelyard

STEELYARD_MODEL(steelyard::Options)
