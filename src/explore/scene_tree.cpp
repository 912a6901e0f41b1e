#include "explore/scene_tree.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "scene/parameters.h"
#include "scene/spellings.h"

namespace mandelreel::explore {
namespace {

using Kind = YamlNode::Kind;

/// What is left of `name` inside `child`, if that is a section that would hold it.
std::optional<std::string_view> nameWithin(const YamlNode& child, std::string_view name) {
  const std::string prefix = plainKey(child.key) + ".";
  if (!name.starts_with(prefix)) return std::nullopt;
  return name.substr(prefix.size());
}

bool spells(const YamlNode& child, std::string_view name) {
  const std::string key = plainKey(child.key);
  return key == name || (name == "zoom" && key == "radius") ||
         (name == "stretch.factor" && key == "stretch" && child.isScalar()) ||
         ((name == "zoom" || name == "center") && key == "bounds");
}

/// New keys go before the keyframes, which read best at the end.
YamlNode& childOf(YamlNode& map, std::string_view key) {
  if (map.isScalar() && plainKey(map.key) == "audio") {
    map.children = {YamlNode::scalar(std::exchange(map.text, ""))};
    map.children.front().key = "file";
  }
  map.kind = Kind::Map;
  if (const YamlNode* child = map.find(key)) return map.children[child - map.children.data()];
  const YamlNode* keyframes = map.find("keyframes");
  const auto index = keyframes == nullptr ? std::ssize(map.children) : keyframes - map.children.data();
  YamlNode& child = *map.children.emplace(map.children.begin() + index);
  child.key = key;
  return child;
}

}  // namespace

Words wordsOf(double number) { return {fmt::format("{:.15g}", number)}; }

YamlNode treeOf(const std::string& text) {
  Faults faults({""}, text);
  YamlNode root = parseYaml(text, 0, faults);
  root.kind = Kind::Map;
  return root;
}

std::string headingOf(const std::string& text) {
  std::string heading;
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with('#')) break;
    heading.append(line) += '\n';
  }
  return heading;
}

bool names(const YamlNode& level, std::string_view name) {
  return std::ranges::any_of(level.children, [&](const YamlNode& child) {
    const auto rest = nameWithin(child, name);
    return spells(child, name) || (rest && names(child, *rest));
  });
}

YamlNode* holderOf(YamlNode& level, std::string_view name) {
  for (YamlNode& child : level.children) {
    if (spells(child, name)) return &child;
    const auto rest = nameWithin(child, name);
    if (YamlNode* holder = rest ? holderOf(child, *rest) : nullptr) return holder;
  }
  return nullptr;
}

void putNode(YamlNode& level, std::string_view name, YamlNode value) {
  YamlNode* node = holderOf(level, name);
  if (node == nullptr) {
    node = &level;
    for (const std::string_view key : split(name, '.')) node = &childOf(*node, key);
  } else if (!plainKey(node->key).ends_with(name.substr(name.rfind('.') + 1))) {
    node->key = name;  // it had another spelling
  }
  node->kind = value.kind;
  node->text = std::move(value.text);
  node->children = std::move(value.children);
}

void put(YamlNode& level, std::string_view name, const Words& value) {
  if (value.size() == 1) return putNode(level, name, YamlNode::scalar(value.front()));
  YamlNode list = YamlNode::collection(Kind::List);
  for (const std::string& word : value) list.children.push_back(YamlNode::scalar(word));
  putNode(level, name, std::move(list));
}

void remove(YamlNode& level, std::string_view name) {
  const std::string inside = std::string(name) + ".";
  std::vector<YamlNode> kept;
  for (YamlNode& child : level.children) {
    if (spells(child, name) || plainKey(child.key).starts_with(inside)) continue;
    if (const auto rest = nameWithin(child, name); rest && !child.children.empty()) {
      remove(child, *rest);
      // A layer with no fields is still a layer.
      if (child.children.empty() && !plainKey(level.key).ends_with("layers")) continue;
    }
    kept.push_back(std::move(child));
  }
  level.children = std::move(kept);
}

std::vector<YamlNode>& keyframesOf(YamlNode& root) {
  YamlNode& list = childOf(root, "keyframes");
  list.kind = Kind::List;
  return list.children;
}

double timeOfKeyframe(const YamlNode& keyframe) { return readTime(keyframe.find("time")->text).value_or(0); }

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

bool isKeyed(const YamlNode& root, std::string_view name) {
  const YamlNode* keyframes = root.find("keyframes");
  return keyframes != nullptr &&
         std::ranges::any_of(keyframes->children, [&](const YamlNode& key) { return names(key, name); });
}

bool setsNothing(const YamlNode& keyframe) {
  return std::ranges::all_of(keyframe.children, [](const YamlNode& child) {
    const auto own = keyframeParameters();
    return std::ranges::find(own, plainKey(child.key), &Parameter::name) != own.end();
  });
}

void removeEverywhere(YamlNode& root, std::string_view name) {
  remove(root, name);
  for (YamlNode& keyframe : keyframesOf(root)) remove(keyframe, name);
}

void tidyKeyframes(YamlNode& root) {
  std::vector<YamlNode>& keyframes = keyframesOf(root);
  if (keyframes.empty()) return remove(root, "keyframes");
  std::ranges::stable_sort(keyframes, {}, timeOfKeyframe);
  const auto last = std::prev(keyframes.end());
  keyframes.erase(std::remove_if(keyframes.begin(), last, setsNothing), last);
}

}  // namespace mandelreel::explore
