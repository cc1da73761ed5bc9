#include "framework/study/recommendation_sentence.h"

#include <fmt/core.h>

#include "framework/study/ranking_step.h"
#include "framework/study/wording.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using Effect = proto::Recommendation::Effect;

// Of each kind: gains, losses, or plain figures.
constexpr size_t kMostFiguresInSentence = 2;
// Below this share of first places, the winner is a matter of the weights.
constexpr double kRareFirstPlace = 1.0 / 3;

class SentenceWriter {
 public:
  SentenceWriter(const Outcome& outcome, const WorkOrder& work, uint32_t chosen,
                 std::optional<uint32_t> compared, const proto::Recommendation& recommendation)
      : outcome_(outcome),
        result_(outcome.result),
        work_(work),
        chosen_(chosen),
        compared_(compared),
        effects_(recommendation.effects().begin(), recommendation.effects().end()),
        money_(FirstMoneyEffect()) {}
  SentenceWriter(const SentenceWriter&) = delete;
  SentenceWriter& operator=(const SentenceWriter&) = delete;

  std::string What() const {
    const std::string name = Quoted(outcome_.names[chosen_]);
    if (IsBaseline(chosen_)) return "keep " + name + " as it is";
    if (outcome_.choices.empty()) return outcome_.names.size() > 1 ? "choose " + name : "";

    const bool named_by_user = !outcome_.labels.contains(chosen_);
    if (work_.tasks.empty())
      return work_.starts_from_a_plant && !named_by_user ? "change nothing" : "choose " + name;
    if (!named_by_user) return SummarizeWork(work_.tasks);
    // The user's own name says more than a bare list of options.
    const bool only_lists_options = std::ranges::all_of(work_.tasks, [](const auto& task) {
      return task.kind == proto::Recommendation::Action::CHOOSE && task.old_item.empty();
    });
    const std::string verb = outcome_.names.size() > 1 ? "choose " : "build ";
    return verb + name + (only_lists_options ? "" : " (" + SummarizeWork(work_.tasks) + ")");
  }

  // The price of the work, or else the first sum of money that the case looks at.
  std::string Cost() const {
    if (work_.price) return *work_.price == 0 ? "nothing to pay" : Money(result_, *work_.price);
    return money_ != nullptr ? LabelOf(MetricOf(*money_)) + " " + Figure(*money_) : "";
  }

  // To follow What().
  std::string CostClause() const {
    if (!work_.price || work_.tasks.empty()) return "";
    return *work_.price == 0 ? ", with nothing to pay" : ", at a price of " + Cost();
  }

  std::string Gain() const {
    std::vector<std::string> gains, losses;
    for (const Effect& effect : effects_) {
      if (!IsWorthSaying(effect) || !effect.has_before()) continue;
      if (MendsBrokenLimit(effect))
        gains.insert(gains.begin(), Movement(effect) + " (within its limit)");
      else if (effect.has_better())
        (effect.better() ? gains : losses).push_back(Movement(effect));
    }
    if (gains.empty() && losses.empty()) return PlainFigures();

    std::string text;
    if (compared_ && !IsBaseline(*compared_)) text = "against " + Rival(*compared_) + ", ";
    text += FirstFew(gains, "better");
    if (!gains.empty() && !losses.empty()) text += ", while ";
    return text + FirstFew(losses, "worse");
  }

  std::string Confidence() const {
    std::vector<std::string> clauses;
    const auto tied = static_cast<double>(std::ranges::count(outcome_.ranks, 1) - 1);
    if (tied > 0) clauses.push_back("it ties with " + Counted(tied, "other"));
    if (IsWithinNoise()) clauses.emplace_back("its lead is within the error of the estimates");
    if (const std::string search = AmongAllDesigns(); !search.empty()) clauses.push_back(search);

    std::vector<std::string> reservations;
    const std::optional<double> share = ShareOfFirstPlaces();
    if (const char* wishes = StatedWishes(); share && wishes != nullptr) {
      // A low share is no fault of a design that suits what the user has said matters.
      clauses.push_back(fmt::format("it is first by the {} given (and by {} of random weights)",
                                    wishes, Percent(*share)));
    } else if (share) {
      const bool is_rare = *share < kRareFirstPlace;
      (is_rare ? reservations : clauses)
          .push_back(fmt::format("it is first for {} of random weights",
                                 (is_rare && *share >= 0.005 ? "only " : "") + Percent(*share)));
    }
    if (!result_.ranking().doubts().empty()) reservations.emplace_back("the ranking is in doubt");
    const bool both = !clauses.empty() && !reservations.empty();
    return Listed(clauses) + (both ? ", but " : "") + Listed(reservations);
  }

