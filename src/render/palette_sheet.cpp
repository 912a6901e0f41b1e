#include "render/palette_sheet.h"

#include <algorithm>

#include "escape/thumbnail.h"
#include "overlay/text_painter.h"

namespace mandelreel {
namespace {

constexpr Size kView{400, 200};
constexpr int kStrip = 24, kPaletteGap = 8, kSamplesAcross = 3, kMostColumns = 3;

Rgb colorOf(const Samples& escapes, const Palette& palette, int x, int y) {
  Rgb sum;
  for (int i = 0; i < kSamplesAcross * kSamplesAcross; ++i) {
    const size_t row = kSamplesAcross * y + i / kSamplesAcross;
    const double count = escapes.counts[(row * kView.width + x) * kSamplesAcross + i % kSamplesAcross];
    if (count > 0) sum = sum + colorOnTrip(palette.cycle, 0.8 * std::log(count + 1));
  }
  return sum * (1.F / (kSamplesAcross * kSamplesAcross));
}

}  // namespace

Image drawPaletteSheet(const std::vector<std::pair<std::string, Palette>>& palettes) {
  const TextPainter painter;
  const Samples escapes =
      mandelbrotThumbnail({}, {-0.7453, 0.1127}, 0.011 / (kSamplesAcross * kView.height),
                          {kSamplesAcross * kView.width, kSamplesAcross * kView.height}, 2000);
  const int count = static_cast<int>(palettes.size());
  const int columns = std::clamp(count, 1, kMostColumns);
  constexpr Size kCell{kView.width + kPaletteGap, kView.height + kStrip + kPaletteGap};
  Image sheet(
      {columns * kCell.width + kPaletteGap, (count + columns - 1) / columns * kCell.height + kPaletteGap});
  for (int i = 0; i < count; ++i) {
    const auto& [name, palette] = palettes[i];
    const int left = kPaletteGap + i % columns * kCell.width;
    const int top = kPaletteGap + i / columns * kCell.height;
    for (int y = 0; y < kView.height + kStrip; ++y)
      for (int x = 0; x < kView.width; ++x)
        sheet.set(left + x, top + y,
                  y < kView.height ? colorOf(escapes, palette, x, y)
                                   : palette.cycle[x * Palette::kSteps / kView.width]);
    painter.draw(sheet, name, left + kPaletteGap, top + kPaletteGap / 2.0,
                 {.lineHeight = 24, .maxWidth = kView.width - 2 * kPaletteGap});
  }
  return sheet;
}

}  // namespace mandelreel
