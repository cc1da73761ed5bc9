// For each level of a diagram, a hash table that numbers distinct keys.
//
// The numbers of all levels are drawn from one range, a block at a time. So 32 bits name any entry,
// a small table tells its level, and the entries of one level still lie together in memory.
#ifndef STEELYARD_PLUGINS_COMMON_DIAGRAMS_LEVEL_TABLES_H_
#define STEELYARD_PLUGINS_COMMON_DIAGRAMS_LEVEL_TABLES_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

namespace steelyard::numerics {

class LevelTables {
 public:
  static constexpr uint32_t kBlock = 32;
  // That of the numbers below kBlock, which no entry gets.
  static constexpr uint32_t kNoLevel = UINT32_MAX;

  explicit LevelTables(size_t level_count);

  // The number of this key, which is added if it is new.
  [[gnu::always_inline]] uint32_t Add(uint32_t level, uint64_t key) {
    Table& table = tables_[level];
    if (table.next == table.block_end) [[unlikely]]
      AddBlock(level);
    // The key is put where it would go, and an empty slot leads there. So a new key is found like a
    // known one, and the processor has no branch to guess but that of a collision.
    const uint32_t next = table.next;
    uint32_t* slots = table.slots.data();
    uint64_t* keys = keys_.get();
    size_t at = HomeIn(table, key);
    keys[next] = key;
    uint32_t number = std::min(slots[at], next);
    while (keys[number] != key) [[unlikely]] {
      at = (at + 1) & (table.slots.size() - 1);
      number = std::min(slots[at], next);
    }
    slots[at] = number;
    table.next = next + static_cast<uint32_t>(number == next);
    return number;
  }
  // Starts to load what Add will read first.
  void Prefetch(uint32_t level, uint64_t key) const {
    const Table& table = tables_[level];
    if (!table.slots.empty()) __builtin_prefetch(&table.slots[HomeIn(table, key)]);
  }
  // Makes room for so many more keys at once.
  void Expect(uint32_t level, size_t more);

  uint32_t LevelOf(uint32_t number) const { return level_of_block_[number / kBlock]; }
  // A key may be changed once its level is closed.
  uint64_t& operator[](uint32_t number) { return keys_[number]; }
  uint64_t operator[](uint32_t number) const { return keys_[number]; }
  // Above every number.
  size_t end() const { return level_of_block_.size() * kBlock; }

  size_t Count(uint32_t level) const {
    const Table& table = tables_[level];
    return table.blocks.size() * kBlock - (table.block_end - table.next);
  }
  // In the order in which they came; `place` is below Count.
  uint32_t NumberAt(uint32_t level, size_t place) const {
    return tables_[level].blocks[place / kBlock] + place % kBlock;
  }
  // Calls visit(first, count) for each run of numbers, in that order. It may add to other levels.
  template <class Visit>
  void ForEachBlock(uint32_t level, const Visit& visit) const {
    const Table& table = tables_[level];
    for (const uint32_t first : table.blocks) visit(first, std::min(kBlock, table.next - first));
  }
  template <class Visit>
  void ForEach(uint32_t level, const Visit& visit) const {
    ForEachBlock(level, [&](uint32_t first, uint32_t count) {
      for (uint32_t number = first; number < first + count; ++number) visit(number);
    });
  }

  // Frees the slots of a level that gets no more keys.
  void Close(uint32_t level);
  // Those that have keys, in the order in which they got their first.
  const std::vector<uint32_t>& used_levels() const { return used_levels_; }
  // Drops all keys. Their memory is kept for the next ones.
  void Clear();

 private:
  struct Table {
    // Open addressing. A slot holds a number, or the greatest one if it is empty.
    std::vector<uint32_t> slots;
    // The first number of each.
    std::vector<uint32_t> blocks;
    uint32_t next = 0;
    uint32_t block_end = 0;
    int shift = 0;
  };

  static size_t HomeIn(const Table& table, uint64_t key) {
    return key * 0x9E3779B97F4A7C15 >> table.shift;
  }
  void AddBlock(uint32_t level);

  std::vector<Table> tables_;
  std::vector<uint32_t> used_levels_;
  std::vector<uint32_t> level_of_block_;
  // Not a vector, which would write to memory that may never be used.
  std::unique_ptr<uint64_t[]> keys_;
  size_t capacity_ = 0;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_DIAGRAMS_LEVEL_TABLES_H_
