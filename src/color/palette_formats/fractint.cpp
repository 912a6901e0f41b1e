// Fractint's .map: red, green and blue on each line, and then any comment.
#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"

namespace mandelreel {

Palette readFractintPalette(const PaletteText& text) {
  std::vector<Rgb> colors;
  for (size_t i = 0; i < text.lines.size(); ++i) {
    const std::string_view line = text.lines[i];
    const size_t comment = line.find_first_not_of("-0123456789 \t,");
    const auto numbers = wordsOf(line.substr(0, comment), " \t,");
    if (numbers.size() >= 3) {
      colors.push_back(
          Rgb::fromBytes(text.byteAt(i, numbers[0]), text.byteAt(i, numbers[1]), text.byteAt(i, numbers[2])));
    } else if (numbers.size() == 2 || (numbers.size() == 1 && comment == std::string_view::npos)) {
      throw text.faultAt(i, "a colour needs three whole numbers: red, green and blue");
    }
  }
  if (colors.empty()) throw text.fault("no colours; each line should be red, green and blue, from 0 to 255");
  return paletteOfColors(colors);
}

}  // namespace mandelreel
