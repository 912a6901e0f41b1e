// Kalles Fraktaler's colouring, as a layer where one can express it, and otherwise as a shader. It spreads
// its colours over 1024 entries, and a sample takes the entry
//
//   method(count) / IterDiv + ColorOffset + 1024 · ColorPhaseStrength / 100 · angle.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/text.h"
#include "scene/import/formats.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

constexpr double kEntries = 1024;

struct ColorMethod {
  std::string_view curve;  ///< of a layer; empty if there is none
  /// In GLSL. `steepness` is that of the count, in a picture 640 wide.
  std::string_view value;
};

/// By its number.
constexpr ColorMethod kColorMethods[] = {
    {"linear", "count"},
    {"sqrt", "sqrt(count)"},
    {"cbrt", "pow(count, 1.0 / 3.0)"},
    {"log", "log(max(count, 1.0))"},
    {"", "1024.0 * (count - shift - getCountRange().x) / max(getCountRange().y - getCountRange().x, 1.0)"},
    {"", "min(steepness, 1024.0)"},
    {"", "min(sqrt(steepness), 1024.0) > divisor ? count : min(sqrt(steepness), 1024.0)"},
    {"", "log(1.0 + steepness)"},
    {"", "min(sqrt(steepness), 1024.0)"},
    {"", "log(1.0 + log(1.0 + count))"},
    {"", "atan(count)"},
    {"", "sqrt(sqrt(count))"},
};

/// Each colour is listed as blue, green, red.
std::vector<std::array<int64_t, 3>> kallesColorsOf(const Fields& fields, std::string_view key) {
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
  std::vector<std::array<int64_t, 3>> colors;
  for (size_t i = 0; i < bytes.size(); i += 3) colors.push_back({bytes[i + 2], bytes[i + 1], bytes[i]});
  return colors;
}

std::string quotedColor(const std::array<int64_t, 3>& color) {
  return fmt::format("\"#{:02x}\"", fmt::join(color, ""));
}

std::string easedPaletteLines(const std::vector<std::array<int64_t, 3>>& colors) {
  constexpr size_t kColorsOnLine = 8;
  std::string lines = "  palette:\n    eased: [";
  for (size_t i = 0; i < colors.size(); ++i)
    lines += (i == 0 ? "" : i % kColorsOnLine == 0 ? ",\n            " : ", ") + quotedColor(colors[i]);
  return lines + "]\n";
}

double kallesBailout(const Fields& fields) {
  constexpr double kHigh = 10000;
  // Older files have only `SmoothMethod`, whose first three numbers mean the same.
  const double preset = fields.number("BailoutRadiusPreset", fields.number("SmoothMethod"));
  if (preset == 3) return std::max(fields.as("bailout", "BailoutRadiusCustom", 2), 2.0);
  return preset == 1 || preset == 2 ? 2 : kHigh;
}

