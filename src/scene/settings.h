#pragma once

#include <functional>
#include <vector>

#include "scene/parameters.h"
#include "scene/yaml.h"

namespace mandelreel {

/// A parameter that the top level or a keyframe names.
struct Setting {
  const Parameter* row;
  const YamlNode* node;
  /// For layers and uniforms: the rest of a dotted key, as "base.period" is of `color.layers.base.period`.
  std::string inner = {};
};

/// The settings of the top level or of a keyframe, with sections opened. Unknown keys go to `faults`. The
/// level's own keys, such as `keyframes` and `time`, are left to the caller.
std::vector<Setting> collectSettings(const YamlNode& map, bool inKeyframe, Scope fractal, Faults& faults);

/// Runs `read` on a setting, and gives any fault its name. A missing value is often a colour that YAML took
/// for a comment, and is then reported as that.
bool attemptSetting(const Setting& setting, Faults& faults, const std::function<void()>& read);

}  // namespace mandelreel
