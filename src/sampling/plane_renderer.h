#pragma once

#include <functional>

#include "sampling/plane_scene.h"

namespace mandelreel {

/// Draws a plane fractal's frames, each from a zoom map if it is in a stretch that has one. Safe on any
/// thread.
class PlaneRenderer {
 public:
  PlaneRenderer(PlaneScene& scene, Size size, int samples) : scene_(scene), size_(size), samples_(samples) {}

  /// As Renderer::prepare.
  std::function<Image()> prepare(int64_t index, const FrameSpec& frame);
  /// Seconds for each frame, as in WorkEstimate.
  std::vector<float> estimate();

 private:
  PlaneScene& scene_;
  Size size_;
  int samples_;
};

}  // namespace mandelreel
