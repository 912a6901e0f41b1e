#include "color/shader.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/shader.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/texel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

using Doubles = hn::CappedTag<double, 8>;
using DoubleVector = hn::Vec<Doubles>;

HWY_INLINE DoubleVector doubles(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE DoubleVector fractionOf(DoubleVector value) { return value - hn::Floor(value); }

/// Finds the texel of each sample. This part is in doubles, since a float loses the fraction of a large
/// count.
template <class Place>
HWY_INLINE void findTexels(const Shader::Tables& tables, const double* counts, size_t size, int32_t* indices,
                           const Place& place) {
  const hn::Rebind<int32_t, Doubles> narrow;
  const DoubleVector length = doubles(static_cast<double>(tables.length));
  const DoubleVector beyond = doubles(static_cast<double>(tables.look.limit) + 1);
  for (size_t i = 0; i < size; i += hn::Lanes(Doubles())) {
    const DoubleVector count = hn::LoadU(Doubles(), counts + i);
    const DoubleVector index = hn::Clamp(place(count), doubles(0), length - doubles(1));
    const auto outside = hn::And(count >= doubles(0), count < beyond);
    hn::StoreU(hn::DemoteTo(narrow, hn::IfThenElse(outside, index, length)), narrow, indices + i);
  }
}

HWY_INLINE DoubleVector tripsOnCurve(const ShadingCurve& curve, DoubleVector count) {
  const hn::RebindToSigned<Doubles> integers;
  const hn::RebindToUnsigned<Doubles> bits;
  const DoubleVector u = count - doubles(curve.origin);
  const auto leading = hn::ShiftRight<ShadingCurve::kCellShift>(
      hn::BitCast(bits, hn::Clamp(u, doubles(1), doubles(ShadingCurve::kLargest))));
  const auto cell = hn::BitCast(integers, leading) - hn::Set(integers, ShadingCurve::kFirstCell);
  return hn::MulAdd(hn::GatherIndex(Doubles(), curve.slope.data(), cell), u,
                    hn::GatherIndex(Doubles(), curve.base.data(), cell));
}

void findTexelsOfMode(const Shader::Tables& tables, const double* counts, size_t size, int32_t* indices) {
  const ColorSettings& color = tables.look.color;
  const auto entries = static_cast<double>(tables.length);
  const DoubleVector length = doubles(entries);
  const DoubleVector offset = doubles(color.offset);
  if (color.mode == ColorMode::Bands) {
    const DoubleVector shift = doubles(std::round(color.offset * entries) + 0.5);
    findTexels(tables, counts, size, indices,
               [&](DoubleVector n) HWY_ATTR { return fractionOf((hn::Floor(n) + shift) / length) * length; });
  } else if (color.mode == ColorMode::Ramp) {
    const DoubleVector share = doubles(1 / static_cast<double>(tables.look.limit));
    findTexels(tables, counts, size, indices, [&](DoubleVector n) HWY_ATTR {
      DoubleVector along = hn::Floor(n) * share;
      if (color.offset != 0) along = fractionOf(along + offset);
      return hn::MulAdd(along, length - doubles(1), doubles(0.5));
    });
  } else if (tables.curve) {
    findTexels(tables, counts, size, indices, [&](DoubleVector n) HWY_ATTR {
      return fractionOf(tripsOnCurve(*tables.curve, n) + offset) * length;
    });
  } else {
    const DoubleVector rate = doubles(1 / color.period.value_or(1));
    findTexels(tables, counts, size, indices,
               [&](DoubleVector n) HWY_ATTR { return fractionOf(hn::MulAdd(n, rate, offset)) * length; });
  }
}

HWY_INLINE Colors mixed(Colors from, Colors to, FloatVector share) {
  return addScaled(from, {to.r - from.r, to.g - from.g, to.b - from.b}, share);
}

/// Lights the sample as a slope that faces away from the set. Only the direction counts, so it looks the same
/// at any zoom.
HWY_INLINE Colors lit(Colors colors, const Look& look, Complex<FloatVector> slope, FloatVector steepness) {
  const FloatVector facing =
      (slope.x * floats(look.light.real()) + slope.y * floats(look.light.imag())) / steepness;
  const double strength = std::min(look.color.relief, 2.0);
  const FloatVector shadow = floats(0.5) - floats(0.5) * facing;
  const FloatVector diffuse =
      hn::Max(floats(1 + 0.15 * strength) - floats(1.05 * strength) * shadow, floats(0.02));
  FloatVector shine = hn::Max(facing, floats(0));
  for (int i = 0; i < 3; ++i) shine = shine * shine;
  // Mostly in the surface's own colour: white would turn dark ones grey.
  shine = shine * floats(strength);
  const auto light = [&](FloatVector color) HWY_ATTR {
    return hn::Min(hn::MulAdd(color, diffuse + shine, shine * floats(0.015)), floats(1));
  };
  return {light(colors.r), light(colors.g), light(colors.b)};
}

/// The set is drawn as a line about a pixel wide, however thin it is. A little light is left, or regions that
/// are full of such lines would look like the inside.
HWY_INLINE FloatVector shareClearOfSet(FloatVector pixelsAway) {
  const FloatVector clear = hn::Min(pixelsAway * floats(1.5), floats(1));
  return hn::Max(clear * clear, floats(0.08) * hn::Sqrt(hn::Sqrt(hn::Sqrt(clear))));
}

}  // namespace

