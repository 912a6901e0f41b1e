#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/large_vector.h"
#include "core/rgb.h"

namespace mandelreel {

struct Size {
  int width = 0, height = 0;

  size_t area() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
  friend bool operator==(Size a, Size b) = default;
};

/// `size` × `scale` in even numbers, which encoders and stereo pictures need.
inline Size evenSize(Size size, double scale) {
  const auto evenly = [&](int length) {
    return 2 * std::max(1, static_cast<int>(std::lround(length * scale / 2)));
  };
  return {evenly(size.width), evenly(size.height)};
}

/// A picture in unclamped linear light, as three planes and perhaps a fourth of alpha, by which the light has
/// been multiplied. Starts black and clear. Rows are padded to whole vectors of 16 floats, so vector code may
/// read and write up to `stride()`.
class Image {
 public:
  static constexpr int kAlpha = 3;

  Image() = default;
  explicit Image(Size size, bool withAlpha = false)
      : size_(size),
        planes_(withAlpha ? 4 : 3),
        stride_((static_cast<size_t>(size.width) + 15) / 16 * 16),
        values_(planes_ * stride_ * size.height) {}

  int planes() const { return planes_; }
  bool hasAlpha() const { return planes_ > kAlpha; }

  Size size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  size_t stride() const { return stride_; }

  /// Channel 0 is red, 1 green, 2 blue, and 3 alpha.
  float* row(int channel, int y) { return values_.data() + offset(channel, y); }
  const float* row(int channel, int y) const { return values_.data() + offset(channel, y); }

  Rgb at(int x, int y) const { return {row(0, y)[x], row(1, y)[x], row(2, y)[x]}; }
  void set(int x, int y, Rgb color) {
    row(0, y)[x] = color.r;
    row(1, y)[x] = color.g;
    row(2, y)[x] = color.b;
  }

  float alphaAt(int x, int y) const { return hasAlpha() ? row(kAlpha, y)[x] : 1; }
  /// Lays `light`, which has been multiplied by `alpha`, over the pixel.
  void layOver(int x, int y, Rgb light, float alpha) {
    set(x, y, light + at(x, y) * (1 - alpha));
    if (hasAlpha()) row(kAlpha, y)[x] += alpha * (1 - row(kAlpha, y)[x]);
  }
  void paint(int x, int y, Rgb color, float cover) { layOver(x, y, color * cover, cover); }

  void clear() { std::ranges::fill(values_, 0); }
  /// Moves every value a `share` of the way to that of `other`, which has the same size and planes.
  void blend(const Image& other, float share) {
    for (size_t i = 0; i < values_.size(); ++i) values_[i] += share * (other.values_[i] - values_[i]);
  }
  /// Copies a rectangle of `size` from a corner in `from` to one here, in the planes that both have.
  void copy(const Image& from, int fromLeft, int fromTop, Size size, int left, int top) {
    for (int channel = 0; channel < std::min(planes_, from.planes_); ++channel) {
      for (int y = 0; y < size.height; ++y)
        std::copy_n(from.row(channel, fromTop + y) + fromLeft, size.width, row(channel, top + y) + left);
    }
  }

 private:
  size_t offset(int channel, int y) const {
    return (static_cast<size_t>(channel) * size_.height + y) * stride_;
  }

  Size size_;
  int planes_ = 3;
  size_t stride_ = 0;
  LargeVector<float> values_;
};

}  // namespace mandelreel
