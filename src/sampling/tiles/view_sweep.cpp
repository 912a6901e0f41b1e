#include "sampling/tiles/view_sweep.h"

#include <algorithm>

#include "escape/wide_matrix.h"
#include "sampling/view.h"

namespace mandelreel {

Pose poseOn(const TexelGrid& grid, const PlaneSpec& plane, Size size) {
  const View view(plane, size);
  const Matrix2 toGrid = grid.basis.inverse();
  const Matrix2 matrix =
      toGrid * view.toPlane * Matrix2{{1, 0, 0, -1}} * (view.spacing / grid.texel).toDouble();
  const std::complex<double> center =
      toGrid(narrowed((plane.center - grid.origin).toWide() * (Wide(1) / grid.texel)));
  return {center - matrix({size.width / 2.0, size.height / 2.0}), matrix};
}

namespace {

Pose between(const Pose& from, const Pose& to, double share) {
  return {from.corner + (to.corner - from.corner) * share, from.matrix * (1 - share) + to.matrix * share};
}

}  // namespace

ViewSweep::ViewSweep(const TexelGrid& grid, const std::array<PlaneSpec, 3>& views, Size size) {
  // As a share of the picture's longer side. A longer streak is cut short, which bounds the tiles in use.
  constexpr double kLongestStreak = 0.12;
  std::ranges::transform(views, poses_.begin(),
                         [&](const PlaneSpec& view) { return poseOn(grid, view, size); });
  for (const size_t end : {0, 2}) {
    const double excess =
        travelOf({0, 0, size.width, size.height}, end) / (kLongestStreak * std::max(size.width, size.height));
    if (!std::isfinite(excess)) poses_[end] = middle();
    if (std::isfinite(excess) && excess > 1) poses_[end] = between(middle(), poses_[end], 1 / excess);
  }
}

double ViewSweep::travelOf(PixelBox box, size_t end) const {
  double furthest = 0;
  for (const std::complex<double> corner : box.corners())
    furthest = std::max(std::norm(poses_[end](corner) - middle()(corner)), furthest);
  return std::sqrt(furthest / std::abs(middle().matrix.determinant()));
}

size_t ViewSweep::posesFor(PixelBox box) const {
  constexpr double kUnseen = 0.25, kPixelsPerPose = 1.5, kMostPoses = 32;
  const double travel = travelOf(box, 0) + travelOf(box, 2);
  if (travel < kUnseen) return 1;
  return static_cast<size_t>(std::clamp(1 + std::ceil((travel - kUnseen) / kPixelsPerPose), 2.0, kMostPoses));
}

Pose ViewSweep::pose(size_t index, size_t count) const {
  if (count == 1) return middle();
  const double along = static_cast<double>(2 * index + 1) / static_cast<double>(count) - 1;
  return between(middle(), poses_[along < 0 ? 0 : 2], std::abs(along));
}

std::array<std::complex<double>, 12> ViewSweep::texelsUnder(PixelBox box) const {
  std::array<std::complex<double>, 12> texels;
  auto* next = texels.begin();
  for (const Pose& moment : poses_) next = std::ranges::transform(box.corners(), next, moment).out;
  return texels;
}

ViewSweep::Range ViewSweep::tilesUnder(PixelBox box) const {
  // A pixel's first texel is two before its middle. The box's edge is half a pixel further out than that,
  // which covers the filter's rounding.
  constexpr int kBefore = kMostTaps / 2 - 1;
  const auto tileOf = [](double place) {
    return static_cast<int64_t>(std::floor((place - kBefore) / kTilePitch));
  };
  Range range;
  for (const std::complex<double> texel : texelsUnder(box)) {
    const int64_t column = tileOf(texel.real()), row = tileOf(texel.imag());
    range = {std::min(range.left, column), std::min(range.top, row), std::max(range.right, column),
             std::max(range.bottom, row)};
  }
  return range;
}

void ViewSweep::moveOriginTo(std::complex<double> texel) {
  for (Pose& moment : poses_) moment.corner -= texel;
}

}  // namespace mandelreel
