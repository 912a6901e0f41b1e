#include <fmt/core.h>

#include "core/text.h"
#include "scene/import/formats.h"

namespace mandelreel {
namespace {

/// One line of a formula: what happens to the parts of z, and then the power.
struct Line {
  bool absX = false, absY = false, negX = false, negY = false;
  double power = 2;

  friend bool operator==(const Line&, const Line&) = default;
};

/// The same from its steps, such as "absx absy store sqr mul add". Nothing if they are not of that form.
std::optional<Line> lineOfSteps(std::string_view steps) {
  Line line{.power = 1};
  double stored = 1;  // the power of z that `mul` multiplies by
  bool foldedSinceStore = false, added = false;
  for (const std::string_view step : split(steps, ' ')) {
    if (step.empty()) continue;
    if (added) return std::nullopt;
    if (step == "add") {
      added = true;
    } else if (step == "sqr") {
      line.power *= 2;
    } else if (step == "store") {
      stored = line.power;
      foldedSinceStore = false;
    } else if (step == "mul" && !foldedSinceStore) {
      line.power += stored;
    } else if (line.power == 1 && (step == "absx" || step == "negx" || step == "absy" || step == "negy")) {
      bool &absolute = step.ends_with('x') ? line.absX : line.absY,
           &negated = step.ends_with('x') ? line.negX : line.negY;
      negated = step.starts_with("neg") && !negated;
      absolute = absolute || step.starts_with("abs");
      foldedSinceStore = true;
    } else {
      return std::nullopt;
    }
  }
  const bool inRange = findParameter("power", kParameterPlane)->range.holds(line.power);
  return inRange ? std::optional(line) : std::nullopt;
}

Line formulaLine(const Fields& fields, const std::string& key) {
  const std::string steps = fields.text(key + ".opcodes");
  if (steps.empty()) {
    return {fields.flag(key + ".abs_x"), fields.flag(key + ".abs_y"), fields.flag(key + ".neg_x"),
            fields.flag(key + ".neg_y"), fields.as("power", key + ".power", 2)};
  }
  const std::optional<Line> line = lineOfSteps(steps);
  if (!line) fields.refuseFormula(key + ".opcodes", fmt::format("the formula '{}'", excerpt(steps)));
  return *line;
}

Formula formulaOf(const Fields& fields) {
  const std::string first = fields.has("formula.0") ? "formula.0" : "formula";
  Line line = formulaLine(fields, first);
  for (int i = 1; fields.has(fmt::format("formula.{}", i)); ++i) {
    const std::string key = fmt::format("formula.{}", i);
    if (formulaLine(fields, key) != line) fields.refuseFormula(key, "a hybrid of several formulas");
  }
  // An even power does not see the sign of z.
  if (line.negX && std::fmod(line.power, 2) == 0)
    line = {line.absX, line.absY, false, !line.negY, line.power};
  if (line.negX || line.absX != line.absY || (line.absX && line.negY)) {
    fields.refuseFormula(first, "a formula with another mix of abs_x, abs_y, neg_x and neg_y");
  }
  Formula formula;
  formula.fold = line.absX ? Fold::Absolute : line.negY ? Fold::Conjugate : Fold::None;
  formula.power = line.power;
  return formula;
}

}  // namespace

bool isFraktaler3(const Fields& fields) {
  return fields.text("program") == "fraktaler-3" || fields.hasSection("location") ||
         lowerCase(fields.file()).ends_with(".f3.toml");
}

/// The program leaves out every key that is at its default.
Dive readFraktaler3(Fields& fields) {
  constexpr int64_t kDefaultIterations = 1024;
  const bool isRecognisable = fields.has("program") || fields.hasSection("location") || fields.has("formula");
  Dive dive =
      fields.view({"location.real", "location.imag", "location.zoom", "bailout.iterations", isRecognisable});
  dive.iterations = dive.iterations.value_or(kDefaultIterations);
  dive.formula = formulaOf(fields);
  dive.flip = fields.flag("transform.reflect");
  // It reflects after turning, and we before.
  dive.rotation = fields.as("rotation", "transform.rotate", 0) * (dive.flip ? -1 : 1);
  if (std::abs(fields.number("transform.stretch_amount")) > 1e-4)
    fields.lose("transform.stretch_amount", kSkew);
  if (fields.flag("transform.exponential_map")) {
    fields.lose("transform.exponential_map", "the exponential map; the movie has ordinary frames");
  }
  return dive;
}

}  // namespace mandelreel