void addLight(const Shader::Tables& tables, const SampleRun& run, float weight,
              const std::array<float*, 3>& sums) {
  constexpr size_t kChunk = 256;
  const Floats d;
  const Look& look = tables.look;
  const bool slopes = Shader::needsSlopes(look.color);
  const IntVector insideIndex = hn::Set(Ints(), static_cast<int32_t>(tables.length));
  const Colors inside = texelScale(unpackUnscaled(hn::Set(Ints(), tables.texels[tables.length])));
  HWY_ALIGN int32_t indices[kChunk];
  for (size_t first = 0; first < run.size; first += kChunk) {
    const size_t size = std::min(kChunk, run.size - first);
    findTexelsOfMode(tables, run.counts + first, size, indices);
    for (size_t k = 0; k < size; k += hn::Lanes(d)) {
      const size_t i = first + k;
      const IntVector index = hn::Load(Ints(), indices + k);
      Colors colors = texelScale(unpackUnscaled(hn::GatherIndex(Ints(), tables.texels.data(), index)));
      if (slopes) {
        const Complex<FloatVector> slope{hn::LoadU(d, run.slopeX + i), hn::LoadU(d, run.slopeY + i)};
        const FloatVector steepness = hn::Sqrt(norm(slope) + floats(1e-36));
        if (look.color.relief != 0) colors = lit(colors, look, slope, steepness);
        const FloatVector pixelsAway = floats(1 / run.unitsPerPixel) / steepness;
        const FloatVector clear =
            look.color.mode == ColorMode::Distance ? shareClearOfSet(pixelsAway) : floats(1);
        colors = mixed(inside, colors, hn::IfThenZeroElse(hn::RebindMask(d, index == insideIndex), clear));
      }
      colors = addScaled({hn::LoadU(d, sums[0] + i), hn::LoadU(d, sums[1] + i), hn::LoadU(d, sums[2] + i)},
                         colors, floats(weight));
      hn::StoreU(colors.r, d, sums[0] + i);
      hn::StoreU(colors.g, d, sums[1] + i);
      hn::StoreU(colors.b, d, sums[2] + i);
    }
  }
}

std::vector<int32_t> packColors(const std::vector<Rgb>& colors) {
  const Floats d;
  Image planes({static_cast<int>(colors.size()), 1});
  for (int i = 0; i < planes.width(); ++i) planes.set(i, 0, colors[i]);
  std::vector<int32_t> texels(planes.stride());
  for (size_t i = 0; i < texels.size(); i += hn::Lanes(d)) {
    const Colors loaded{hn::LoadU(d, planes.row(0, 0) + i), hn::LoadU(d, planes.row(1, 0) + i),
                        hn::LoadU(d, planes.row(2, 0) + i)};
    hn::StoreU(packTexels(loaded), Ints(), texels.data() + i);
  }
  return texels;
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(addLight);
HWY_EXPORT(packColors);

Shader::Shader(const Look& look, const Palette& palette, std::shared_ptr<const ShadingCurve> curve) {
  const ColorMode mode = look.color.mode;
  std::vector<Rgb> colors = mode == ColorMode::Binary  ? std::vector<Rgb>{{1, 1, 1}}
                            : mode == ColorMode::Bands ? palette.entries
                            : mode == ColorMode::Ramp  ? palette.ramp
                                                       : palette.cycle;
  const size_t length = colors.size();
  colors.push_back(look.color.inside.value_or(palette.entries.front()));
  tables_ = {look, needsCurve(look.color) ? std::move(curve) : nullptr,
             HWY_DYNAMIC_DISPATCH(packColors)(colors), length};
}

void Shader::add(const SampleRun& run, float weight, const std::array<float*, 3>& sums) const {
  HWY_DYNAMIC_DISPATCH(addLight)(tables_, run, weight, sums);
}

}  // namespace mandelreel
#endif
