#include "scene/steps_reader.h"

#include <fmt/format.h>

#include "scene/value_reader.h"

namespace mandelreel {

namespace {

FormulaStep readStep(const YamlNode& node, const Faults& faults) {
  if (!node.isScalar()) refuse(node, R"(a step in quotes, such as "absx absy sqr" or "pow{3}")");
  try {
    return parseStep(node.text);
  } catch (const StepError& error) {
    Place place = node.place;
    // Past the quote, if the step stands on its line as it reads.
    const size_t start = lineOf(faults.textOf(place.source), place.line).find(node.text, place.column - 1);
    if (start != std::string_view::npos) place.column = static_cast<int>(start + error.offset) + 1;
    throw Fault(place, error.what());
  }
}

}  // namespace

std::vector<FormulaStep> readSteps(const YamlNode& node, const Faults& faults) {
  if (!node.isList()) return {readStep(node, faults)};
  if (node.children.empty() || node.children.size() > kMostSteps)
    refuse(node, fmt::format("from 1 to {} steps", kMostSteps));
  std::vector<FormulaStep> steps;
  steps.reserve(node.children.size());
  for (const YamlNode& item : node.children) steps.push_back(readStep(item, faults));
  return steps;
}

}  // namespace mandelreel
