#include "plugins/fault_tree/math/automorphisms.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

namespace steelyard::numerics::fault_trees {
namespace {

// The finaliser of SplitMix64, with a salt.
uint64_t Scrambled(uint64_t hash, uint64_t salt) {
  hash += (salt + 1) * 0x9E3779B97F4A7C15;
  hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9;
  hash = (hash ^ hash >> 27) * 0x94D049BB133111EB;
  return hash ^ hash >> 31;
}

class AutomorphismSearch {
 public:
  explicit AutomorphismSearch(const ColouredGraph& graph)
      : graph_(graph), size_(static_cast<uint32_t>(graph.colours.size())) {}

  Automorphisms Run() {
    for (const uint32_t colour : graph_.colours) found_.hashes.push_back(Scrambled(colour, 0));
    Refine(found_.hashes);

    // The hashes before each vertex of the base is singled out, and after the last.
    std::vector<Hashes> path = {found_.hashes};
    std::vector<Automorphisms::Level> levels;
    for (std::vector<uint32_t> tied = Tied(path[0]); !tied.empty();) {
      if (IsSpent()) return {};
      // The last is the highest, so a subtree is placed before its parts.
      path.push_back(SingledOut(path.back(), tied.back()));
      std::vector<uint32_t> still_tied = Tied(path.back());
      std::vector<uint32_t>& settled = levels.emplace_back().settled;
      std::ranges::set_difference(tied, still_tied, std::back_inserter(settled));
      std::ranges::reverse(settled);
      if (settled.empty()) return {};
      tied = std::move(still_tied);
    }

    // From the last level, since what keeps more of the base in place serves the earlier ones too.
    for (size_t i = levels.size(); i-- > 0 && !IsSpent();) {
      FindMoves(path[i], path[i + 1], levels[i]);
      if (!levels[i].moves.empty()) found_.levels.push_back(std::move(levels[i]));
    }
    std::ranges::reverse(found_.levels);
    return std::move(found_);
  }

 private:
  using Hashes = std::vector<uint64_t>;
  // The image of every vertex.
  using Images = std::vector<uint32_t>;

  bool IsSpent() const { return work_ > 20'000'000; }

  // Until no more vertices come to differ.
  void Refine(Hashes& hashes) {
    for (ptrdiff_t before = -1, distinct = 0; distinct > before;) {
      work_ += size_ + graph_.arcs.size() / 4;
      HashUpwards(graph_.arcs, hashes);
      HashDownwards(graph_.arcs, hashes);
      Hashes sorted = hashes;
      std::ranges::sort(sorted);
      before = std::exchange(distinct, std::unique(sorted.begin(), sorted.end()) - sorted.begin());
    }
  }

  Hashes SingledOut(Hashes hashes, uint32_t vertex) {
    // All change, or one that is singled out later could get the same hash.
    for (uint32_t one = 0; one < size_; ++one)
      hashes[one] = Scrambled(hashes[one], one == vertex ? 1 : 0);
    Refine(hashes);
    return hashes;
  }

  // By `hashes`, and among equals first those that have the same hash in `other`.
  std::vector<uint32_t> InOrder(const Hashes& hashes, const Hashes& other) {
    work_ += size_;
    std::vector<uint32_t> order(size_);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](uint32_t vertex) {
      return std::tuple(hashes[vertex], hashes[vertex] != other[vertex], vertex);
    });
    return order;
  }

  // The vertices that share their hash, in ascending order.
  std::vector<uint32_t> Tied(const Hashes& hashes) {
    const std::vector<uint32_t> order = InOrder(hashes, hashes);
    std::vector<uint32_t> tied;
    for (size_t i = 0; i < size_; ++i) {
      const auto ties_with = [&](size_t j) {
        return j < size_ && hashes[order[j]] == hashes[order[i]];
      };
      if (ties_with(i - 1) || ties_with(i + 1)) tied.push_back(order[i]);
    }
    std::ranges::sort(tied);
    return tied;
  }

  // This is the proof.
  bool IsAutomorphism(const Images& images) {
    work_ += graph_.arcs.size();
    for (uint32_t vertex = 0; vertex < size_; ++vertex) {
      if (graph_.colours[images[vertex]] != graph_.colours[vertex]) return false;
    }
    std::vector<ColouredGraph::Arc> arcs = graph_.arcs;
    for (ColouredGraph::Arc& arc : arcs) arc = {images[arc.to], images[arc.from], arc.label};
    std::ranges::sort(arcs);
    return arcs == graph_.arcs;
  }

