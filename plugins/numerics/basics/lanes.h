// Several scenarios side by side, so that one pass over a compiled structure serves them all.
#ifndef STEELYARD_PLUGINS_NUMERICS_BASICS_LANES_H_
#define STEELYARD_PLUGINS_NUMERICS_BASICS_LANES_H_

#include <algorithm>
#include <array>
#include <cstddef>

namespace steelyard::numerics {

// Every operation is lane by lane and exactly rounded, so a result cannot depend on the width.
template <size_t kCount>
struct Lanes {
  static constexpr size_t kWidth = kCount;

  Lanes() = default;
  // Converts, so that formulas can be written once for numbers and for lanes.
  Lanes(double value) { values.fill(value); }

  // Lanes beyond `count` repeat the first, so that they hold valid input.
  static Lanes Load(const double* from, size_t count) {
    Lanes lanes(from[0]);
    count == kWidth ? std::copy_n(from, kWidth, lanes.values.begin())
                    : std::copy_n(from, count, lanes.values.begin());
    return lanes;
  }
  void Store(double* to, size_t count) const {
    count == kWidth ? std::copy_n(values.begin(), kWidth, to)
                    : std::copy_n(values.begin(), count, to);
  }

  template <class Operation>
  friend Lanes Zip(const Lanes& a, const Lanes& b, Operation operation) {
    Lanes result;
    for (size_t i = 0; i < kWidth; ++i) result.values[i] = operation(a.values[i], b.values[i]);
    return result;
  }
  friend Lanes operator+(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x + y; });
  }
  friend Lanes operator-(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x - y; });
  }
  friend Lanes operator*(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x * y; });
  }
  friend Lanes operator/(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x / y; });
  }
  friend Lanes Min(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x < y ? x : y; });
  }
  friend Lanes Max(const Lanes& a, const Lanes& b) {
    return Zip(a, b, [](double x, double y) { return x > y ? x : y; });
  }

  std::array<double, kCount> values;
};

namespace internal {

#if defined(__x86_64__)
// Everything that `call` calls is inlined here, and so compiled for AVX2 in this place alone.
template <class Call>
[[gnu::target("avx2"), gnu::flatten]] void CallWithAvx2(const Call& call) {
  call();
}
#endif

}  // namespace internal

// Calls kernel.template operator()<Lanes<N>>() with the width and the instructions that suit
// `count` rows on this processor.
template <class Kernel>
void DispatchLanes(size_t count, const Kernel& kernel) {
  if (count == 1) return kernel.template operator()<Lanes<1>>();
  const auto wide = [&] { kernel.template operator()<Lanes<8>>(); };
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return internal::CallWithAvx2(wide);
#endif
  wide();
}

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_NUMERICS_BASICS_LANES_H_
