#pragma once

#include "scene/import/fields.h"

// A location format is a file that defines a reader, and a row of the table in scene/importer.cpp. In all of
// these, half the picture's height is 2 / zoom.
namespace mandelreel {

Dive readKallesFraktaler(Fields& fields);
Formula readKallesFormula(Fields& fields);
Dive readFraktaler3(Fields& fields);
bool isFraktaler3(const Fields& fields);
Dive readRustFractal(Fields& fields);
Dive readDeepDrill(Fields& fields);

// Each gives the lines of a `color` block for a scene with this bailout, or none if the file has no colours.
std::string readKallesColors(Fields& fields, double bailout);
std::string readFraktaler3Colors(Fields& fields, double bailout);

/// The file's own if its colours show the edges of bands, which depend on it.
std::optional<double> kallesBailoutThatShows(const Fields& fields);

}  // namespace mandelreel
