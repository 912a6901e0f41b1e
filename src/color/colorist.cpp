#include "color/colorist.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/colorist.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

/// Works out the slopes on the screen, in axes that point to the light and across it.
void faceSlopes(Chunk& chunk, const Matrix2& slopeToScreen, double lightAngle) {
  if (chunk.run.channels[kSlopeX] == nullptr) return;
  const auto [a, b, c, d] =
      (Matrix2::times(std::polar(1.0, -lightAngle * std::numbers::pi / 180)) * slopeToScreen).m;
  for (size_t i = 0; i < chunk.run.size; i += hn::Lanes(Floats())) {
    const FloatVector x = floatsAt(chunk.run.channels[kSlopeX] + i),
                      y = floatsAt(chunk.run.channels[kSlopeY] + i);
    const Complex<FloatVector> slope{hn::MulAdd(x, floats(a), y * floats(b)),
                                     hn::MulAdd(x, floats(c), y * floats(d))};
    const FloatVector away = floats(1) / hn::Sqrt(norm(slope) + floats(1e-36));
    put(slope.x * away, &chunk.toLight[i]);
    put(slope.y * away, &chunk.acrossLight[i]);
    put(away, &chunk.pixelsAway[i]);
    put(hn::MulAdd(x, x, y * y) * floats(chunk.sampleArea), &chunk.crowding[i]);
  }
}

/// Lights each sample as a slope that faces away from the set. Only the direction counts, so it looks the
/// same at any zoom.
void addRelief(const Chunk& chunk, double relief, ChunkColors& colors) {
  // At 2, half of the slopes are in full shadow. From there the shadows spread more slowly, so that some
  // light is left at 100.
  const double strength = relief <= 2 ? relief : 2 + 0.7 * std::log2(relief / 2);
  for (size_t i = 0; i < chunk.run.size; i += hn::Lanes(Floats())) {
    const FloatVector facing = floatsAt(&chunk.toLight[i]), shadow = floats(0.5) - floats(0.5) * facing;
    const FloatVector diffuse =
        hn::Max(floats(1 + 0.15 * strength) - floats(1.05 * strength) * shadow, floats(0.02));
    FloatVector shine = hn::Max(facing, floats(0));
    for (int k = 0; k < 3; ++k) shine = shine * shine;
    shine = shine * floats(strength);
    // Mostly in the surface's own colour: white would turn dark ones grey.
    for (float* color : {&colors.r[i], &colors.g[i], &colors.b[i]})
      put(hn::MulAdd(floatsAt(color), diffuse + shine, shine * floats(0.015)), color);
  }
}

/// The set is drawn as a line about a pixel wide, however thin it is. A little light is left, or regions that
/// are full of such lines would look like the inside.
HWY_INLINE FloatVector shareClearOfSet(FloatVector pixelsAway) {
  const FloatVector clear = hn::Min(pixelsAway * floats(1.5), floats(1));
  return hn::Max(clear * clear, floats(0.08) * hn::Sqrt(hn::Sqrt(hn::Sqrt(clear))));
}

/// Lays the samples' colours over that of the inside, and adds them at `at` in `sums`.
void addChunk(const Colorist::Tools& tools, const Chunk& chunk, const ChunkColors& colors, float weight,
              const LightRows& sums, size_t at) {
  HWY_ALIGN float outside[kChunk];
  const DoubleVector beyond = doubles(static_cast<double>(tools.look.limit) + 1);
  for (size_t i = 0; i < chunk.run.size; i += hn::Lanes(Doubles())) {
    const DoubleVector count = doublesAt(chunk.run.counts + i);
    putNarrowed(hn::IfThenElseZero(hn::And(count >= doubles(0), count < beyond), doubles(1)), outside + i);
  }
  const bool transparent = tools.look.transparent, outlines = tools.coloring.outlinesSet;
  const bool keepsInside = tools.shader && !transparent;  // a shader colours it too
  const Rgb inside = transparent ? Rgb() : tools.inside;
  const auto [red, green, blue, alpha] = sums.planes;
  for (size_t i = 0; i < chunk.run.size; i += hn::Lanes(Floats())) {
    FloatVector cover = keepsInside ? floats(1) : floatsAt(outside + i);
    if (outlines) cover = cover * shareClearOfSet(floatsAt(&chunk.pixelsAway[i]));
    const FloatVector own = cover * floats(weight), rest = floats(weight) - own;
    const auto add = [&](float* sum, const float* color, float behind) HWY_ATTR {
      put(hn::MulAdd(floatsAt(color + i), own, hn::MulAdd(floats(behind), rest, floatsAt(sum + at + i))),
          sum + at + i);
    };
    add(red, colors.r.data(), inside.r);
    add(green, colors.g.data(), inside.g);
    add(blue, colors.b.data(), inside.b);
    if (alpha != nullptr)
      put(floatsAt(alpha + at + i) + (transparent ? own : floats(weight)), alpha + at + i);
  }
}

