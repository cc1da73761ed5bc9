#include "plugins/case_fields/tree_criterion/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace steelyard::fault_tree {

bool GoesWithout(const Host& host, std::string_view optimization) {
  return std::ranges::any_of(host.config()["without"].Items(),
                             [&](const Field& item) { return item.Text() == optimization; });
}

numerics::LogicSettings ReadLogicSettings(const Host& host) {
  const auto poll = [host] {
    host.Progress(-1, "solving the fault tree");
    host.StopIfAsked();
  };
  return {.node_limit = host.config()["node_limit"].Whole(),
          .modules = !GoesWithout(host, "MODULES"),
          .rewriting = !GoesWithout(host, "REWRITING"),
          .several_orders = !GoesWithout(host, "SEVERAL_ORDERS"),
          .poll = poll,
          .for_each = [host](size_t count, const auto& task) { host.ParallelFor(count, task); }};
}

void WarnOfSimulation(const Host& host, const std::string& metric) {
  host.Warn(fmt::format("{0}{1} is an estimate from {2} histories; {1}_error is its standard error",
                        host.config()["simulate"].Flag() ? "" : "no exact value is in reach, so ",
                        metric, host.config()["histories"].Whole()));
}

void WarnOfIntervals(const Host& host, const std::string& what) {
  host.Warn(fmt::format(
      "the decision diagram passes node_limit ({} nodes), so {}. A higher limit narrows it, and a "
      "lower one is quicker",
      host.config()["node_limit"].Whole(), what));
}

void RefuseAsTooLarge(const Host& host, const std::string& what) {
  const Field limit = host.config()["node_limit"];
  limit.Refuse(fmt::format(
      "the decision diagram of {} passes node_limit ({} nodes, up to 70 bytes each) or 20,000 "
      "variables in one module; raise the limit, or name a lower gate as the top",
      what, limit.Whole()));
}

}  // namespace steelyard::fault_tree
