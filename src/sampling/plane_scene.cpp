#include "sampling/plane_scene.h"

#include <tbb/task_arena.h>

namespace mandelreel {

const Survey& PlaneScene::survey() {
  const std::lock_guard lock(surveyMutex_);
  if (!survey_) {
    tbb::this_task_arena::isolate([&] { survey_ = std::make_shared<Survey>(timeline, orbits_, context); });
  }
  return *survey_;
}

int64_t PlaneScene::limitOf(const std::optional<int64_t>& iterations, Wide radius) {
  return iterations ? *iterations : survey().limitAt(radius);
}

Sampler PlaneScene::samplerOf(const FrameSpec& frame, Size size, bool slopes) {
  const PlaneSpec& plane = frame.plane.value();
  return sampler({plane.formula, plane.center, numberTypeOf(plane, size), limitOf(plane), slopes,
                  anchorAt(timeline, plane, frame.time)});
}

Look PlaneScene::lookOf(const FrameSpec& frame) {
  const PlaneSpec& plane = frame.plane.value();
  Look look{frame.color, plane.iterations.value_or(int64_t{1} << 60), 0};
  look.color.exposure = 1;
  if (coloringOf(look.color.mode).spansLimit)
    look.limit = limitOf(plane.iterations, Wide(1, -(int64_t{1} << 40)));
  if (look.color.relief != 0) {
    look.light = View(plane, {1, 1}).toPlane(std::polar(1.0, look.color.lightAngle * std::numbers::pi / 180));
  }
  return look;
}

Shader PlaneScene::shaderOf(const Look& look) {
  return {look, blendedPalette(palettes_, look.color),
          Shader::needsCurve(look.color) ? survey().curve() : nullptr};
}

}  // namespace mandelreel