SampleRun partOf(const SampleRun& run, size_t first, size_t size) {
  SampleRun part{run.counts + first, run.channels, size};
  for (const float*& channel : part.channels) channel = channel == nullptr ? nullptr : channel + first;
  return part;
}

}  // namespace

void addLight(const Colorist::Tools& tools, const SampleRun& run, const Placement& placement, float weight,
              const LightRows& sums) {
  const ColorSettings& color = tools.look.color;
  const std::span<const float> shaded =
      tools.shader ? tools.shader->shade(run, placement) : std::span<const float>();
  const Placing placing{color, tools.curve.get(), static_cast<double>(tools.look.limit),
                        static_cast<double>(tools.colors.length())};
  Chunk chunk;
  chunk.pixelsHigh = tools.look.size.height;
  chunk.sampleArea = weight;
  ChunkColors colors;
  for (size_t row = 0; row * placement.width < run.size; ++row) {
    for (size_t column = 0; column < placement.width; column += kChunk) {
      const size_t first = row * placement.width + column, size = std::min(kChunk, placement.width - column);
      chunk.run = partOf(run, first, size);
      if (tools.shader) {
        for (size_t i = 0; i < size; ++i) {
          const float* light = &shaded[4 * (first + i)];
          colors.r[i] = light[0];
          colors.g[i] = light[1];
          colors.b[i] = light[2];
        }
      } else {
        faceSlopes(chunk, placement.slopeToScreen, color.lightAngle);
        if (tools.layers) {
          tools.layers->draw(chunk, colors);
        } else {
          HWY_ALIGN float places[kChunk];
          tools.coloring.findPlaces(placing, {chunk.run.counts, size}, places);
          lookUp(tools.colors, {places, size}, colors);
        }
        if (color.relief != 0) addRelief(chunk, color.relief, colors);
      }
      addChunk(tools, chunk, colors, weight, sums, row * sums.stride + column);
    }
  }
}

std::vector<double> readSource(size_t source, const SampleRun& run, const Matrix2& slopeToScreen,
                               const Look& look) {
  std::vector<double> escaped;
  Chunk chunk;
  chunk.pixelsHigh = look.size.height;
  for (size_t first = 0; first < run.size; first += kChunk) {
    chunk.run = partOf(run, first, std::min(kChunk, run.size - first));
    faceSlopes(chunk, slopeToScreen, look.color.lightAngle);
    std::array<double, kChunk> values{};
    layerSources()[source].read(chunk, values.data());
    for (size_t i = 0; i < chunk.run.size; ++i) {
      if (chunk.run.counts[i] >= 0) escaped.push_back(values[i]);
    }
  }
  return escaped;
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(addLight);
HWY_EXPORT(readSource);

Colorist::Colorist(const Look& look, const std::vector<Palette>& palettes, Fits fits) {
  const ColorSettings& color = look.color;
  const Palette palette = blendedPalette(palettes, color);
  tools_.look = look;
  tools_.inside = color.inside.value_or(palette.entries.front());
  if (color.shader) {
    tools_.shader.emplace(look, palette, fits);
  } else if (!color.layers.empty()) {
    tools_.layers.emplace(color, palettes, std::move(fits));
  } else {
    tools_.coloring = coloringOf(color.mode);
    tools_.colors = {tools_.coloring.colors(palette), tools_.coloring.usesPeriod, ColorTable::Coding::Linear};
    if (LookNeeds(color).curve) tools_.curve = std::move(fits.curve);
  }
}

void Colorist::add(const SampleRun& run, const Placement& placement, float weight,
                   const LightRows& sums) const {
  HWY_DYNAMIC_DISPATCH(addLight)(tools_, run, placement, weight, sums);
}

std::vector<double> sourceValues(size_t source, const SampleRun& run, const Matrix2& slopeToScreen,
                                 const Look& look) {
  return HWY_DYNAMIC_DISPATCH(readSource)(source, run, slopeToScreen, look);
}

}  // namespace mandelreel
#endif
