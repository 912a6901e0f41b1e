#include "sampling/tiles/filter.h"

#include <algorithm>

#include "sampling/tiles/density.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampling/tiles/filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

constexpr size_t kLanes = hn::MaxLanes(Floats()), kTaps = 4, kPlanes = 4, kRowValues = kPlanes * kTileSide;
using Ints = hn::RebindToSigned<Floats>;
using Halves = hn::Rebind<hwy::float16_t, Floats>;

HWY_INLINE FloatVector valuesAt(const float* values) { return hn::LoadU(Floats(), values); }
HWY_INLINE FloatVector valuesAt(const hwy::float16_t* values) {
  return hn::PromoteTo(Floats(), hn::LoadU(Halves(), values));
}

/// The weights of the four texels about `place`, which is from 0 to 1 between the middle two.
struct Trapezoid {
  explicit Trapezoid(double pixelWidth) {
    // Softer sides would blur, and harder ones show the beat of the two grids.
    constexpr double kSoftness = 0.62;
    const double width = std::clamp(pixelWidth, 1.0, 3.0),
                 side = std::clamp(kSoftness * width, 1.0, kTaps - width);
    reach = static_cast<float>((width + side) / 2);
    plateau = static_cast<float>(side);
  }

  /// Returns their sum.
  HWY_INLINE FloatVector weigh(FloatVector place, FloatVector* weights) const {
    const FloatVector distances[kTaps] = {place + floats(1), place, floats(1) - place, floats(2) - place};
    for (size_t k = 0; k < kTaps; ++k)
      weights[k] = hn::Clamp(floats(reach) - distances[k], floats(0), floats(plateau));
    return weights[0] + weights[1] + weights[2] + weights[3];
  }

  float reach, plateau;
};

#if HWY_TARGET != HWY_SCALAR
/// The sum of the texels that a vector holds.
template <class D>
HWY_INLINE auto folded(D /*tag*/, hn::Vec<D> texels) {
  if constexpr (hn::MaxLanes(D()) == kPlanes) {
    return texels;
  } else {
    const hn::Half<D> half;
    return folded(half, hn::LowerHalf(half, texels) + hn::UpperHalf(half, texels));
  }
}
#endif

/// One pixel: down the columns first, all planes at once. `down` has a stride of a row of the box.
template <class Value>
HWY_INLINE void blendTexels(const Value* texels, const float* across, const float* down, float* light) {
  const auto column = [&](size_t first) HWY_ATTR {
    FloatVector sum = valuesAt(texels + first) * hn::Set(Floats(), down[0]);
    for (size_t k = 1; k < kTaps; ++k)
      sum = hn::MulAdd(valuesAt(texels + k * kRowValues + first),
                       hn::Set(Floats(), down[k * PixelBox::kWidth]), sum);
    return sum;
  };
#if HWY_TARGET == HWY_SCALAR
  std::fill_n(light, kPlanes, 0);
  for (size_t i = 0; i < kTaps * kPlanes; ++i)
    light[i % kPlanes] += hn::GetLane(column(i)) * across[i / kPlanes];
#else
  FloatVector sum = floats(0);
  for (size_t first = 0; first < kTaps * kPlanes; first += kLanes) {
    const auto spread = hn::IndicesFromVec(Floats(), hn::ShiftRight<2>(hn::Iota(Ints(), 0)));
    const FloatVector weights =
        hn::TableLookupLanes(hn::LoadDup128(Floats(), across + first / kPlanes), spread);
    sum = first == 0 ? column(first) * weights : hn::MulAdd(column(first), weights, sum);
  }
  hn::Store(folded(Floats(), sum), hn::Full128<float>(), light);
#endif
}

