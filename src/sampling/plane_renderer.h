#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "sampling/tiles/pyramid.h"

namespace mandelreel {

/// Draws a plane fractal's frames, from tiles wherever that pays. Safe on any thread.
class PlaneRenderer {
 public:
  PlaneRenderer(PlaneScene& scene, Size size, int samples) : scene_(scene), size_(size), samples_(samples) {}

  /// As Renderer::prepare.
  std::function<Image()> prepare(int64_t index, const FrameSpec& frame);
  /// Seconds for each frame, as in WorkEstimate.
  std::vector<float> estimate();
  const std::vector<Passage>& passages();

 private:
  PlaneScene& scene_;
  Size size_;
  int samples_;
  std::once_flag planned_;
  std::vector<Passage> passages_;
  std::mutex pyramidMutex_;
  std::optional<Pyramid> pyramid_;
};

}  // namespace mandelreel
