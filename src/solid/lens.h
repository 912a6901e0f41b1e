// Depth of field without noise. The lens is cut into one cell for each sample. A whole picture is traced
// through the middle of each cell, and then blurred by its own depths as far as that one cell blurs. The
// pictures' mean has no ghosts at few samples, and tends to the true thin lens as the cells shrink.
#pragma once

#include <array>
#include <vector>

#include "core/image.h"
#include "core/projection.h"

namespace mandelreel::solid {

/// A place on the lens, in its radii.
struct LensPoint {
  double x = 0, y = 0;
};

struct LensCells {
  /// The cells together have the disc's centre and its variance, ¼ along each axis.
  explicit LensCells(int count);

  std::vector<LensPoint> middles;
  double halfSide = 0;  ///< of each square cell; they overlap a little
};

/// The picture that one cell of the lens makes in one eye.
class CellPicture {
 public:
  /// Red, green, blue and alpha, and half the side of the pixel's blur: in pixels, negative before the focus.
  using Pixel = std::array<float, 5>;
  static constexpr size_t kBlur = 4;

  CellPicture(Size size, Projection projection);

  void set(int x, int y, Pixel pixel);
  Pixel at(int x, int y) const;
  /// Spreads every pixel as widely as its square, but never over a sharper one in front of it. Runs on the
  /// threads of the calling arena.
  void blur();

 private:
  size_t indexOf(int x, int y) const { return static_cast<size_t>(y) * stride_ + margin_ + x; }
  void fillMargins(int y);
  void blurRow(int y);
  void blurColumns(int y);

  Size size_;
  bool wraps_;  ///< the left edge meets the right, and rows shrink toward the poles
  int margin_;  ///< the widest blur, which bounds the cost
  size_t stride_, planeSize_;
  std::vector<float> planes_, across_;  ///< the picture, and the same blurred along its rows
  std::vector<float> widest_;           ///< of each row's blurs
};

}  // namespace mandelreel::solid
