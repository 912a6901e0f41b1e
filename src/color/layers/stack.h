#pragma once

#include "color/layers/parts.h"
#include "color/look.h"
#include "color/palette.h"

namespace mandelreel {

/// A look's layers, ready to draw.
class LayerStack {
 public:
  LayerStack(const ColorSettings& color, const std::vector<Palette>& palettes, Fits fits);

  /// In linear light.
  void draw(const Chunk& chunk, ChunkColors& colors) const;

  struct Layer {
    const LayerSource& source;
    const LayerCurve& curve;
    const LayerShape& shape;
    const LayerBlend& blend;
    const CellCurve* fitted;
    double rate, offset;
    float opacity, soften;
    ColorTable colors;       ///< sRGB codes, with the gain
    ColorTable::Entry mean;  ///< of the colours over a trip
    bool covers;             ///< nothing shows through it, so there is nothing to blend
  };

 private:
  Fits fits_;
  std::vector<Layer> layers_;
};

}  // namespace mandelreel
