#include "color/layers/stack.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/layers/stack.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// sRGB's curve, within 1e-5 of the light, and carried on past white.
HWY_INLINE FloatVector lightOf(FloatVector code) {
  const Floats d;
  const FloatVector y = hn::Max(hn::MulAdd(code, floats(1 / 1.055), floats(0.055 / 1.055)), floats(0.05));
  // y^0.4 is nearly a polynomial of √y.
  const FloatVector root = hn::Sqrt(y);
  FloatVector power = floats(0);
#pragma GCC unroll 8
  for (const double term :
       {-0.107626139, 0.516184205, -1.0627054, 1.25365849, -1.01427191, 1.38316446, 0.0315962904})
    power = hn::MulAdd(power, root, floats(term));
  if (const auto beyond = y > floats(1.001); HWY_UNLIKELY(!hn::AllFalse(d, beyond)))
    power = hn::IfThenElse(beyond, hn::Exp(d, hn::Log(d, y) * floats(0.4)), power);
  return hn::IfThenElse(code <= floats(0.04045), hn::Max(code, floats(0)) * floats(1 / 12.92), y * y * power);
}

/// Each sample's place in the layer's table of colours.
HWY_INLINE void findLayerPlaces(const LayerStack::Layer& layer, const Chunk& chunk, float* places) {
  const size_t size = chunk.run.size;
  HWY_ALIGN double values[kChunk];
  layer.source.read(chunk, values);
  layer.curve.apply({values, size}, layer.fitted);
  const DoubleVector rate = doubles(layer.rate), offset = doubles(layer.offset);
  const bool holds = layer.shape.holds;
  for (size_t i = 0; i < size; i += hn::Lanes(Doubles())) {
    const DoubleVector trips = hn::MulAdd(doublesAt(values + i), rate, offset);
    putNarrowed(holds ? hn::Clamp(trips, doubles(0), doubles(1)) : fractionOf(trips), places + i);
  }
  layer.shape.apply({places, size});
  const FloatVector length =
      floats(static_cast<double>(layer.colors.length()) - (layer.shape.goesRound ? 0 : 1));
  for (size_t i = 0; i < size; i += hn::Lanes(Floats())) put(floatsAt(places + i) * length, places + i);
}

/// A pattern that is finer than the samples would show as noise, so it gives way to its mean, as in a mipmap.
/// The share that is kept is 1 / (1 + (soften / distance)⁴), with the distance in sample spacings.
HWY_INLINE void softenLayer(const LayerStack::Layer& layer, const Chunk& chunk, ChunkColors& own) {
  const FloatVector reach = floats(layer.soften * layer.soften), red = floats(layer.mean[0]),
                    green = floats(layer.mean[1]), blue = floats(layer.mean[2]);
  const size_t size = chunk.run.size;
  for (size_t i = 0; i < size; i += hn::Lanes(Floats())) {
    const FloatVector near = hn::Min(floatsAt(&chunk.crowding[i]) * reach, floats(1e9));
    const FloatVector kept = floats(1) / hn::MulAdd(near, near, floats(1));
    put(hn::MulAdd(floatsAt(&own.r[i]) - red, kept, red), &own.r[i]);
    put(hn::MulAdd(floatsAt(&own.g[i]) - green, kept, green), &own.g[i]);
    put(hn::MulAdd(floatsAt(&own.b[i]) - blue, kept, blue), &own.b[i]);
  }
}

void drawLayers(std::span<const LayerStack::Layer> layers, const Chunk& chunk, ChunkColors& colors) {
  const size_t size = chunk.run.size;
  HWY_ALIGN float places[kChunk];
  ChunkColors above;
  if (layers.empty() || !layers.front().covers) colors = {};
  for (const LayerStack::Layer& layer : layers) {
    ChunkColors& own = layer.covers ? colors : above;
    findLayerPlaces(layer, chunk, places);
    lookUp(layer.colors, {places, size}, own);
    if (layer.soften != 0) softenLayer(layer, chunk, own);
    if (layer.covers) continue;
    for (const auto channel : {&ChunkColors::r, &ChunkColors::g, &ChunkColors::b})
      layer.blend.apply({(colors.*channel).data(), size}, (own.*channel).data(), layer.opacity);
  }
  for (float* channel : {colors.r.data(), colors.g.data(), colors.b.data()}) {
    for (size_t i = 0; i < size; i += hn::Lanes(Floats())) put(lightOf(floatsAt(channel + i)), channel + i);
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(drawLayers);

namespace {

/// The root of the mean square of the codes, which is nearly the code of the mean light.
ColorTable::Entry meanOverTrip(const ColorTable& colors, const LayerShape& shape) {
  std::array<float, kChunk> places{};
  for (size_t i = 0; i < kChunk; ++i) places[i] = (static_cast<float>(i) + 0.5F) / kChunk;
  shape.apply(places);
  ColorTable::Entry mean{};
  for (const float place : places) {
    const ColorTable::Entry& entry =
        colors.entries()[static_cast<size_t>(place * static_cast<float>(colors.length() - 1))];
    for (size_t k = 0; k < mean.size(); ++k) mean[k] += entry[k] * entry[k] / kChunk;
  }
  for (float& code : mean) code = std::sqrt(code);
  return mean;
}

}  // namespace

LayerStack::LayerStack(const ColorSettings& color, const std::vector<Palette>& palettes, Fits fits)
    : fits_(std::move(fits)) {
  for (const LayerSettings& layer : color.layers) {
    if (layer.opacity == 0) continue;
    const LayerShape& shape = layerShapes()[layer.shape];
    const LayerCurve* curve = &layerCurves()[layer.curve];
    double period = layer.period;
    // A scene that gives the period itself needs no curve to find it.
    if (curve->fit == LayerCurve::Movie && color.period) {
      curve = layerCurves().data();
      period *= *color.period;
    }
    const CellCurve* fitted = curve->fit == LayerCurve::Movie  ? &fits_.curve->table()
                              : curve->fit == LayerCurve::View ? &fits_.ranks.at(layer.source)
                                                               : nullptr;
    const Palette palette = blendedPalette(palettes, layer.palette.value_or(color));
    ColorTable colors(shape.goesRound ? palette.cycle : palette.ramp, shape.goesRound,
                      ColorTable::Coding::Srgb);
    colors.scale(static_cast<float>(layer.gain));
    const ColorTable::Entry mean = meanOverTrip(colors, shape);
    layers_.push_back({layerSources()[layer.source], *curve, shape, layerBlends()[layer.blend], fitted,
                       1 / period, layer.offset + (layer.palette ? 0 : color.offset),
                       static_cast<float>(layer.opacity), static_cast<float>(layer.soften), std::move(colors),
                       mean, layer.blend == 0 && layer.opacity == 1});
  }
}

void LayerStack::draw(const Chunk& chunk, ChunkColors& colors) const {
  HWY_DYNAMIC_DISPATCH(drawLayers)(layers_, chunk, colors);
}

}  // namespace mandelreel
#endif
