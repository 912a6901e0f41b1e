#include <gmock/gmock.h>

#include "escape/places.h"
#include "escape/reference.h"
#include "support/cancelled_loop.h"

namespace mandelreel::test {
namespace {

TEST(OrbitCache, KeepsNoSkipTableThatWasCancelled) {
  constexpr int64_t kSteps = 6000;
  const auto trackIn = [](OrbitCache& cache) {
    return cache.get(mandelbrot(), place("-1.9", "0"), tenToThe(-2000), kSteps, {}).first;
  };
  OrbitCache disturbed, calm;
  EXPECT_TRUE(isInterruptedInCancelledLoop([&] { trackIn(disturbed); }));

  const auto skipsOf = [&](OrbitCache& cache) {
    const auto track = trackIn(cache);
    std::vector<std::pair<int64_t, double>> skips;
    for (int64_t index = 1; index < kSteps - 1000; index += 1024) {
      const SkipTable::Found found = track->skips.find(index, kSteps, -900, -900);
      skips.emplace_back(found.span, found.skip == nullptr ? 0 : found.skip->a.scaled.m[0]);
    }
    return skips;
  };
  const auto expected = skipsOf(calm);
  EXPECT_GT(expected.front().first, 100);
  EXPECT_EQ(skipsOf(disturbed), expected);
}

}  // namespace
}  // namespace mandelreel::test
