#include "plugins/optimizers/branch_and_bound/tree_search.h"

#include <array>
#include <numeric>
#include <tuple>

namespace steelyard::search {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// How much more an objective counts than a constraint in choosing where to split. Of the values
// from 0.01 to 30, this took the fewest nodes on the ammonia cases.
constexpr double kObjectiveEmphasis = 3;

// The end of the run of probes that share the decision of probes[first].
size_t GroupEnd(const std::vector<sy_probe>& probes, size_t first) {
  size_t end = first;
  while (end < probes.size() && probes[end].decision == probes[first].decision) ++end;
  return end;
}

}  // namespace

TreeSearch::TreeSearch(const Search& search, numerics::ParetoFront& front)
    : search_(search), problem_(search.problem()), space_(problem_.space()), front_(front) {
  open_.push_back({std::vector<uint8_t>(space_.total_option_count(), 1),
                   std::vector<double>(problem_.value_count(), -kInfinity), 1});
}

void TreeSearch::Save(std::vector<double> state) const {
  SaveFront(front_, state);
  state.insert(state.end(),
               {static_cast<double>(nodes_), closed_share_, static_cast<double>(open_.size())});
  for (const Region& region : open_) {
    state.insert(state.end(), region.allowed.begin(), region.allowed.end());
    state.insert(state.end(), region.least.begin(), region.least.end());
    state.push_back(region.share);
  }
  search_.Save(state);
}

void TreeSearch::Restore(StateReader& state) {
  RestoreFront(state, problem_, front_);
  nodes_ = state.Next<uint64_t>();
  closed_share_ = state.Next();
  open_.clear();
  for (auto count = state.Next<size_t>(); count > 0; --count) {
    open_.push_back({state.Next<uint8_t>(space_.total_option_count()),
                     state.Next<double>(problem_.value_count()), state.Next()});
  }
}

SearchOutcome TreeSearch::Run(uint64_t most_nodes, const std::vector<double>& position) {
  while (!open_.empty() && nodes_ < most_nodes) {
    if (!position.empty() && search_.SaveIsDue()) Save(position);
    ++nodes_;
    const Verdict verdict =
        IsHopeless(open_.back().least) ? Verdict::kClosed : Filter(open_.back());
    if (verdict == Verdict::kStopped) break;
    Region region = std::move(open_.back());
    open_.pop_back();
    if (verdict == Verdict::kOpen) {
      Split(std::move(region));
    } else {
      closed_share_ += region.share;
    }
    if (nodes_ % 64 == 0 || problem_.seconds_per_scenario() > 1e-5)
      search_.Progress(closed_share_, Gap());
  }
  return {.proved = open_.empty(), .nodes = nodes_, .gap = Gap()};
}

double TreeSearch::Gap() const {
  double gap = 0;
  for (const Region& region : open_)
    gap = std::max(gap, front_.Gap(problem_.Objectives(region.least)));
  return gap;
}

bool TreeSearch::IsHopeless(Values least) const {
  return std::ranges::any_of(least.subspan(problem_.objective_count()),
                             [](double excess) { return excess > 0; }) ||
         front_.Covers(problem_.Objectives(least));
}

double TreeSearch::ListProbes(const Region& region) {
  probes_.clear();
  double size = 1;
  for (uint32_t d = 0; d < space_.decision_count(); ++d) {
    const size_t first = probes_.size();
    const uint8_t* allowed = &region.allowed[space_.Slot(d, 0)];
    for (uint32_t option = 0; option < space_.option_count(d); ++option) {
      if (allowed[option] != 0) probes_.push_back({d, option});
    }
    size *= static_cast<double>(probes_.size() - first);
    if (probes_.size() == first + 1) probes_.pop_back();
  }
  return size;
}

TreeSearch::Verdict TreeSearch::Filter(Region& region) {
  const size_t width = problem_.value_count();
  std::vector<double> least_of_decision;
  for (;;) {
    // Probing a small region costs more than looking at all of it.
    const double size = ListProbes(region);
    if (size <= std::max(4.0, 3.0 * static_cast<double>(probes_.size()))) return Enumerate(region);
    if (!search_.Bound(region.allowed, probes_, bounds_)) return Verdict::kStopped;
    const size_t probed = probes_.size();
    size_t kept = 0;
    bool splittable = false;
    for (size_t first = 0, end = 0; first < probed; first = end) {
      end = GroupEnd(probes_, first);
      const size_t kept_before = kept;
      least_of_decision.assign(width, kInfinity);
      for (size_t row = first; row < end; ++row) {
        const Values own = problem_.Row(bounds_, row);
        if (IsHopeless(own)) {
          region.allowed[space_.Slot(probes_[row].decision, probes_[row].option)] = 0;
          continue;
        }
        for (size_t v = 0; v < width; ++v)
          least_of_decision[v] = std::min(least_of_decision[v], bounds_[kept * width + v] = own[v]);
        probes_[kept++] = probes_[row];
      }
      if (kept == kept_before) return Verdict::kClosed;
      splittable |= kept > kept_before + 1;
      for (size_t v = 0; v < width; ++v)
        region.least[v] = std::max(region.least[v], least_of_decision[v]);
    }
    probes_.resize(kept);
    if (IsHopeless(region.least)) return Verdict::kClosed;
    // Dropping options tightens the others' bounds, but a few are not worth another round.
    if (splittable && 10 * kept > 7 * probed) return Verdict::kOpen;
  }
}