  // An automorphism that takes each vertex to one whose hash on the right is its own on the left.
  std::optional<Images> Match(const Hashes& left, const Hashes& right) {
    // The guess that moves the fewest is mostly right.
    const std::vector<uint32_t> from = InOrder(left, right), to = InOrder(right, left);
    Images guess(size_);
    for (size_t i = 0; i < size_; ++i) {
      if (left[from[i]] != right[to[i]]) return std::nullopt;
      guess[from[i]] = to[i];
    }
    if (IsAutomorphism(guess)) return guess;

    const std::vector<uint32_t> tied = Tied(left);
    if (tied.empty()) return std::nullopt;
    const uint32_t vertex =
        std::ranges::max(tied, {}, [&](uint32_t one) { return std::pair(guess[one] != one, one); });
    const Hashes finer = SingledOut(left, vertex);
    for (uint32_t step = 0; step < size_ && !IsSpent(); ++step) {
      const uint32_t image = (guess[vertex] + step) % size_;
      if (right[image] != left[vertex]) continue;
      if (std::optional<Images> images = Match(finer, SingledOut(right, image))) return images;
    }
    return std::nullopt;
  }

  // `before` and `after` are the hashes around the singling out of the level's vertex.
  void FindMoves(const Hashes& before, const Hashes& after, Automorphisms::Level& level) {
    const uint32_t base = level.settled[0];
    std::vector<bool> reached(size_);
    reached[base] = true;
    for (uint32_t vertex = base; vertex-- > 0 && !IsSpent();) {
      if (reached[vertex] || before[vertex] != before[base]) continue;
      std::optional<Images> images = Match(after, SingledOut(before, vertex));
      if (!images) continue;
      found_.generators.push_back(Product(*images, {}));
      generators_.push_back(std::move(*images));
      level.moves.push_back(found_.generators.back());
      reached[vertex] = true;
      CompleteOrbit(base, reached, level.moves);
    }
  }

  // Adds a move to each place that a generator takes a known place to.
  void CompleteOrbit(uint32_t base, std::vector<bool>& reached, std::vector<Renumbering>& moves) {
    for (size_t i = 0; i < moves.size() && !IsSpent(); ++i) {
      const uint32_t place = ImageOf(moves[i], base);
      work_ += generators_.size() / 16;
      for (const Images& generator : generators_) {
        if (reached[generator[place]]) continue;
        reached[generator[place]] = true;
        // Both lead there, but a conjugate moves no more vertices than the move itself.
        moves.push_back(generator[base] == base ? Conjugate(generator, moves[i])
                                                : Product(generator, moves[i]));
        work_ += 4 * moves.back().size();
      }
    }
  }

  // g m: first the move, and then the generator.
  Renumbering Product(const Images& generator, const Renumbering& move) {
    work_ += size_ / 4;
    Renumbering product;
    for (uint32_t vertex = 0; vertex < size_; ++vertex) {
      const uint32_t image = generator[ImageOf(move, vertex)];
      if (image != vertex) product.emplace_back(vertex, image);
    }
    return product;
  }

  // g m g^-1
  static Renumbering Conjugate(const Images& generator, Renumbering move) {
    for (auto& pair : move) pair = {generator[pair.first], generator[pair.second]};
    std::ranges::sort(move);
    return move;
  }

  const ColouredGraph& graph_;
  uint32_t size_;
  // In vertices that have been sorted, or the like.
  size_t work_ = 0;
  std::vector<Images> generators_;
  Automorphisms found_;
};

}  // namespace

// In this order of the arcs, a hash is complete before it is passed on.
void HashUpwards(std::span<const ColouredGraph::Arc> arcs, std::span<uint64_t> hashes) {
  for (const auto& [to, from, label] : arcs) hashes[to] += Scrambled(hashes[from], 2 * label);
}

void HashDownwards(std::span<const ColouredGraph::Arc> arcs, std::span<uint64_t> hashes) {
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc)
    hashes[arc->from] += Scrambled(hashes[arc->to], 2 * arc->label + 1);
}

uint32_t ImageOf(const Renumbering& renumbering, uint32_t vertex) {
  const auto pair = std::ranges::lower_bound(renumbering, std::pair(vertex, 0U));
  return pair != renumbering.end() && pair->first == vertex ? pair->second : vertex;
}

Automorphisms FindAutomorphisms(const ColouredGraph& graph) {
  return AutomorphismSearch(graph).Run();
}

}  // namespace steelyard::numerics::fault_trees
