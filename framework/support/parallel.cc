#include "framework/support/parallel.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <future>
#include <mutex>
#include <optional>

namespace steelyard {
namespace {

template <class Task>
void ForEachIndex(size_t count, const Task& task) {
#ifdef _GLIBCXX_TSAN
  // The sanitizer cannot see the locks inside a prebuilt oneTBB, and would report each hand-over.
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    for (size_t index = 0; (index = next.fetch_add(1, std::memory_order_relaxed)) < count;)
      task(index);
  };
  const bool alone =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism) == 1 ||
      tbb::this_task_arena::max_concurrency() == 1;
  const std::future<void> helper =
      std::async(alone ? std::launch::deferred : std::launch::async, work);
  work();
#else
  // Isolation keeps a waiting thread from starting an outer task while a plugin holds a lock.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(size_t{0}, count, task); });
#endif
}

}  // namespace

void WithThreads(size_t threads, const std::function<void()>& work) {
  // Asking oneTBB anything starts it, which a small study never needs.
  if (threads == 0) return work();
  // oneTBB prints a complaint about an arena that is larger than the process may have.
  const size_t available =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  if (threads >= available) return work();
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

void LimitThreads(size_t threads) {
  static std::optional<tbb::global_control> limit;
  limit.reset();
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
}

void ParallelFor(size_t count, const std::function<void(size_t)>& task) {
  if (count == 1) return task(0);
  std::atomic<size_t> first_failed = count;
  std::exception_ptr failure;
  std::mutex mutex;
  ForEachIndex(count, [&](size_t index) {
    if (index > first_failed) return;
    try {
      task(index);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (index > first_failed) return;
      first_failed = index;
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace steelyard
