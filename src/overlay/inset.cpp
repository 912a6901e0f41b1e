#include "overlay/inset.h"

#include <algorithm>

#include "escape/thumbnail.h"

namespace mandelreel {
namespace {

using Point = std::complex<double>;

constexpr Rgb kGround{0.004F, 0.006F, 0.016F}, kHalo{0.35F, 0.5F, 0.75F}, kSet{0.03F, 0.05F, 0.11F};
constexpr Rgb kPath{1, 0.42F, 0.04F}, kFrame{0.4F, 0.45F, 0.55F};

Point constantOf(const Formula& formula) { return {formula.c.re.toDouble(), formula.c.im.toDouble()}; }

/// Calls `paint(x, y, cover)` for the pixels within `radius` of a line, with soft edges.
template <class Paint>
void stroke(Size size, Point from, Point to, double radius, const Paint& paint) {
  const auto span = [radius](double a, double b, int limit) {
    return std::pair{static_cast<int>(std::clamp(std::min(a, b) - radius - 1, 0.0, 1.0 * limit)),
                     static_cast<int>(std::clamp(std::max(a, b) + radius + 2, 0.0, 1.0 * limit))};
  };
  const auto [left, right] = span(from.real(), to.real(), size.width);
  const auto [top, bottom] = span(from.imag(), to.imag(), size.height);
  const Point along = to - from;
  for (int y = top; y < bottom; ++y) {
    for (int x = left; x < right; ++x) {
      const Point offset = Point(x + 0.5, y + 0.5) - from;
      const double share =
          std::clamp((offset * std::conj(along)).real() / (std::norm(along) + 1e-12), 0.0, 1.0);
      const double cover = std::min(radius + 0.5 - std::abs(offset - along * share), 1.0);
      if (cover > 0) paint(x, y, static_cast<float>(cover));
    }
  }
}

}  // namespace

Inset::Inset(const Timeline& timeline, Size picture)
    : side_(std::max(1, std::min(picture.width, picture.height) * 3 / 10)) {
  const int64_t steps = std::clamp<int64_t>(timeline.frameCount(), 1, 2000);
  bool quadratic = true, mirrors = false;
  for (int64_t i = 0; i <= steps; ++i) {
    const Formula formula = timeline.at(timeline.duration() * i / steps).plane.value().formula;
    path_.push_back(constantOf(formula));
    quadratic = quadratic && formula.power == 2;
    mirrors = !formula.isConformal();
  }
  // The mirrored sets reach out further, and in every direction.
  center_ = quadratic ? (mirrors ? -0.4 : -0.7) : 0;
  double reach = mirrors ? 1.7 : 1.35;
  for (const Point c : path_)
    reach = std::max({reach, std::abs(c.real() - center_.real()), std::abs(c.imag())});
  width_ = 2.15 * reach;
}

Point Inset::placeOf(Point c) const {
  return std::conj(c - center_) * (side_ / width_) + Point(side_, side_) / 2.0;
}

Image Inset::drawMap(const Formula& set) const {
  const int fine = 2 * side_;
  const Samples escapes = mandelbrotThumbnail(set, center_, width_ / fine, {fine, fine}, 200);
  Image map({side_, side_});
  for (int y = 0; y < fine; ++y) {
    for (int x = 0; x < fine; ++x) {
      const double count = escapes.counts[static_cast<size_t>(y) * fine + x];
      const double glow = std::clamp((count - 4) / 30, 0.0, 1.0);
      const Rgb color = count < 0 ? kSet : mix(kGround, kHalo, glow * std::sqrt(glow));
      map.set(x / 2, y / 2, map.at(x / 2, y / 2) + color * 0.25F);
    }
  }

  // The greatest cover, not the sum, so that a slow stretch of the path is no bolder than a quick one.
  std::vector<float> line(map.size().area());
  for (size_t i = 1; i < path_.size(); ++i) {
    stroke(map.size(), placeOf(path_[i - 1]), placeOf(path_[i]), side_ / 320.0,
           [&](int x, int y, float cover) {
             float& value = line[static_cast<size_t>(y) * side_ + x];
             value = std::max(value, cover);
           });
  }
  const int frame = 1 + side_ / 400;
  for (int y = 0; y < side_; ++y) {
    for (int x = 0; x < side_; ++x) {
      const bool onFrame = std::min({x, y, side_ - 1 - x, side_ - 1 - y}) < frame;
      map.set(x, y, onFrame ? kFrame : mix(map.at(x, y), kPath, line[static_cast<size_t>(y) * side_ + x]));
    }
  }
  return map;
}

std::shared_ptr<const Image> Inset::mapFor(const Formula& set) const {
  const std::scoped_lock lock(mutex_);
  if (!map_ || mapped_ != set) {
    map_ = std::make_shared<const Image>(drawMap(set));
    mapped_ = set;
  }
  return map_;
}

void Inset::draw(Image& picture, const Formula& formula) const {
  Image map = *mapFor({.fold = formula.fold, .power = formula.power, .c = {}, .steps = formula.steps});
  const Point now = placeOf(constantOf(formula));
  for (const auto& [radius, color] : {std::pair{side_ / 45.0, Rgb{}}, {side_ / 70.0, Rgb{1, 1, 1}}}) {
    stroke(map.size(), now, now, radius,
           [&map, ink = color](int x, int y, float cover) { map.set(x, y, mix(map.at(x, y), ink, cover)); });
  }
  const int margin = side_ / 12;
  const int left = picture.width() - margin - side_;
  for (int y = 0; y < side_; ++y)
    for (int x = 0; x < side_; ++x) picture.paint(left + x, margin + y, map.at(x, y), 1);
}

}  // namespace mandelreel
