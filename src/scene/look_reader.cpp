#include "scene/look_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "color/shader/interface.h"
#include "core/text.h"
#include "scene/limits.h"
#include "scene/look_files.h"
#include "scene/spellings.h"
#include "scene/value_reader.h"

namespace mandelreel {

namespace {

/// Only looks that name each other in a ring get this far.
constexpr int kMostNestedLooks = 8;

bool saysOff(const YamlNode& node) {
  return node.isScalar() && (readFlag(node.text) == std::optional(false) || plainKey(node.text) == "none");
}

[[noreturn]] void refuseKey(const YamlNode& node, std::string_view kind, const std::string& name,
                            const std::vector<TrackGroup>& known) {
  std::vector<std::string> names(known.size());
  std::ranges::transform(known, names.begin(), &TrackGroup::name);
  throw Fault(node.keyPlace,
              fmt::format("there is no {} '{}' to key; {}", kind, excerpt(name),
                          names.empty() ? "add it at the top level first" : didYouMean(name, names)));
}

}  // namespace

std::vector<Setting> LookReader::readTopLevel(const std::vector<Setting>& settings) {
  layOver(settings, 0);
  dropUnused();
  std::stable_partition(settings_.begin(), settings_.end(),
                        [](const Setting& setting) { return setting.row->name == "color.palette"; });
  inKeyframe_ = true;
  return std::exchange(settings_, {});
}

std::vector<Setting> LookReader::readKeyframe(const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) attemptSetting(setting, faults_, [&] { open(setting); });
  return std::exchange(settings_, {});
}

void LookReader::layOver(const std::vector<Setting>& settings, int depth) {
  const auto named = [&](Parameter::Type type) {
    const auto found =
        std::ranges::find(settings, type, [](const Setting& setting) { return setting.row->type; });
    return found == settings.end() ? nullptr : &*found;
  };
  if (const Setting* look = named(Parameter::Type::Look); look != nullptr && !saysOff(*look->node)) {
    attemptSetting(*look, faults_, [&] {
      if (depth == kMostNestedLooks) throw Fault(look->node->place, "this look leads back to itself");
      layOver(collectSettings(kept_.emplace_back(readLook(*look->node, faults_)), false, scope_, faults_),
              depth + 1);
    });
  }
  // Whichever means of drawing is named last is the one that is meant.
  const bool namesMode =
      std::ranges::any_of(settings, [](const Setting& setting) { return setting.row->name == "color.mode"; });
  if (namesMode) tracks_.layers.clear();
  if (namesMode || named(Parameter::Type::Layers) != nullptr) tracks_.shader.reset();

  for (const Setting& setting : settings) {
    if (depth > 0 && (scope_ & kSolids) != 0 && setting.row->name != "color.palette") continue;
    attemptSetting(setting, faults_, [&] { open(setting); });
  }
  const Setting* layers = named(Parameter::Type::Layers);
  if (tracks_.shader && layers != nullptr)
    faults_.warn(layers->node->keyPlace, "color.layers has no effect beside color.shader");
}

void LookReader::open(const Setting& setting) {
  using enum Parameter::Type;
  const YamlNode& node = *setting.node;
  const Parameter::Type type = setting.row->type;
  if (type == Look) return;
  if (type != Layers && type != Uniforms && type != Shader) {
    set(setting);
  } else if ((scope_ & kPlanes) == 0) {
    faults_.warn(node.keyPlace, fmt::format("{} has no effect on a solid", setting.row->name));
  } else if (type == Shader) {
    tracks_.shader = saysOff(node) ? nullptr : readShader(node, faults_);
  } else if (type == Layers) {
    const std::vector<std::string_view> words =
        setting.inner.empty() ? std::vector<std::string_view>() : split(setting.inner, '.');
    openLayers(node, {words.begin(), words.end()});
  } else if (!setting.inner.empty()) {
    openUniform(setting.inner, node);
  } else {
    if (!node.isMap() && !node.isNull())
      refuse(node, "a map from names to numbers, such as {gain: 2, tint: [1, 0.5, 0]}");
    for (const YamlNode& entry : node.children)
      faults_.attempt(setting.row->name, [&] { openUniform(std::string(trim(entry.key)), entry); });
  }
}