TreeSearch::Verdict TreeSearch::Enumerate(const Region& region) {
  const size_t width = space_.decision_count();
  choices_.resize(width);
  for (size_t d = 0; d < width; ++d) {
    const uint8_t* allowed = &region.allowed[space_.Slot(d, 0)];
    choices_[d] =
        static_cast<uint32_t>(std::find(allowed, allowed + space_.option_count(d), 1) - allowed);
  }
  for (size_t first = 0, end = 0; first < probes_.size(); first = end) {
    end = GroupEnd(probes_, first);
    const size_t block = choices_.size();
    choices_.resize(block * (end - first));
    for (size_t i = 1; i < end - first; ++i) {
      std::copy_n(choices_.begin(), block, &choices_[i * block]);
      for (size_t at = i * block; at < (i + 1) * block; at += width)
        choices_[at + probes_[first].decision] = probes_[first + i].option;
    }
  }
  if (!search_.Evaluate(choices_.size() / width, choices_, bounds_)) return Verdict::kStopped;
  OfferFeasible(problem_, choices_, bounds_, front_);
  return Verdict::kClosed;
}

// How far the value can rise before the region is closed.
double TreeSearch::Scale(const Region& region, size_t value) const {
  if (value >= problem_.objective_count()) return -region.least[value];
  double worst = -kInfinity;
  for (size_t i = 0; i < front_.size(); i += 1 + front_.size() / 16)
    worst = std::max(worst, front_.point(i)[value]);
  return worst > region.least[value] ? worst - region.least[value] : std::abs(region.least[value]);
}

void TreeSearch::Split(Region region) {
  const size_t width = problem_.value_count();
  const auto bound = [&](size_t row, size_t value) { return bounds_[row * width + value]; };
  std::vector<double> scales(width);
  for (size_t v = 0; v < width; ++v) scales[v] = Scale(region, v);

  // The decision whose options use up the most room, and the value in which they do.
  size_t best_first = 0, best_end = 0, best_value = 0;
  double best_score = -1;
  for (size_t first = 0, end = 0; first < probes_.size(); first = end) {
    end = GroupEnd(probes_, first);
    if (end == first + 1) continue;
    double sum = 0, widest = -1;
    size_t widest_value = 0;
    for (size_t v = 0; v < width; ++v) {
      double low = kInfinity, high = -kInfinity;
      for (size_t row = first; row < end; ++row) {
        low = std::min(low, bound(row, v));
        high = std::max(high, bound(row, v));
      }
      double share = high > low && std::isfinite(high - low) && scales[v] > 0
                         ? std::min((high - low) / scales[v], 1.0)
                         : 0;
      if (v < problem_.objective_count()) share *= kObjectiveEmphasis;
      sum += share;
      if (share > widest) widest_value = v;
      widest = std::max(widest, share);
    }
    if (sum <= best_score) continue;
    best_score = sum;
    std::tie(best_first, best_end, best_value) = std::tuple(first, end, widest_value);
  }

  std::vector<size_t> rows(best_end - best_first);
  std::iota(rows.begin(), rows.end(), best_first);
  std::ranges::stable_sort(rows, {}, [&](size_t row) { return bound(row, best_value); });
  const double middle = (bound(rows.front(), best_value) + bound(rows.back(), best_value)) / 2;
  size_t cut =
      std::ranges::count_if(rows, [&](size_t row) { return bound(row, best_value) <= middle; });
  if (cut == 0 || cut == rows.size()) cut = rows.size() / 2;

  region.share /= 2;
  std::array<Region, 2> halves = {region, std::move(region)};
  for (size_t half = 0; half < 2; ++half) {
    std::vector<double> least(width, kInfinity);
    for (size_t i = 0; i < rows.size(); ++i) {
      if ((i < cut) != (half == 0)) {
        halves[half].allowed[space_.Slot(probes_[rows[i]].decision, probes_[rows[i]].option)] = 0;
        continue;
      }
      for (size_t v = 0; v < width; ++v) least[v] = std::min(least[v], bound(rows[i], v));
    }
    for (size_t v = 0; v < width; ++v)
      halves[half].least[v] = std::max(halves[half].least[v], least[v]);
  }
  // The more promising half goes on top.
  if (halves[0].least[0] <= halves[1].least[0]) std::swap(halves[0], halves[1]);
  for (Region& half : halves) open_.push_back(std::move(half));
}

}  // namespace steelyard::search
