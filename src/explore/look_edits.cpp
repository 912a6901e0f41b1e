#include "explore/look_edits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "color/layers/parts.h"
#include "core/text.h"
#include "explore/rewrite.h"
#include "scene/look_files.h"

namespace mandelreel::explore {
namespace {

YamlNode nodeOf(const std::string& value) {
  if (!value.starts_with('[') && !value.starts_with('{')) return YamlNode::scalar(value);
  Faults faults({""}, value);
  return parseYaml(value, 0, faults);
}

std::string layerPath(const std::string& layer) { return "color.layers." + layer; }

/// A uniform's numbers have a track each, but are written as one list.
std::vector<std::string_view> tracksOf(const Scene& scene, const std::string& name) {
  for (const TrackGroup& uniform : scene.tracks->uniforms) {
    if (name == "color.uniforms." + uniform.name) return uniform.tracks;
  }
  const auto track = scene.tracks->byName.find(name);
  if (track == scene.tracks->byName.end()) return {};
  return {track->first};
}

std::string paletteText(const PaletteSource& palette, const Scene& scene) {
  using enum PaletteSource::Kind;
  if (palette.kind == BuiltIn) return palette.name;
  if (palette.kind == File) {
    const std::filesystem::path folder = std::filesystem::absolute(scene.path).parent_path();
    return "./" + std::filesystem::absolute(palette.file).lexically_proximate(folder).string() +
           (palette.name.empty() ? "" : "#" + palette.name);
  }
  Words items;
  for (size_t i = 0; palette.kind == Cosine && i < palette.cosine.size(); ++i)
    items.push_back(fmt::format("{}: [{}]", "abcd"[i], joined(wordsOf(palette.cosine[i]))));
  if (palette.kind == Cosine) return "{cosine: {" + joined(items) + "}}";
  for (size_t i = 0; i < palette.colors.size(); ++i) {
    const std::string color = yamlScalar(hexOf(palette.colors[i]));
    items.push_back(palette.positions.empty() ? color : fmt::format("[{}, {}]", palette.positions[i], color));
  }
  return palette.eased ? "{eased: [" + joined(items) + "]}" : "[" + joined(items) + "]";
}

std::string trackText(const Revision& scene, std::string_view name, double time) {
  using enum Parameter::Type;
  const Parameter& row = *(*scene.scene().tracks)[name].parameter;
  const Value value = scene.valueAt(name, time);
  if (value.unset) return std::string(row.unsetWord);
  const auto [x, y, z] = value.numbers;
  switch (row.type) {
    case Color:
      return hexOf(value.color());
    case Vector:
      return fmt::format("[{:.6g}, {:.6g}, {:.6g}]", x, y, z);
    case Choice:
      return row.choiceList().at(static_cast<size_t>(x));
    case Flag:
      return x != 0 ? "true" : "false";
    case Integer:
      return fmt::format("{:.0f}", x);
    default:
      return fmt::format("{:.6g}", x);
  }
}

/// Gives `root` what the look's `node` says at `path`, unless it says something itself.
void layUnder(YamlNode& root, const YamlNode& node, const std::string& path) {
  const bool isLayer = path.starts_with("color.layers.") && std::ranges::count(path, '.') == 2;
  const YamlNode* own = holderOf(root, path);
  if (isLayer && own != nullptr && own->isScalar()) return;
  if (!node.children.empty() &&
      (isLayer || path == "color" || path == "color.layers" || path == "color.uniforms")) {
    for (const YamlNode& child : node.children) layUnder(root, child, path + "." + child.key);
  } else if (own == nullptr) {
    putNode(root, path, node);
  }
}

/// With no `color.look`, and the same colours.
YamlNode withLookWrittenOut(const Revision& scene) {
  YamlNode root = scene.tree();
  Faults faults({scene.scene().path.string()}, scene.scene().text);
  while (const YamlNode* named = holderOf(root, "color.look")) {
    const YamlNode name = *named;
    remove(root, "color.look");
    if (name.text == "off" || name.text == "none") break;
    for (const YamlNode& child : readLook(name, faults).children) layUnder(root, child, plainKey(child.key));
  }
  return root;
}

size_t placeOfLayer(const Revision& scene, const std::string& name) {
  const Words layers = scene.scene().layerNames();
  const size_t place = std::ranges::find(layers, name) - layers.begin();
  if (place == layers.size()) throw InputError(fmt::format("there is no layer '{}'", excerpt(name)));
  return place;
}

/// Settings under which a new layer shows at once what its source has to give.
std::string firstSettingsOf(const std::string& source) {
  const std::map<std::string, const char*> fitting{
      {"count", "curve: auto, period: 0.25, shape: sine, palette: [black, white], blend: soft_light"},
      {"whole_count", "period: 2, shape: square, palette: [black, white], blend: soft_light"},
      {"distance", "curve: log, period: 2, shape: clamp, palette: [black, white], blend: multiply"}};
  const auto found = fitting.find(source);
  return fmt::format(
      "{{source: {}, {}, opacity: 0.6}}", yamlScalar(source),
      found != fitting.end() ? found->second : "shape: clamp, palette: [black, white], blend: overlay");
}

}  // namespace

std::string hexOf(Rgb color) {
  const auto code = [](float light) { return std::clamp(std::lround(255 * linearToSrgb(light)), 0L, 255L); };
  return fmt::format("#{:02x}{:02x}{:02x}", code(color.r), code(color.g), code(color.b));
}

const PaletteSource* paletteAt(const Revision& scene, const std::string& name, double time) {
  const ColorSettings color = scene.timeline()->at(time).color;
  std::optional<PaletteFade> fade = static_cast<const PaletteFade&>(color);
  if (name != "color.palette")
    fade = color.layers.at(placeOfLayer(scene, std::string(split(name, '.').at(2)))).palette;
  return fade ? &scene.scene().palettes.at(fade->paletteMix < 0.5 ? fade->palette : fade->nextPalette)
              : nullptr;
}

std::string valueText(const Revision& scene, const std::string& name, double time) {
  const std::vector<std::string_view> tracks = tracksOf(scene.scene(), name);
  if (tracks.empty()) {
    YamlNode root = scene.tree();
    const YamlNode* node = holderOf(root, name);
    return node == nullptr ? "" : node->isScalar() ? node->text : flowYaml(*node);
  }
  if ((*scene.scene().tracks)[tracks.front()].parameter->type == Parameter::Type::Palette) {
    const PaletteSource* palette = paletteAt(scene, name, time);
    return palette == nullptr ? "" : paletteText(*palette, scene.scene());
  }
  Words parts;
  for (const std::string_view track : tracks) parts.push_back(trackText(scene, track, time));
  return parts.size() == 1 ? parts.front() : "[" + joined(parts) + "]";
}

Revision setValue(const Revision& scene, const std::string& name, const std::string& value, double time) {
  YamlNode root = scene.tree();
  const bool isFormula = value.starts_with('=') || value.find("\"=") != std::string::npos;
  const Parameter* row = findParameter(name, kPlanes | kSolids);
  const bool isForAllTimes = value.empty() || isFormula || (row != nullptr && value == row->unsetWord);
  if (isForAllTimes) {
    for (YamlNode& keyframe : keyframesOf(root)) remove(keyframe, name);
  }
  const bool isKeyedThen =
      isKeyed(root, name) && (time > 0 || std::ranges::any_of(keyframesOf(root), [&](const YamlNode& key) {
                                return timeOfKeyframe(key) == 0 && names(key, name);
                              }));
  if (value.empty()) {
    remove(root, name);
  } else {
    putNode(isKeyedThen ? keyframeAt(root, time, name) : root, name, nodeOf(value));
  }
  return scene.with(std::move(root));
}

Revision toggleKey(const Revision& scene, const std::string& name, double time) {
  const std::vector<std::string_view> tracks = tracksOf(scene.scene(), name);
  if (tracks.empty() || !(*scene.scene().tracks)[tracks.front()].parameter->isKeyable())
    throw InputError(fmt::format("{} cannot have keys.", excerpt(name)));
  if (std::ranges::any_of(tracks,
                          [&](std::string_view track) { return scene.scene().followsFormula(track); }))
    throw InputError(fmt::format("{} follows a formula, so it cannot have keys. Type a number first.", name));
  YamlNode root = scene.tree();
  YamlNode& keyframe = keyframeAt(root, time, name);
  const std::string value = valueText(scene, name, time);
  if (names(keyframe, name)) {
    remove(keyframe, name);
  } else if (value.empty() || value == (*scene.scene().tracks)[tracks.front()].parameter->unsetWord) {
    throw InputError(fmt::format("Give {} a value of its own before you key it.", name));
  } else {
    putNode(keyframe, name, nodeOf(value));
  }
  // A key of a colour makes a movie neither longer nor, unless it was the last, shorter.
  const double length = scene.timeline()->duration();
  if (!names(root, "video.duration") && time < length && scene.scene().duration.value_or(0) < length)
    put(root, "video.duration", wordsOf(length));
  std::erase_if(keyframesOf(root),
                [&](const YamlNode& key) { return timeOfKeyframe(key) == time && setsNothing(key); });
  return scene.with(std::move(root));
}

YamlNode dressedIn(const Revision& scene, const std::string& look) {
  YamlNode root = scene.tree();
  // First, so that the section keeps its place in the file.
  put(root, "color.look", {look});
  for (const Parameter* row : parameters()) {
    const bool stays =
        row->name == "color.look" || row->name == "color.offset" || row->name == "color.exposure";
    if (row->name.starts_with("color.") && !stays) removeEverywhere(root, row->name);
  }
  return root;
}

Revision addLayer(const Revision& scene, const std::string& source) {
  if (!scene.scene().has("zoom")) throw InputError("Only a plane fractal has layers.");
  if (scene.scene().tracks->shader)
    throw InputError("A shader draws this scene. Pick a look first, to have layers.");
  YamlNode root = scene.tree();
  Words layers = scene.scene().layerNames();
  if (layers.empty()) {
    remove(root, "color.mode");
    putNode(root, layerPath(layers.emplace_back("base")), nodeOf("{source: count, curve: auto}"));
  }
  std::string name = plainKey(source);
  for (int number = 2; std::ranges::count(layers, name) > 0 || names(root, layerPath(name)); ++number)
    name = fmt::format("{}_{}", plainKey(source), number);
  putNode(root, layerPath(name), nodeOf(firstSettingsOf(source)));
  return scene.with(std::move(root));
}

Revision removeLayer(const Revision& scene, const std::string& name) {
  placeOfLayer(scene, name);
  YamlNode root = scene.tree();
  removeEverywhere(root, layerPath(name));
  if (std::ranges::count(scene.variant(root).scene().layerNames(), name) > 0)
    put(root, layerPath(name), {"off"});
  return scene.with(std::move(root));
}

Revision moveLayer(const Revision& scene, const std::string& name, size_t place) {
  Words order = scene.scene().layerNames();
  if (place >= order.size()) throw InputError("This layer is at the end of the list already.");
  order.erase(order.begin() + static_cast<ptrdiff_t>(placeOfLayer(scene, name)));
  order.insert(order.begin() + static_cast<ptrdiff_t>(place), name);

  YamlNode root = withLookWrittenOut(scene);
  if (YamlNode* layers = holderOf(root, "color.layers")) {
    const auto rank = [&](const YamlNode& layer) {
      return std::ranges::find(order, plainKey(split(layer.key, '.')[0])) - order.begin();
    };
    std::erase_if(layers->children, [&](const YamlNode& layer) { return rank(layer) == std::ssize(order); });
    std::ranges::stable_sort(layers->children, {}, rank);
  }
  Revision moved = scene.with(std::move(root));
  if (moved.scene().layerNames() != order)
    throw InputError("These layers are spread over several keys of the file. Order them under YAML.");
  return moved;
}

Revision keepColors(const Revision& before, double from, const Revision& after, double at, double trips) {
  const ColorSettings was = before.timeline()->at(from).color, now = after.timeline()->at(at).color;
  YamlNode root = after.tree();
  const bool isStill = keyframesOf(root).empty();
  /// Returns by how much the offset then exceeds what it was.
  const auto shift = [&](const std::string& name, double old, double current, double by) {
    // A smaller shift is not noticed, and is not worth a line in the file.
    constexpr double kUnseen = 0.01;
    const double step = std::remainder(old + by - current, 1);
    if (std::abs(step) < kUnseen || after.scene().followsFormula(name)) return current - old;
    put(isStill ? root : keyframeAt(root, at, name), name, {fmt::format("{:.3f}", current + step)});
    return by;
  };
  const auto follows = [](const LayerSettings& layer) {
    return layerCurves()[layer.curve].fit == LayerCurve::Movie;
  };
  const auto lowest =
      std::ranges::find_if(was.layers, [](const LayerSettings& layer) { return !layer.palette; });
  const double wanted = was.layers.empty()                               ? trips
                        : lowest != was.layers.end() && follows(*lowest) ? trips / lowest->period
                                                                         : 0;
  const double shared = wanted == 0 ? 0 : shift("color.offset", was.offset, now.offset, wanted);

  const Words layers = after.scene().layerNames();
  for (size_t i = 0; i < layers.size(); ++i) {
    const LayerSettings& layer = was.layers.at(i);
    const double by = (follows(layer) ? trips / layer.period : 0) - (layer.palette ? 0 : shared);
    if (by != 0 && !layerShapes()[layer.shape].holds)
      shift(layerPath(layers[i]) + ".offset", layer.offset, now.layers[i].offset, by);
  }
  return after.with(std::move(root));
}

}  // namespace mandelreel::explore
