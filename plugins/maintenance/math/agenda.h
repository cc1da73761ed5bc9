// Which unit has the next event: a tournament, whose leaves are the units.
#ifndef STEELYARD_PLUGINS_MAINTENANCE_MATH_AGENDA_H_
#define STEELYARD_PLUGINS_MAINTENANCE_MATH_AGENDA_H_

#include <bit>

#include "plugins/maintenance/math/plant.h"

namespace steelyard::numerics::maintenance {

// Of two events at one time, that of the earlier unit comes first. No time may be negative.
class Agenda {
 public:
  struct Event {
    double time;
    uint32_t unit;
  };

  explicit Agenda(uint32_t unit_count)
      : unit_count_(unit_count),
        first_leaf_(std::bit_ceil(unit_count)),
        entries_(2 * first_leaf_) {}

  Event first() const { return first_; }

  template <class TimeOf>
  void Fill(const TimeOf& time_of) {
    for (uint32_t unit = 0; unit < unit_count_; ++unit)
      entries_[first_leaf_ + unit] = {KeyOf(time_of(unit)), unit};
    for (size_t start = first_leaf_ / 2, matches = unit_count_; start > 0; start /= 2) {
      matches = (matches + 1) / 2;
      for (size_t at = start; at < start + matches; ++at)
        entries_[at] = Winner(entries_[2 * at], entries_[2 * at + 1], false);
    }
    first_ = EventOf(entries_[1]);
  }

  // The winner so far stays in registers, so that no match waits for the store of the one before.
  void Move(uint32_t unit, double time) {
    Entry winner{KeyOf(time), unit};
    for (size_t at = first_leaf_ + unit; at > 1; at /= 2) {
      entries_[at] = winner;
      winner = Winner(winner, entries_[at ^ 1], at % 2 == 1);
    }
    first_ = EventOf(winner);
  }

 private:
  struct Entry {
    int64_t key = std::bit_cast<int64_t>(kNever);
    int64_t unit = 0;
  };

  // Times that are not negative have the order of their bits. Adding 0 turns -0 into 0.
  static int64_t KeyOf(double time) { return std::bit_cast<int64_t>(time + 0.0); }
  static Event EventOf(Entry entry) {
    return {std::bit_cast<double>(entry.key), static_cast<uint32_t>(entry.unit)};
  }
  // With a mask, since the compiler would make a branch that no processor can predict.
  static Entry Winner(Entry own, Entry rival, bool rival_wins_a_tie) {
    const bool rival_wins = rival.key - static_cast<int64_t>(rival_wins_a_tie) < own.key;
    const int64_t mask = -static_cast<int64_t>(rival_wins);
    return {std::min(own.key, rival.key), own.unit ^ ((own.unit ^ rival.unit) & mask)};
  }

  uint32_t unit_count_;
  size_t first_leaf_;
  // The entries 2 n and 2 n + 1 play for the entry n.
  std::vector<Entry> entries_;
  Event first_{kNever, 0};
};

}  // namespace steelyard::numerics::maintenance

#endif  // STEELYARD_PLUGINS_MAINTENANCE_MATH_AGENDA_H_
