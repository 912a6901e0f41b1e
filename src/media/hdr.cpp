#include "media/hdr.h"

#include <fmt/core.h>

namespace mandelreel::hdr {

LightLevels levelsOf(const Image& image) {
  constexpr float kBrightest = 10000;  // where PQ ends
  float peak = 0;
  double sum = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const Rgb light = image.at(x, y);
      float brightest = 0;
      for (const auto& row : kToBt2020)
        brightest = std::max(brightest, row[0] * light.r + row[1] * light.g + row[2] * light.b);
      const float level = std::min(kBrightest, kReferenceWhite * brightest);
      peak = std::max(peak, level);
      sum += level;
    }
  }
  return {peak, static_cast<float>(sum / static_cast<double>(image.size().area()))};
}

std::string masteringDisplayText() {
  const auto point = [](int i) {
    return fmt::format("({:.0f},{:.0f})", 50000 * kMasteringPrimaries[i][0],
                       50000 * kMasteringPrimaries[i][1]);
  };
  return fmt::format("G{}B{}R{}WP{}L({:.0f},{:.0f})", point(1), point(2), point(0), point(3),
                     10000 * kMasteringPeak, 10000 * kMasteringBlack);
}

}  // namespace mandelreel::hdr