 private:
  bool IsBaseline(uint32_t row) const {
    return !result_.baseline().empty() && outcome_.names[row] == result_.baseline();
  }

  const proto::Result::Metric& MetricOf(const Effect& effect) const {
    return MetricNamed(outcome_, effect.metric());
  }

  const Effect* FirstMoneyEffect() const {
    const auto found = std::ranges::find_if(effects_, [&](const Effect& effect) {
      return IsMoney(result_, MetricOf(effect)) && MetricOf(effect).direction() != proto::MAXIMIZE;
    });
    return found != effects_.end() ? &*found : nullptr;
  }

  bool IsObjective(const Effect& effect) const {
    return std::ranges::count(result_.objectives(), effect.metric(),
                              &proto::Result::Objective::metric) > 0;
  }

  // A metric that only adds up the prices would repeat the cost, or count what is paid for already.
  bool RepeatsThePrice(const Effect& effect) const {
    const auto equals = [&](std::optional<double> price) {
      return price && *price != 0 && std::abs(effect.after() - *price) <= 1e-9 * std::abs(*price);
    };
    const bool saves = effect.has_better() && effect.better();
    return !CostClause().empty() && !saves && (equals(work_.price) || equals(work_.price_as_new));
  }

  bool IsWorthSaying(const Effect& effect) const {
    if (RepeatsThePrice(effect)) return false;
    const bool stands_for_the_cost = !work_.price && &effect == money_;
    return IsObjective(effect) || MendsBrokenLimit(effect) || stands_for_the_cost;
  }

  bool MendsBrokenLimit(const Effect& effect) const {
    if (!compared_ || outcome_.feasible[*compared_] || !effect.has_before()) return false;
    return std::ranges::any_of(result_.constraints(), [&](const proto::Constraint& limit) {
      return limit.metric() == effect.metric() &&
             ((limit.has_max() && effect.before() > limit.max()) ||
              (limit.has_min() && effect.before() < limit.min()));
    });
  }

  std::string Figure(const Effect& effect) const {
    return WithUnit(result_, MetricOf(effect), FiguresApart(effect.after(), effect.after()).first);
  }

  std::string Movement(const Effect& effect) const {
    const auto [before, after] = FiguresApart(effect.before(), effect.after());
    return fmt::format("{} {} from {} to {}", LabelOf(MetricOf(effect)),
                       effect.after() > effect.before() ? "rises" : "falls", before,
                       WithUnit(result_, MetricOf(effect), after));
  }

  // With nothing to compare, the limits and whatever else the case looks at say what it achieves.
  std::string PlainFigures() const {
    // A model that is only solved may have hundreds, and three zeros must not pass for its answer.
    constexpr int kMostOfAShortList = 12;
    const auto is_zero = [](const Effect& effect) { return effect.after() == 0; };
    const bool is_sample = result_.objectives().empty() && result_.constraints().empty() &&
                           effects_.size() > kMostOfAShortList &&
                           !std::ranges::all_of(effects_, is_zero);

    std::vector<std::string> figures;
    for (const Effect& effect : effects_) {
      if (RepeatsThePrice(effect) || figures.size() > kMostFiguresInSentence) continue;
      if (is_sample && is_zero(effect)) continue;
      figures.push_back(LabelOf(MetricOf(effect)) + " is " + Figure(effect));
    }
    return Listed(figures) + (is_sample ? fmt::format(", among {} figures", effects_.size()) : "");
  }

