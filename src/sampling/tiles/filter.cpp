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

constexpr size_t kLanes = hn::MaxLanes(Floats()), kPlanes = 4, kRowValues = kPlanes * kTileSide,
                 kWidth = PixelBox::kWidth;
using Ints = hn::RebindToSigned<Floats>;
using Halves = hn::Rebind<hwy::float16_t, Floats>;
/// Up to two texels. More would not divide six.
using Pairs = hn::CappedTag<float, 2 * kPlanes>;
constexpr size_t kPairLanes = hn::MaxLanes(Pairs());

template <class D>
HWY_INLINE hn::Vec<D> valuesAt(D tag, const float* values) {
  return hn::LoadU(tag, values);
}
template <class D>
HWY_INLINE hn::Vec<D> valuesAt(D tag, const hwy::float16_t* values) {
  return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<hwy::float16_t, D>(), values));
}

/// Where a vector of pixels meets the grid, in one direction.
template <size_t Taps>
struct Reach {
  FloatVector tile, first;  ///< the first texel is counted within the tile
  FloatVector weights[Taps], sum;
};

/// The weights of the texels about a place.
template <size_t Taps>
struct Trapezoid {
  explicit Trapezoid(double pixelWidth) {
    // Softer sides would blur, and harder ones show the beat of the two grids. They are as soft as the taps
    // allow, and do not jump where two more come in.
    constexpr double kSoftness = 0.75;
    const double width = std::clamp(pixelWidth, 1.0, Taps - 1.0),
                 softest = width <= 3 ? std::min(kSoftness * width, 4 - width)
                                      : std::min(2.5 * width - 6.5, kMostTaps - width),
                 side = std::max(softest, 1.0);
    reach = static_cast<float>((width + side) / 2);
    plateau = static_cast<float>(side);
  }

  HWY_INLINE Reach<Taps> at(FloatVector place) const {
    constexpr int kBefore = Taps / 2 - 1, kMostBefore = kMostTaps / 2 - 1;
    const FloatVector whole = hn::Floor(place);
    Reach<Taps> result;
    result.tile = hn::Floor((whole + floats(0.5 - kMostBefore)) * floats(1.0 / kTilePitch));
    result.first = hn::NegMulAdd(result.tile, floats(kTilePitch), whole - floats(kBefore));
    result.sum = floats(0);
#pragma GCC unroll 6
    for (int k = 0; k < static_cast<int>(Taps); ++k) {
      const FloatVector distance = hn::Abs(place - whole + floats(kBefore - k));
      result.weights[k] = hn::Clamp(floats(reach) - distance, floats(0), floats(plateau));
      result.sum += result.weights[k];
    }
    return result;
  }

  float reach, plateau;
};

/// Each tap's weight for a row of pixels, laid out as the texels are: once for every plane.
template <size_t Taps>
struct SpreadWeights {
  HWY_INLINE void set(size_t x, const Reach<Taps>& across) {
    for (size_t k = 0; k < Taps; ++k)
      hn::Store(across.weights[k] / across.sum, Floats(), values + k * kWidth + x);
  }
  /// For the values from `first` on, of those under pixel `x`.
  HWY_INLINE hn::Vec<Pairs> at(size_t x, size_t first) const {
    const float* weight = values + first / kPlanes * kWidth + x;
#if HWY_MAX_BYTES > 16
    return hn::ConcatUpperLower(Pairs(), hn::Set(Pairs(), weight[kWidth]), hn::Set(Pairs(), weight[0]));
#else
    return hn::Set(Pairs(), weight[0]);
#endif
  }

  HWY_ALIGN float values[Taps * kWidth];
};

/// One pixel, all planes at once: the sum of `term(first)` over the values of a row of its texels.
template <size_t Taps, class Term>
HWY_INLINE void sumAcross(const Term& term, float* light) {
#if HWY_TARGET == HWY_SCALAR
  std::fill_n(light, kPlanes, 0);
  for (size_t i = 0; i < Taps * kPlanes; ++i) light[i % kPlanes] += hn::GetLane(term(i));
#else
  auto sum = term(0);
#pragma GCC unroll 6
  for (size_t first = kPairLanes; first < Taps * kPlanes; first += kPairLanes) sum += term(first);
#if HWY_MAX_BYTES > 16
  const hn::Half<Pairs> half;
  hn::Store(hn::LowerHalf(half, sum) + hn::UpperHalf(half, sum), half, light);
#else
  hn::Store(sum, Pairs(), light);
#endif
#endif
}

/// The sum down the columns of texels that start at `texels`.
template <size_t Taps, class D, class Value>
HWY_INLINE hn::Vec<D> sumDown(D tag, const Value* texels, const hn::Vec<D>* weights) {
  auto sum = valuesAt(tag, texels) * weights[0];
#pragma GCC unroll 6
  for (size_t k = 1; k < Taps; ++k) sum = hn::MulAdd(valuesAt(tag, texels + k * kRowValues), weights[k], sum);
  return sum;
}

