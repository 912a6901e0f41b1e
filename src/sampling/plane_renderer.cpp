#include "sampling/plane_renderer.h"

#include "sampling/direct_frame.h"

namespace mandelreel {

std::function<Image()> PlaneRenderer::prepare(int64_t /*index*/, const FrameSpec& frame) {
  return [this, frame] { return drawDirectly(scene_, frame, size_, samples_); };
}

std::vector<float> PlaneRenderer::estimate() {
  return std::vector<float>(scene_.timeline.frameCount(), 0.1F);
}

}  // namespace mandelreel