  static std::string FirstFew(std::vector<std::string> clauses, const char* verdict) {
    const size_t count = clauses.size();
    if (count <= kMostFiguresInSentence + 1) return Listed(clauses);
    clauses.resize(kMostFiguresInSentence);
    clauses.push_back(
        fmt::format("{} more figures get {}", count - kMostFiguresInSentence, verdict));
    return Listed(clauses);
  }

  std::string Rival(uint32_t row) const {
    if (!outcome_.labels.contains(row)) return Quoted(outcome_.names[row]);
    const bool is_next = row == outcome_.order[outcome_.order[0] == chosen_ ? 1 : 0];
    return is_next ? "the runner-up" : "the cheapest design";
  }

  bool IsWithinNoise() const {
    return std::ranges::any_of(result_.warnings(), [](const std::string& warning) {
      return warning.ends_with(kLeadWithinNoise);
    });
  }

  // Null if the weights come from the figures themselves.
  const char* StatedWishes() const {
    if (result_.objectives_size() < 2) return nullptr;
    const proto::Ranking::Weights weights = result_.ranking().weights();
    if (weights == proto::Ranking::WORTH) return "worths";
    return weights == proto::Ranking::GIVEN || weights == proto::Ranking::AHP ? "weights" : nullptr;
  }

  std::optional<double> ShareOfFirstPlaces() const {
    const auto& all = result_.robustness().acceptabilities();
    const auto own = std::ranges::find(all, outcome_.names[chosen_],
                                       &proto::Robustness::Acceptability::scenario);
    if (own == all.end() || own->ranks().empty()) return std::nullopt;
    return own->ranks(0);
  }

  std::string AmongAllDesigns() const {
    const proto::Search& search = result_.search();
    if (search.optimizer().empty()) {
      if (outcome_.names.size() < 2) return "";
      return fmt::format("only the {} listed were compared", outcome_.names.size());
    }
    if (search.status() == proto::Search::OPTIMAL) {
      return result_.objectives_size() > 1 ? "the search is proved complete"
                                           : "it is proved that no design is better";
    }
    if (search.noisy()) return "the search compared estimates, so a better design may exist";
    if (std::isinf(search.gap())) return "a better design may exist";
    return "a design better by up to " + PossibleGain(outcome_) + " may exist";
  }

  const Outcome& outcome_;
  const proto::Result& result_;
  const WorkOrder& work_;
  uint32_t chosen_;
  std::optional<uint32_t> compared_;
  std::vector<Effect> effects_;
  // Among `effects_`, or null. It is found once, since a plant model has thousands.
  const Effect* money_;
};

}  // namespace

void PutIntoWords(const Outcome& outcome, const WorkOrder& work, uint32_t chosen,
                  std::optional<uint32_t> compared, proto::Recommendation& recommendation) {
  const SentenceWriter writer(outcome, work, chosen, compared, recommendation);
  const std::string what = writer.What(), gain = writer.Gain(), confidence = writer.Confidence();
  recommendation.set_what(Capitalized(what));
  recommendation.set_cost(Capitalized(writer.Cost()));
  recommendation.set_gain(Capitalized(gain));
  recommendation.set_confidence(Capitalized(confidence));

  std::string sentence = what + writer.CostClause();
  if (!gain.empty()) sentence += (sentence.empty() ? "" : ": ") + gain;
  if (!confidence.empty()) sentence += (sentence.empty() ? "" : "; ") + confidence;
  recommendation.set_sentence(sentence.empty() ? "There is nothing to choose."
                                               : Capitalized(sentence) + ".");
}

std::string WhyNothingIsRecommended(const Outcome& outcome) {
  if (outcome.ranked_count() > 0) return "Nothing is recommended, since there is no objective.";
  if (std::ranges::count(outcome.feasible, true) > 0)
    return "Nothing is recommended, since no design can be ranked.";
  switch (outcome.result.search().status()) {
    case proto::Search::INFEASIBLE:
      return "Nothing is recommended: it is proved that no design meets the constraints.";
    case proto::Search::NONE_FOUND:
      return "Nothing is recommended: no design that was tried meets the constraints.";
    default:
      return "Nothing is recommended: none of those listed meets the constraints.";
  }
}

}  // namespace steelyard
