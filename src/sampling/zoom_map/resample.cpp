#include "sampling/zoom_map/resample.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampling/zoom_map/resample.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/texel-inl.h"
#include "sampling/zoom_map/layout.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

/// Reads from the map for many vectors of pixels at once. Most reads miss the cache, and only in a tight loop
/// of their own do they overlap.
class Reads {
  static constexpr size_t kLanes = hn::MaxLanes(Floats()), kMost = 512 / kLanes;

 public:
  explicit Reads(Image& image) : planeStep_(image.row(1, 0) - image.row(0, 0)) {}

  /// Will add to `red`, and to the same pixels of the other planes, `weight` times the layer's colour at
  /// ln(distance) and at an angle in [0, 1) turns.
  HWY_INLINE void add(float* red, const LayerTexels& layer, FloatVector logDistance, FloatVector angle,
                      FloatVector weight) {
    const Ints ints;
    if (size_ == kMost) finish();
    Read& read = reads_[size_++];
    read.red = red;
    read.texels = layer.texels;
    const FloatVector row = hn::Clamp(hn::MulAdd(logDistance, floats(layer.perStep), floats(layer.unitRow)),
                                      floats(0), floats(layer.rows - 1.01));
    const FloatVector column = hn::Min(angle * floats(layer.width), floats(layer.width - 0.01));
    const FloatVector outer = weight * (row - hn::Floor(row));
    hn::StoreU(weight - outer, Floats(), read.weights[0]);
    hn::StoreU(outer, Floats(), read.weights[1]);
    hn::StoreU(column - hn::Floor(column), Floats(), read.onward);

    const IntVector capacity = hn::Set(ints, layer.capacity);
    for (int side = 0; side < 2; ++side) {
      IntVector slot = hn::ConvertTo(ints, row) + hn::Set(ints, layer.firstSlot + side);
      slot = hn::IfThenElse(slot < capacity, slot, slot - capacity);
      hn::StoreU(slot * hn::Set(ints, layer.stride) + hn::ConvertTo(ints, column), ints,
                 read.indices + side * kLanes);
    }
#pragma GCC unroll 32
    for (size_t i = 0; i < 2 * kLanes; ++i) __builtin_prefetch(layer.texels + read.indices[i]);
  }

  HWY_NOINLINE void finish() {
    for (Read& read : std::span(reads_, size_)) {
      const int32_t* texels = read.texels;
#pragma GCC unroll 16
      for (size_t i = 0; i < 2 * kLanes; ++i) std::memcpy(read.pairs + 2 * i, texels + read.indices[i], 8);
    }
    for (const Read& read : std::span(reads_, size_)) blend(read);
    size_ = 0;
  }

 private:
  struct alignas(64) Read {
    int32_t indices[2 * kLanes];  ///< on the inner row, then on the outer
    int32_t pairs[4 * kLanes];    ///< the texel at each, and the next
    float weights[2][kLanes], onward[kLanes];
    const int32_t* texels;
    float* red;
  };

  HWY_INLINE void blend(const Read& read) const {
    const Floats d;
    const FloatVector onward = hn::LoadU(d, read.onward);
    Colors sum{floats(0), floats(0), floats(0)};
    for (size_t side = 0; side < 2; ++side) {
      IntVector here, next;
      hn::LoadInterleaved2(Ints(), read.pairs + 2 * side * kLanes, here, next);
      const FloatVector weight = hn::LoadU(d, read.weights[side]);
      sum = addScaled(sum, unpackUnscaled(here), hn::NegMulAdd(weight, onward, weight));
      sum = addScaled(sum, unpackUnscaled(next), weight * onward);
    }
    sum = texelScale(sum);
    float* plane = read.red;
    for (const FloatVector light : {sum.r, sum.g, sum.b}) {
      hn::StoreU(hn::LoadU(d, plane) + light, d, plane);
      plane += planeStep_;
    }
  }

  Read reads_[kMost];
  size_t size_ = 0;
  ptrdiff_t planeStep_;
};

/// Where a vector of pixels lies on the map.
struct Polar {
  FloatVector logDistance, angle;
  /// Among the layers: a whole number where one serves alone, and in between where one fades into the next.
  FloatVector place;
  float firstPlace, lastPlace;
};

/// `offset` is from the fixed point, y up.
HWY_INLINE Polar polarOf(Complex<FloatVector> offset, FloatVector logReach, FloatVector turn,
                         FloatVector lastLayer) {
  const Floats d;
  const FloatVector nearest = floats(MapLayout::kNearest * MapLayout::kNearest);
  const FloatVector logDistance = hn::Log(d, hn::Max(norm(offset), nearest)) * floats(0.5);
  const FloatVector angle = hn::MulAdd(angleOf(d, offset), floats(0.5 / std::numbers::pi), turn);
  const FloatVector depth = hn::Max((logReach - logDistance) * floats(2 / std::numbers::ln2), floats(0));
  const FloatVector fade = hn::Max(
      (depth - hn::Floor(depth) - floats(1 - MapLayout::kFade)) * floats(1 / MapLayout::kFade), floats(0));
  const FloatVector place = hn::Min(hn::Floor(depth) + fade, lastLayer);
  return {logDistance, angle - hn::Floor(angle), place, hn::GetLane(hn::MinOfLanes(d, place)),
          hn::GetLane(hn::MaxOfLanes(d, place))};
}

}  // namespace

void resample(const ResampleJob& job, std::span<const MapPose> poses, PixelBox box, Image& image) {
  constexpr int kLanes = hn::MaxLanes(Floats());
  const FloatVector share = floats(1 / static_cast<double>(poses.size()));
  const FloatVector logReach = floats(std::log(job.reach));
  const int layers = static_cast<int>(job.layers.size());
  const int vectors = (box.right - box.left + kLanes - 1) / kLanes;
  const FloatVector lanes = hn::Iota(Floats(), 0);
  Reads reads(image);
  for (int y = box.top; y < box.bottom; ++y) {
    for (const MapPose& pose : poses) {
      // A loop with no branch, so that one vector need not wait for the last.
      Polar row[PixelBox::kWidest / kLanes];
      const FloatVector turn = floats(pose.angle - std::floor(pose.angle));
      const FloatVector left = lanes + floats(box.left + 0.5 - pose.point.real());
      const FloatVector height = floats(job.up * (pose.point.imag() - y - 0.5));
      for (int v = 0; v < vectors; ++v)
        row[v] = polarOf({left + floats(v * kLanes), height}, logReach, turn, floats(layers - 1));

      for (int v = 0; v < vectors; ++v) {
        const Polar& polar = row[v];
        for (auto k = static_cast<int>(polar.firstPlace);
             static_cast<float>(k) < polar.lastPlace + 1 && k < layers; ++k) {
          const FloatVector weight = hn::Max(floats(1) - hn::Abs(polar.place - floats(k)), floats(0));
          reads.add(image.row(0, y) + box.left + v * kLanes, job.layers[k],
                    polar.logDistance + floats(pose.logScale), polar.angle, weight * share);
        }
      }
    }
  }
  reads.finish();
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
