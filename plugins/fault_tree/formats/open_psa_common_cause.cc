#include "plugins/fault_tree/formats/open_psa_common_cause.h"

#include <fmt/core.h>

#include <numeric>

namespace steelyard::fault_tree {
namespace {

double Binomial(size_t n, size_t k) {
  double value = 1;
  for (size_t i = 1; i <= k; ++i)
    value = value * static_cast<double>(n - k + i) / static_cast<double>(i);
  return value;
}

// Steps ascending numbers below `count` on to the next such subset. False after the last.
bool NextSubset(std::vector<size_t>& subset, size_t count) {
  for (size_t i = subset.size(); i-- > 0;) {
    if (subset[i] + subset.size() - i == count) continue;
    std::iota(subset.begin() + static_cast<ptrdiff_t>(i), subset.end(), subset[i] + 1);
    return true;
  }
  return false;
}

// By level, from 1; those that are not given are missing.
using Factors = std::map<size_t, double>;

// Each subset becomes an event, and an input of each of its members.
void CheckSubsetCount(const XmlElement& group, const std::string& model, size_t highest,
                      size_t count, TreeBuilder& builder) {
  const size_t step = model == "beta-factor" ? count - 1 : 1;
  double subsets = 0, inputs = 0;
  for (size_t size = 1; size <= highest; size += step) {
    subsets += Binomial(count, size);
    inputs += Binomial(count, size) * static_cast<double>(size);
    if (subsets > 100'000) group.Refuse("this group has more than 100,000 subsets");
  }
  builder.AllowExpansion(inputs, group.origin());
}

// For each size of subset that the model has, one subset's share of a member's probability
// (Mosleh et al., NUREG/CR-5485; the alpha factors are those of non-staggered testing).
Factors Shares(const XmlElement& group, const std::string& model, Factors factors, size_t count) {
  if (model == "beta-factor") return {{1, 1 - factors[count]}, {count, factors[count]}};
  const size_t highest = factors.rbegin()->first;
  double weighted = 0, sum = 0, product = 1;
  for (const auto& [level, factor] : factors) {
    weighted += static_cast<double>(level) * factor;
    sum += factor;
  }
  if (model == "phi-factor" && std::abs(sum - 1) > 1e-4)
    group.Refuse(fmt::format("phi factors must sum to 1, got {}", sum));
  if (model == "alpha-factor" && weighted == 0) group.Refuse("the alpha factors are all 0");
  if (model == "alpha-factor" && std::abs(sum - 1) > 1e-4) {
    group.origin().Warn(
        fmt::format("the alpha factors sum to {:.6g}, so they are scaled to sum to 1", sum));
  }
  Factors shares;
  for (size_t size = 1; size <= highest; ++size) {
    const double subsets = Binomial(count - 1, size - 1);
    if (model == "MGL") {
      product *= size > 1 ? factors[size] : 1;
      shares[size] = product * (1 - factors[size + 1]) / subsets;
    } else if (model == "alpha-factor") {
      shares[size] = static_cast<double>(size) * factors[size] / (subsets * weighted);
    } else {
      shares[size] = factors[size];
    }
  }
  return shares;
}

// The standard splits a probability, where the physics splits a rate. The two agree while the
// probability is small. Otherwise the parts no longer add up to the member's own probability.
void CheckSharesAddUp(const XmlElement& group, const Factors& shares, size_t count,
                      const Expression& total, double mission_time) {
  const double stated = total.At(mission_time);
  if (total.function && std::isinf(mission_time) && stated == 1) {
    group.Refuse(
        "a common-cause group splits a probability, which has no meaning once its members are "
        "certain to fail; mission_time must be finite");
  }

  double log_survival = 0;
  for (const auto& [size, share] : shares)
    log_survival += Binomial(count - 1, size - 1) * std::log1p(-share * stated);
  const double of_member = -std::expm1(log_survival);
  if (std::abs(of_member - stated) > 0.01 * stated) {
    group.origin().Warn(
        fmt::format("the shares of this group give each member the probability {:.3g}, where its "
                    "<distribution> says {:.3g}",
                    of_member, stated));
  }
}

Factors ReadFactors(const std::vector<XmlElement>& elements, size_t first_level, size_t count,
                    const Scope& scope, Expressions& expressions) {
  Factors factors;
  size_t level = first_level - 1;
  for (const XmlElement& factor : elements) {
    if (factor.tag() != "factor") factor.Refuse(fmt::format("<{}> is no factor", factor.tag()));
    if (first_level + factors.size() > count)
      factor.Refuse("a factor too many for this model and these members");
    // One without a level follows the one before.
    const double stated =
        factor.node.attribute("level") ? factor.Number("level") : static_cast<double>(level + 1);
    if (stated < static_cast<double>(first_level) || stated > static_cast<double>(count) ||
        stated != std::floor(stated))
      factor.Refuse(
          fmt::format("the level must be a whole number from {} to {}", first_level, count));
    level = static_cast<size_t>(stated);
    if (factors.contains(level)) factor.Refuse(fmt::format("level {} has a factor already", level));

    const Expression value = expressions.ReadProbability(factor.OnlyChild(), scope);
    if (value.function || std::isnan(value.value) || value.value < 0 || value.value > 1)
      factor.Refuse("a factor must be a constant from 0 to 1");
    factors[level] = value.value;
  }

  for (level = first_level; level < first_level + factors.size(); ++level) {
    if (!factors.contains(level))
      elements[0].Refuse(fmt::format("the factor of level {} is missing", level));
  }
  return factors;
}

}  // namespace

void ReadCommonCauseGroup(const XmlElement& group, const Scope& scope, Expressions& expressions,
                          TreeBuilder& builder) {
  const std::string model = group.Attribute("model");
  const std::vector<std::string> models = {"beta-factor", "MGL", "alpha-factor", "phi-factor"};
  if (std::ranges::count(models, model) == 0) group.Refuse(UnknownName("model", model, models));
  std::vector<XmlElement> parts = group.Children();
  // The standard's grammar has the distribution first, and its example the factors.
  if (parts.size() == 3 && parts[2].tag() == "distribution") std::swap(parts[1], parts[2]);
  if (parts.size() != 3 || parts[0].tag() != "members" || parts[1].tag() != "distribution")
    group.Refuse("a group holds <members>, and then <distribution> and <factor> or <factors>");
  const std::vector<XmlElement> members = parts[0].Children();
  const size_t count = members.size();
  if (count < 2) parts[0].Refuse("a group needs two members or more");
  const Factors factors =
      ReadFactors(parts[2].tag() == "factors" ? parts[2].Children() : std::vector{parts[2]},
                  model == "beta-factor" ? count
                  : model == "MGL"       ? 2
                                         : 1,
                  count, scope, expressions);
  if (factors.empty()) parts[2].Refuse("the group needs a factor");
  const Expression total = expressions.ReadProbability(parts[1].OnlyChild(), scope);
  const trees::Life whole = expressions.AsLife(total, parts[1]);

  const Scope own{scope.path, scope.Inside(group).is_private};
  std::vector<uint32_t> gates;
  for (const XmlElement& member : members) {
    if (member.tag() != "basic-event") member.Refuse("a member must be a <basic-event>");
    gates.push_back(
        builder.AddGate(own.NameOf(member), member.origin(), {trees::Element::kVote, {}, 1}));
    builder.AddAlias(own.PathOf(member.Attribute("name")), gates.back());
    builder.MarkAsEvent(gates.back(), Sort::kBasicEvent);
  }

  CheckSubsetCount(group, model, factors.rbegin()->first, count, builder);
  const Factors shares = Shares(group, model, factors, count);
  CheckSharesAddUp(group, shares, count, total, expressions.mission_time());
  for (const auto& [size, share] : shares) {
    Expression scaled{share * total.value};
    if (total.function) {
      scaled.function = [total, factor = share](double time) { return factor * total.At(time); };
      scaled.course = total.course;
    }
    if (total.life) {
      scaled.course.shape.lasts = !whole.part;
      scaled.course.shape.failure_frequency = [whole, factor = share](double time) {
        return factor * whole.FailureFrequencyAt(time);
      };
    }
    const trees::Life life = expressions.AsLife(scaled, group);
    std::vector<size_t> subset(size);
    std::iota(subset.begin(), subset.end(), 0);
    do {
      std::string name;
      for (const size_t i : subset)
        name.append(name.empty() ? "[" : " ").append(own.NameOf(members[i]));
      const uint32_t event = builder.AddEvent(name + "]", group.origin(), life);
      for (const size_t i : subset) builder.AddInput(gates[i], event, group.origin());
    } while (NextSubset(subset, count));
  }
}

}  // namespace steelyard::fault_tree
