// Large tables and decision diagrams spend up to half their time on page faults and address
// translation. Many systems give huge pages only to those who ask, so the program asks for every
// large block, its plugins' included.

#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// A sanitizer brings its own allocator.
#ifndef STEELYARD_SANITIZED

namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

// Tables that double again and again should find their memory in the heap, already touched.
bool KeepFreedMemory() {
  mallopt(M_MMAP_THRESHOLD, 8 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 32 * kHugePage);
  mallopt(M_TOP_PAD, 8 * kHugePage);
  return true;
}

}  // namespace

void* operator new(std::size_t size) {
  constexpr std::size_t kLarge = std::size_t{256} << 10;
  if (size >= kLarge) [[maybe_unused]]
    static const bool kept = KeepFreedMemory();
  auto* block = static_cast<char*>(std::malloc(size > 0 ? size : 1));
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLarge) {
    // The advice covers the next huge page too, where the heap goes on. It is only advice.
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % 4096;
    madvise(block - into_page, size + 2 * kHugePage, MADV_HUGEPAGE);
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