/// `path` leads to `node`: it is empty, a layer's name, or that and a field's.
void LookReader::openLayers(const YamlNode& node, std::vector<std::string> path) {
  std::vector<TrackGroup>& layers = tracks_.layers;
  if (!path.empty()) {
    const std::string name = plainKey(path[0]);
    auto layer = std::ranges::find(layers, name, &TrackGroup::name);
    if (layer == layers.end()) {
      if (inKeyframe_) refuseKey(node, "layer", name, layers);
      if (layers.size() == limits::kLayers)
        throw Fault(node.keyPlace, fmt::format("too many layers; the limit is {}", limits::kLayers));
      layer = layers.insert(layer, {name, {}});
      for (const Parameter& field : layerParameters())
        addRow(field, fmt::format("color.layers.{}.{}", name, field.name), *layer);
    }
    if (path.size() == 1 && saysOff(node) && !inKeyframe_) {
      layers.erase(layer);
      return;
    }
    if (path.size() > 1) {
      std::vector<std::string> fields;
      for (const Parameter& field : layerParameters()) fields.emplace_back(field.name);
      const size_t field = std::ranges::find(fields, plainKey(path[1])) - fields.begin();
      if (field == fields.size() || path.size() > 2)
        throw Fault(node.keyPlace, unknownKeyMessage(node, fields));
      if (inKeyframe_ && !layerParameters()[field].isKeyable())
        throw Fault(node.keyPlace,
                    fmt::format("a layer's {} cannot be keyed; add another layer, and key its opacity",
                                fields[field]));
      set(layer->tracks[field], node);
      return;
    }
  }
  if (!node.isMap() && !node.isNull())
    refuse(node, path.empty() ? "a map of named layers, such as {base: {source: count}}"
                              : "a map, such as {source: count, period: 30}");
  for (const YamlNode& entry : node.children) {
    std::vector<std::string> longer = path;
    for (const std::string_view word : split(entry.key, '.')) longer.emplace_back(word);
    faults_.attempt("color.layers", [&] { openLayers(entry, std::move(longer)); });
  }
}

void LookReader::openUniform(const std::string& name, const YamlNode& node) {
  // A matrix, or an array of vectors, may be written in rows.
  std::vector<const YamlNode*> numbers;
  for (const YamlNode& item : node.isList() ? std::span(node.children) : std::span(&node, 1)) {
    for (const YamlNode& number : item.isList() ? std::span(item.children) : std::span(&item, 1)) {
      const std::optional<bool> flag = readNumber(number.text) ? std::nullopt : readFlag(number.text);
      numbers.push_back(flag ? &kept_.emplace_back(YamlNode::scalar(*flag ? "1" : "0", number.place))
                             : &number);
    }
  }
  std::vector<TrackGroup>& uniforms = tracks_.uniforms;
  auto uniform = std::ranges::find(uniforms, name, &TrackGroup::name);
  if (uniform == uniforms.end()) {
    if (inKeyframe_) refuseKey(node, "uniform", name, uniforms);
    size_t inAll = numbers.size();
    for (const TrackGroup& other : uniforms) inAll += other.tracks.size();
    if (numbers.empty() || inAll > limits::kUniformNumbers)
      refuse(node, fmt::format("a number or a list of them, {} at most in all", limits::kUniformNumbers));
    uniform = uniforms.insert(uniform, {name, {}});
    for (size_t i = 0; i < numbers.size(); ++i)
      addRow({.fallback = "0", .range = {-1e38, 1e38}},
             "color.uniforms." + name + (numbers.size() > 1 ? fmt::format("[{}]", i) : ""), *uniform);
  }
  if (numbers.size() != uniform->tracks.size())
    refuse(node,
           fmt::format("as many numbers as '{}' has at first, {}", excerpt(name), uniform->tracks.size()));
  for (size_t i = 0; i < numbers.size(); ++i) set(uniform->tracks[i], *numbers[i]);
}

void LookReader::addRow(Parameter row, const std::string& name, TrackGroup& group) {
  row.name = group.tracks.emplace_back(tracks_.ownNames.emplace_back(name));
  tracks_.ownRows.push_back(row);
}

void LookReader::set(std::string_view track, const YamlNode& node) {
  // By identity, since a layer that was dropped may have had the same name.
  set({&*std::ranges::find(tracks_.ownRows, track.data(),
                           [](const Parameter& row) { return row.name.data(); }),
       &node});
}

void LookReader::set(const Setting& setting) {
  const auto earlier = std::ranges::find(settings_, setting.row, &Setting::row);
  (earlier == settings_.end() ? settings_.emplace_back() : *earlier) = setting;
}

/// Drops the settings of layers that were turned off or gave way, and tells of uniforms that nothing reads.
void LookReader::dropUnused() {
  std::erase_if(settings_, [&](const Setting& setting) {
    const auto holds = [&](const TrackGroup& layer) {
      return std::ranges::count(layer.tracks, setting.row->name.data(), &std::string_view::data) > 0;
    };
    return setting.row->name.starts_with("color.layers.") && std::ranges::none_of(tracks_.layers, holds);
  });
  for (const TrackGroup& uniform : tracks_.uniforms) {
    if (tracks_.shader && shaderNames(tracks_.shader->text, split(uniform.name, '[')[0])) continue;
    const auto setting =
        std::ranges::find(settings_, uniform.tracks[0], [](const Setting& given) { return given.row->name; });
    faults_.warn(setting->node->place,
                 fmt::format("color.uniforms: no shader reads '{}'", excerpt(uniform.name)));
  }
}

}  // namespace mandelreel
