#pragma once

#include "scene/import/fields.h"

// A location format is a file that defines a reader, and a row of the table in scene/importer.cpp. In all of
// these, half the picture's height is 2 / zoom.
namespace mandelreel {

Dive readKallesFraktaler(Fields& fields);
Dive readFraktaler3(Fields& fields);
bool isFraktaler3(const Fields& fields);
Dive readRustFractal(Fields& fields);
Dive readDeepDrill(Fields& fields);

/// For Fields::lose.
constexpr const char* kSkew = "the skew, so the picture will look stretched";

}  // namespace mandelreel
