// Large tables and decision diagrams spend up to half their time on page faults and address
// translation. Many systems give huge pages only to those who ask, so the program asks for every
// large block, its plugins' included.

#include <sys/mman.h>

#include <cstdlib>
#include <new>

// A sanitizer brings its own allocator.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

void* operator new(std::size_t size) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  void* block = nullptr;
  if (size < kHugePage) {
    block = std::malloc(size > 0 ? size : 1);
  } else if (posix_memalign(&block, kHugePage, size) == 0) {
    madvise(block, size, MADV_HUGEPAGE);
  }
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
