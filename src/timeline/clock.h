#pragma once

#include "media/audio_levels.h"
#include "scene/scene.h"
#include "scene/tracks.h"

namespace mandelreel {

/// The movie's time: its length, its frames, its loop, and the sound at each moment.
class Clock {
 public:
  /// Throws InputError if the sound makes the movie too long.
  Clock(const Scene& scene, AudioLevels audio);

  double duration() const { return duration_; }
  int64_t frameCount() const { return frameCount_; }
  const FrameRate& rate() const { return rate_; }
  bool loops() const { return loops_; }
  /// The end of the movie or the last keyframe, so that cutting a movie short does not change its start.
  double horizon() const { return horizon_; }
  /// The time within the tracks that `time` shows: never negative, and in a loop never past the end.
  double trackTime(double time) const;
  Moment momentAt(double time) const;

 private:
  double beatAt(double time) const;

  AudioLevels audio_;
  FrameRate rate_;
  double duration_, horizon_;
  int64_t frameCount_;
  bool loops_;
};

}  // namespace mandelreel
