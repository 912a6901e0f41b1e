#pragma once

#include <memory>

#include "core/work_context.h"
#include "explore/scene_tree.h"
#include "scene/tracks.h"
#include "timeline/timeline.h"

namespace mandelreel::explore {

/// One checked state of the scene. Immutable.
class Revision {
 public:
  /// The context serves the surveys of `pace: auto` and `stretch: auto`, here and in the revisions that are
  /// made from this one. Throws InputError.
  explicit Revision(const Scene& scene, WorkContext context = {});

  const Scene& scene() const { return timeline_->scene(); }
  const std::shared_ptr<const Timeline>& timeline() const { return timeline_; }
  const YamlNode& tree() const { return tree_; }
  const AudioLevels& sound() const { return *sound_; }
  const WorkContext& context() const { return context_; }
  std::string fractal() const;

  /// The value of a parameter that is neither a palette nor part of a plane's view.
  Value valueAt(std::string_view name, double time) const;
  /// Equal for scenes whose samples are the same, and differ in colour at most.
  std::string shape() const;

  /// The scene with this YAML instead, and its keyframes tidied. The text changes only where it must. Throws
  /// InputError.
  Revision with(YamlNode root) const;
  /// The same for a scene that is only drawn, so that its text does not matter.
  Revision variant(YamlNode root) const;
  Revision withText(const std::string& text) const;
  /// The view's parameters at `time`, with `changes` over them. An automatic camera has no position.
  Values viewAt(double time, const Values& changes = {}) const;
  /// The scene with that view at all times. The rest of it moves on as before, but for the overlays, which
  /// would be dragged along with the picture.
  Revision holding(double time, const Values& changes) const;

 private:
  struct Dials;

  /// Listens to the sound only if it is not that of `earlier`.
  Revision(const Scene& scene, WorkContext context, const Revision* earlier);

  WorkContext context_;

  std::shared_ptr<const AudioLevels> sound_;
  std::shared_ptr<Dials> dials_;
  std::shared_ptr<const Timeline> timeline_;
  YamlNode tree_;
};

/// The parameters that moving about in the page changes, in the order that a keyframe lists them.
constexpr std::string_view kViewNames[] = {"center",        "zoom",
                                           "rotation",      "stretch.factor",
                                           "stretch.angle", "camera.position",
                                           "camera.target", "camera.orbit",
                                           "camera.roll",   "c",
                                           "power"};

/// The view's parameters in a frame of `scene`.
Values viewOf(const Scene& scene, const FrameSpec& frame);
Words wordsOf(Vec3 vector);
Words wordsOf(const DecimalComplex& point);

}  // namespace mandelreel::explore
