#include "overlay/readout.h"

#include <fmt/core.h>

#include "escape/julia_kind.h"

namespace mandelreel {
namespace {

/// Exactly `places` digits after the point, so that the text does not twitch; the middle of a very long
/// number is left out.
std::string fixed(const Decimal& value, int64_t places) {
  // Adding one keeps toString from using an exponent or dropping leading zeros.
  const Decimal rounded = value.rounded(places);
  const bool negative = rounded.toWide() < Wide(0);
  const Decimal size = negative ? -rounded : rounded;
  if (size.toWide() >= Wide(1e9)) return value.toWide().toString(9);
  const std::string shifted = (size + Decimal::fromDouble(1)).toString();
  const size_t point = std::min(shifted.find('.'), shifted.size());
  std::string digits = shifted.substr(std::min(point + 1, shifted.size()));
  digits.resize(places, '0');
  constexpr size_t kHead = 20, kTail = 12;
  if (digits.size() > kHead + kTail + 2)
    digits = digits.substr(0, kHead) + "…" + digits.substr(digits.size() - kTail);
  return fmt::format("{}{}.{}", negative ? "−" : "+", std::stoll(shifted.substr(0, point)) - 1, digits);
}

std::string zoomText(Wide zoom) {
  const double log10 = zoom.log10();
  if (log10 > -2 && log10 < 5) return fmt::format("{:.2f}", zoom.toDouble());
  const double exponent = std::floor(log10 + 0.000217);  // 9.995 and above round up to the next power
  return fmt::format("{:.2f}e{:.0f}", std::pow(10.0, log10 - exponent), exponent);
}

std::string vectorText(Vec3 v, int places) {
  const auto part = [places](double x) { return fixed(Decimal::fromDouble(x), places); };
  return fmt::format("{}  {}  {}", part(v.x), part(v.y), part(v.z));
}

}  // namespace

std::vector<std::pair<std::string, std::string>> readoutRows(const FrameSpec& frame, int64_t iterations,
                                                             Vec3 cameraPosition) {
  std::vector<std::pair<std::string, std::string>> rows;
  if (frame.plane) {
    const PlaneSpec& plane = *frame.plane;
    const int64_t places = std::max<int64_t>(0, std::llround(-plane.radius.log10())) + 5;
    rows.emplace_back("centre", fixed(plane.center.re, places));
    rows.emplace_back("", fixed(plane.center.im, places) + " i");
    rows.emplace_back("zoom", zoomText(Wide(2) / plane.radius));
    if (plane.stretch.factor != 1)
      rows.emplace_back("stretch",
                        fmt::format("{:.3g} at {:.0f}°", plane.stretch.factor, plane.stretch.angle));
    if (plane.formula.julia) {
      rows.emplace_back("c",
                        fmt::format("{} {} i", fixed(plane.formula.c.re, 6), fixed(plane.formula.c.im, 6)));
      rows.emplace_back("kind", nameOf(juliaKind(plane.formula, iterations)));
    }
    rows.emplace_back("power", fmt::format("{:.4g}", plane.formula.power));
  } else if (frame.solid) {
    const SolidSettings& solid = *frame.solid;
    const double distance = std::clamp(length(cameraPosition - solid.camera.target), 1e-12, 1.0);
    const int places = 4 - static_cast<int>(std::log10(distance));
    rows.emplace_back("camera", vectorText(cameraPosition, places));
    rows.emplace_back("target", vectorText(solid.camera.target, places));
    if (solid.fractal == "juliabulb") rows.emplace_back("c", vectorText(solid.c, 4));
    if (solid.fractal == "menger") rows.emplace_back("twist", vectorText(solid.twist, 1));
    const auto [name, value] = solid.leadingNumber();
    rows.emplace_back(name, fmt::format("{:.3f}", value));
  }
  rows.emplace_back("iterations", std::to_string(iterations));
  return rows;
}

}  // namespace mandelreel
