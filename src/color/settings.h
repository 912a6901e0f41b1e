#pragma once

#include <array>
#include <filesystem>
#include <memory>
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
  bool eased = false;  ///< List: blends sRGB codes along half a cosine, as Kalles Fraktaler does
  Kind kind = Kind::BuiltIn;
  std::string name = "ember";  ///< BuiltIn: its name. File: what follows '#', or nothing
  std::filesystem::path file;
  std::vector<Rgb> colors;
  std::vector<double> positions;  ///< List: empty for even spacing, or one for each colour, rising in [0, 1]
  std::array<Vec3, 4> cosine{};   ///< a, b, c, d of sRGB = a + b·cos(2π·c·u + d), for u from 0 to 1
  SourceLocation where;
};

/// A palette at one moment, which may be on its way to another.
struct PaletteFade {
  size_t palette = 0, nextPalette = 0;  ///< indices into the scene's palettes
  double paletteMix = 0;                ///< the share of `nextPalette`

  friend bool operator==(const PaletteFade&, const PaletteFade&) = default;
};

/// Its colour is palette(shape(curve(source) / period + offset)), blended over the layers below.
struct LayerSettings {
  size_t source = 0, curve = 0, shape = 0, blend = 0;  ///< rows of the tables in layers/parts.h
  double period = 1, offset = 0, opacity = 1;
  double gain = 1;    ///< multiplies its sRGB codes
  double soften = 0;  ///< nearer to the set than this many sample spacings, it fades to its mean colour
  std::optional<PaletteFade> palette;  ///< unset is the scene's, shifted by its offset

  friend bool operator==(const LayerSettings&, const LayerSettings&) = default;
};

/// A user's GLSL.
struct ShaderSource {
  std::string text;
  SourceLocation start;  ///< of its first line
};

struct Uniform {
  std::string name;
  std::vector<double> values;

  friend bool operator==(const Uniform&, const Uniform&) = default;
};

/// The scene's `color` section at one moment. A shader draws the samples if there is one, else the layers,
/// else the mode.
struct ColorSettings : PaletteFade {
  ColorMode mode = ColorMode::Smooth;
  std::vector<LayerSettings> layers;  ///< from the bottom up
  std::shared_ptr<const ShaderSource> shader;
  std::vector<Uniform> uniforms;
  std::optional<double> period;  ///< unset is `auto`
  double offset = 0;
  std::optional<Rgb> inside = Rgb{};  ///< unset is the palette's first entry
  double relief = 0, lightAngle = 45;
  double exposure = 1;  ///< multiplies the finished picture's light; 0 is black

  friend bool operator==(const ColorSettings&, const ColorSettings&) = default;
};

}  // namespace mandelreel
