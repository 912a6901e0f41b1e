// Prints the most iterations of z² + c in doubles that this machine does in a second, with no escape test.
// usage: machine_limit THREADS
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>

#include "core/simd_choice.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "machine_limit.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/steps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// Returns the iterations done. One c serves all, so that as many vectors as help fit in the registers.
template <int kVectors>
double spin(double start) {
  constexpr int kSteps = 30'000'000;
  const hn::ScalableTag<double> d;
  using Z = Complex<hn::Vec<decltype(d)>>;
  const Z c{hn::Set(d, -0.12), hn::Set(d, 0.74)};
  Z z[kVectors];
  for (int v = 0; v < kVectors; ++v) z[v] = {hn::Iota(d, start + v) * hn::Set(d, 1e-3), hn::Zero(d)};
  for (int step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
    for (int v = 0; v < kVectors; ++v) z[v] = SquareStep().raise(d, z[v], c);
  }
  Z sum = c;
  for (const Z& one : z) sum = sum + one;
  return hn::AllTrue(d, norm(sum) < hn::Set(d, 1e9)) ? static_cast<double>(hn::Lanes(d)) * kVectors * kSteps
                                                     : 0;
}

double spinVectors(int vectors, double start) {
  return vectors == 6 ? spin<6>(start) : vectors == 8 ? spin<8>(start) : spin<12>(start);
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(spinVectors);

double iterationsPerSecond(int threads, int vectors) {
  std::vector<double> done(threads);
  const auto start = std::chrono::steady_clock::now();
  {
    std::vector<std::jthread> workers;
    workers.reserve(threads);
    for (int i = 0; i < threads; ++i)
      workers.emplace_back([&, i] { done[i] = HWY_DYNAMIC_DISPATCH(spinVectors)(vectors, i % 8); });
  }
  return done[0] * threads / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace mandelreel

int main(int argc, char** argv) {
  mandelreel::limitSimdFromEnvironment();
  double best = 0;
  for (const int vectors : {6, 8, 12, 6, 8, 12}) {
    best = std::max(best, mandelreel::iterationsPerSecond(argc > 1 ? std::atoi(argv[1]) : 1, vectors));
  }
  std::printf("%.4g\n", best);
}
#endif
