#include "sampling/plane_estimate.h"

#include "core/parallel.h"
#include "sampling/probe.h"

namespace mandelreel {
namespace {

// Nanoseconds on the reference machine.
constexpr double kPerDirectSample = 2.5;
constexpr double kPerTileSample = 4;
constexpr double kPerRecoloredSample = 3;
constexpr double kPerFilteredPixel = 5;
/// Of a tile's samples, about this share is computed, and the rest interpolated.
constexpr double kComputedShare = 0.7;

}  // namespace

std::vector<float> spreadOverFrames(const Timeline& timeline, const std::vector<double>& times,
                                    const std::vector<double>& values) {
  std::vector<float> frames(timeline.frameCount());
  size_t before = 0;
  for (size_t i = 0; i < frames.size(); ++i) {
    const double time = timeline.timeOf(static_cast<int64_t>(i));
    while (before + 1 < times.size() && times[before + 1] <= time) ++before;
    const bool between = before + 1 < times.size();
    frames[i] =
        static_cast<float>(between ? std::lerp(values[before], values[before + 1],
                                               (time - times[before]) / (times[before + 1] - times[before]))
                                   : values[before]);
  }
  return frames;
}

std::vector<float> estimatePlaneFrames(PlaneScene& scene, const std::vector<Passage>& passages, Size size,
                                       int samples) {
  const Timeline& timeline = scene.timeline;
  const std::vector<double> times = probeTimes(timeline, 24, 96);
  std::vector<double> perSample(times.size());
  inParallel(times.size(), [&](size_t i) {
    const FrameSpec frame = timeline.at(times[i]);
    const ProbeGrid grid(frame.plane.value());
    Samples probed;
    scene.sampler(scene.setupOf(frame, size, LookNeeds(frame.color).channels)).run(grid.points(), probed);
    perSample[i] = probed.nanoseconds / static_cast<double>(grid.x.size());
  });

  std::vector<float> frames = spreadOverFrames(timeline, times, perSample);
  const auto pixels = static_cast<double>(size.area());
  const double poses = timeline.at(0).shutter > 0 ? 3 : 1;
  for (int64_t i = 0; i < timeline.frameCount(); ++i) {
    const Passage& passage = *passageOf(passages, i);
    double nanoseconds = pixels * samples * (frames[i] + kPerDirectSample);
    if (passage.isTiled()) {
      const size_t look = std::min<size_t>((i - passage.first) / passage.stride, passage.fresh.size() - 1);
      const double fresh = i == passage.first ? 1 : passage.fresh[look];
      nanoseconds = pixels * (samples * (fresh * (kComputedShare * frames[i] + kPerTileSample) +
                                         (passage.recolors ? kPerRecoloredSample : 0)) +
                              poses * kPerFilteredPixel);
    }
    frames[i] = static_cast<float>(nanoseconds * 1e-9);
  }
  return frames;
}

}  // namespace mandelreel
