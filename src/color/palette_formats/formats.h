#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "color/palette.h"

namespace mandelreel {

/// The text of a palette file, line by line.
struct PaletteText {
  std::string file;
  std::vector<std::string_view> lines;
  std::string wanted;  ///< the name after '#', or nothing

  /// A fault on `lines[index]`.
  InputError faultAt(size_t index, const std::string& message) const {
    return {{file, static_cast<int>(index + 1)}, message};
  }
  InputError fault(const std::string& message) const { return {{file}, message}; }
  /// A colour channel from 0 to 255 on `lines[index]`.
  int byteAt(size_t index, std::string_view word) const;
};

/// The pieces of `text` between any of `separators`.
std::vector<std::string_view> wordsOf(std::string_view text, std::string_view separators = " \t");

Palette readFractintPalette(const PaletteText& text);
Palette readKallesPalette(const PaletteText& text);
Palette readUltraFractalPalette(const PaletteText& text);
Palette readGimpGradient(const PaletteText& text);
Palette readGimpPalette(const PaletteText& text);
/// The middle row from left to right or, in a tall picture, the middle column from top to bottom.
Palette paletteOfPicture(const Image& picture);

}  // namespace mandelreel
