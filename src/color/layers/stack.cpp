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

void drawLayers(std::span<const LayerStack::Layer> layers, const Chunk& chunk, ChunkColors& colors) {
  const size_t size = chunk.run.size;
  HWY_ALIGN double values[kChunk];
  HWY_ALIGN float places[kChunk];
  ChunkColors own;
  for (auto* channel : {&colors.r, &colors.g, &colors.b}) std::fill_n(channel->begin(), size, 0.F);
  for (const LayerStack::Layer& layer : layers) {
    layer.source.read(chunk, values);
    layer.curve.apply({values, size}, layer.fitted);
    for (size_t i = 0; i < size; i += hn::Lanes(Doubles())) {
      const DoubleVector trips =
          hn::MulAdd(doublesAt(values + i), doubles(layer.rate), doubles(layer.offset));
      putNarrowed(layer.shape.holds ? hn::Clamp(trips, doubles(0), doubles(1)) : fractionOf(trips),
                  places + i);
    }
    layer.shape.apply({places, size});
    const FloatVector length =
        floats(static_cast<double>(layer.colors.length()) - (layer.shape.goesRound ? 0 : 1));
    for (size_t i = 0; i < size; i += hn::Lanes(Floats())) put(floatsAt(places + i) * length, places + i);
    lookUp(layer.colors, {places, size}, own);
    for (const auto channel : {&ChunkColors::r, &ChunkColors::g, &ChunkColors::b}) {
      float* above = (own.*channel).data();
      for (size_t i = 0; layer.gain != 1 && i < size; i += hn::Lanes(Floats()))
        put(floatsAt(above + i) * floats(layer.gain), above + i);
      layer.blend.apply({(colors.*channel).data(), size}, above, layer.opacity);
    }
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
    layers_.push_back({layerSources()[layer.source], *curve, shape, layerBlends()[layer.blend], fitted,
                       1 / period, layer.offset + (layer.palette ? 0 : color.offset),
                       static_cast<float>(layer.opacity), static_cast<float>(layer.gain),
                       ColorTable(shape.goesRound ? palette.cycle : palette.ramp, shape.goesRound,
                                  ColorTable::Coding::Srgb)});
  }
}

void LayerStack::draw(const Chunk& chunk, ChunkColors& colors) const {
  HWY_DYNAMIC_DISPATCH(drawLayers)(layers_, chunk, colors);
}

}  // namespace mandelreel
#endif