template <class Value>
void filterBox(const TileTable& table, const Pose& pose, float weight, PixelBox box, Image& image) {
  constexpr size_t kWidth = PixelBox::kWidth;
  const auto [a, b, c, d] = pose.matrix.m;
  const Trapezoid alongX(std::hypot(a, b)), alongY(std::hypot(c, d));
  const auto width = static_cast<size_t>(box.right - box.left);
  // The texels that the row after next will want, which are seldom in any cache.
  const ptrdiff_t ahead = std::lround(2 * d + (d < 0 ? -1 : 1)) * static_cast<ptrdiff_t>(kRowValues) +
                          std::lround(2 * b) * static_cast<ptrdiff_t>(kPlanes);
  HWY_ALIGN float across[kTaps * (kWidth + 1)] = {}, down[kTaps * kWidth], light[kPlanes * kWidth];
  HWY_ALIGN int32_t tiles[kWidth], offsets[kWidth];

  for (int y = box.top; y < box.bottom; ++y) {
    // Find each pixel's tile, its first texel in that, and its weights.
    const std::complex<double> start = pose({box.left + 0.5, y + 0.5}) - std::complex(1.0, 1.0);
    for (size_t x = 0; x < width; x += kLanes) {
      const FloatVector steps = hn::Iota(Floats(), static_cast<float>(x));
      const FloatVector u = hn::MulAdd(steps, floats(a), floats(start.real())),
                        v = hn::MulAdd(steps, floats(c), floats(start.imag()));
      const FloatVector left = hn::Floor(u), top = hn::Floor(v);
      const FloatVector column = hn::Floor((left + floats(0.5)) * floats(1.0 / kTilePitch)),
                        row = hn::Floor((top + floats(0.5)) * floats(1.0 / kTilePitch));
      const FloatVector within = hn::MulAdd(hn::NegMulAdd(row, floats(kTilePitch), top), floats(kTileSide),
                                            hn::NegMulAdd(column, floats(kTilePitch), left));
      hn::Store(hn::ConvertTo(Ints(), hn::MulAdd(row, floats(table.columns), column)), Ints(), tiles + x);
      hn::Store(hn::ConvertTo(Ints(), within * floats(kPlanes)), Ints(), offsets + x);
      FloatVector xs[kTaps], ys[kTaps];
      const FloatVector scale = floats(weight) / (alongX.weigh(u - left, xs) * alongY.weigh(v - top, ys));
      hn::StoreInterleaved4(xs[0], xs[1], xs[2], xs[3], Floats(), across + kTaps * x);
      for (size_t k = 0; k < kTaps; ++k) hn::Store(ys[k] * scale, Floats(), down + k * kWidth + x);
    }
    for (size_t x = 0; x < width; x += kTaps) {
#pragma GCC unroll 4
      for (size_t k = 0; k < kTaps; ++k) {
        const Value* texels = reinterpret_cast<const Value*>(table.texels[tiles[x + k]]) + offsets[x + k];
        __builtin_prefetch(texels + ahead + k * kRowValues);
        blendTexels(texels, across + kTaps * (x + k), down + x + k, light + kPlanes * (x + k));
      }
    }
    for (size_t x = 0; x < width; x += kLanes) {
      FloatVector planes[kPlanes];
      hn::LoadInterleaved4(Floats(), light + kPlanes * x, planes[0], planes[1], planes[2], planes[3]);
      for (int plane = 0; plane < image.planes(); ++plane) {
        float* sum = image.row(plane, y) + box.left + x;
        put(floatsAt(sum) + planes[plane], sum);
      }
    }
  }
}

}  // namespace

void filterEitherKind(const TileTable& table, const Pose& pose, float weight, PixelBox box, Image& image) {
  (table.full ? filterBox<float> : filterBox<hwy::float16_t>)(table, pose, weight, box, image);
}

void packEitherKind(const Image& light, bool full, std::byte* texels) {
  constexpr double kLargestHalf = 65504;
  HWY_ALIGN float row[kRowValues];
  for (int y = 0; y < kTileSide; ++y) {
    float* mixed = full ? reinterpret_cast<float*>(texels) + y * kRowValues : row;
    for (size_t x = 0; x < kTileSide; x += kLanes) {
      const auto plane = [&](int index) HWY_ATTR { return floatsAt(light.row(index, y) + x); };
      hn::StoreInterleaved4(plane(0), plane(1), plane(2), plane(3), Floats(), mixed + kPlanes * x);
    }
    for (size_t i = 0; !full && i < kRowValues; i += kLanes)
      hn::StoreU(hn::DemoteTo(Halves(), hn::Min(floatsAt(row + i), floats(kLargestHalf))), Halves(),
                 reinterpret_cast<hwy::float16_t*>(texels) + y * kRowValues + i);
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(filterEitherKind);
HWY_EXPORT(packEitherKind);

size_t texelBytes(bool full) { return kTileArea * (full ? 16 : 8); }

void packTexels(const Image& light, bool full, std::byte* texels) {
  HWY_DYNAMIC_DISPATCH(packEitherKind)(light, full, texels);
}

void filterTiles(const TileTable& table, const Pose& pose, float weight, PixelBox box, Image& image) {
  HWY_DYNAMIC_DISPATCH(filterEitherKind)(table, pose, weight, box, image);
}

}  // namespace mandelreel
#endif
