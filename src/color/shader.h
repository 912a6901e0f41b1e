#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <memory>
#include <vector>

#include "color/coloring.h"

namespace mandelreel {

/// Everything but the palettes and the curve that decides the colour of a sample.
struct Look {
  ColorSettings color;
  int64_t limit = 0;           ///< counts above it are inside
  std::complex<double> light;  ///< the direction of the light in the plane; 0 without relief

  friend bool operator==(const Look&, const Look&) = default;
};

/// A run of samples, laid out as in `Escapes`. Its length is a multiple of 16.
struct SampleRun {
  const double* counts = nullptr;
  const float *slopeX = nullptr, *slopeY = nullptr;  ///< only if the look needs them
  size_t size = 0;
  float unitsPerPixel = 1;  ///< of the slopes
};

/// Turns escape data into light.
class Shader {
 public:
  /// `curve` may be null unless `needsCurve`.
  Shader(const Look& look, const Palette& palette, std::shared_ptr<const ShadingCurve> curve);

  static bool needsSlopes(const ColorSettings& color) {
    return coloringOf(color.mode).outlinesSet || color.relief != 0;
  }
  static bool needsCurve(const ColorSettings& color) {
    return !color.period && coloringOf(color.mode).usesPeriod;
  }

  /// Adds `weight` times each sample's light to the red, green and blue at the same place in `sums`.
  void add(const SampleRun& run, float weight, const std::array<float*, 3>& sums) const;

  static constexpr int kSmallCounts = 48, kStepsPerCount = 256;

  struct Tables {
    Look look;
    Coloring coloring;
    std::shared_ptr<const ShadingCurve> curve;
    /// The palette as the mode reads it, then the colour of the inside.
    std::vector<int32_t> texels;
    size_t length = 0;
    /// The inside's texel, then that of each 1 / kStepsPerCount of a small count. Empty if too coarse.
    std::vector<int32_t> byCount;
  };

 private:
  Tables tables_;
};

}  // namespace mandelreel
