#include "overlay/screen.h"

#include <algorithm>
#include <numbers>

namespace mandelreel {
namespace {

/// Between the centres of four pixels.
Rgb betweenPixels(const Image& picture, double x, double y) {
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const auto along = [&](int row) { return mix(picture.at(left, row), picture.at(left + 1, row), x - left); };
  return mix(along(top), along(top + 1), y - top);
}

}  // namespace

void drawOnScreenAhead(Image& equirect, const std::function<void(Image&)>& draw) {
  using std::numbers::pi;
  const auto [width, height] = equirect.size();
  // Half as fine again as the picture, so that resampling does not soften the letters.
  const Size screen{std::max(width / 2, 2), std::max(width * 9 / 32, 2)};
  // Painting on black and on white tells both what is added and what is let through.
  Image onBlack(screen);
  Image onWhite(screen);
  for (int channel = 0; channel < 3; ++channel)
    for (int y = 0; y < screen.height; ++y) std::fill_n(onWhite.row(channel, y), screen.width, 1.F);
  draw(onBlack);
  draw(onWhite);

  const double focalLength = screen.width / 2.0;
  for (int y = height / 3; y < height - height / 3; ++y) {
    const double rise = std::tan((0.5 - (y + 0.5) / height) * pi);
    for (int x = width * 3 / 8; x < width - width * 3 / 8; ++x) {
      const double side = std::tan(((x + 0.5) / width - 0.5) * 2 * pi);
      const double u = (screen.width - 1) / 2.0 + focalLength * side;
      const double v = (screen.height - 1) / 2.0 - focalLength * rise * std::sqrt(1 + side * side);
      if (!(u >= 0 && u < screen.width - 1 && v >= 0 && v < screen.height - 1)) continue;
      const Rgb added = betweenPixels(onBlack, u, v);
      equirect.set(x, y, added + equirect.at(x, y) * (betweenPixels(onWhite, u, v).g - added.g));
    }
  }
}

}  // namespace mandelreel
