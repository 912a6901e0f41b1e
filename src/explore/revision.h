#pragma once

#include <memory>

#include "explore/scene_tree.h"
#include "timeline/timeline.h"

namespace mandelreel::explore {

/// One checked state of the scene. Immutable.
class Revision {
 public:
  /// Throws InputError. Listens to the sound only if it is not that of `earlier`.
  explicit Revision(Scene scene, const Revision* earlier = nullptr);

  const Scene& scene() const { return timeline_->scene(); }
  const std::shared_ptr<const Timeline>& timeline() const { return timeline_; }
  const YamlNode& tree() const { return tree_; }
  std::string fractal() const;

  /// The scene with this YAML instead, and its keyframes tidied. Throws InputError.
  Revision with(YamlNode root) const;
  /// The view's parameters at `time`, with `changes` over them. An automatic camera has no position.
  Values viewAt(double time, const Values& changes = {}) const;
  /// The scene with that view at all times. The rest of it moves on as before, but for the overlays, which
  /// would be dragged along with the picture.
  Revision holding(double time, const Values& changes) const;

 private:
  std::shared_ptr<const AudioLevels> sound_;
  std::shared_ptr<const Timeline> timeline_;
  YamlNode tree_;
};

/// The parameters that moving about in the page changes, in the order that a keyframe lists them.
constexpr std::string_view kViewNames[] = {"center",        "zoom",         "rotation",    "camera.position",
                                           "camera.target", "camera.orbit", "camera.roll", "c",
                                           "power"};

/// The view's parameters in a frame.
Values viewOf(const FrameSpec& frame);
Words wordsOf(double number);
Words wordsOf(Vec3 vector);
Words wordsOf(const DecimalComplex& point);

}  // namespace mandelreel::explore
