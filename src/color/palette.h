#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "color/settings.h"
#include "core/image.h"

namespace mandelreel {

/// A palette, tabulated. Colours are linear light within [0, 1].
struct Palette {
  static constexpr size_t kSteps = 4096;

  std::vector<Rgb> entries;  ///< what `bands` shows: exactly the listed colours, or 256 steps of a gradient
  std::vector<Rgb> cycle;    ///< one trip round: step i is at i / kSteps, and the end meets the start
  std::vector<Rgb> ramp;     ///< first colour to last: step i is at i / (kSteps − 1)
};

/// The step of one trip round a palette that lies `trips` along it.
inline Rgb colorOnTrip(std::span<const Rgb> trip, double trips) {
  const auto step = static_cast<int64_t>((trips - std::floor(trips)) * static_cast<double>(trip.size()));
  return trip[std::clamp<int64_t>(step, 0, std::ssize(trip) - 1)];
}

/// Decodes a picture file. Throws InputError.
using PictureReader = std::function<Image(const std::filesystem::path&)>;

/// Throws an InputError that names the place in the scene, the file and the cause.
Palette loadPalette(const PaletteSource& source, const PictureReader& readPicture = {});

std::vector<std::string> builtInPaletteNames();
/// Of the files that loadPalette reads, such as ".map".
std::vector<std::string> paletteExtensions();

/// The same for a layer, which never shows bands.
Palette blendedPalette(const std::vector<Palette>& palettes, const PaletteFade& fade);
/// The palette that `settings` shows, cross-faded if it is between two of the scene's `palettes`.
Palette blendedPalette(const std::vector<Palette>& palettes, const ColorSettings& settings);

}  // namespace mandelreel
