// A criterion scores one scenario, which is one option for each decision. steelyard/criterion.h
// shows how to add batches, bounds and details.

#include "steelyard/criterion.h"
#include "steelyard/names.h"

namespace {

class MyPluginCriterion {
 public:
  static constexpr steelyard::PluginInfo kInfo = {"my_plugin", "0.1.0", "Adds up an attribute",
                                                  "my_plugin.Config"};
  enum Column { kValue };
  static constexpr std::array kMetrics = {
      steelyard::Metric{"value", "The sum with its margin", "m2", SY_MINIMIZE}};

  // setup.model() reads the model in the same way, as in model["decisions"][0]["name"].Text().
  explicit MyPluginCriterion(const steelyard::CriterionSetup& setup)
      : margin_(setup.config()["margin"].Number()) {
    const steelyard::Field name = setup.config()["attribute"];
    const steelyard::Space space = setup.space();
    const std::optional<uint32_t> found = space.FindAttribute(name.Text());
    // The message gets the field's line and column.
    if (!found)
      name.Refuse(steelyard::UnknownName("attribute", name.Text(), space.AttributeNames()));
    attribute_ = *found;
  }

  // Called from many threads at once.
  void Evaluate(const steelyard::Scenario& scenario) const {
    scenario.Set(kValue, (1 + margin_) * scenario.Sum(attribute_));
  }

 private:
  double margin_;
  uint32_t attribute_ = 0;
};

}  // namespace

STEELYARD_CRITERION(MyPluginCriterion)
