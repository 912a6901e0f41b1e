#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "color/settings.h"
#include "scene/faults.h"
#include "scene/yaml.h"

namespace mandelreel {

// The files that a `color` block names. Each function throws a Fault.

/// The default first.
std::vector<std::string> builtInLookNames();
/// Its YAML.
std::optional<std::string_view> builtInLook(std::string_view name);

/// A map that holds just the `color` block of the look that `node` names. The look becomes a source of
/// `faults`.
YamlNode readLook(const YamlNode& node, Faults& faults);

std::shared_ptr<const ShaderSource> readShader(const YamlNode& node, const Faults& faults);

}  // namespace mandelreel
