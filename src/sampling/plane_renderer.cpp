#include "sampling/plane_renderer.h"

#include <tbb/task_arena.h>

#include "sampling/direct_frame.h"
#include "sampling/plane_estimate.h"

namespace mandelreel {
namespace {

/// The finest grain of a map's frames is not that of direct ones, so a stretch fades in and out over this
/// many.
constexpr int64_t kFadeFrames = 3;

float directShare(const MapStretch& stretch, int64_t index, int64_t frameCount) {
  int64_t fromJoin = kFadeFrames;
  if (stretch.first > 0) fromJoin = std::min(fromJoin, index - stretch.first);
  if (stretch.end < frameCount) fromJoin = std::min(fromJoin, stretch.end - 1 - index);
  return static_cast<float>(kFadeFrames - fromJoin) / (kFadeFrames + 1);
}

}  // namespace

const std::vector<MapStretch>& PlaneRenderer::stretches() {
  std::call_once(planned_, [&] {
    if (scene_.timeline.scene().reuse) stretches_ = findMapStretches(scene_.timeline, size_, samples_);
  });
  return stretches_;
}

std::function<Image()> PlaneRenderer::prepare(int64_t index, const FrameSpec& frame) {
  auto direct = [this, frame] { return drawDirectly(scene_, frame, size_, samples_); };
  const MapStretch* stretch = stretchOf(stretches(), index);
  const std::lock_guard lock(mapMutex_);
  if (map_ && &map_->stretch() != stretch) map_.reset();
  if (stretch == nullptr) return direct;
  if (!map_) map_.emplace(scene_, *stretch, size_);
  if (!map_->canDraw(frame)) return direct;

  // Isolated, or this thread might pick up a frame that waits for the lock that it holds.
  const auto mapped =
      std::make_shared<Image>(tbb::this_task_arena::isolate([&] { return map_->draw(frame); }));
  return [mapped, direct, share = directShare(*stretch, index, scene_.timeline.frameCount())] {
    Image image = std::move(*mapped);
    if (share == 0) return image;
    const Image other = direct();
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) image.set(x, y, mix(image.at(x, y), other.at(x, y), share));
    }
    return image;
  };
}

std::vector<float> PlaneRenderer::estimate() {
  return estimatePlaneFrames(scene_, stretches(), size_, samples_);
}

}  // namespace mandelreel
