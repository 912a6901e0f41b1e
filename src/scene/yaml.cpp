#include "scene/yaml.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"

namespace mandelreel {
namespace {

constexpr size_t kLineWidth = 100;

std::string flow(const YamlNode& node) {
  if (node.isNull()) return "null";
  if (node.isScalar()) return yamlScalar(node.text);
  std::vector<std::string> items;
  items.reserve(node.children.size());
  for (const YamlNode& child : node.children) {
    items.push_back((node.isMap() ? yamlScalar(child.key) + ": " : "") + flow(child));
  }
  return node.isMap() ? "{" + joined(items) + "}" : "[" + joined(items) + "]";
}

/// Each child starts a line, but for the first one of a map in a list, which follows its dash.
void writeBlock(std::string& text, const YamlNode& node, size_t indent, bool afterDash) {
  for (const YamlNode& child : node.children) {
    if (!afterDash || &child != &node.children.front()) text.append(indent, ' ');
    text += node.isMap() ? yamlScalar(child.key) + ":" : "-";
    const std::string line = flow(child);
    const bool listsMaps = child.isList() && !child.children.empty() && child.children.front().isMap();
    if (child.children.empty() || (line.size() + indent <= kLineWidth && !listsMaps)) {
      text += " " + line + "\n";
      continue;
    }
    const bool sameLine = node.isList() && child.isMap();
    text += sameLine ? " " : "\n";
    writeBlock(text, child, indent + 2, sameLine);
  }
}

}  // namespace

YamlNode YamlNode::scalar(std::string text, Place place) {
  YamlNode node = collection(Kind::Scalar, place);
  node.text = std::move(text);
  return node;
}

YamlNode YamlNode::collection(Kind kind, Place place) {
  YamlNode node;
  node.kind = kind;
  node.place = node.keyPlace = place;
  return node;
}

const YamlNode* YamlNode::find(std::string_view name) const {
  const auto child =
      std::ranges::find_if(children, [&](const YamlNode& c) { return plainKey(c.key) == name; });
  return child == children.end() ? nullptr : &*child;
}

std::string plainKey(std::string_view typed) {
  std::string key = lowerCase(withPlainSigns(trim(typed)));
  std::ranges::replace_if(
      key, [](char c) { return c == '-' || c == ' '; }, '_');
  if (const size_t at = key.find("colour"); at != std::string::npos) key.replace(at, 6, "color");
  if (const size_t at = key.find("centre"); at != std::string::npos) key.replace(at, 6, "center");
  return key;
}

std::string yamlScalar(std::string_view text) {
  const auto isWordPart = [](char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '.';
  };
  const auto isSafe = [&](char c) {
    return isWordPart(c) || std::string_view("_-+/ ").find(c) != std::string::npos;
  };
  const std::string_view unsignedText = text.substr(text.starts_with('-') ? 1 : 0);
  if (!unsignedText.empty() && isWordPart(unsignedText[0]) && text.back() != ' ' &&
      !text.starts_with("...") && std::ranges::all_of(text, isSafe) && lowerCase(text) != "null") {
    return std::string(text);
  }
  std::string quoted = "\"";
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '\n') {
      quoted += "\\n";
    } else if (code < ' ' || code == 0x7f) {
      quoted += fmt::format("\\x{:02x}", code);
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string writeYaml(const YamlNode& root) {
  std::string text;
  writeBlock(text, root, 0, false);
  return text;
}

}  // namespace mandelreel
