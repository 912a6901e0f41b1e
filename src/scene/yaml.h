#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/faults.h"

namespace mandelreel {

/// A YAML value with aliases and merges written out. Scalars stay text, so that no digit is lost.
struct YamlNode {
  enum class Kind : char { Null, Scalar, List, Map };
  Kind kind = Kind::Null;
  Place place;
  std::string text;
  std::vector<YamlNode> children;
  /// For a child of a map: its key as typed, and where that stands.
  std::string key;
  Place keyPlace;

  static YamlNode scalar(std::string text, Place place = {});
  static YamlNode collection(Kind kind, Place place = {});

  bool isNull() const { return kind == Kind::Null; }
  bool isScalar() const { return kind == Kind::Scalar; }
  bool isList() const { return kind == Kind::List; }
  bool isMap() const { return kind == Kind::Map; }
  /// The child whose plainKey is `name`, or null.
  const YamlNode* find(std::string_view name) const;
};

/// The one spelling of a key or a choice: lower case, '_' between words, "color" and "center".
std::string plainKey(std::string_view typed);

/// Reads one document of decoded text. Duplicate keys go to `faults`; anything worse throws a Fault.
YamlNode parseYaml(std::string_view text, int source, Faults& faults);

/// Text that parseYaml reads back as `root`, which is a map.
std::string writeYaml(const YamlNode& root);
/// `text` as a scalar, in quotes if it needs them.
std::string yamlScalar(std::string_view text);

}  // namespace mandelreel
