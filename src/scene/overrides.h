#pragma once

#include <filesystem>
#include <string_view>

#include "scene/yaml.h"

namespace mandelreel {

/// Applies "key.path=YAML" to the scene's tree. A number in the path picks a list's item, from 0, and an
/// empty value removes the key. Throws a Fault.
void applyOverride(YamlNode& root, std::string_view assignment, int source,
                   const std::filesystem::path& folder, Faults& faults);

}  // namespace mandelreel