/// With a point, as GLSL needs it.
std::string real(double value) {
  const std::string text = fmt::format("{:.9g}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

class KallesColoring {
 public:
  KallesColoring(const Fields& fields, double bailout)
      : fields_(fields),
        divisor_(fields.number("IterDiv", 1)),
        logPower_(std::log(fields.as("power", "Power", 2))),
        // It counts from 0 where we count from 1, and a larger bailout takes longer to reach.
        shift_(std::log(std::log(kallesBailout(fields)) / std::log(bailout)) / logPower_ - 1) {
    constexpr double kLeastDivisor = 1e-12, kGreatestDivisor = 1e11;
    const double number = fields.number("ColorMethod");
    if (number < 0 || number >= std::ssize(kColorMethods))
      fields.refuse("ColorMethod",
                    fmt::format("expected a number from 0 to {}", std::size(kColorMethods) - 1));
    method_ = &kColorMethods[static_cast<size_t>(number)];
    if (divisor_ == 0) divisor_ = 1;
    if (divisor_ < kLeastDivisor || divisor_ > kGreatestDivisor)
      fields.refuse("IterDiv",
                    fmt::format("expected a number from {} to {}", kLeastDivisor, kGreatestDivisor));
    if (isFlat()) shift_ = std::round(shift_);
  }

  bool hasWaves() const { return fields_.number("MultiColor") != 0; }

  bool isOneLayer() const {
    return !method_->curve.empty() && !hasWaves() && !hasSlopes() && phase() == 0 && (isSmooth() || isFlat());
  }

  /// A bent count is taken as it is: the shift is lost in it within the first few doublings.
  std::string layerLines() const {
    const double period = kEntries * divisor_;
    return fmt::format("  layers:\n    base: {{source: {}, curve: {}, period: {:.10g}{}}}\n",
                       isFlat() ? "whole_count" : "count", method_->curve, period,
                       isLinear() ? fmt::format(", offset: {:.6g}", shift_ / period) : "");
  }

  std::string shader(const std::array<int64_t, 3>& inside) const {
    return fmt::format(
        "vec3 colour(void)\n{{\n"
        "  if (getN1() == 0xffffffffu) return sRGB2linear(vec3({}) / 255.0);\n"
        "{}{}{}"
        "  return sRGB2linear(code);\n}}\n",
        fmt::join(inside, ", "), entryLines(),
        hasWaves() ? waveLines() : "  vec3 code = " + paletteColor() + ";\n",
        hasSlopes() ? slopeLines() : "");
  }

 private:
  bool isLinear() const { return method_ == kColorMethods; }
  bool isSmooth() const { return fields_.number("Smooth", 1) != 0; }
  /// Without smoothing it takes whole entries, and those may be whole counts.
  bool isFlat() const { return fields_.number("Flat") != 0 || (!isSmooth() && isLinear() && divisor_ == 1); }
  bool hasSlopes() const { return fields_.number("Slopes") != 0; }
  double phase() const { return fields_.number("ColorPhaseStrength") / 100; }
  /// It takes slopes from the distance estimate, or else from the differences between counts.
  bool isAnalytic() const { return fields_.number("Differences") == 7; }

  std::string entryLines() const {
    const std::string fraction = isFlat() ? "" : " + getNF()";
    std::string lines = fmt::format("  const float shift = {};\n  uint n = getN0() - 1024u;\n", real(shift_));
    if (isLinear()) {
      lines += fmt::format(
          "  // In two parts, since one float would lose the fraction of a large count.\n"
          "  float high = float(n >> 12), low = float(n & 4095u){} + shift;\n",
          fraction);
    } else {
      lines += fmt::format("  const float divisor = {};\n  float count = max(float(n){} + shift, 0.0);\n",
                           real(divisor_), fraction);
      // Its sum of four differences is about this many times the gradient, and its other sums are 2√2 times.
      constexpr double kTraditionalGain = 3.6;
      const double gain =
          isAnalytic()
              ? 1
              : (fields_.number("Differences") == 0 ? kTraditionalGain : 2 * std::numbers::sqrt2) / logPower_;
      if (method_->value.find("steepness") != std::string_view::npos)
        lines +=
            fmt::format("  float steepness = {} * float(getImageSize().x) / max(length(getDE()), 1e-18);\n",
                        real(gain / 640));
      lines += fmt::format("  float entry = ({}) / divisor;\n", method_->value);
    }
    return lines + fmt::format("  float trips = {};\n", turns(kEntries));
  }

  /// GLSL for the entry, with its offset, over `period`.
  std::string turns(double period) const {
    const double rate = 1 / (period * divisor_);
    return (isLinear()
                ? fmt::format("fract(high * {}) + low * {}", real(std::fmod(4096 * rate, 1)), real(rate))
                : fmt::format("entry / {}", real(period))) +
           " + getPaletteOffset()" + (period == kEntries ? "" : " * " + real(kEntries / period));
  }

  std::string paletteColor() const {
    std::string trips = phase() == 0 ? "trips" : fmt::format("(trips + {} * getT())", real(phase()));
    if (!isSmooth() && !isFlat()) trips = fmt::format("floor(fract({}) * 1024.0) / 1024.0", trips);
    return fmt::format("linear2sRGB(scenePalette({}))", trips);
  }

  /// Hue, saturation and brightness are each the mean of their waves. A negative period is a percentage.
  std::string waveLines() const {
    constexpr size_t kMostWaves = 64;
    std::array<std::vector<std::string>, 3> waves;
    const std::string text = fields_.text("MultiColors");
    for (const std::string_view wave : split(text, ',')) {
      if (trim(wave).empty()) continue;
      const std::vector<std::string_view> words = split(trim(wave), '\t');
      const std::optional<int64_t> period = readInteger(words[0]);
      const int64_t kind = words.size() == 3 ? readInteger(words[2]).value_or(-1) : -1;
      if (!period || kind < 0 || kind > 2 || waves[kind].size() == kMostWaves)
        fields_.refuse(
            "MultiColors",
            fmt::format("expected up to {} waves, each a period, 0 and a kind from 0 to 2, between tabs",
                        kMostWaves));
      const auto length = static_cast<double>(*period);
      waves[kind].push_back(length <= 0
                                ? real(std::abs(length) / 100)
                                : fmt::format("0.5 + 0.5 * sin(6.2831853 * fract({}))", turns(2 * length)));
    }
    std::string lines = "  vec3 hsv = vec3(0.0);\n";
    for (size_t kind = 0; kind < waves.size(); ++kind) {
      for (const std::string& wave : waves[kind])
        lines += fmt::format("  hsv.{} += ({}) / {}.0;\n", "xyz"[kind], wave, waves[kind].size());
    }
    return lines + (fields_.number("BlendMC") != 0
                        ? fmt::format("  vec3 code = mix(hsv2sRGB(hsv), {}, 0.5);\n", paletteColor())
                        : "  vec3 code = hsv2sRGB(hsv);\n");
  }

  /// Toward black where the count falls along `SlopeAngle`, and toward white where it rises.
  std::string slopeLines() const {
    const std::complex<double> direction =
        std::polar(1.0, fields_.number("SlopeAngle", 45) * std::numbers::pi / 180);
    const double power =
        std::max(fields_.number("SlopePower", 100), 1.0) / 640 / (isAnalytic() ? 1 : logPower_);
    const double ratio = std::max(fields_.number("SlopeRatio", 50), 0.0) / 100;
    return fmt::format(
        "  vec2 away = getDE();\n"
        "  float fall = dot(away, vec2({}, {})) / max(dot(away, away), 1e-30) * {} * "
        "float(getImageSize().x);\n"
        "  code = mix(code, vec3(fall > 0.0 ? 0.0 : 1.0), {} * atan(min(abs(fall), 1e6)));\n",
        real(direction.real()), real(direction.imag()), real(power), real(ratio / (std::numbers::pi / 2)));
  }

  const Fields& fields_;
  const ColorMethod* method_ = nullptr;
  double divisor_, logPower_;
  double shift_;  ///< its count less ours
};

}  // namespace

std::optional<double> kallesBailoutThatShows(const Fields& fields) {
  const bool shows = fields.number("Flat") != 0 || fields.number("Smooth", 1) == 0 ||
                     fields.number("ColorPhaseStrength") != 0;
  return shows ? std::optional(kallesBailout(fields)) : std::nullopt;
}

std::string readKallesColors(Fields& fields, double bailout) {
  const auto colors = kallesColorsOf(fields, "Colors"), insides = kallesColorsOf(fields, "InteriorColor");
  if (colors.empty() && fields.number("MultiColor") == 0) return {};
  const KallesColoring coloring(fields, bailout);
  if (fields.number("TextureEnabled") != 0) fields.lose("TextureEnabled", "the texture");
  if (fields.number("UseOpenGL") != 0 &&
      !fields.text("GLSL").starts_with(R"(vec3\ colour()\ {\ return\ KF_Colour();\ })"))
    fields.lose(
        "UseOpenGL",
        "the GLSL, which is for Kalles Fraktaler's own interface; its other colour settings are used");

  std::string lines = colors.empty() ? "" : easedPaletteLines(colors);
  if (const double offset = std::fmod(fields.number("ColorOffset"), kEntries); offset != 0)
    lines += fmt::format("  offset: {}\n", offset / kEntries);
  const auto inside = insides.empty() ? std::array<int64_t, 3>{} : insides[0];
  if (!coloring.isOneLayer()) return lines + shaderLines(coloring.shader(inside));
  if (inside != std::array<int64_t, 3>{}) lines += fmt::format("  inside: {}\n", quotedColor(inside));
  return lines + coloring.layerLines();
}

}  // namespace mandelreel
