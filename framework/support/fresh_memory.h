// The system clears each page of a new block when it is first written. For a block that one thread
// fills, that can take longer than the filling.
#ifndef STEELYARD_FRAMEWORK_SUPPORT_FRESH_MEMORY_H_
#define STEELYARD_FRAMEWORK_SUPPORT_FRESH_MEMORY_H_

#include <cstddef>

namespace steelyard {

// Has the pages of a large block made ready, on all threads. It changes no byte.
void MapInParallel(void* block, size_t bytes);

// For a string or a vector.
template <class Container>
void ReserveMapped(Container& container, size_t count) {
  container.reserve(count);
  MapInParallel(container.data(), count * sizeof(typename Container::value_type));
}

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_SUPPORT_FRESH_MEMORY_H_
