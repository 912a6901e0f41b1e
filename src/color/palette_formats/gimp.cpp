// GIMP's .ggr: a heading, a name, a count, and then one segment a line. Opacity is ignored.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"
#include "core/text.h"

namespace mandelreel {
namespace {

enum class Curve { Linear, Power, Sine, ArcUp, ArcDown, Step };
enum class Route { Rgb, HueUp, HueDown };

/// Hue in turns, saturation and value.
Vec3 toHsv(Vec3 codes) {
  const double top = std::max({codes.x, codes.y, codes.z});
  const double range = top - std::min({codes.x, codes.y, codes.z});
  if (range <= 0 || top <= 0) return {0, 0, top};
  const double sixths = top == codes.x   ? (codes.y - codes.z) / range
                        : top == codes.y ? 2 + (codes.z - codes.x) / range
                                         : 4 + (codes.x - codes.y) / range;
  return {sixths / 6 + (sixths < 0 ? 1 : 0), range / top, top};
}

struct Segment {
  double left = 0, middle = 0, right = 0;
  Vec3 from, to;
  Curve curve = Curve::Linear;
  Route route = Route::Rgb;

  /// How far the colour has gone at `position`.
  double share(double position) const {
    const double width = std::max(right - left, 1e-9);
    const double t = std::clamp((position - left) / width, 0.0, 1.0);
    const double half = std::clamp((middle - left) / width, 1e-9, 1 - 1e-9);
    const double bent = t < half ? 0.5 * t / half : 1 - 0.5 * (1 - t) / (1 - half);
    switch (curve) {
      case Curve::Power:
        return std::pow(t, -1 / std::log2(half));
      case Curve::Sine:
        return 0.5 - 0.5 * std::cos(std::numbers::pi * bent);
      case Curve::ArcUp:
        return std::sqrt(bent * (2 - bent));
      case Curve::ArcDown:
        return 1 - std::sqrt(1 - bent * bent);
      case Curve::Step:
        return t < half ? 0 : 1;
      default:
        return bent;
    }
  }

  Rgb at(double position) const {
    const double t = share(position);
    if (route == Route::Rgb) return fromSrgbCodes(from + (to - from) * t);
    const Vec3 start = toHsv(from);
    Vec3 change = toHsv(to) - start;
    if (route == Route::HueUp && change.x <= 0) change.x += 1;
    if (route == Route::HueDown && change.x >= 0) change.x -= 1;
    return fromHsv(start + change * t);
  }
};

Segment readSegment(const PaletteText& text, size_t line) {
  std::vector<double> numbers;
  for (const std::string_view word : wordsOf(text.lines[line])) {
    const auto number = readNumber(word);
    if (!number) throw text.faultAt(line, fmt::format("'{}' is not a number", excerpt(word)));
    numbers.push_back(*number);
  }
  if (numbers.size() < 13)
    throw text.faultAt(line, fmt::format("a segment needs at least 13 numbers, not {}", numbers.size()));
  if (numbers[11] < 0 || numbers[11] > 5 || numbers[12] < 0 || numbers[12] > 2)
    throw text.faultAt(line, "a segment's blending is from 0 to 5, and its colouring from 0 to 2");
  return {.left = numbers[0],
          .middle = numbers[1],
          .right = numbers[2],
          .from = {numbers[3], numbers[4], numbers[5]},
          .to = {numbers[7], numbers[8], numbers[9]},
          .curve = static_cast<Curve>(static_cast<int>(numbers[11])),
          .route = static_cast<Route>(static_cast<int>(numbers[12]))};
}

}  // namespace

Palette readGimpGradient(const PaletteText& text) {
  const auto& lines = text.lines;
  if (lines.size() < 3 || trim(lines[0]) != "GIMP Gradient")
    throw text.faultAt(0, "a GIMP gradient starts with the line 'GIMP Gradient', and has segments");
  const size_t countLine = lines[1].starts_with("Name:") ? 2 : 1;
  const auto count = readInteger(trim(lines[countLine]));
  if (!count || *count < 1) throw text.faultAt(countLine, "expected the number of segments");

  std::vector<Segment> segments;
  for (size_t i = countLine + 1; i < lines.size() && std::ssize(segments) < *count; ++i) {
    if (trim(lines[i]).empty()) continue;
    segments.push_back(readSegment(text, i));
    if (segments.size() > 1 && segments.back().right < segments[segments.size() - 2].right)
      throw text.faultAt(i, "the segments must run from left to right");
  }
  if (std::ssize(segments) < *count)
    throw text.faultAt(countLine,
                       fmt::format("{} segments are promised, but {} follow", *count, segments.size()));
  return paletteOfGradient([&](double u) {
    return std::ranges::lower_bound(segments.begin(), segments.end() - 1, u, {}, &Segment::right)->at(u);
  });
}

}  // namespace mandelreel