/// Weighs rows of filtered pixels, and puts them into the picture.
class RowWriter {
 public:
  RowWriter(const Exposure& exposure, PixelBox box, bool adds, Image& image)
      : exposure_(exposure),
        box_(box),
        adds_(adds),
        image_(image),
        toWindow_{exposure.window.place(exposure.pose.corner),
                  exposure.window.place.matrix * exposure.pose.matrix} {
    std::array corners = box.corners();
    for (std::complex<double>& corner : corners) corner = exposure.pose(corner);
    steady_ = exposure.window.weightAmong(corners);
  }

  HWY_INLINE void prefetch(int y) const {
    constexpr int kLine = 64 / sizeof(float);
    for (int plane = 0; plane < image_.planes(); ++plane) {
      for (int x = box_.left; x < box_.right; x += kLine) __builtin_prefetch(image_.row(plane, y) + x, 1);
    }
  }

  /// `light` has the planes of each pixel in turn.
  HWY_INLINE void write(int y, const float* light) const {
    for (int x = box_.left; x < box_.right; x += kLanes, light += kPlanes * kLanes) {
      const FloatVector weight = (steady_ ? floats(*steady_) : weightAt(x, y)) * floats(exposure_.share);
      FloatVector planes[kPlanes];
      hn::LoadInterleaved4(Floats(), light, planes[0], planes[1], planes[2], planes[3]);
      for (int plane = 0; plane < image_.planes(); ++plane) {
        float* sum = image_.row(plane, y) + x;
        put(adds_ ? hn::MulAdd(planes[plane], weight, floatsAt(sum)) : planes[plane] * weight, sum);
      }
    }
  }

 private:
  HWY_INLINE FloatVector weightAt(int x, int y) const {
    const std::complex<double> start = toWindow_({x + 0.5, y + 0.5}), step = toWindow_.matrix(1);
    const auto within = [](double from, double pace) HWY_ATTR {
      const FloatVector place = hn::MulAdd(hn::Iota(Floats(), 0), floats(pace), floats(from));
      return hn::Clamp((floats(1) - hn::Abs(place)) * floats(1 / Window::kRamp), floats(0), floats(1));
    };
    const Window& window = exposure_.window;
    return hn::MulAdd(within(start.real(), step.real()) * within(start.imag(), step.imag()),
                      floats(window.inside - window.outside), floats(window.outside));
  }

  const Exposure& exposure_;
  PixelBox box_;
  bool adds_;
  Image& image_;
  Pose toWindow_;
  std::optional<float> steady_;
};

HWY_INLINE FloatVector placesFrom(double start, double step, size_t index) {
  return hn::MulAdd(hn::Iota(Floats(), static_cast<float>(index)), floats(step), floats(start));
}

/// For any pose: each pixel sums its own square of texels.
template <class Value, size_t Taps>
void filterTurned(const TileTable& table, const Pose& pose, PixelBox box, const RowWriter& writer) {
  const auto [a, b, c, d] = pose.matrix.m;
  const Trapezoid<Taps> alongX(std::hypot(a, b)), alongY(std::hypot(c, d));
  const auto width = static_cast<size_t>(box.right - box.left);
  // The texels that the row after next will want, which are seldom in any cache.
  const ptrdiff_t ahead = std::lround(2 * d + (d < 0 ? -1 : 1)) * static_cast<ptrdiff_t>(kRowValues) +
                          std::lround(2 * b) * static_cast<ptrdiff_t>(kPlanes);
  SpreadWeights<Taps> across, down;
  HWY_ALIGN float light[kPlanes * kWidth];
  HWY_ALIGN int32_t tiles[kWidth], offsets[kWidth];
  for (int y = box.top; y < box.bottom; ++y) {
    writer.prefetch(y);
    // Find each pixel's tile, its first texel in that, and its weights.
    const std::complex<double> start = pose({box.left + 0.5, y + 0.5});
    for (size_t x = 0; x < width; x += kLanes) {
      const Reach<Taps> u = alongX.at(placesFrom(start.real(), a, x)),
                        v = alongY.at(placesFrom(start.imag(), c, x));
      hn::Store(hn::ConvertTo(Ints(), hn::MulAdd(v.tile, floats(table.columns), u.tile)), Ints(), tiles + x);
      hn::Store(hn::ConvertTo(Ints(), hn::MulAdd(v.first, floats(kTileSide), u.first) * floats(kPlanes)),
                Ints(), offsets + x);
      across.set(x, u);
      down.set(x, v);
    }
    for (size_t x = 0; x < width; ++x) {
      const Value* texels = reinterpret_cast<const Value*>(table.texels[tiles[x]]) + offsets[x];
      __builtin_prefetch(texels + ahead + x % Taps * kRowValues);
      hn::Vec<Pairs> weights[Taps];
#pragma GCC unroll 6
      for (size_t k = 0; k < Taps; ++k) weights[k] = hn::Set(Pairs(), down.values[k * kWidth + x]);
      sumAcross<Taps>(
          [&](size_t first)
              HWY_ATTR { return sumDown<Taps>(Pairs(), texels + first, weights) * across.at(x, first); },
          light + kPlanes * x);
    }
    writer.write(y, light);
  }
}

