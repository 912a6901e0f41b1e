#include "sampling/plane_renderer.h"

#include <tbb/task_arena.h>

#include "sampling/direct_frame.h"
#include "sampling/plane_estimate.h"

namespace mandelreel {

namespace {

/// The finest grain of tiled frames is not that of direct ones, so a passage fades in and out over this many.
constexpr int64_t kFadeFrames = 3;

float directShare(const std::vector<Passage>& passages, const Passage& passage, int64_t index) {
  const auto isDirect = [&](int64_t frame) {
    const Passage* other = passageOf(passages, frame);
    return other != nullptr && !other->isTiled();
  };
  int64_t fromJoin = kFadeFrames;
  if (isDirect(passage.first - 1)) fromJoin = std::min(fromJoin, index - passage.first);
  if (isDirect(passage.end)) fromJoin = std::min(fromJoin, passage.end - 1 - index);
  return static_cast<float>(kFadeFrames - fromJoin) / (kFadeFrames + 1);
}

}  // namespace

const std::vector<Passage>& PlaneRenderer::passages() {
  std::call_once(planned_, [&] { passages_ = planPassages(scene_.timeline, size_, samples_); });
  return passages_;
}

std::function<Image()> PlaneRenderer::prepare(int64_t index, const FrameSpec& frame) {
  auto direct = [this, frame] { return drawDirectly(scene_, frame, size_, samples_); };
  const Passage* passage = passageOf(passages(), index);
  const std::lock_guard lock(pyramidMutex_);
  if (pyramid_ && &pyramid_->passage != passage) pyramid_.reset();
  if (passage == nullptr || !passage->isTiled()) return direct;
  if (!pyramid_) pyramid_.emplace(scene_, *passage, size_, samples_);

  // Isolated, or this thread might pick up a frame that waits for the lock that it holds.
  std::optional<Image> tiled =
      tbb::this_task_arena::isolate([&] { return pyramid_.value().draw(index, frame); });
  if (!tiled) return direct;
  return [image = std::make_shared<Image>(std::move(*tiled)), direct,
          share = directShare(passages_, *passage, index)] {
    if (share > 0) image->blend(direct(), share);
    return std::move(*image);
  };
}

std::vector<float> PlaneRenderer::estimate() {
  return estimatePlaneFrames(scene_, passages(), size_, samples_);
}

}  // namespace mandelreel
