#pragma once

#include <memory>
#include <vector>

#include "media/audio_levels.h"
#include "scene/scene.h"
#include "timeline/frame_spec.h"
#include "timeline/guidance.h"

namespace mandelreel {

/// A key of the centre, and the smallest radius shown between the keys on either side of it.
struct Landmark {
  DecimalComplex center;
  Wide radius;
};

/// A scene as a function of time. Safe on any thread.
class Timeline {
 public:
  /// Throws InputError if a formula is not finite, or leaves its range, in some frame.
  /// Without `guidance`, which `makeTimeline` supplies, `pace: auto` is even and `stretch: auto` is none.
  explicit Timeline(Scene scene, AudioLevels audio = {}, Guidance guidance = {});
  ~Timeline();

  const Scene& scene() const;
  const Guidance& guidance() const;
  /// 0 for a scene that is only a still.
  double duration() const;
  int64_t frameCount() const;
  double timeOf(int64_t frame) const { return scene().video.fps.timeOf(frame); }
  /// The scene's own, and those that only its course shows, such as a centre with too few digits.
  std::vector<std::string> warnings() const;

  /// Any time is legal: before 0 and after the last key, tracks hold or, in a loop, repeat.
  FrameSpec at(double time) const;

  /// Whether the view leaves the plain course between its keys somewhere, to avoid a jolt.
  bool roundsCorners() const;

  // For plane fractals:

  /// The times at which the view jumps to another place or scale, in order.
  std::vector<double> cuts() const;
  /// The same as at(time).plane->radius, without the cost of the centre.
  Wide radiusAt(double time) const;
  /// Whether the formula stays as it is from `start` to `end`.
  bool formulaIsSteady(double start, double end) const;
  /// Good places for a reference orbit: the scene's deepest landmark, then the keys after and before `time`.
  /// Empty if a formula moves the centre.
  std::vector<Landmark> landmarksNear(double time) const;

 private:
  struct State;
  std::unique_ptr<const State> state_;
};

}  // namespace mandelreel
