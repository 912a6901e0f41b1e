#pragma once

#include <string>

#include "scene/yaml.h"

namespace mandelreel::explore {

/// Text that reads as `wanted`, made from the valid YAML `text` by changing only what differs: comments,
/// layout, quotes and anchors stay. A node of `wanted` that still has its place in `text` takes its comments
/// along when it moves. Text that cannot be patched is written anew, under its heading.
std::string rewriteYaml(const std::string& text, const YamlNode& wanted);

/// Whether two nodes hold the same, wherever they stand.
bool sameYaml(const YamlNode& a, const YamlNode& b);

/// On one line.
std::string flowYaml(const YamlNode& node);

}  // namespace mandelreel::explore
