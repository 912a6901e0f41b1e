#include "sampling/sample_pattern.h"

#include <algorithm>
#include <numeric>

namespace mandelreel {
namespace {

/// The step of the lattice (i, step·i mod n) whose points lie furthest apart.
int bestLatticeStep(int n) {
  int best = 1;
  int bestGap = 0;
  for (int step = 1; step <= n / 2; ++step) {
    if (std::gcd(step, n) != 1) continue;
    int gap = n * n;
    for (int i = 1; i * i < gap; ++i) {
      const int y = std::min(i * step % n, n - i * step % n);
      gap = std::min(gap, i * i + y * y);
    }
    if (gap > bestGap) {
      bestGap = gap;
      best = step;
    }
  }
  return best;
}

}  // namespace

std::vector<SampleOffset> samplePattern(int samples) {
  // Four points make no good lattice; this is the rotated grid.
  if (samples == 4)
    return {{-0.375, -0.125, -0.375}, {0.375, 0.125, -0.125}, {-0.125, 0.375, 0.125}, {0.125, -0.375, 0.375}};

  const int step = bestLatticeStep(samples);
  int timeStep = std::max(1, samples * 3 / 7);
  while (std::gcd(timeStep, samples) != 1 || (timeStep == step && samples > 4)) ++timeStep;
  const auto place = [samples](int i) { return (i % samples + 0.5) / samples - 0.5; };
  std::vector<SampleOffset> pattern;
  pattern.reserve(samples);
  for (int i = 0; i < samples; ++i) pattern.push_back({place(i), place(i * step), place(i * timeStep)});
  return pattern;
}

}  // namespace mandelreel
