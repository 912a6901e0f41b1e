#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "color/settings.h"
#include "core/decimal.h"
#include "formula/formula.h"
#include "formula/stretch.h"
#include "solid/settings.h"

namespace mandelreel {

enum class Method { Escape, Inverse };

/// A plane fractal and the view of it.
struct PlaneSpec {
  Formula formula;
  Method method = Method::Escape;
  std::optional<int64_t> iterations;  ///< unset is `auto`
  DecimalComplex center;
  Wide radius = 2;      ///< half the picture's height
  double rotation = 0;  ///< degrees
  bool flip = false;
  Stretch stretch;

  Orientation orientation() const { return {rotation, flip, stretch}; }
};

struct Caption {
  enum class Position { Top, Middle, Bottom };
  std::string text;  ///< UTF-8, drawn as typed
  Position position = Position::Bottom;
  double size = 0.06;  ///< a line's height as a share of the picture's
  Rgb color{1, 1, 1};
  double opacity = 1;
};

struct OverlaySpec {
  bool readout = false, inset = false;
  std::vector<Caption> captions;  ///< those that show at this moment
};

/// Everything that decides the picture at one moment. Exactly one of `plane` and `solid` is set.
struct FrameSpec {
  double time = 0;
  std::optional<PlaneSpec> plane;
  std::optional<SolidSettings> solid;
  ColorSettings color;
  OverlaySpec overlay;
  double shutter = 0;
};

}  // namespace mandelreel
