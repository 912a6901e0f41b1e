#include "explore/edits.h"

#include <fmt/core.h>

#include <algorithm>

#include "color/palette.h"
#include "core/text.h"

namespace mandelreel::explore {
namespace {

/// Left after a new last key of a loop, for the way back to the start.
constexpr double kWayBackSeconds = 4;
/// A key this many radii from the one before is reached by flying; a straight pan would be a blur.
constexpr double kFlightRadii = 8;
/// In a zoom by more than this, a target that starts out of sight would stay there almost to the end.
constexpr double kDiveRatio = 8;

YamlNode& keyframeNumber(YamlNode& root, size_t index) {
  std::vector<YamlNode>& keyframes = keyframesOf(root);
  if (index >= keyframes.size()) throw InputError(fmt::format("there is no keyframe {}", index));
  return keyframes[index];
}

/// Several keyframes may share a time; this takes the one that sets `name`, else the first, else a new one.
YamlNode& keyframeAt(YamlNode& root, double time, std::string_view name) {
  YamlNode* found = nullptr;
  for (YamlNode& keyframe : keyframesOf(root)) {
    const bool isThen = std::abs(timeOfKeyframe(keyframe) - time) < 1e-9;
    if (isThen && (found == nullptr || names(keyframe, name))) found = &keyframe;
  }
  if (found != nullptr) return *found;
  YamlNode& keyframe = keyframesOf(root).emplace_back();
  put(keyframe, "time", wordsOf(time));
  return keyframe;
}

bool setsView(const YamlNode& level) {
  return std::ranges::any_of(kViewNames, [&](std::string_view name) { return names(level, name); });
}

bool isKeyed(const YamlNode& root, std::string_view name) {
  const YamlNode* keyframes = root.find("keyframes");
  return keyframes != nullptr &&
         std::ranges::any_of(keyframes->children, [&](const YamlNode& key) { return names(key, name); });
}

/// Makes a key at `time` the movie's last.
void endAfter(YamlNode& root, const Scene& scene, double time) {
  if (scene.loop || names(root, "video.duration"))
    put(root, "video.duration", wordsOf(time + (scene.loop ? kWayBackSeconds : 0)));
}

/// Lengthens the movie if a key at `time` would fall outside it.
void makeRoom(YamlNode& root, const Scene& scene, double time) {
  if (time > scene.duration.value_or(0)) endAfter(root, scene, time);
}

/// A parameter's first key would otherwise bend it all the way from time 0.
void pinInOtherKeys(YamlNode& root, const Revision& scene, const std::string& name) {
  const Values start = scene.viewAt(0);
  const Words value = start.contains(name) ? start.at(name) : Words{"auto"};
  for (YamlNode& keyframe : keyframesOf(root)) {
    if (setsView(keyframe)) put(keyframeAt(root, timeOfKeyframe(keyframe), name), name, value);
  }
}

bool isFarFromEarlierKey(const Revision& scene, double time) {
  const Timeline& timeline = *scene.timeline();
  if (time <= 0 || !timeline.at(time).plane || scene.scene().followsFormula("center") ||
      scene.scene().followsFormula("zoom"))
    return false;
  double earlier = 0;
  for (const double key : scene.scene().keyTimes("center")) earlier = key < time ? key : earlier;
  const PlaneSpec from = timeline.at(earlier).plane.value(), to = timeline.at(time).plane.value();
  const auto [narrower, wider] = std::minmax(from.radius, to.radius);
  const bool isDive = wider > narrower * kDiveRatio;
  return (to.center - from.center).toWide().magnitude() > wider * (isDive ? 1 : kFlightRadii);
}

/// Without the old view, and without what the new fractal would refuse or read in another sense.
YamlNode clearedFor(const Revision& scene, const std::string& fractal) {
  YamlNode root = scene.tree();
  for (const std::string_view name : kViewNames) removeEverywhere(root, name);
  const auto familyOf = [](const std::string& name) -> std::string {
    if (name == "mandelbox" || name == "menger") return name;
    return name.ends_with("bulb") ? "bulb" : "plane";
  };
  if (familyOf(fractal) != familyOf(scene.fractal())) {
    for (const char* name : {"iterations", "bailout", "scale", "min_radius", "fold", "twist"})
      removeEverywhere(root, name);
  }
  if (fractal != "julia") remove(root, "method");
  // The ship is upright only in a mirror.
  if (scene.fractal() == "burning_ship") remove(root, "flip");
  if (fractal == "burning_ship") put(root, "flip", {"true"});
  put(root, "fractal", {fractal});
  std::erase_if(keyframesOf(root), setsNothing);
  return root;
}

}  // namespace

Revision keyView(const Revision& scene, double from, const Values& changes, double at) {
  const Values view = scene.viewAt(from, changes);
  YamlNode root = scene.tree();
  const bool isNewTime = std::ranges::none_of(
      keyframesOf(root), [&](const YamlNode& keyframe) { return timeOfKeyframe(keyframe) == at; });
  keyframeAt(root, at, "time");
  for (const std::string_view viewName : kViewNames) {
    const std::string name(viewName);
    if (!view.contains(name)) continue;
    if (scene.scene().followsFormula(name)) {
      if (!changes.contains(name)) continue;
      throw InputError(
          fmt::format("{} follows a formula, so it cannot have keys; change the formula in the file", name));
    }
    const bool keyed = isKeyed(scene.tree(), name);
    const bool isAlwaysKeyed = name == "center" || name == "zoom" || name == "camera.orbit";
    if (!keyed && !isAlwaysKeyed && !changes.contains(name)) continue;
    if (!keyed) pinInOtherKeys(root, scene, name);
    put(keyframeAt(root, at, name), name, view.at(name));
  }
  makeRoom(root, scene.scene(), at);
  Revision keyed = scene.with(root);
  if (!isNewTime || !isFarFromEarlierKey(keyed, at)) return keyed;
  put(keyframeAt(root, at, "center"), "path", {"fly"});
  return scene.with(std::move(root));
}

Revision placeView(const Revision& scene, const Values& changes) {
  const Values view = scene.viewAt(0, changes);
  YamlNode root = scene.tree();
  const bool moves = changes.contains("center") || changes.contains("zoom");
  const bool splitsBounds = moves && root.find("bounds") != nullptr;
  for (const std::string_view viewName : kViewNames) {
    const std::string name(viewName);
    if (!changes.contains(name) && !(splitsBounds && (name == "center" || name == "zoom"))) continue;
    if (!scene.scene().followsFormula(name)) put(root, name, view.at(name));
  }
  return scene.with(std::move(root));
}

Revision moveKey(const Revision& scene, size_t index, double time) {
  YamlNode root = scene.tree();
  put(keyframeNumber(root, index), "time", wordsOf(time));
  makeRoom(root, scene.scene(), time);
  return scene.with(std::move(root));
}

Revision easeKey(const Revision& scene, size_t index, const std::string& ease) {
  YamlNode root = scene.tree();
  YamlNode& keyframe = keyframeNumber(root, index);
  remove(keyframe, "ease");
  if (ease != "smooth") put(keyframe, "ease", {ease});
  return scene.with(std::move(root));
}

Revision flyToKey(const Revision& scene, size_t index, bool fly) {
  YamlNode root = scene.tree();
  YamlNode& keyframe = keyframeNumber(root, index);
  remove(keyframe, "path");
  if (fly) put(keyframe, "path", {"fly"});
  return scene.with(std::move(root));
}

Revision deleteKey(const Revision& scene, size_t index) {
  YamlNode root = scene.tree();
  std::vector<YamlNode>& keyframes = keyframesOf(root);
  keyframes.erase(keyframes.begin() + (&keyframeNumber(root, index) - keyframes.data()));
  return scene.with(std::move(root));
}

Revision setLook(const Revision& scene, const std::string& name, const std::string& word, double time) {
  // A palette that named a file would let a request read any file.
  const std::vector<std::string> palettes = builtInPaletteNames();
  if (name != "iterations" && (name != "color.palette" || std::ranges::count(palettes, word) == 0))
    throw InputError(fmt::format("the explorer cannot set {} to '{}'", excerpt(name), excerpt(word)));
  YamlNode root = scene.tree();
  if (word == "auto") {
    removeEverywhere(root, name);
  } else {
    put(isKeyed(root, name) ? keyframeAt(root, time, name) : root, name, {word});
  }
  return scene.with(std::move(root));
}

Revision switchFractal(const Revision& scene, const std::string& fractal, const Values& view) {
  return placeView(scene.with(clearedFor(scene, fractal)), view);
}

Revision followPath(const Revision& scene, const std::vector<Words>& points, double seconds) {
  if (points.size() < 2) throw InputError("a path needs two points or more");
  YamlNode root = clearedFor(scene, "julia");
  if (const Words power = scene.viewAt(0).at("power"); power != Words{"2"}) put(root, "power", power);
  put(root, "zoom", {"1.5"});
  for (size_t i = 0; i < points.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(points.size() - 1);
    put(keyframeAt(root, std::round(share * seconds * 100) / 100, "c"), "c", points[i]);
  }
  endAfter(root, scene.scene(), seconds);
  return scene.with(std::move(root));
}

}  // namespace mandelreel::explore
