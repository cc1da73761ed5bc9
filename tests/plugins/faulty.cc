// A criterion that misbehaves on request, and uses the services that no bundled one needs.

#include <cmath>
#include <fstream>
#include <mutex>
#include <numeric>

#include "steelyard/criterion.h"

namespace {

class Faulty {
 public:
  static constexpr steelyard::PluginInfo kInfo = {"faulty", "0.1", "For tests", "tests.Tally"};
  static constexpr std::array kMetrics = {
      steelyard::Metric{"value", "The sum of the option indices", nullptr, SY_MINIMIZE},
      steelyard::StandardError("value_error", "value"),
      steelyard::Metric{.name = "bytes", .description = "Counted on many threads", .costly = true}};

  explicit Faulty(const steelyard::CriterionSetup& setup)
      : host_(setup.host()),
        fault_(setup.config()["fault"].Text()),
        noise_(setup.config()["noise"].Number()),
        log_(setup.config()["log"].Text(), std::ios::app) {}

  void Evaluate(const steelyard::Scenario& scenario) const {
    const steelyard::Choices choices = scenario.choices();
    const std::string fault = choices[0] == 1 ? fault_ : "";
    if (fault == "throw") throw std::runtime_error("the gasket blew");
    if (fault == "path") host_.config()["no_such_field"].Number();
    if (fault == "skip") return;
    const double noise = noise_ * std::sin(static_cast<double>(scenario.seed() % 1000));
    scenario.Set(
        0, fault == "nan" ? NAN : std::accumulate(choices.begin(), choices.end(), 10.0) + noise);
    scenario.Set(1, noise_);
    if (scenario.Wants(2)) {
      std::atomic<int> count = 0;
      host_.ParallelFor(host_.config()["data"].FileContent().size(), [&](size_t) { ++count; });
      scenario.Set(2, count);
    }
    const std::lock_guard lock(mutex_);
    for (const uint32_t choice : choices) log_ << choice << ' ';
    log_ << '\n';
  }

 private:
  steelyard::Host host_;
  std::string fault_;
  double noise_;
  mutable std::mutex mutex_;
  mutable std::ofstream log_;
};

}  // namespace

STEELYARD_CRITERION(Faulty)
