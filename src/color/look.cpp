#include "color/look.h"

#include "color/coloring.h"
#include "color/layers/parts.h"
#include "color/shader/interface.h"

namespace mandelreel {

LookNeeds::LookNeeds(const ColorSettings& color) {
  if (color.shader) {
    noteShaderNeeds(color.shader->text, *this);
    return;
  }
  if (color.layers.empty()) {
    const Coloring coloring = coloringOf(color.mode);
    curve = coloring.usesPeriod && !color.period;
    limit = coloring.spansLimit;
    zoom = coloring.outlinesSet;
  }
  turn = color.relief != 0;
  for (const LayerSettings& layer : color.layers) {
    const LayerSource& source = layerSources()[layer.source];
    const LayerCurve::Fit fit = layerCurves()[layer.curve].fit;
    channels |= source.channels;
    if (layer.soften != 0) channels |= kSlopes;
    turn = turn || source.trait == LayerSource::Lit;
    zoom = zoom || source.trait == LayerSource::Scaled;
    curve = curve || (fit == LayerCurve::Movie && !color.period);
    if (fit == LayerCurve::View) rankedSources.insert(layer.source);
  }
  if (turn || zoom) channels |= kSlopes;
}

double countTolerance(const ColorSettings& color, const ShadingCurve* curve, double count) {
  // A palette goes from dark to light and back in a trip, so this is about one step of 8-bit colour. Where
  // the fraction itself shows, a trip is one count long; its edges are sharp anyway, and may move a little.
  constexpr double kShareOfTrip = 1.0 / 400, kForFractions = 0.02;
  const double trip = color.period ? *color.period : curve != nullptr ? curve->periodAt(count) : 0;
  if (color.shader) return kForFractions;
  if (color.layers.empty()) return coloringOf(color.mode).usesPeriod ? trip * kShareOfTrip : kForFractions;
  double tolerance = HUGE_VAL;
  for (const LayerSettings& layer : color.layers) {
    const LayerSource& source = layerSources()[layer.source];
    if (source.channels != ChannelSet()) continue;
    const LayerCurve& bend = layerCurves()[layer.curve];
    // No other curve is steeper than the straight one, past the first count.
    const bool isKnown = source.trait == LayerSource::Continuous && bend.fit != LayerCurve::View;
    tolerance =
        std::min(tolerance, isKnown ? layer.period * (bend.fit == LayerCurve::Movie ? trip : 1) * kShareOfTrip
                                    : kForFractions);
  }
  return tolerance;
}

}  // namespace mandelreel
