#pragma once

#include "color/coloring.h"
#include "color/layers/stack.h"
#include "color/shader/shader.h"

namespace mandelreel {

/// Turns samples into unclamped linear light, by whichever means the look has. Safe on any thread.
class Colorist {
 public:
  Colorist(const Look& look, const std::vector<Palette>& palettes, Fits fits = {});
  Colorist(const Colorist&) = delete;
  Colorist& operator=(const Colorist&) = delete;

  /// Adds `weight` times each sample's light, and its alpha if there is a plane for that, to `sums`.
  /// `weight` is also the area that a sample stands for, in the squared units of its slope.
  void add(const SampleRun& run, const Placement& placement, float weight, const LightRows& sums) const;

  struct Tools {
    Look look;
    Rgb inside;
    // One of these:
    std::optional<Shader> shader;
    std::optional<LayerStack> layers;
    Coloring coloring;
    // For the coloring:
    ColorTable colors;
    std::shared_ptr<const ShadingCurve> curve;
  };

 private:
  Tools tools_;
};

/// What a row of layerSources() gives for those of the samples that have escaped.
std::vector<double> sourceValues(size_t source, const SampleRun& run, const Matrix2& slopeToScreen,
                                 const Look& look);

}  // namespace mandelreel
