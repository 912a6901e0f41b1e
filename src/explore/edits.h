#pragma once

#include "explore/revision.h"

// What the page can do to a scene. Each edit returns a new revision, or throws an InputError. Keyframes are
// counted in the order of the file.
namespace mandelreel::explore {

/// Makes the view at time `from`, with `changes`, the view at time `at`. The other keys keep their views.
/// What follows a formula is left to it, so it throws if that is all of `changes`.
Revision keyView(const Revision& scene, double from, const Values& changes, double at);
/// Writes `changes` at the top level, but never over a formula: for a scene with no keyframes.
Revision placeView(const Revision& scene, const Values& changes);

Revision moveKey(const Revision& scene, size_t index, double time);
Revision easeKey(const Revision& scene, size_t index, const std::string& ease);
Revision flyToKey(const Revision& scene, size_t index, bool fly);
/// Sets one of keyframeParameters(). Its default, or an empty word, removes it.
Revision setArrival(const Revision& scene, size_t index, const std::string& name, const std::string& word);
Revision deleteKey(const Revision& scene, size_t index);

/// Whether it has `stretch: auto`.
bool unskews(const Scene& scene);
/// Puts `stretch: auto`, or no stretch, in place of the scene's.
Revision setUnskewing(const Revision& scene, bool isAutomatic);
/// Gives every key of the zoom `pace: auto`, or takes it away.
Revision setPace(const Revision& scene, bool isAutomatic);
/// Makes the whole movie faster or slower, with its captions, so that it lasts `seconds`.
Revision retime(const Revision& scene, double seconds);
/// Ends the movie at `seconds`. Its keys stay where they are.
Revision endAt(const Revision& scene, double seconds);

/// Sets `iterations` or a built-in `color.palette`: for the whole movie, or at `time` if it is keyed already.
Revision setLook(const Revision& scene, const std::string& name, const std::string& word, double time);

/// Another fractal, seen from `view`, or with no centre there, from `bounds`. The old one's view goes, with
/// its keys. `keepsFormula` is for the Julia set of the formula at hand.
Revision switchFractal(const Revision& scene, const std::string& fractal, const Values& view,
                       const Words& bounds = {}, bool keepsFormula = false);
/// A formula of one's own, in the same view. No steps bring back the plain one.
Revision setSteps(const Revision& scene, const Words& steps);
/// A Julia movie whose constant passes through `points` at even steps of time.
Revision followPath(const Revision& scene, const std::vector<Words>& points, double seconds);

}  // namespace mandelreel::explore
