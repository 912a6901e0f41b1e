#include "solid/lens.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/lens.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {
namespace {

/// One direction of the blur, for a row of `width` pixels. Neighbour k, from `first` to `last`, lies k·`step`
/// floats away. With w its reach times `stretch`, it has the weight max(w + 1 − |k|, 0) / (w + 1)²: a tent,
/// which sums to about 1 over k and changes smoothly with w.
void blurAlong(const float* from, float* to, size_t planeSize, int width, ptrdiff_t step, int first, int last,
               double stretch) {
  constexpr size_t kPlanes = CellPicture::Pixel().size();
  const float* blurs = from + CellPicture::kBlur * planeSize;
  for (int x = 0; x < width; x += Pack<float>::kSize) {
    const Pack<float> own = load(blurs + x);
    Pack<float> total = all<float>(0);
    std::array<Pack<float>, kPlanes> sums{total, total, total, total, total};
    for (int k = first; k <= last; ++k) {
      const ptrdiff_t place = x + k * step;
      const Pack<float> other = load(blurs + place);
      // What lies behind shows only as far as this pixel is itself blurred.
      const Pack<float> reach = choose(other > own, min(abs(other), abs(own)), abs(other)) * stretch;
      const Pack<float> weight = max(reach + (1 - std::abs(k)), 0) / ((reach + 1) * (reach + 1));
      total = total + weight;
#pragma GCC unroll 5
      for (size_t plane = 0; plane < kPlanes; ++plane)
        sums[plane] = mulAdd(load(from + plane * planeSize + place), weight, sums[plane]);
    }
    for (size_t plane = 0; plane < kPlanes; ++plane) store(sums[plane] / total, to + plane * planeSize + x);
  }
}

}  // namespace
}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(blurAlong);

LensCells::LensCells(int count) : middles(count) {
  using std::numbers::pi;
  // A cell has this share of the disc's variance, and the middles have the rest. At 1.6 / count each cell's
  // blur reaches its neighbour's middle, and together they are flat.
  const double share = std::min(1.6 / count, 1.0);
  halfSide = std::sqrt(0.75 * share);
  // A few cells make a ring; more make a sunflower, which is even at any count.
  constexpr int kMostInRing = 6;
  const double goldenAngle = pi * (3 - std::sqrt(5.0));
  LensPoint mean;
  for (int i = 0; i < count; ++i) {
    const double angle = count <= kMostInRing ? pi * (2 * i + 1) / count : goldenAngle * i;
    const double radius = count <= kMostInRing ? 1 : std::sqrt(i + 0.5);
    middles[i] = {radius * std::cos(angle), radius * std::sin(angle)};
    mean = {mean.x + middles[i].x / count, mean.y + middles[i].y / count};
  }
  double squares = 0;
  for (LensPoint& point : middles) {
    point = {point.x - mean.x, point.y - mean.y};
    squares += point.x * point.x + point.y * point.y;
  }
  const double factor = count > 1 ? std::sqrt(count * (1 - share) / (2 * squares)) : 0;
  for (LensPoint& point : middles) point = {point.x * factor, point.y * factor};
}

namespace {

/// A pack may run this far past the end of a row.
constexpr int kWidestPack = 48;
/// As a share of the picture's height. The blur of a point grows without bound as it nears the lens.
constexpr double kWidestBlur = 0.05;

}  // namespace

CellPicture::CellPicture(Size size, Projection projection)
    : size_(size),
      wraps_(projection == Projection::Equirect),
      margin_(static_cast<int>(std::ceil(kWidestBlur * size.height))),
      stride_(size.width + 2 * margin_ + kWidestPack),
      planeSize_(stride_ * size.height),
      planes_(Pixel().size() * planeSize_),
      across_(planes_.size()),
      widest_(size.height) {}

void CellPicture::set(int x, int y, Pixel pixel) {
  // A square would weave a plaid from fine detail. The tent of reach w has the square's variance, b² / 3,
  // where (w + 1)² = 1 + 2b².
  const float side = pixel[kBlur];
  pixel[kBlur] = std::copysign(std::min<float>(std::sqrt(1 + 2 * side * side) - 1, margin_), side);
  for (size_t plane = 0; plane < pixel.size(); ++plane)
    planes_[plane * planeSize_ + indexOf(x, y)] = pixel[plane];
}

CellPicture::Pixel CellPicture::at(int x, int y) const {
  Pixel pixel;
  for (size_t plane = 0; plane < pixel.size(); ++plane)
    pixel[plane] = planes_[plane * planeSize_ + indexOf(x, y)];
  return pixel;
}

void CellPicture::blur() {
  inParallel(size_.height, [&](size_t y) { blurRow(static_cast<int>(y)); });
  inParallel(size_.height, [&](size_t y) { blurColumns(static_cast<int>(y)); });
}

void CellPicture::fillMargins(int y) {
  const int width = size_.width;
  for (size_t plane = 0; plane < Pixel().size(); ++plane) {
    float* row = &planes_[plane * planeSize_ + indexOf(0, y)];
    for (int k = 0; k < margin_; ++k) {
      row[-1 - k] = row[wraps_ ? width - 1 - k % width : 0];
      row[width + k] = row[wraps_ ? k % width : width - 1];
    }
  }
}

void CellPicture::blurRow(int y) {
  fillMargins(y);
  const size_t start = indexOf(0, y);
  float widest = 0;
  for (const float radius : std::span(&planes_[kBlur * planeSize_ + start], size_.width))
    widest = std::max(widest, std::abs(radius));
  widest_[y] = widest;
  const double stretch = wraps_ ? 1 / std::sin(std::numbers::pi * (y + 0.5) / size_.height) : 1;
  const int reach = static_cast<int>(std::min<double>(std::ceil(widest * stretch), margin_));
  HWY_DYNAMIC_DISPATCH(blurAlong)
  (&planes_[start], &across_[start], planeSize_, size_.width, 1, -reach, reach, stretch);
}

void CellPicture::blurColumns(int y) {
  int first = 0, last = 0;
  for (int k = -std::min(margin_, y); k <= std::min(margin_, size_.height - 1 - y); ++k) {
    if (widest_[y + k] + 1 <= static_cast<float>(std::abs(k))) continue;
    first = std::min(first, k);
    last = k;
  }
  const size_t start = indexOf(0, y);
  HWY_DYNAMIC_DISPATCH(blurAlong)
  (&across_[start], &planes_[start], planeSize_, size_.width, static_cast<ptrdiff_t>(stride_), first, last,
   1);
}

}  // namespace mandelreel::solid
#endif
