#pragma once

#include <string_view>

#include "color/cell_curve.h"
#include "color/chunk.h"

// The four stages of a layer. Each is a table with a row for every choice, in a file of its name. Add new
// rows at the end, since work folders know a choice by its place. The functions are for the widest vectors
// that the machine has.

namespace mandelreel {

struct LayerSource {
  std::string_view name;
  void (*read)(const Chunk& chunk, double* values);
  ChannelSet channels = {};
  enum Trait {
    Steady,
    Continuous,  ///< the count with its fraction, which can be drawn from few samples where it is smooth
    Lit,         ///< changes as the view turns
    Scaled,      ///< changes with the zoom
  } trait = Steady;
};

struct LayerCurve {
  std::string_view name;
  /// `fitted` is the table that `fit` asks for.
  void (*apply)(std::span<double> values, const CellCurve* fitted);
  enum Fit { None, Movie, View } fit = None;
};

struct LayerShape {
  std::string_view name;
  /// From 0 to 1. It is given the fractional part, or if it `holds`, the value held within 0 and 1.
  void (*apply)(std::span<float> values);
  bool goesRound = false;  ///< reads the palette's trip, and not its ramp
  bool holds = false;
};

struct LayerBlend {
  std::string_view name;
  /// On one channel of sRGB codes.
  void (*apply)(std::span<float> below, const float* above, float opacity);
};

std::span<const LayerSource> layerSources();
std::span<const LayerCurve> layerCurves();
std::span<const LayerShape> layerShapes();
std::span<const LayerBlend> layerBlends();

}  // namespace mandelreel
