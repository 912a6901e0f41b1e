#include <gmock/gmock.h>

#include <numbers>

#include "render/pictures.h"

namespace mandelreel::test {
namespace {

const std::string kStretchedView =
    "center: [-0.3, -1.1]\nzoom: 6\nrotation: 25\nflip: true\nstretch: {factor: 2, angle: 40}\n"
    "iterations: 60\nvideo: {size: 120x80}\n";

TEST(StretchedView, ShowsThePointsThatTheManualNames) {
  const RawPicture raw = rendererFor(kStretchedView).raw(0);
  const auto turn = [](double degrees) { return std::polar(1.0, degrees * std::numbers::pi / 180); };
  int wrong = 0;
  for (int y = 0; y < 80; ++y) {
    for (int x = 0; x < 120; ++x) {
      const std::complex<double> u = std::complex(x + 0.5 - 60, y + 0.5 - 40) * turn(-40);
      const std::complex<double> c = std::complex(-0.3, -1.1) + std::complex(2 * u.real(), u.imag() / 2) *
                                                                    turn(40 + 25) * (4.0 / 6 / 80);
      int64_t count = 0;
      for (std::complex<double> z; count <= 60 && std::abs(z) <= 256; ++count) z = z * z + c;
      wrong += raw.counts[y * 120 + x] == (count > 60 ? -1 : count) ? 0 : 1;
    }
  }
  EXPECT_LT(wrong, 10);  // the renderer has floats
}

/// These are what an EXR holds. The count falls by 1 / ln 2 over one distance estimate.
TEST(StretchedView, HasDistancesInPixelsOfTheScreen) {
  for (const char* fractal : {"fractal=mandelbrot", "fractal=celtic", "steps=[sqr, burning_ship]"}) {
    const RawPicture raw = rendererFor(kStretchedView, {fractal}).raw(0, true);
    const auto countAt = [&](size_t i) { return static_cast<double>(raw.counts[i]) + raw.fractions[i]; };
    int compared = 0, wrong = 0;
    for (size_t i = 120; i + 120 < raw.counts.size(); ++i) {
      const std::complex<double> distance(raw.distanceX[i], raw.distanceY[i]);
      if (i % 120 == 0 || i % 120 == 119 || std::abs(distance) < 8) continue;
      const std::complex<double> slope((countAt(i + 1) - countAt(i - 1)) / 2,
                                       (countAt(i + 120) - countAt(i - 120)) / 2);
      const std::complex<double> expected = distance / std::norm(distance) / std::numbers::ln2;
      ++compared;
      const double miss = std::hypot(std::abs(slope.real()) - std::abs(expected.real()),
                                     std::abs(slope.imag()) - std::abs(expected.imag()));
      wrong += miss > 0.05 * std::abs(expected) ? 1 : 0;
    }
    EXPECT_GT(compared, 1000) << fractal;
    EXPECT_LT(wrong, compared / 10) << fractal;  // a difference says nothing across a crease
  }
}

}  // namespace
}  // namespace mandelreel::test
