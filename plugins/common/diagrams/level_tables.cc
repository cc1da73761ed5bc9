#include "plugins/common/diagrams/level_tables.h"

#include <bit>

namespace steelyard::numerics {

LevelTables::LevelTables(size_t level_count)
    : tables_(level_count),
      level_of_block_{kNoLevel},
      keys_(std::make_unique_for_overwrite<uint64_t[]>(2 * (level_count + 1) * kBlock)),
      capacity_(2 * (level_count + 1) * kBlock) {
  std::fill_n(keys_.get(), kBlock, 0);
}

void LevelTables::AddBlock(uint32_t level) {
  Expect(level, kBlock);
  if (end() == capacity_) {
    // New memory costs more than all else here, and only what is written counts. So few copies.
    constexpr size_t kLarge = size_t{1} << 22;
    const size_t capacity = (capacity_ < kLarge ? 8 : 2) * capacity_;
    auto moved = std::make_unique_for_overwrite<uint64_t[]>(capacity);
    std::copy_n(keys_.get(), capacity_, moved.get());
    keys_ = std::move(moved);
    capacity_ = capacity;
  }
  Table& table = tables_[level];
  if (table.blocks.empty()) used_levels_.push_back(level);
  table.next = static_cast<uint32_t>(end());
  table.block_end = table.next + kBlock;
  table.blocks.push_back(table.next);
  level_of_block_.push_back(level);
}

void LevelTables::Expect(uint32_t level, size_t more) {
  Table& table = tables_[level];
  const size_t needed = 2 * (Count(level) + more);
  if (needed <= table.slots.size()) return;
  // Growing is much of the work of a table, so a small one grows fast.
  constexpr size_t kSmall = 8192;
  const size_t size =
      std::max(std::bit_ceil(needed), table.slots.size() < kSmall ? 4 * table.slots.size() : 0);
  table.slots.assign(size, UINT32_MAX);
  table.shift = 64 - std::countr_zero(size);
  ForEach(level, [&](uint32_t number) {
    size_t at = HomeIn(table, keys_[number]);
    while (table.slots[at] != UINT32_MAX) at = (at + 1) & (size - 1);
    table.slots[at] = number;
  });
}

void LevelTables::Close(uint32_t level) {
  std::vector<uint32_t>& slots = tables_[level].slots;
  constexpr size_t kWorthKeeping = 256;
  slots.clear();
  if (slots.capacity() > kWorthKeeping) slots.shrink_to_fit();
}

void LevelTables::Clear() {
  for (const uint32_t level : used_levels_) {
    Close(level);
    tables_[level].blocks.clear();
    tables_[level].next = tables_[level].block_end = 0;
  }
  used_levels_.clear();
  level_of_block_.resize(1);
}

}  // namespace steelyard::numerics
