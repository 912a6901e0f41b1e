#include "sampling/plane_estimate.h"

#include "core/parallel.h"
#include "sampling/probe.h"

namespace mandelreel {
namespace {

// Nanoseconds on the reference machine.
constexpr double kPerDirectSample = 2.5;
constexpr double kPerMapSample = 9;
constexpr double kPerRecoloredSample = 4;
constexpr double kPerResampledPixel = 8;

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

std::vector<float> estimatePlaneFrames(PlaneScene& scene, const std::vector<MapStretch>& stretches, Size size,
                                       int samples) {
  const Timeline& timeline = scene.timeline;
  const std::vector<double> times = probeTimes(timeline, 24, 96);
  std::vector<double> perSample(times.size());
  inParallel(times.size(), [&](size_t i) {
    const FrameSpec frame = timeline.at(times[i]);
    const ProbeGrid grid(frame.plane.value());
    Escapes escapes;
    scene.samplerOf(frame, size, Shader::needsSlopes(frame.color)).run(grid.points(), escapes);
    perSample[i] = escapes.nanoseconds / static_cast<double>(grid.x.size());
  });

  std::vector<float> frames = spreadOverFrames(timeline, times, perSample);
  const auto pixels = static_cast<double>(size.area());
  const double poses = timeline.at(0).shutter > 0 ? 3 : 1;
  for (int64_t i = 0; i < timeline.frameCount(); ++i) {
    double nanoseconds = pixels * samples * (frames[i] + kPerDirectSample);
    if (const MapStretch* stretch = stretchOf(stretches, i)) {
      const double held = stretch->layout.samplesHeld();
      const double nepers =
          std::abs(
              (timeline.radiusAt(timeline.timeOf(i)) / timeline.radiusAt(timeline.timeOf(i - 1))).log2()) *
          std::numbers::ln2;
      const double fresh =
          i == stretch->first ? held : std::min(held, nepers * stretch->layout.samplesPerNeper());
      nanoseconds = fresh * (frames[i] + kPerMapSample) + pixels * poses * kPerResampledPixel +
                    (stretch->recolored ? held * kPerRecoloredSample : 0);
    }
    frames[i] = static_cast<float>(nanoseconds * 1e-9);
  }
  return frames;
}

}  // namespace mandelreel
