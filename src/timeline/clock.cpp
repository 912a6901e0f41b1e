#include "timeline/clock.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/limits.h"

namespace mandelreel {
namespace {

double levelAt(const std::vector<float>& levels, double position) {
  if (!(position >= 0 && position < static_cast<double>(levels.size()))) return 0;
  const auto index = static_cast<size_t>(position);
  return std::lerp(levels[index], levels[std::min(index + 1, levels.size() - 1)],
                   position - std::floor(position));
}

}  // namespace

Clock::Clock(const Scene& scene, AudioLevels audio)
    : audio_(std::move(audio)),
      rate_(scene.video.fps),
      duration_(scene.duration.value_or(std::max(0.0, audio_.duration))),
      horizon_(std::max(duration_, scene.tracks->lastKeyframe)),
      frameCount_(std::llround(duration_ * rate_.numerator / rate_.denominator)),
      loops_(scene.loop && duration_ > 0) {
  if (frameCount_ <= limits::kFrames) return;
  throw InputError({scene.path.string()},
                   fmt::format("the sound lasts {} frames, and the limit is {}; set video.duration",
                               frameCount_, limits::kFrames));
}

double Clock::trackTime(double time) const {
  if (!loops_ || (time >= 0 && time <= duration_)) return std::max(0.0, time);
  return std::clamp(time - std::floor(time / duration_) * duration_, 0.0, duration_);
}

/// The frame nearest to an onset shows the full beat, whatever the frame rate.
double Clock::beatAt(double time) const {
  constexpr double kDecaySeconds = 0.15;
  const double halfFrame = rate_.timeOf(1) / 2;
  const auto next = std::ranges::upper_bound(audio_.onsets, time + halfFrame);
  if (next == audio_.onsets.begin()) return 0;
  return std::exp(-std::max(0.0, time - *std::prev(next) - halfFrame) / kDecaySeconds);
}

Moment Clock::momentAt(double time) const {
  const double position = time * audio_.rate;
  return {time,
          duration_,
          levelAt(audio_.loudness, position),
          levelAt(audio_.bass, position),
          levelAt(audio_.mid, position),
          levelAt(audio_.treble, position),
          beatAt(time)};
}

}  // namespace mandelreel
