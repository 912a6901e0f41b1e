#include "sampling/zoom_map/layout.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mandelreel {
namespace {

/// A box of any width over whole samples, summing to 1.
std::vector<float> box(double width) {
  const int half = static_cast<int>(std::ceil(width / 2 - 0.5));
  std::vector<float> weights;
  for (int i = -half; i <= half; ++i) {
    weights.push_back(
        static_cast<float>((std::min(i + 0.5, width / 2) - std::max(i - 0.5, -width / 2)) / width));
  }
  return weights;
}

double varianceOf(const std::vector<float>& weights) {
  double variance = 0;
  const int half = static_cast<int>(weights.size() / 2);
  for (int i = -half; i <= half; ++i) variance += static_cast<double>(weights[i + half]) * i * i;
  return variance;
}

/// With the interpolation that follows it, as wide as a pixel that spans `footprint` samples.
std::vector<float> filterFor(double footprint) {
  constexpr double kInterpolationVariance = 1.0 / 6;
  const double wanted = footprint * footprint / 12 - kInterpolationVariance;
  double narrow = 1;
  double wide = 2 * MapLayout::kMargin;
  for (int i = 0; i < 20; ++i) {
    const double middle = (narrow + wide) / 2;
    (varianceOf(box(middle)) < wanted ? narrow : wide) = middle;
  }
  return box(narrow);
}

}  // namespace

MapLayout::MapLayout(double furthest, int samples) : reach(furthest), jitter(samples > 1) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const auto distanceAt = [&](double layer) { return reach * std::exp2(-layer / 2); };
  for (size_t k = 0; layers.empty() || distanceAt(static_cast<double>(k) - kFade) > kNearest; ++k) {
    const auto place = static_cast<double>(k);
    if (k % 2 == 0) {
      const int width = 16 * static_cast<int>(std::ceil(kTurn * distanceAt(place) * std::sqrt(samples) / 16));
      levels.push_back({width, kTurn / width, std::clamp(width / 32, 2, 64)});
    }
    const double footprint = 1 / (distanceAt(place + (1 - kFade) / 2) * levels.back().step);
    layers.push_back({levels.size() - 1, filterFor(footprint), std::log(distanceAt(place + 1)),
                      std::log(distanceAt(std::max(0.0, place - kFade)))});
  }
}

double MapLayout::samplesPerNeper() const {
  double samples = 0;
  for (const Level& level : levels) samples += level.width / level.step;
  return samples;
}

}  // namespace mandelreel
