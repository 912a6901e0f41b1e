#pragma once

#include "explore/revision.h"

// What the page can do to a scene. Each edit returns a new revision, or throws an InputError. Keyframes are
// counted in the order of the file.
namespace mandelreel::explore {

/// Makes the view at time `from`, with `changes`, the view at time `at`. The other keys keep their views.
Revision keyView(const Revision& scene, double from, const Values& changes, double at);
/// Writes `changes` at the top level, but never over a formula: for a scene with no keyframes.
Revision placeView(const Revision& scene, const Values& changes);

Revision moveKey(const Revision& scene, size_t index, double time);
Revision easeKey(const Revision& scene, size_t index, const std::string& ease);
Revision flyToKey(const Revision& scene, size_t index, bool fly);
Revision deleteKey(const Revision& scene, size_t index);

/// Sets `iterations` or a built-in `color.palette`: for the whole movie, or at `time` if it is keyed already.
Revision setLook(const Revision& scene, const std::string& name, const std::string& word, double time);

/// Another fractal, seen from `view`. The old one's view goes, with its keys.
Revision switchFractal(const Revision& scene, const std::string& fractal, const Values& view);
/// A Julia movie whose constant passes through `points` at even steps of time.
Revision followPath(const Revision& scene, const std::vector<Words>& points, double seconds);

}  // namespace mandelreel::explore
