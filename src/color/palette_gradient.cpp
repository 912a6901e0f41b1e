#include "color/palette_gradient.h"

#include <algorithm>
#include <numbers>

namespace mandelreel {
namespace {

constexpr size_t kGradientEntries = 256;

float unit(double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); }

Vec3 toSrgbCodes(Rgb color) { return {linearToSrgb(color.r), linearToSrgb(color.g), linearToSrgb(color.b)}; }

/// The harmonic mean of the slopes on either side of a stop keeps a cubic from overshooting.
double gentleSlope(double before, double after) {
  return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

class StopCurve {
 public:
  StopCurve(const std::vector<ColorStop>& stops, Blend blend) : blend_(blend), slopes_(stops.size()) {
    for (const ColorStop& stop : stops) {
      positions_.push_back(stop.position);
      values_.push_back(blend.space == Blend::Space::Oklab ? toOklab(stop.color) : toSrgbCodes(stop.color));
    }
    for (size_t i = 1; blend.curved && i + 1 < stops.size(); ++i) {
      const Vec3 before = chord(i - 1);
      const Vec3 after = chord(i);
      slopes_[i] = {gentleSlope(before.x, after.x), gentleSlope(before.y, after.y),
                    gentleSlope(before.z, after.z)};
    }
  }

  Rgb operator()(double position) const {
    const Vec3 value = valueAt(position);
    return blend_.space == Blend::Space::Oklab ? fromOklab(value) : fromSrgbCodes(value);
  }

 private:
  Vec3 chord(size_t i) const {
    const double width = positions_[i + 1] - positions_[i];
    return width > 0 ? (values_[i + 1] - values_[i]) * (1 / width) : Vec3{};
  }

  Vec3 valueAt(double position) const {
    const size_t next = std::ranges::upper_bound(positions_, position) - positions_.begin();
    if (next == 0) return values_.front();
    if (next == positions_.size()) return values_.back();
    const size_t i = next - 1;
    const double width = positions_[next] - positions_[i];
    const double t = (position - positions_[i]) / width;
    const Vec3 rise = values_[next] - values_[i];
    if (!blend_.curved) return values_[i] + rise * t;
    return values_[i] + rise * (t * t * (3 - 2 * t)) +
           (slopes_[i] * (1 - t) - slopes_[next] * t) * (width * t * (1 - t));
  }

  Blend blend_;
  std::vector<double> positions_;
  std::vector<Vec3> values_, slopes_;
};

bool looksAlike(Rgb a, Rgb b) { return length(toOklab(a) - toOklab(b)) < 0.03; }

std::vector<Rgb> tabulateCycle(const Gradient& gradient) {
  return tabulate(gradient, Palette::kSteps, Palette::kSteps);
}

std::vector<Rgb> tabulateRamp(const Gradient& gradient) {
  return tabulate(gradient, Palette::kSteps, Palette::kSteps - 1);
}

}  // namespace

Vec3 toOklab(Rgb color) {
  const Vec3 light{color.r, color.g, color.b};
  const Vec3 cones{std::cbrt(dot(light, {0.4122214708, 0.5363325363, 0.0514459929})),
                   std::cbrt(dot(light, {0.2119034982, 0.6806995451, 0.1073969566})),
                   std::cbrt(dot(light, {0.0883024619, 0.2817188376, 0.6299787005}))};
  return {dot(cones, {0.2104542553, 0.7936177850, -0.0040720468}),
          dot(cones, {1.9779984951, -2.4285922050, 0.4505937099}),
          dot(cones, {0.0259040371, 0.7827717662, -0.8086757660})};
}

Rgb fromOklab(Vec3 lab) {
  const auto cube = [](double x) { return x * x * x; };
  const Vec3 cones{cube(dot(lab, {1, 0.3963377774, 0.2158037573})),
                   cube(dot(lab, {1, -0.1055613458, -0.0638541728})),
                   cube(dot(lab, {1, -0.0894841775, -1.2914855480}))};
  return {unit(dot(cones, {4.0767416621, -3.3077115913, 0.2309699292})),
          unit(dot(cones, {-1.2684380046, 2.6097574011, -0.3413193965})),
          unit(dot(cones, {-0.0041960863, -0.7034186147, 1.7076147010}))};
}

Rgb mixInOklab(Rgb from, Rgb to, double share) {
  return fromOklab(toOklab(from) * (1 - share) + toOklab(to) * share);
}

Rgb fromSrgbCodes(Vec3 codes) { return Rgb::fromSrgb(unit(codes.x), unit(codes.y), unit(codes.z)); }

Rgb fromHsv(Vec3 hsv) {
  const double sixths = 6 * (hsv.x - std::floor(hsv.x));
  const auto code = [&](double pure) { return hsv.z * (1 - hsv.y * (1 - unit(pure))); };
  return fromSrgbCodes(
      {code(std::abs(sixths - 3) - 1), code(2 - std::abs(sixths - 2)), code(2 - std::abs(sixths - 4))});
}

Gradient openGradient(const std::vector<ColorStop>& stops, Blend blend) { return StopCurve(stops, blend); }

Gradient closedGradient(const std::vector<ColorStop>& stops, Blend blend) {
  std::vector<ColorStop> threeTrips;
  for (const double trip : {-1, 0, 1})
    for (const ColorStop& stop : stops) threeTrips.push_back({stop.position + trip, stop.color});
  return StopCurve(threeTrips, blend);
}

std::vector<Rgb> tabulate(const Gradient& gradient, size_t count, size_t divisions) {
  std::vector<Rgb> colors(count);
  for (size_t i = 0; i < count; ++i) colors[i] = gradient(static_cast<double>(i) / divisions);
  return colors;
}

Palette paletteOfGradient(const Gradient& gradient) {
  const bool closed = looksAlike(gradient(0), gradient(1));
  const Gradient thereAndBack = [&](double u) { return gradient(1 - std::abs(1 - 2 * u)); };
  return {.entries = tabulate(gradient, kGradientEntries, closed ? kGradientEntries : kGradientEntries - 1),
          .cycle = tabulateCycle(closed ? gradient : thereAndBack),
          .ramp = tabulateRamp(gradient)};
}

Palette paletteOfColors(const std::vector<Rgb>& colors) {
  std::vector<ColorStop> stops;
  stops.reserve(colors.size());
  for (const Rgb color : colors) stops.push_back({static_cast<double>(stops.size()) / colors.size(), color});
  Palette palette = paletteOfStops(stops);
  palette.entries = colors;
  return palette;
}

Palette paletteOfStops(const std::vector<ColorStop>& stops, Blend blend) {
  const Gradient trip = closedGradient(stops, blend);
  const Gradient open = openGradient(stops, blend);
  const double end = stops.back().position;
  return {.entries = tabulate(trip, kGradientEntries, kGradientEntries),
          .cycle = tabulateCycle(trip),
          .ramp = tabulateRamp([&](double u) { return open(u * end); })};
}

Gradient cosineGradient(const std::array<Vec3, 4>& coefficients) {
  return [coefficients](double u) {
    const auto channel = [&](double Vec3::*part) {
      const auto& [a, b, c, d] = coefficients;
      return a.*part + b.*part * std::cos(2 * std::numbers::pi * c.*part * u + d.*part);
    };
    return fromSrgbCodes({channel(&Vec3::x), channel(&Vec3::y), channel(&Vec3::z)});
  };
}

}  // namespace mandelreel
