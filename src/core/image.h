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

/// A picture in linear light, as three planes. Starts black. Rows are padded to whole vectors of 16 floats,
/// so vector code may read and write up to `stride()`.
class Image {
 public:
  Image() = default;
  explicit Image(Size size)
      : size_(size),
        stride_((static_cast<size_t>(size.width) + 15) / 16 * 16),
        values_(3 * stride_ * size.height) {}

  Size size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  size_t stride() const { return stride_; }

  /// Channel 0 is red, 1 green, 2 blue.
  float* row(int channel, int y) { return values_.data() + offset(channel, y); }
  const float* row(int channel, int y) const { return values_.data() + offset(channel, y); }

  Rgb at(int x, int y) const { return {row(0, y)[x], row(1, y)[x], row(2, y)[x]}; }
  void set(int x, int y, Rgb color) {
    row(0, y)[x] = color.r;
    row(1, y)[x] = color.g;
    row(2, y)[x] = color.b;
  }

 private:
  size_t offset(int channel, int y) const {
    return (static_cast<size_t>(channel) * size_.height + y) * stride_;
  }

  Size size_;
  size_t stride_ = 0;
  LargeVector<float> values_;
};

}  // namespace mandelreel
