#include <fmt/core.h>

#include <numbers>

#include "core/text.h"
#include "scene/import/formats.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

/// The program spreads its colours over this many entries, and takes one for each `IterDiv` iterations.
constexpr double kPaletteEntries = 1024;

Fold foldOf(const Fields& fields) {
  if (fields.number("UseHybridFormula") != 0) fields.refuseFormula("UseHybridFormula", "a hybrid formula");
  for (const std::string_view seed : {"SeedR", "SeedI"}) {
    if (fields.number(seed) != 0)
      fields.refuseFormula(seed, "a set whose orbits start from a seed other than 0");
  }
  const double type = fields.number("FractalType");
  if (type == 1) return Fold::Absolute;
  if (type == 4) return Fold::Conjugate;
  if (type != 0)
    fields.refuseFormula("FractalType", fmt::format("Kalles Fraktaler's formula number {}", type));
  return Fold::None;
}

/// Each colour is listed as blue, green, red.
std::vector<std::string> colorsOf(const Fields& fields, std::string_view key) {
  const std::string text = fields.text(key);
  std::vector<int64_t> bytes;
  for (const std::string_view word : split(text, ',')) {
    if (trim(word).empty()) continue;
    bytes.push_back(readInteger(word).value_or(-1));
    if (bytes.back() < 0 || bytes.back() > 255)
      fields.refuse(key, fmt::format("'{}' is not a number from 0 to 255", excerpt(word)));
  }
  if (bytes.size() % 3 != 0 || bytes.size() / 3 > limits::kPaletteColors) {
    fields.refuse(key, fmt::format("expected three numbers for each of up to {} colours, but found {} in all",
                                   limits::kPaletteColors, bytes.size()));
  }
  std::vector<std::string> colors;
  for (size_t i = 0; i < bytes.size(); i += 3)
    colors.push_back(fmt::format("#{:02x}{:02x}{:02x}", bytes[i + 2], bytes[i + 1], bytes[i]));
  return colors;
}

void readColors(Fields& fields, Dive& dive) {
  dive.colors = colorsOf(fields, "Colors");
  const std::vector<std::string> inside = colorsOf(fields, "InteriorColor");
  if (!inside.empty() && inside[0] != "#000000") dive.inside = inside[0];
  if (dive.colors.empty()) return;
  dive.look.clear();
  dive.offset = std::fmod(fields.number("ColorOffset"), kPaletteEntries) / kPaletteEntries;
  const double period = kPaletteEntries * fields.number("IterDiv", 1);
  if (fields.number("ColorMethod") != 0) {
    fields.lose("ColorMethod", "the colouring method; the colours follow the escape count (see color.mode)");
  } else if (findParameter("color.period", kParameterPlane)->range.holds(period)) {
    dive.period = period;
  }
  if (fields.number("MultiColor") != 0) fields.lose("MultiColor", "the colour waves");
  if (fields.number("Slopes") != 0) fields.lose("Slopes", "the slopes (color.relief has a like effect)");
  if (fields.number("TextureEnabled") != 0) fields.lose("TextureEnabled", "the texture");
  if (fields.number("UseOpenGL") != 0) fields.lose("UseOpenGL", "the colouring shader");
}

}  // namespace

Dive readKallesFraktaler(Fields& fields) {
  Dive dive = fields.view({"Re", "Im", "Zoom", "Iterations"});
  dive.formula.fold = foldOf(fields);
  dive.formula.power = fields.as("power", "Power", 2);
  dive.flip = fields.number("ImagPointsUp") == 0;
  // Files from before version 2.15 have radians that turn the other way, and a skew as the height of a
  // picture that is 640 wide. With the imaginary axis up, the turned view is mirrored, which reverses its
  // turn.
  const double oldRotation = std::fmod(-fields.number("Rotate") * 180 / std::numbers::pi, 360);
  dive.rotation = fields.as("rotation", "RotateAngle", oldRotation) * (dive.flip ? 1 : -1);
  if (std::abs(fields.number("Ratio", 360) - 360) > 1e-3) fields.lose("Ratio", kSkew);
  if (std::abs(fields.number("StretchAmount")) > 1e-6) fields.lose("StretchAmount", kSkew);
  if (fields.number("real", 1) != 1 || fields.number("imag", 1) != 1) {
    fields.lose("real", "the weights of the escape test, which shape the bands outside the set");
  }
  if (fields.number("FactorAR", 1) != 1 || fields.number("FactorAI") != 0)
    fields.lose("FactorAR", "the formula's factor a");
  readColors(fields, dive);
  return dive;
}

}  // namespace mandelreel
