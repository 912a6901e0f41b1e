#include "scene/dive_writer.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/fractals.h"
#include "scene/yaml.h"

namespace mandelreel {
namespace {

std::string colorSection(const Dive& dive) {
  return "color:\n" + (dive.colors.empty() ? fmt::format("  look: {}  # see `mandelreel looks`\n", dive.look)
                                           : dive.colors);
}

/// At a pace that the eye can follow, unless that would take more than ten hours.
double secondsTo(Wide zoom) {
  constexpr double kOctavesPerSecond = 1.5, kShortest = 8, kLongest = 36000;
  return std::clamp(std::round(std::abs(zoom.log2()) / kOctavesPerSecond), kShortest, kLongest);
}

}  // namespace

std::string formulaLines(const Formula& formula) {
  for (const Fractal& fractal : kFractals) {
    if (fractal.scope != (formula.julia ? kJuliaPlane : kParameterPlane)) continue;
    Formula named = formula;
    named.setSteps({parseStep(fractal.step)}, formula.power);
    if (named != formula) continue;
    return fmt::format("fractal: {}\n", fractal.name) +
           (formula.power == Formula().power ? "" : fmt::format("power: {}\n", formula.power));
  }
  std::vector<std::string> steps;
  for (const FormulaStep& step : formula.allSteps()) steps.push_back(yamlScalar(step.text()));
  return fmt::format("{}steps: [{}]\n", formula.julia ? "fractal: julia\n" : "", joined(steps));
}

std::string complexLines(const DecimalComplex& point, std::string_view indent) {
  return fmt::format("{0}- {1}\n{0}- {2}\n", indent, point.re.toString(), point.im.toString());
}

std::string writeDive(const Dive& dive) {
  constexpr size_t kLongestNote = 400;
  const Formula& formula = dive.formula;
  std::string text;
  for (const std::string& note : dive.notes) text += "# " + excerpt(note, kLongestNote) + "\n";
  if (!dive.title.empty()) text += "title: " + yamlScalar(dive.title) + "\n";
  text += formulaLines(formula);
  if (formula.julia) text += "c:\n" + complexLines(formula.c, "  ");
  if (formula.bailout != Formula().bailout) text += fmt::format("bailout: {}\n", formula.bailout);
  if (dive.iterations) text += fmt::format("iterations: {}\n", *dive.iterations);
  if (dive.rotation != 0) text += fmt::format("rotation: {:.12g}\n", dive.rotation);
  if (dive.flip) text += "flip: true  # the imaginary axis points down\n";
  if (!dive.stretch) text += "stretch: auto\n";
  text += colorSection(dive);
  text += fmt::format(
      "video: {{size: 720p, fps: 30}}\n"
      "keyframes:\n"
      "  - time: {}  # the length of the movie, in seconds\n"
      "    path: dive\n"
      "    ease: in-out\n"
      "    ease_time: 2\n"
      "    zoom: {}\n"
      "    center:\n{}",
      secondsTo(dive.zoom), dive.zoom.toString(), complexLines(dive.center, "      "));
  if (dive.stretch && dive.stretch->factor != 1)
    text += fmt::format("    stretch: {{factor: {:.12g}, angle: {:.12g}}}\n", dive.stretch->factor,
                        dive.stretch->angle);
  return text;
}

}  // namespace mandelreel
