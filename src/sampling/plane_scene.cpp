#include "sampling/plane_scene.h"

#include <tbb/task_arena.h>

#include "color/layers/parts.h"
#include "sampling/kept.h"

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

SamplerSetup PlaneScene::setupOf(const FrameSpec& frame, Size size, ChannelSet channels) {
  const PlaneSpec& plane = frame.plane.value();
  return {plane.formula,  plane.center, numberTypeOf(plane, size),
          limitOf(plane), channels,     anchorAt(timeline, plane, frame.time)};
}

Look PlaneScene::lookOf(const FrameSpec& frame, Size size) {
  const PlaneSpec& plane = frame.plane.value();
  const LookNeeds needs(frame.color);
  Look look{frame.color, plane.iterations.value_or(int64_t{1} << 60), timeline.scene().video.alpha, size};
  look.color.exposure = 1;
  if (needs.limit) look.limit = limitOf(plane.iterations, Wide(1, -(int64_t{1} << 40)));
  if (needs.moment) {
    look.time = frame.time;
    look.logZoom = 1 - plane.radius.log2();
  }
  return look;
}

Fits PlaneScene::fitsOf(const FrameSpec& frame) {
  const LookNeeds needs(frame.color);
  Fits fits;
  if (needs.curve) fits.curve = survey().curveAt(frame.time);
  for (const size_t source : needs.rankedSources) fits.ranks[source] = ranks_.at(source, frame.time);
  return fits;
}

std::vector<double> PlaneScene::valuesInView(size_t source, double time) {
  constexpr Size kGrid{80, 45};
  const FrameSpec frame = timeline.at(time);
  const PlaneSpec& plane = frame.plane.value();
  const SamplerSetup setup = setupOf(frame, kGrid, layerSources()[source].channels);
  CacheKey key("ranks");
  key << plane << setup.anchor << layerSources()[source].name << static_cast<double>(setup.limit)
      << frame.color.lightAngle;
  return keptList<double>(context, key, [&] {
    Samples samples;
    sampler(setup).run(ProbeGrid(plane, kGrid).points(), samples);
    return sourceValues(source, samples.run(0, samples.counts.size()), View(plane, kGrid).slopeToScreen(),
                        lookOf(frame, kGrid));
  });
}

}  // namespace mandelreel
