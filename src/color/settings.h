#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "color/modes.h"
#include "core/errors.h"
#include "core/rgb.h"
#include "core/vec3.h"

namespace mandelreel {

/// A palette as the scene names it, before any file is read.
struct PaletteSource {
  enum class Kind { BuiltIn, File, List, Cosine };
  Kind kind = Kind::BuiltIn;
  std::string name = "ember";  ///< BuiltIn: its name. File: what follows '#', or nothing
  std::filesystem::path file;
  std::vector<Rgb> colors;
  std::vector<double> positions;  ///< List: empty for even spacing, or one for each colour, rising in [0, 1]
  std::array<Vec3, 4> cosine{};   ///< a, b, c, d of sRGB = a + b·cos(2π·c·u + d), for u from 0 to 1
  SourceLocation where;
};

/// The scene's `color` section at one moment.
struct ColorSettings {
  ColorMode mode = ColorMode::Smooth;
  size_t palette = 0, nextPalette = 0;  ///< indices into the scene's palettes
  double paletteMix = 0;                ///< the share of `nextPalette`
  std::optional<double> period;         ///< unset is `auto`
  double offset = 0;
  std::optional<Rgb> inside = Rgb{};  ///< unset is the palette's first entry
  double relief = 0, lightAngle = 45;
  double exposure = 1;  ///< multiplies the finished picture's light; 0 is black

  friend bool operator==(const ColorSettings&, const ColorSettings&) = default;
};

}  // namespace mandelreel
