#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "scene/tracks.h"
#include "scene/yaml.h"

// From YAML nodes to checked values. Each function throws a Fault that says what would be right.
namespace mandelreel {

/// One value as the scene gives it.
struct Reading {
  Value value;
  int typedPlaces = 0;
  std::array<std::shared_ptr<const Expression>, 3> formulas;
};

/// For the types from Number to Radius, and Flag, Choice and Time.
Reading readValue(const Parameter& row, const YamlNode& node);
/// The same, where a formula has no place.
Value readConstant(const Parameter& row, const YamlNode& node);
/// The centre and the radius that fit [xmin, xmax, ymin, ymax] into a frame `aspect` times as wide as high.
Value readBounds(const YamlNode& node, double aspect);
std::string readText(const YamlNode& node);
std::filesystem::path readPath(const YamlNode& node, const std::filesystem::path& folder);

/// The node of the row's default; null if it has none.
YamlNode fallbackOf(const Parameter& row);
/// Names what was found, and `wanted`.
[[noreturn]] void refuse(const YamlNode& node, std::string_view wanted);
/// What to say of a key that is none of `known`.
std::string unknownKeyMessage(const YamlNode& entry, const std::vector<std::string>& known);

/// A small map whose keys are `rows`. Any other key is a fault.
class Record {
 public:
  Record(const YamlNode& map, std::span<const Parameter> rows);

  /// Throws if it is missing.
  const YamlNode& node(std::string_view name) const;
  /// The default if it is missing, and unset if there is none.
  Value value(std::string_view name) const;

 private:
  const YamlNode& map_;
  std::span<const Parameter> rows_;
};

}  // namespace mandelreel
