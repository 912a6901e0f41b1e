#pragma once

#include <vector>

#include "formula/steps.h"
#include "scene/faults.h"
#include "scene/yaml.h"

namespace mandelreel {

/// A list of steps, or a single one. Throws a Fault at the word that is wrong.
std::vector<FormulaStep> readSteps(const YamlNode& node, const Faults& faults);

}  // namespace mandelreel