/// Where the pixels' rows run along the grid's, each column of texels is summed once for a whole row of
/// pixels, and all rows have the same weights across. That is about half the work.
template <class Value, size_t Taps>
void filterUpright(const TileTable& table, const Pose& pose, PixelBox box, const RowWriter& writer) {
  const double a = pose.matrix.m[0], d = pose.matrix.m[3];
  const std::complex<double> start = pose({box.left + 0.5, box.top + 0.5});
  const auto width = static_cast<size_t>(box.right - box.left);
  SpreadWeights<Taps> across, down;
  HWY_ALIGN int32_t columns[kWidth], firstColumns[kWidth], rows[kWidth], firstRows[kWidth];
  const auto locate = [](double from, double step, size_t count, SpreadWeights<Taps>& weights, int32_t* tiles,
                         int32_t* firsts) HWY_ATTR {
    const Trapezoid<Taps> trapezoid(step);
    for (size_t i = 0; i < count; i += kLanes) {
      const Reach<Taps> reach = trapezoid.at(placesFrom(from, step, i));
      hn::Store(hn::ConvertTo(Ints(), reach.tile), Ints(), tiles + i);
      hn::Store(hn::ConvertTo(Ints(), reach.first), Ints(), firsts + i);
      weights.set(i, reach);
    }
  };
  locate(start.real(), a, width, across, columns, firstColumns);
  const int height = box.bottom - box.top;
  locate(start.imag(), d, height, down, rows, firstRows);
  HWY_ALIGN float spread[kWidth][Taps * kPlanes];
  for (size_t x = 0; x < width; ++x) {
    for (size_t first = 0; first < Taps * kPlanes; first += kPairLanes)
      hn::Store(across.at(x, first), Pairs(), spread[x] + first);
  }

  HWY_ALIGN float sums[kRowValues], light[kPlanes * kWidth];
  const size_t newRows = std::min(static_cast<size_t>(d) + 1, Taps);
  for (int y = 0; y < height; ++y) {
    writer.prefetch(box.top + y);
    FloatVector weights[Taps];
    for (size_t k = 0; k < Taps; ++k) weights[k] = hn::Set(Floats(), down.values[k * kWidth + y]);
    // Tile by tile.
    for (size_t x = 0, end = 0; x < width; x = end) {
      end = std::upper_bound(columns + x, columns + width, columns[x]) - columns;
      const auto texelsOf = [&](int row) HWY_ATTR {
        return reinterpret_cast<const Value*>(table.texels[rows[row] * table.columns + columns[x]]) +
               firstRows[row] * kRowValues;
      };
      // The last rows of those that a later row of pixels will want are seldom in any cache.
      const Value *texels = texelsOf(y),
                  *later = texelsOf(std::min(y + 2, height - 1)) + (Taps - newRows) * kRowValues;
      constexpr size_t kLine = std::max(64 / sizeof(Value), kLanes);
      for (size_t line = firstColumns[x] * kPlanes / kLine * kLine;
           line < (firstColumns[end - 1] + Taps) * kPlanes; line += kLine) {
        for (size_t k = 0; k < newRows; ++k) __builtin_prefetch(later + k * kRowValues + line);
#pragma GCC unroll 4
        for (size_t i = line; i < line + kLine; i += kLanes)
          hn::Store(sumDown<Taps>(Floats(), texels + i, weights), Floats(), sums + i);
      }
      for (size_t i = x; i < end; ++i) {
        const float* under = sums + firstColumns[i] * kPlanes;
        sumAcross<Taps>(
            [&](size_t first)
                HWY_ATTR { return valuesAt(Pairs(), under + first) * valuesAt(Pairs(), spread[i] + first); },
            light + kPlanes * i);
      }
    }
    writer.write(box.top + y, light);
  }
}

template <class Value>
void filterOnce(const Exposure& exposure, PixelBox box, const RowWriter& writer) {
  constexpr double kUnturned = 1e-7;  // a hundred-thousandth of a texel across a box
  const auto [a, b, c, d] = exposure.pose.matrix.m;
  const bool isWide = std::max(std::hypot(a, b), std::hypot(c, d)) > 3,
             isUpright = a > 0 && d > 0 && std::abs(b) + std::abs(c) < kUnturned;
  const auto filter = isUpright ? (isWide ? filterUpright<Value, kMostTaps> : filterUpright<Value, 4>)
                                : (isWide ? filterTurned<Value, kMostTaps> : filterTurned<Value, 4>);
  filter(exposure.table, exposure.pose, box, writer);
}

}  // namespace

void filterEitherKind(std::span<const Exposure> exposures, PixelBox box, Image& image) {
  for (const Exposure& exposure : exposures) {
    const RowWriter writer(exposure, box, &exposure != exposures.data(), image);
    (exposure.table.full ? filterOnce<float> : filterOnce<hwy::float16_t>)(exposure, box, writer);
  }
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

const std::byte* blankTexels() {
  static const std::vector<std::byte> blank(texelBytes(true));
  return blank.data();
}

void filterTiles(std::span<const Exposure> exposures, PixelBox box, Image& image) {
  HWY_DYNAMIC_DISPATCH(filterEitherKind)(exposures, box, image);
}

}  // namespace mandelreel
#endif
