#pragma once

#include <string_view>

#include "overlay/fonts.h"

namespace mandelreel {

/// Lengths are in ems.
struct PlacedGlyph {
  FT_Face face = nullptr;
  FT_UInt index = 0;
  double x = 0, rise = 0;  ///< from the left end of the baseline
};

struct TextLine {
  std::vector<PlacedGlyph> glyphs;
  double width = 0;
};

/// Shapes UTF-8 text, in each script's own direction. A line longer than `maxWidth` ems breaks at spaces, and
/// between the characters of scripts that have none. A word is never broken, so a line may stay longer.
std::vector<TextLine> layOutText(Fonts& fonts, std::string_view text, double maxWidth);

/// The visible characters of `text` that no font has, once each.
std::string missingCharacters(Fonts& fonts, std::string_view text);

}  // namespace mandelreel
