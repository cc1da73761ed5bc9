#include "framework/support/fresh_memory.h"

#include <sys/mman.h>

#include <cstdint>

#include "framework/support/parallel.h"

namespace steelyard {

void MapInParallel([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  // A huge page. The ends of the block are left to whoever writes them.
  constexpr size_t kPiece = size_t{2} << 20;
  if (bytes < 4 * kPiece) return;
  const size_t skipped = kPiece - reinterpret_cast<uintptr_t>(block) % kPiece;
  char* first = static_cast<char*>(block) + skipped;
  // An old kernel refuses, which costs only the gain.
  ParallelFor((bytes - skipped) / kPiece,
              [&](size_t i) { madvise(first + i * kPiece, kPiece, MADV_POPULATE_WRITE); });
#endif
}

}  // namespace steelyard
