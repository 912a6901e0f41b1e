#include "overlay/screen.h"

#include <algorithm>
#include <numbers>

namespace mandelreel {
namespace {

/// Between the centres of four pixels.
float betweenPixels(const Image& picture, int channel, double x, double y) {
  const int left = static_cast<int>(x), top = static_cast<int>(y);
  const auto along = [&](int row) {
    return std::lerp(picture.row(channel, row)[left], picture.row(channel, row)[left + 1],
                     static_cast<float>(x - left));
  };
  return std::lerp(along(top), along(top + 1), static_cast<float>(y - top));
}

}  // namespace

void drawOnScreenAhead(Image& equirect, const std::function<void(Image&)>& draw) {
  using std::numbers::pi;
  const auto [width, height] = equirect.size();
  // Half as fine again as the picture, so that resampling does not soften the letters.
  const Size screen{std::max(width / 2, 2), std::max(width * 9 / 32, 2)};
  Image clear(screen, true);
  draw(clear);

  const double focalLength = screen.width / 2.0;
  for (int y = height / 3; y < height - height / 3; ++y) {
    const double rise = std::tan((0.5 - (y + 0.5) / height) * pi);
    for (int x = width * 3 / 8; x < width - width * 3 / 8; ++x) {
      const double side = std::tan(((x + 0.5) / width - 0.5) * 2 * pi);
      const double u = (screen.width - 1) / 2.0 + focalLength * side;
      const double v = (screen.height - 1) / 2.0 - focalLength * rise * std::sqrt(1 + side * side);
      if (!(u >= 0 && u < screen.width - 1 && v >= 0 && v < screen.height - 1)) continue;
      const auto at = [&](int channel) { return betweenPixels(clear, channel, u, v); };
      equirect.layOver(x, y, {at(0), at(1), at(2)}, at(Image::kAlpha));
    }
  }
}

void drawWithinCircle(Image& fisheye, const std::function<void(Image&)>& draw) {
  const int diameter = std::min(fisheye.width(), fisheye.height());
  const Size size{std::max(1, diameter * 4 / 5), std::max(1, diameter * 3 / 5)};
  drawInPart(fisheye, (fisheye.width() - size.width) / 2, (fisheye.height() - size.height) / 2, size, draw);
}

void drawInPart(Image& picture, int left, int top, Size size, const std::function<void(Image&)>& draw) {
  if (size == picture.size()) return draw(picture);
  Image part(size, picture.hasAlpha());
  part.copy(picture, left, top, size, 0, 0);
  draw(part);
  picture.copy(part, 0, 0, size, left, top);
}

}  // namespace mandelreel
