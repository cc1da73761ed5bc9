#include "plugins/fault_tree/math/lumping.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace steelyard::numerics::fault_trees {

void Lumping::Update(size_t states_met, Pins needed) {
  const bool has_lumped_too_much = (needed.claim_order && !pins_.claim_order && !levels_.empty()) ||
                                   (needed.outputs && !output_exchanges_.empty());
  pins_ = {pins_.claim_order || needed.claim_order, pins_.outputs || needed.outputs};
  if (has_lumped_too_much) throw TooFewPins{pins_};

  // The search costs about as much as this many states.
  constexpr size_t kStatesBeforeSearch = 64;
  if (!has_searched_ && states_met >= kStatesBeforeSearch) FindSymmetries();
}

void Lumping::FindSymmetries() {
  has_searched_ = true;
  const ColouredGraph graph = GraphOf(cluster_, lives_, twins_, pins_);
  group_ = FindAutomorphisms(graph);
  for (const auto& [settled, moves] : group_.levels) {
    Level& level = levels_.emplace_back(Level{settled, settled.size()});
    for (const Renumbering& move : moves) {
      for (const uint32_t vertex : settled) level.candidates.push_back(ImageOf(move, vertex));
    }
  }

  const std::vector<uint32_t>& outputs = cluster_.outputs;
  for (const Renumbering& generator : group_.generators) {
    std::vector<uint32_t> places(outputs.size());
    for (size_t i = 0; i < outputs.size(); ++i) {
      const auto image = std::ranges::find(outputs, ImageOf(generator, outputs[i]));
      places[i] = static_cast<uint32_t>(image - outputs.begin());
    }
    if (!std::ranges::is_sorted(places)) output_exchanges_.push_back(std::move(places));
  }

  std::vector<bool> can_move(graph.colours.size());
  for (const Renumbering& generator : group_.generators) {
    for (const auto& [vertex, image] : generator) can_move[vertex] = true;
  }
  std::ranges::copy_if(graph.arcs, std::back_inserter(arcs_),
                       [&](const auto& arc) { return can_move[arc.from] && can_move[arc.to]; });
  alike_ = DisjointSets(graph.colours.size());
}

// Each level takes the move that brings the least hashes to the vertices that it settles.
void Lumping::Normalize(State& state) {
  if (levels_.empty()) return;
  const size_t words = state.size();
  state.resize(group_.hashes.size());
  hashes_.resize(state.size());
  for (size_t vertex = 0; vertex < state.size(); ++vertex)
    hashes_[vertex] = group_.hashes[vertex] + state[vertex];
  // So a row learns of its cells, they of their columns, and the row of those columns.
  HashUpwards(arcs_, hashes_);
  HashDownwards(arcs_, hashes_);
  HashUpwards(arcs_, hashes_);

  const auto hash_of = [&](uint32_t vertex) { return hashes_[vertex]; };
  for (size_t i = 0; i < levels_.size(); ++i) {
    const auto candidate = [&level = levels_[i]](size_t number) {
      return std::span(level.candidates).subspan(number * level.width, level.width);
    };
    const std::vector<Renumbering>& moves = group_.levels[i].moves;
    size_t best = 0;
    for (size_t number = 1; number <= moves.size(); ++number) {
      if (std::ranges::lexicographical_compare(candidate(number), candidate(best), {}, hash_of,
                                               hash_of))
        best = number;
    }
    if (best > 0) Apply(moves[best - 1], state);
  }
  state.resize(words);
}

void Lumping::Apply(const Renumbering& move, State& state) {
  moved_.resize(std::max(moved_.size(), move.size()));
  for (size_t i = 0; i < move.size(); ++i)
    moved_[i] = {hashes_[move[i].second], state[move[i].second]};
  for (size_t i = 0; i < move.size(); ++i)
    std::tie(hashes_[move[i].first], state[move[i].first]) = moved_[i];
}

const std::vector<uint32_t>& Lumping::FirstAlike(const State* state) {
  first_alike_.resize(cluster_.tree.size());
  std::iota(first_alike_.begin(), first_alike_.end(), 0);
  const auto changes_state = [&](const auto& pair) {
    return state && pair.first < state->size() && (*state)[pair.first] != (*state)[pair.second];
  };
  bool any = false;
  for (const Renumbering& generator : group_.generators) {
    if (std::ranges::any_of(generator, changes_state)) continue;
    if (!std::exchange(any, true)) alike_.Reset();
    for (const auto& [vertex, image] : generator) alike_.Join(vertex, image);
  }
  if (any) {
    for (uint32_t& element : first_alike_) element = alike_.Find(element);
  }
  return first_alike_;
}

Joint SharedAmongImages(const Joint& lumped, const InputLists& output_exchanges) {
  if (output_exchanges.empty()) return lumped;
  const std::map<uint64_t, double> given(lumped.begin(), lumped.end());
  std::map<uint64_t, double> shared;
  for (const auto& [first, chance] : given) {
    if (!shared.emplace(first, 0).second) continue;
    std::vector<uint64_t> images = {first};
    double sum = 0;
    for (size_t i = 0; i < images.size(); ++i) {
      if (const auto own = given.find(images[i]); own != given.end()) sum += own->second;
      for (const std::vector<uint32_t>& places : output_exchanges) {
        uint64_t image = 0;
        for (size_t bit = 0; bit < places.size(); ++bit)
          image |= (images[i] >> bit & 1) << places[bit];
        if (shared.emplace(image, 0).second) images.push_back(image);
      }
    }
    for (const uint64_t image : images) shared[image] = sum / static_cast<double>(images.size());
  }
  return {shared.begin(), shared.end()};
}

}  // namespace steelyard::numerics::fault_trees
