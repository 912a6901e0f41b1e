#include "explore/scene_tree.h"

#include <algorithm>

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
         ((name == "zoom" || name == "center") && key == "bounds");
}

YamlNode* holderOf(YamlNode& level, std::string_view name) {
  for (YamlNode& child : level.children) {
    if (spells(child, name)) return &child;
    const auto rest = nameWithin(child, name);
    if (YamlNode* holder = rest ? holderOf(child, *rest) : nullptr) return holder;
  }
  return nullptr;
}

/// New keys go before the keyframes, which read best at the end.
YamlNode& childOf(YamlNode& map, std::string_view key) {
  map.kind = Kind::Map;
  if (const YamlNode* child = map.find(key)) return map.children[child - map.children.data()];
  const YamlNode* keyframes = map.find("keyframes");
  const auto index = keyframes == nullptr ? std::ssize(map.children) : keyframes - map.children.data();
  YamlNode& child = *map.children.emplace(map.children.begin() + index);
  child.key = key;
  return child;
}

}  // namespace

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

void put(YamlNode& level, std::string_view name, const Words& value) {
  YamlNode* node = holderOf(level, name);
  if (node == nullptr) {
    node = &level;
    for (const std::string_view key : split(name, '.')) node = &childOf(*node, key);
  } else if (!plainKey(node->key).ends_with(name.substr(name.rfind('.') + 1))) {
    node->key = name;  // it was `radius` or `bounds`
  }
  node->kind = value.size() == 1 ? Kind::Scalar : Kind::List;
  node->text = node->isScalar() ? value.front() : "";
  node->children.clear();
  if (node->isScalar()) return;
  for (const std::string& word : value) node->children.push_back(YamlNode::scalar(word));
}

void remove(YamlNode& level, std::string_view name) {
  for (YamlNode& child : level.children) {
    if (const auto rest = nameWithin(child, name)) remove(child, *rest);
  }
  std::erase_if(level.children, [&](const YamlNode& child) {
    return spells(child, name) || (nameWithin(child, name) && child.children.empty());
  });
}

std::vector<YamlNode>& keyframesOf(YamlNode& root) {
  YamlNode& list = childOf(root, "keyframes");
  list.kind = Kind::List;
  return list.children;
}

double timeOfKeyframe(const YamlNode& keyframe) { return readTime(keyframe.find("time")->text).value_or(0); }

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
