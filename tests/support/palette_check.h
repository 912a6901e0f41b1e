#pragma once

#include <stdexcept>

#include "color/palette.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {

/// Whether `bytes` are accepted as a palette file. Throws if the reader misbehaves.
inline bool checkPalette(std::string_view bytes, const std::string& extension, const ScratchFolder& folder) {
  PaletteSource source;
  source.kind = PaletteSource::Kind::File;
  source.name.clear();
  source.file = folder.write("colors" + extension, bytes);
  Palette palette;
  try {
    palette = loadPalette(source);
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("colors.") != std::string_view::npos) return false;
    throw std::logic_error("an error names the file");
  }
  if (palette.entries.empty() || palette.cycle.size() != Palette::kSteps ||
      palette.ramp.size() != Palette::kSteps) {
    throw std::logic_error("the tables are whole");
  }
  for (const auto* table : {&palette.entries, &palette.cycle, &palette.ramp}) {
    for (const Rgb color : *table) {
      for (const float light : {color.r, color.g, color.b}) {
        if (!(light >= 0 && light <= 1.0001F)) throw std::logic_error("colours are in range");
      }
    }
  }
  return true;
}

}  // namespace mandelreel::test
