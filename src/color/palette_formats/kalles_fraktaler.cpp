// Kalles Fraktaler's .kfp and .kfr: one line, "Colors: ", lists blue, green and red for each colour.
#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"
#include "core/text.h"

namespace mandelreel {

Palette readKallesPalette(const PaletteText& text) {
  constexpr std::string_view kKey = "colors:";
  for (size_t i = 0; i < text.lines.size(); ++i) {
    const std::string_view line = trim(text.lines[i]);
    if (lowerCase(line.substr(0, kKey.size())) != kKey) continue;
    const auto numbers = wordsOf(line.substr(kKey.size()), ", \t");
    if (numbers.empty() || numbers.size() % 3 != 0)
      throw text.faultAt(i, "'Colors' needs three numbers for each colour, but has " +
                                std::to_string(numbers.size()) + " in all");
    std::vector<Rgb> colors;
    for (size_t k = 0; k < numbers.size(); k += 3)
      colors.push_back(Rgb::fromBytes(text.byteAt(i, numbers[k + 2]), text.byteAt(i, numbers[k + 1]),
                                      text.byteAt(i, numbers[k])));
    return paletteOfColors(colors);
  }
  throw text.fault("no 'Colors:' line");
}

}  // namespace mandelreel
