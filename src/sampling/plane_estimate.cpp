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

}  // namespace mandelreel
