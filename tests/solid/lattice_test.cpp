#include "solid/lattice.h"

#include <gtest/gtest.h>

namespace mandelreel::solid {
namespace {

struct Refined {
  double shareTraced = 0, worstCodes = 0;
};

/// `draw` gives the square root of the green light.
Refined refine(Size size, int spacing, const std::function<double(int, int)>& draw) {
  Refined result;
  const std::vector<Shown> picture = refinedPicture(size, spacing, [&](std::span<const Pixel> pixels) {
    std::vector<Shown> traced;
    for (const auto [x, y] : pixels)
      traced.push_back({{0, static_cast<float>(std::pow(draw(x, y), 2)), 0}, 1});
    result.shareTraced += static_cast<double>(pixels.size()) / size.area();
    return traced;
  });
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const double error = std::sqrt(picture[y * size.width + x].light.g) - draw(x, y);
      result.worstCodes = std::max(result.worstCodes, 255 * std::abs(error));
    }
  }
  return result;
}

double wave(int x, int y) { return 0.5 + 0.2 * std::sin(0.07 * x + 0.1 * y); }

TEST(Lattice, TracesLittleOfASmoothPicture) {
  const Refined smooth = refine({128, 128}, 4, wave);
  EXPECT_LT(smooth.shareTraced, 0.2);
  EXPECT_LT(smooth.worstCodes, 0.1);
}

TEST(Lattice, KeepsEdgesOfAnyHeightAndThinLines) {
  for (const double height : {0.004, 0.008, 0.016, 0.25}) {
    const auto disc = [&](int x, int y) {
      return wave(x, y) + (std::hypot(x - 60, y - 50) < 33 ? height : 0);
    };
    EXPECT_LT(refine({128, 101}, 4, disc).worstCodes, 4) << height;
  }
  // A filament's light falls off as the fog's density does.
  const auto filament = [](int x, int y) { return 0.2 + 0.6 / (1 + 2 * std::abs(y - 41 - 0.02 * x)); };
  EXPECT_LT(refine({128, 101}, 4, filament).worstCodes, 2.5);
}

TEST(Lattice, FillsAwkwardSizesAndTracesNothingTwice) {
  for (const Size size : {Size{1, 1}, Size{2, 37}, Size{41, 3}, Size{13, 18}}) {
    for (const int spacing : {2, 4, 8}) {
      const Refined result = refine(size, spacing, wave);
      EXPECT_LT(result.worstCodes, 0.5);
      EXPECT_LT(result.shareTraced, 1.0001);
    }
  }
}

}  // namespace
}  // namespace mandelreel::solid
