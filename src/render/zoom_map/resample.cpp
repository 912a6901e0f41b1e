#include "render/zoom_map/resample.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/zoom_map/resample.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/texel-inl.h"
#include "render/zoom_map/layout.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

/// Adds `weight` times the layer's colour at ln(distance) and at an angle in [0, 1) turns.
HWY_INLINE Colors addLayer(Colors sum, const LayerTexels& layer, FloatVector logDistance, FloatVector angle,
                           FloatVector weight) {
  const Ints ints;
  const FloatVector row = hn::Clamp(hn::MulAdd(logDistance, floats(layer.perStep), floats(layer.unitRow)),
                                    floats(0), floats(layer.rows - 1.01));
  const FloatVector column = hn::Min(angle * floats(layer.width), floats(layer.width - 0.01));
  const FloatVector outward = row - hn::Floor(row);
  const FloatVector onward = column - hn::Floor(column);

  const IntVector capacity = hn::Set(ints, layer.capacity);
  const IntVector one = hn::Set(ints, 1);
  const auto addRow = [&](IntVector slot, FloatVector share) HWY_ATTR {
    slot = hn::IfThenElse(slot < capacity, slot, slot - capacity);
    const IntVector index = slot * hn::Set(ints, layer.stride) + hn::ConvertTo(ints, column);
    sum = addScaled(sum, unpackUnscaled(hn::GatherIndex(ints, layer.texels, index)),
                    hn::NegMulAdd(share, onward, share));
    sum = addScaled(sum, unpackUnscaled(hn::GatherIndex(ints, layer.texels + 1, index)), share * onward);
  };
  const IntVector slot = hn::ConvertTo(ints, row) + hn::Set(ints, layer.firstSlot);
  addRow(slot, hn::NegMulAdd(weight, outward, weight));
  addRow(slot + one, weight * outward);
  return sum;
}

/// Adds what the map shows at `offset` from the fixed point, y up.
HWY_INLINE Colors addPose(Colors sum, const ResampleJob& job, double logReach, const MapPose& pose,
                          Complex<FloatVector> offset) {
  const Floats d;
  const FloatVector nearest = floats(MapLayout::kNearest * MapLayout::kNearest);
  const FloatVector logDistance = hn::Log(d, hn::Max(norm(offset), nearest)) * floats(0.5);
  FloatVector angle = hn::MulAdd(angleOf(d, offset), floats(0.5 / std::numbers::pi),
                                 floats(pose.angle - std::floor(pose.angle)));
  angle = angle - hn::Floor(angle);

  // The place among the layers: a whole number where one serves alone, and in between where one fades into
  // the next.
  const FloatVector depth =
      hn::Max((floats(logReach) - logDistance) * floats(2 / std::numbers::ln2), floats(0));
  const FloatVector fade = hn::Max(
      (depth - hn::Floor(depth) - floats(1 - MapLayout::kFade)) * floats(1 / MapLayout::kFade), floats(0));
  const FloatVector place =
      hn::Min(hn::Floor(depth) + fade, floats(static_cast<double>(job.layers.size() - 1)));
  const auto first = static_cast<size_t>(hn::GetLane(hn::MinOfLanes(d, place)));
  const float last = hn::GetLane(hn::MaxOfLanes(d, place));
  for (size_t k = first; static_cast<float>(k) < last + 1 && k < job.layers.size(); ++k) {
    const FloatVector weight =
        hn::Max(floats(1) - hn::Abs(place - floats(static_cast<double>(k))), floats(0));
    sum = addLayer(sum, job.layers[k], logDistance + floats(pose.logScale), angle, weight);
  }
  return sum;
}

}  // namespace

void resample(const ResampleJob& job, std::span<const MapPose> poses, PixelBox box, Image& image) {
  const Floats d;
  const FloatVector share = floats(1 / static_cast<double>(poses.size()));
  const double logReach = std::log(job.reach);
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; x += static_cast<int>(hn::Lanes(d))) {
      Colors sum{floats(0), floats(0), floats(0)};
      for (const MapPose& pose : poses) {
        const Complex<FloatVector> offset{hn::Iota(d, 0) + floats(x) + floats(0.5 - pose.point.real()),
                                          floats(job.up * (pose.point.imag() - y - 0.5))};
        sum = addPose(sum, job, logReach, pose, offset);
      }
      sum = texelScale(sum);
      hn::StoreU(sum.r * share, d, image.row(0, y) + x);
      hn::StoreU(sum.g * share, d, image.row(1, y) + x);
      hn::StoreU(sum.b * share, d, image.row(2, y) + x);
    }
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(resample);

void resampleMap(const ResampleJob& job, std::span<const MapPose> poses, PixelBox box, Image& image) {
  HWY_DYNAMIC_DISPATCH(resample)(job, poses, box, image);
}

}  // namespace mandelreel
#endif
