// Draws a soft picture from a share of its rays. A coarse lattice is traced, and then its spacing is halved,
// one axis at a time. A new pixel has the neighbours a, b, c, d along that axis, and is the cubic through
// them,
//
//     (9·(b + c) − (a + d)) / 16,
//
// unless they bend or break there or on the next line; then it is traced too. An edge of height J between b
// and c has a third difference of 2J, and the cubic errs by J / 2. So a halving adds at most the tolerance to
// the error at an edge, and far less where the picture is smooth. A speck between the neighbours can be
// missed, which fog's long tails make rare.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solid/paint.h"

namespace mandelreel::solid {

struct Pixel {
  int x = 0, y = 0;
};

/// Gives one result for each pixel. Neighbours in a batch lie close together.
using TracePixels = std::function<std::vector<Shown>(std::span<const Pixel>)>;

/// Row by row. The first lattice has every second row, and columns `spacing` apart: a power of two, at
/// least 2.
std::vector<Shown> refinedPicture(Size size, int spacing, const TracePixels& trace);

}  // namespace mandelreel::solid
