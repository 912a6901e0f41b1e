// GIMP's .gpl: a heading, fields such as "Name:", comments, and then red, green, blue and a name on each
// line.
#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"
#include "core/text.h"

namespace mandelreel {

Palette readGimpPalette(const PaletteText& text) {
  if (trim(text.lines[0]) != "GIMP Palette")
    throw text.faultAt(0, "a GIMP palette starts with the line 'GIMP Palette'");
  std::vector<Rgb> colors;
  for (size_t i = 1; i < text.lines.size(); ++i) {
    const auto words = wordsOf(text.lines[i]);
    if (words.empty() || words[0].starts_with('#') || words[0].find(':') != std::string_view::npos) continue;
    if (words.size() < 3) throw text.faultAt(i, "a colour needs three whole numbers: red, green and blue");
    colors.push_back(
        Rgb::fromBytes(text.byteAt(i, words[0]), text.byteAt(i, words[1]), text.byteAt(i, words[2])));
  }
  if (colors.empty()) throw text.fault("no colours; each line should be red, green and blue, from 0 to 255");
  return paletteOfColors(colors);
}

}  // namespace mandelreel
