#include "explore/edits.h"

#include <fmt/core.h>

#include <algorithm>

#include "color/palette.h"
#include "core/text.h"
#include "scene/fractals.h"
#include "scene/spellings.h"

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

bool setsView(const YamlNode& level) {
  return std::ranges::any_of(kViewNames, [&](std::string_view name) { return names(level, name); });
}

double lastKeyTime(YamlNode& root) {
  double last = 0;
  for (const YamlNode& keyframe : keyframesOf(root)) last = std::max(last, timeOfKeyframe(keyframe));
  return last;
}

Scope scopeOf(const std::string& fractal) {
  const auto* row = std::ranges::find(kFractals, fractal, &Fractal::name);
  if (row == kFractals.end()) throw InputError(fmt::format("there is no fractal '{}'", excerpt(fractal)));
  return row->scope;
}

/// Whether a formula or `stretch: auto` decides this part of the view.
bool isDecided(const Scene& scene, const std::string& name) {
  return scene.followsFormula(name) || (name.starts_with("stretch.") && unskews(scene));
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

/// A movie that ended on its last key still does so.
void followLastKey(YamlNode& root, const Revision& before) {
  YamlNode old = before.tree();
  const double was = lastKeyTime(old), now = lastKeyTime(root);
  const bool endedThere = before.scene().duration == was + (before.scene().loop ? kWayBackSeconds : 0);
  if (endedThere && now > 0 && now != was) endAfter(root, before.scene(), now);
}

/// A parameter's first key would otherwise bend it all the way from time 0.
void pinInOtherKeys(YamlNode& root, const Revision& scene, const std::string& name) {
  const Values start = scene.viewAt(0);
  const Words value = start.contains(name) ? start.at(name) : Words{"auto"};
  for (YamlNode& keyframe : keyframesOf(root)) {
    if (setsView(keyframe)) put(keyframeAt(root, timeOfKeyframe(keyframe), name), name, value);
  }
}

/// The `path` that suits the way from the key before; empty for the plain one.
std::string pathTo(const Revision& scene, double time) {
  const Timeline& timeline = *scene.timeline();
  if (time <= 0 || !timeline.at(time).plane || scene.scene().followsFormula("center") ||
      scene.scene().followsFormula("zoom"))
    return "";
  double earlier = 0;
  for (const double key : scene.scene().keyTimes("center")) earlier = key < time ? key : earlier;
  const PlaneSpec from = timeline.at(earlier).plane.value(), to = timeline.at(time).plane.value();
  const auto [narrower, wider] = std::minmax(from.radius, to.radius);
  const bool isDive = wider > narrower * kDiveRatio;
  // The frame is wider than it is high, so this is still in sight.
  constexpr double kDiveRadii = 1.5;
  if ((to.center - from.center).toWide().magnitude() > wider * (isDive ? kDiveRadii : kFlightRadii))
    return "fly";
  return isDive && to.radius < from.radius ? "dive" : "";
}

void scaleTime(YamlNode* node, double factor) {
  const std::optional<double> seconds = node == nullptr ? std::nullopt : readTime(node->text);
  constexpr double kSteps = 1e6;  // fine enough that keys a frame apart stay apart
  if (seconds) node->text = wordsOf(std::round(*seconds * factor * kSteps) / kSteps).front();
}

/// Without the old view, and without what the new fractal would refuse or read in another sense.
YamlNode clearedFor(const Revision& scene, const std::string& fractal, bool keepsFormula) {
  YamlNode root = scene.tree();
  for (const std::string_view name : kViewNames) removeEverywhere(root, name);
  const Scope was = scopeOf(scene.fractal()), now = scopeOf(fractal);
  for (const Parameter* row : parameters()) {
    const bool staysAlike =
        (row->scope & now) != 0 && findParameter(row->name, now) == findParameter(row->name, was);
    const bool shapesSet =
        row->shapesFormula || row->name == "iterations" || row->name == "bailout" || row->name == "scale";
    if (shapesSet && !staysAlike) removeEverywhere(root, row->name);
  }
  if (!keepsFormula) {
    remove(root, "steps");
  } else if (was == kParameterPlane && scene.fractal() != "mandelbrot") {
    put(root, "steps", {scene.fractal()});
  }
  if (names(root, "steps")) remove(root, "method");
  for (YamlNode& keyframe : keyframesOf(root)) {
    for (const char* name : {"path", "pace"}) remove(keyframe, name);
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
  const auto isBound = [&](const auto& change) { return scene.scene().followsFormula(change.first); };
  if (!changes.empty() && std::ranges::all_of(changes, isBound)) {
    throw InputError(
        fmt::format("{} follows a formula, so it cannot have keys. Change the formula under YAML.",
                    changes.begin()->first));
  }
  for (const std::string_view viewName : kViewNames) {
    const std::string name(viewName);
    if (!view.contains(name) || isDecided(scene.scene(), name)) continue;
    const bool keyed = isKeyed(scene.tree(), name);
    const bool isAlwaysKeyed = name == "center" || name == "zoom" || name == "camera.orbit";
    if (!keyed && !isAlwaysKeyed && !changes.contains(name)) continue;
    if (!keyed) pinInOtherKeys(root, scene, name);
    put(keyframeAt(root, at, name), name, view.at(name));
  }
  const auto isThen = [&](const YamlNode& keyframe) {
    return timeOfKeyframe(keyframe) == at && setsView(keyframe);
  };
  if (std::ranges::none_of(keyframesOf(root), isThen))
    throw InputError("This view follows formulas alone, so there is nothing to key. Change them under YAML.");
  makeRoom(root, scene.scene(), at);
  if (const std::string path = isNewTime ? pathTo(scene.variant(root), at) : ""; !path.empty())
    put(keyframeAt(root, at, "center"), "path", {path});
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
    if (!isDecided(scene.scene(), name)) put(root, name, view.at(name));
  }
  return scene.with(std::move(root));
}

Revision moveKey(const Revision& scene, size_t index, double time) {
  YamlNode root = scene.tree();
  put(keyframeNumber(root, index), "time", wordsOf(time));
  makeRoom(root, scene.scene(), time);
  followLastKey(root, scene);
  return scene.with(std::move(root));
}

Revision setArrival(const Revision& scene, size_t index, const std::string& name, const std::string& word) {
  const auto row = std::ranges::find(keyframeParameters(), name, &Parameter::name);
  if (row == keyframeParameters().end() || name == "time")
    throw InputError(fmt::format("a key has no '{}'", excerpt(name)));
  YamlNode root = scene.tree();
  YamlNode& keyframe = keyframeNumber(root, index);
  if (word.empty() || word == row->fallback) {
    remove(keyframe, name);
  } else {
    put(keyframe, name, {word});
  }
  return scene.with(std::move(root));
}

Revision easeKey(const Revision& scene, size_t index, const std::string& ease) {
  return setArrival(scene, index, "ease", ease);
}

Revision flyToKey(const Revision& scene, size_t index, bool fly) {
  return setArrival(scene, index, "path", fly ? "fly" : "");
}

Revision deleteKey(const Revision& scene, size_t index) {
  YamlNode root = scene.tree();
  std::vector<YamlNode>& keyframes = keyframesOf(root);
  keyframes.erase(keyframes.begin() + (&keyframeNumber(root, index) - keyframes.data()));
  followLastKey(root, scene);
  return scene.with(std::move(root));
}

bool unskews(const Scene& scene) {
  return scene.has("zoom") && (*scene.tracks)["stretch.factor"].first().unset;
}

Revision setUnskewing(const Revision& scene, bool isAutomatic) {
  const std::optional<PlaneSpec> plane = scene.timeline()->at(0).plane;
  if (isAutomatic && (!plane || plane->formula.isConformal()))
    throw InputError("This formula has no skew to undo. Folded ones have, such as the Burning Ship.");
  YamlNode root = scene.tree();
  removeEverywhere(root, "stretch");
  if (isAutomatic) put(root, "stretch", {"auto"});
  return scene.with(std::move(root));
}

Revision setPace(const Revision& scene, bool isAutomatic) {
  if (!isKeyed(scene.tree(), "zoom"))
    throw InputError("There is no dive to pace yet. Zoom in, and add a key.");
  YamlNode root = scene.tree();
  for (YamlNode& keyframe : keyframesOf(root)) {
    if (!isAutomatic) {
      remove(keyframe, "pace");
    } else if (names(keyframe, "zoom") && timeOfKeyframe(keyframe) > 0) {
      put(keyframe, "pace", {"auto"});
    }
  }
  return scene.with(std::move(root));
}

Revision retime(const Revision& scene, double seconds) {
  const double length = scene.timeline()->duration();
  if (seconds <= 0) throw InputError("A movie is longer than 0 seconds.");
  YamlNode root = scene.tree();
  if (length <= 0 || keyframesOf(root).empty()) return endAt(scene, seconds);
  const double factor = seconds / length;
  for (YamlNode& keyframe : keyframesOf(root)) {
    for (const char* name : {"time", "ease_time"}) scaleTime(holderOf(keyframe, name), factor);
  }
  if (YamlNode* captions = holderOf(root, "overlay.text")) {
    for (YamlNode& caption : captions->children) {
      for (const char* name : {"start", "end"}) scaleTime(holderOf(caption, name), factor);
    }
  }
  if (names(root, "video.duration") || lastKeyTime(root) == 0) put(root, "video.duration", wordsOf(seconds));
  return scene.with(std::move(root));
}

Revision endAt(const Revision& scene, double seconds) {
  if (seconds <= 0) throw InputError("A movie is longer than 0 seconds.");
  YamlNode root = scene.tree();
  put(root, "video.duration", wordsOf(seconds));
  if (seconds == lastKeyTime(root)) remove(root, "video.duration");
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

Revision switchFractal(const Revision& scene, const std::string& fractal, const Values& view,
                       const Words& bounds, bool keepsFormula) {
  YamlNode root = clearedFor(scene, fractal, keepsFormula);
  if (!bounds.empty() && !view.contains("center")) put(root, "bounds", bounds);
  return placeView(scene.with(std::move(root)), view);
}

Revision setSteps(const Revision& scene, const Words& steps) {
  if (!scene.scene().has("zoom")) throw InputError("Only a plane fractal has steps.");
  YamlNode root = scene.tree(), list = YamlNode::collection(YamlNode::Kind::List);
  for (const std::string& step : steps) list.children.push_back(YamlNode::scalar(step));
  if (steps.empty()) {
    remove(root, "steps");
  } else {
    putNode(root, "steps", std::move(list));
    if (scene.fractal() != "julia" && scene.fractal() != "mandelbrot") put(root, "fractal", {"mandelbrot"});
  }
  return scene.with(std::move(root));
}

Revision followPath(const Revision& scene, const std::vector<Words>& points, double seconds) {
  if (points.size() < 2) throw InputError("a path needs two points or more");
  YamlNode root = clearedFor(scene, "julia", true);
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
