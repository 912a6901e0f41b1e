#include "color/shader.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/shader.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/texel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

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

Placing placingOf(const Shader::Tables& tables) {
  return {tables.look.color, tables.curve.get(), static_cast<double>(tables.look.limit),
          static_cast<double>(tables.length)};
}

/// Gives indices into Tables::byCount. Fails at the first count that is not there.
HWY_INLINE bool findSmallCounts(std::span<const double> counts, int32_t* indices) {
  const hn::CappedTag<double, 8> d;
  const hn::Rebind<int32_t, decltype(d)> narrow;
  for (size_t i = 0; i < counts.size(); i += hn::Lanes(d)) {
    const auto count = hn::LoadU(d, &counts[i]);
    if (!hn::AllTrue(d, count < splat(d, Shader::kSmallCounts))) return false;
    const auto index = hn::Max(hn::MulAdd(count, splat(d, Shader::kStepsPerCount), splat(d, 1)), hn::Zero(d));
    hn::StoreU(hn::DemoteTo(narrow, index), narrow, indices + i);
  }
  return true;
}

/// For the many samples of a shallow picture that escape at once.
HWY_INLINE void addSmallCounts(const int32_t* texels, const int32_t* indices, size_t size, float weight,
                               std::array<float*, 3> sums) {
  const Floats d;
  const Colors scale = texelScale({floats(weight), floats(weight), floats(weight)});
  for (size_t i = 0; i < size; i += hn::Lanes(d)) {
    const Colors colors = unpackUnscaled(hn::GatherIndex(Ints(), texels, hn::Load(Ints(), indices + i)));
    hn::StoreU(hn::MulAdd(colors.r, scale.r, hn::LoadU(d, sums[0] + i)), d, sums[0] + i);
    hn::StoreU(hn::MulAdd(colors.g, scale.g, hn::LoadU(d, sums[1] + i)), d, sums[1] + i);
    hn::StoreU(hn::MulAdd(colors.b, scale.b, hn::LoadU(d, sums[2] + i)), d, sums[2] + i);
  }
}

}  // namespace

void addLight(const Shader::Tables& tables, const SampleRun& run, float weight,
              const std::array<float*, 3>& sums) {
  constexpr size_t kChunk = 256;
  const Floats d;
  const Look& look = tables.look;
  const Placing placing = placingOf(tables);
  const bool slopes = tables.coloring.outlinesSet || look.color.relief != 0;
  const IntVector insideIndex = hn::Set(Ints(), static_cast<int32_t>(tables.length));
  const Colors inside = texelScale(unpackUnscaled(hn::Set(Ints(), tables.texels[tables.length])));
  HWY_ALIGN int32_t indices[kChunk];
  for (size_t first = 0; first < run.size; first += kChunk) {
    const size_t size = std::min(kChunk, run.size - first);
    if (!tables.byCount.empty() && findSmallCounts({run.counts + first, size}, indices)) {
      addSmallCounts(tables.byCount.data(), indices, size, weight,
                     {sums[0] + first, sums[1] + first, sums[2] + first});
      continue;
    }
    tables.coloring.findIndices(placing, {run.counts + first, size}, indices);
    for (size_t k = 0; k < size; k += hn::Lanes(d)) {
      const size_t i = first + k;
      const IntVector index = hn::Load(Ints(), indices + k);
      Colors colors = texelScale(unpackUnscaled(hn::GatherIndex(Ints(), tables.texels.data(), index)));
      if (slopes) {
        const Complex<FloatVector> slope{hn::LoadU(d, run.slopeX + i), hn::LoadU(d, run.slopeY + i)};
        const FloatVector steepness = hn::Sqrt(norm(slope) + floats(1e-36));
        if (look.color.relief != 0) colors = lit(colors, look, slope, steepness);
        const FloatVector pixelsAway = floats(1 / run.unitsPerPixel) / steepness;
        const FloatVector clear = tables.coloring.outlinesSet ? shareClearOfSet(pixelsAway) : floats(1);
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

/// Empty unless its steps are as fine as the palette's.
std::vector<int32_t> tabulateSmallCounts(const Shader::Tables& tables) {
  constexpr int kSize = Shader::kSmallCounts * Shader::kStepsPerCount;
  const ColorSettings& color = tables.look.color;
  if (!tables.coloring.usesPeriod || Shader::needsSlopes(color) || color.period.value_or(16) < 16) return {};
  std::vector<double> counts(kSize);
  for (int i = 0; i < kSize; ++i) counts[i] = (i + 0.5) / Shader::kStepsPerCount;
  std::vector<int32_t> table(kSize + 1, static_cast<int32_t>(tables.length));
  tables.coloring.findIndices(placingOf(tables), counts, &table[1]);
  for (int32_t& entry : table) entry = tables.texels[entry];
  return table;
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
HWY_EXPORT(tabulateSmallCounts);

Shader::Shader(const Look& look, const Palette& palette, std::shared_ptr<const ShadingCurve> curve) {
  const Coloring coloring = coloringOf(look.color.mode);
  std::vector<Rgb> colors = coloring.colors(palette);
  const size_t length = colors.size();
  colors.push_back(look.color.inside.value_or(palette.entries.front()));
  tables_ = {look,
             coloring,
             needsCurve(look.color) ? std::move(curve) : nullptr,
             HWY_DYNAMIC_DISPATCH(packColors)(colors),
             length,
             {}};
  tables_.byCount = HWY_DYNAMIC_DISPATCH(tabulateSmallCounts)(tables_);
}

void Shader::add(const SampleRun& run, float weight, const std::array<float*, 3>& sums) const {
  HWY_DYNAMIC_DISPATCH(addLight)(tables_, run, weight, sums);
}

}  // namespace mandelreel
#endif
