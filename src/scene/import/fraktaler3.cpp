#include <fmt/format.h>

#include <algorithm>

#include "color/shader/interface.h"
#include "core/text.h"
#include "scene/import/formats.h"
#include "scene/limits.h"
#include "scene/yaml.h"

namespace mandelreel {
namespace {

/// One line of a hybrid: its opcodes, or else its folds and then its power.
FormulaStep fraktalerStep(const Fields& fields, const std::string& key) {
  if (const std::string opcodes = fields.text(key + ".opcodes"); !opcodes.empty())
    return fields.step(key + ".opcodes", opcodes);
  std::string words;
  for (const auto& [flag, word] :
       {std::pair{".abs_x", "absx "}, {".abs_y", "absy "}, {".neg_x", "negx "}, {".neg_y", "negy "}}) {
    if (fields.flag(key + flag)) words += word;
  }
  return fields.step(key + ".power", words + fmt::format("pow{{{}}}", fields.as("power", key + ".power", 2)));
}

Formula fraktalerFormula(const Fields& fields) {
  std::vector<FormulaStep> steps;
  for (std::string key = "formula.0"; fields.has(key); key = fmt::format("formula.{}", steps.size())) {
    if (steps.size() == kMostSteps)
      fields.refuse(key, fmt::format("a hybrid has at most {} steps", kMostSteps));
    steps.push_back(fraktalerStep(fields, key));
  }
  if (steps.empty()) steps.push_back(fraktalerStep(fields, "formula"));
  Formula formula;
  formula.setSteps(std::move(steps));
  return formula;
}

/// The file has a table for each number, with its place in an array and in a vector. Those left out are 0.
std::string uniformLines(const Fields& fields, std::string_view shader) {
  constexpr double kMostComponents = 16;
  std::map<std::string, std::map<std::pair<size_t, size_t>, double>> uniforms;
  for (int i = 0; fields.has(fmt::format("colour.uniforms.{}", i)); ++i) {
    const auto key = [&](std::string_view field) { return fmt::format("colour.uniforms.{}.{}", i, field); };
    const auto place = [&](std::string_view field, double count) {
      const double number = fields.number(key(field));
      if (number < 0 || number >= count)
        fields.refuse(key(field), fmt::format("expected a number from 0 to {}", count - 1));
      return static_cast<size_t>(number);
    };
    std::string name = fields.text(key("name"));
    if (name.ends_with("[0]")) name.resize(name.size() - 3);
    if (name.empty()) fields.refuse(fmt::format("colour.uniforms.{}", i), "this uniform has no name");
    const std::string value = fields.text(key("value"));
    uniforms[name][{place("index", limits::kUniformNumbers), place("component", kMostComponents)}] =
        value == "true"    ? 1
        : value == "false" ? 0
                           : fields.number(key("value"));
  }
  std::string lines;
  size_t inAll = 0;
  for (const auto& [name, given] : uniforms) {
    size_t width = uniformWidth(shader, name);
    for (const auto& [place, value] : given) width = std::max(width, place.second + 1);
    std::vector<double> numbers((given.rbegin()->first.first + 1) * width);
    inAll += numbers.size();
    if (inAll > limits::kUniformNumbers)
      fields.refuse("colour.uniforms",
                    fmt::format("too many numbers; the limit is {}", limits::kUniformNumbers));
    for (const auto& [place, value] : given) numbers[place.first * width + place.second] = value;
    const std::string list = fmt::format("{:.10g}", fmt::join(numbers, ", "));
    lines += fmt::format("    {}: {}\n", yamlScalar(name), numbers.size() == 1 ? list : "[" + list + "]");
  }
  return lines.empty() ? lines : "  uniforms:\n" + lines;
}

}  // namespace

bool isFraktaler3(const Fields& fields) {
  return fields.text("program") == "fraktaler-3" || fields.hasSection("location") ||
         lowerCase(fields.file()).ends_with(".f3.toml");
}

std::string readFraktaler3Colors(Fields& fields, double /*bailout*/) {
  const std::string shader = fields.text("colour.shader");
  if (shader.empty()) return {};
  // A scene would take text without a brace for the name of a file.
  if (shader.find('{') == std::string::npos || shader.size() > limits::kShaderBytes)
    fields.refuse("colour.shader",
                  fmt::format("expected at most {} KiB of GLSL that defines 'vec3 colour(void)'",
                              limits::kShaderBytes >> 10));
  for (const auto& [name, neutral] : {std::pair{"brightness", 0.0}, {"contrast", 0.0}, {"gamma", 1.0}}) {
    const std::string key = fmt::format("postprocessing.{}", name);
    if (fields.number(key, neutral) != neutral)
      fields.lose(key, fmt::format("the {} of the post-processing", name));
  }
  constexpr double kMostStops = 9;  // within the range of color.exposure
  const double stops = std::min(fields.number("postprocessing.exposure"), kMostStops);
  return (stops == 0 ? "" : fmt::format("  exposure: {:.6g}\n", std::exp2(stops))) +
         uniformLines(fields, shader) + shaderLines(shader);
}

/// The program leaves out every key that is at its default.
Dive readFraktaler3(Fields& fields) {
  constexpr int64_t kDefaultIterations = 1024;
  constexpr double kDefaultBailout = 625;
  const bool isRecognisable = fields.has("program") || fields.hasSection("location") || fields.has("formula");
  Dive dive =
      fields.view({"location.real", "location.imag", "location.zoom", "bailout.iterations", isRecognisable});
  dive.iterations = dive.iterations.value_or(kDefaultIterations);
  dive.formula = fraktalerFormula(fields);
  dive.flip = fields.flag("transform.reflect");
  // A reflected view turns the other way.
  dive.rotation = fields.as("rotation", "transform.rotate", 0) * (dive.flip ? -1 : 1);
  dive.stretch = Stretch{fields.stretchFactor("transform.stretch_amount", 100),
                         fields.number("transform.stretch_angle")};
  if (fields.flag("transform.exponential_map")) {
    fields.lose("transform.exponential_map", "the exponential map; the movie has ordinary frames");
  }
  dive.colors = readFraktaler3Colors(fields, 0);
  // A shader may draw the bands and their cells, whose shapes depend on the bailout.
  if (!dive.colors.empty())
    dive.formula.bailout = fields.as("bailout", "bailout.escape_radius", kDefaultBailout);
  return dive;
}

}  // namespace mandelreel
