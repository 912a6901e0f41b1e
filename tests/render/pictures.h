#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "render/renderer.h"

namespace mandelreel::test {

inline Renderer rendererFor(const std::string& yaml, const std::vector<std::string>& settings = {}) {
  return Renderer(std::make_shared<Timeline>(parseScene(yaml, "scene.yaml", settings)));
}

/// Every channel of every pixel, in 8-bit sRGB steps.
inline std::vector<float> codesOf(const Image& image) {
  std::vector<float> codes;
  codes.reserve(3 * image.size().area());
  for (int channel = 0; channel < 3; ++channel) {
    for (int y = 0; y < image.height(); ++y) {
      const float* row = image.row(channel, y);
      for (int x = 0; x < image.width(); ++x) codes.push_back(255 * linearToSrgb(row[x]));
    }
  }
  return codes;
}

inline double rmsDifference(const std::vector<float>& a, const std::vector<float>& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum / static_cast<double>(a.size()));
}
inline double rmsDifference(const Image& a, const Image& b) { return rmsDifference(codesOf(a), codesOf(b)); }

}  // namespace mandelreel::test
