#include "scene/overrides.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/compound_reader.h"
#include "scene/limits.h"
#include "scene/parameters.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;
using Kind = YamlNode::Kind;

/// "keyframes[2].zoom" as "keyframes.2.zoom".
std::string dotted(std::string_view typed) {
  std::string path(trim(typed));
  std::erase(path, ']');
  std::ranges::replace(path, '[', '.');
  return path;
}

/// A shell completes names from the current folder, so a file that is only there is taken from there.
void anchorFile(YamlNode& value, std::string_view path, const fs::path& folder) {
  const bool namesFile = path.ends_with(".palette") || path == "color.look" || path == "color.shader" ||
                         path == "overlay.font" || path == "video.audio" || path == "video.audio.file";
  if (!namesFile || value.text.find('.') == std::string::npos) return;
  const size_t hash = paletteNameStart(value.text);
  const fs::path file = value.text.substr(0, hash);
  std::error_code ignored;
  if (fs::exists(folder / file, ignored) || !fs::exists(file, ignored)) return;
  value.text = fs::absolute(file, ignored).string() + value.text.substr(hash);
}

/// An override of the view replaces the file's, however that is spelled.
void dropOtherSpellings(YamlNode& map, std::string_view key) {
  if (key != "zoom" && key != "radius" && key != "bounds") return;
  std::erase_if(map.children, [&](const YamlNode& child) {
    const std::string other = plainKey(child.key);
    return other != key && (other == "zoom" || other == "radius" || (key == "bounds" && other == "center"));
  });
}

/// The child that holds most of `path`, as keys may have dots of their own, and the steps that it covers.
std::pair<YamlNode*, size_t> findChild(YamlNode& map, const std::vector<std::string_view>& path,
                                       size_t from) {
  std::pair<YamlNode*, size_t> found{nullptr, 1};
  std::string name;
  for (size_t step = from; step < path.size(); ++step) {
    name += (step > from ? "." : "") + plainKey(path[step]);
    if (const YamlNode* child = map.find(name))
      found = {&map.children[child - map.children.data()], step - from + 1};
  }
  return found;
}

YamlNode& listItem(YamlNode& list, std::string_view step, Place place) {
  const int64_t index = readInteger(step).value_or(-1);
  if (index < 0 || index > std::ssize(list.children)) {
    throw Fault(place,
                fmt::format("expected the number of an item, from 0 to {} (which adds one), but found '{}'",
                            list.children.size(), excerpt(step)));
  }
  if (index == std::ssize(list.children)) list.children.push_back(YamlNode::collection(Kind::Null, place));
  return list.children[index];
}

/// Makes `node` something that `step` can lead into.
void openUp(YamlNode& node, std::string_view step, Place place) {
  if (node.isScalar() && plainKey(node.key) == "audio") {
    node.children.push_back(YamlNode::scalar(std::move(node.text), node.place));
    node.children.back().key = "file";
    node.text.clear();
    node.kind = Kind::Map;
  }
  if (node.isScalar() && plainKey(node.key) == "stretch") node.kind = Kind::Null;
  if (node.isNull()) node.kind = readInteger(step) ? Kind::List : Kind::Map;
  if (node.isScalar())
    throw Fault(place, fmt::format("'{}' has no part '{}'", excerpt(node.key), excerpt(step)));
}

void assign(YamlNode& root, const std::vector<std::string_view>& path, YamlNode value, Place place) {
  YamlNode *parent = nullptr, *node = &root;
  for (size_t step = 0; step < path.size();) {
    parent = node;
    openUp(*parent, path[step], place);
    if (parent->isList()) {
      node = &listItem(*parent, path[step++], place);
      continue;
    }
    if (!value.isNull()) dropOtherSpellings(*parent, plainKey(path[step]));
    const auto [child, steps] = findChild(*parent, path, step);
    node = child != nullptr ? child : &parent->children.emplace_back(YamlNode::collection(Kind::Null, place));
    if (child == nullptr) node->key = path[step];
    step += steps;
    // A misspelt key stays, for the reader to report.
    if (child == nullptr && value.isNull() && step == path.size()) {
      std::vector<std::string> words(path.begin(), path.end());
      const std::string name = plainKey(joined(words, "."));
      if (findParameter(name, kPlanes) == nullptr && !isSection(name)) return;
    }
  }
  if (value.isNull() && parent != nullptr) {
    parent->children.erase(parent->children.begin() + (node - parent->children.data()));
    return;
  }
  value.key = std::move(node->key);
  value.keyPlace = place;
  *node = std::move(value);
}

}  // namespace

void applyOverride(YamlNode& root, std::string_view assignment, int source, const fs::path& folder,
                   Faults& faults) {
  const Place place{source, 1, 1};
  const size_t equals = assignment.find('=');
  const std::string path = dotted(assignment.substr(0, equals));
  const std::vector<std::string_view> steps = split(path, '.');
  if (equals == std::string_view::npos || steps.size() > limits::kNesting / 2 ||
      std::ranges::any_of(steps, &std::string_view::empty)) {
    throw Fault(place, "expected key=value, such as video.fps=60");
  }
  // Nobody passes a comment on the command line, so '#' starts a colour.
  const std::string_view text = trim(assignment.substr(equals + 1));
  YamlNode value =
      text.starts_with('#') ? YamlNode::scalar(std::string(text), place) : parseYaml(text, source, faults);
  anchorFile(value, plainKey(path), folder);
  assign(root, steps, std::move(value), place);
}

}  // namespace mandelreel
