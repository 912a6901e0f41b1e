#pragma once

#include <functional>
#include <vector>

#include "color/palette.h"

namespace mandelreel {

/// Björn Ottosson's perceptual space: lightness, green to red, blue to yellow.
Vec3 toOklab(Rgb color);
/// Clipped to the colours that sRGB can show.
Rgb fromOklab(Vec3 lab);
Rgb mixInOklab(Rgb from, Rgb to, double share);
/// From sRGB code values, clipped to [0, 1].
Rgb fromSrgbCodes(Vec3 codes);
/// From hue in turns, saturation and value, which describe sRGB code values.
Rgb fromHsv(Vec3 hsv);

struct ColorStop {
  double position = 0;
  Rgb color;
};

/// How the colours between two stops are found.
struct Blend {
  enum class Space { Oklab, Srgb };
  Space space = Space::Oklab;
  bool curved = false;  ///< a cubic with no kink at a stop and no overshoot, in place of straight lines
};

/// A colour for each position in [0, 1].
using Gradient = std::function<Rgb(double)>;

/// Holds the end colours outside the stops, which must be in order.
Gradient openGradient(const std::vector<ColorStop>& stops, Blend blend = {});
/// Runs on from the last stop to the first, one trip later.
Gradient closedGradient(const std::vector<ColorStop>& stops, Blend blend = {});
/// sRGB = a + b·cos(2π·c·u + d)
Gradient cosineGradient(const std::array<Vec3, 4>& coefficients);

/// `count` colours, at 0, 1 / divisions, 2 / divisions and so on.
std::vector<Rgb> tabulate(const Gradient& gradient, size_t count, size_t divisions);

/// A trip round a gradient whose ends differ goes there and back, so that it has no seam.
Palette paletteOfGradient(const Gradient& gradient);
/// Evenly spaced colours, which are also its entries.
Palette paletteOfColors(const std::vector<Rgb>& colors);
/// Its ramp ends at the last stop, and its trip goes on to the first.
Palette paletteOfStops(const std::vector<ColorStop>& stops, Blend blend = {});

}  // namespace mandelreel
