#include "overlay/text_painter.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

#include <algorithm>
#include <mutex>
#include <vector>

#include "overlay/text_layout.h"

namespace mandelreel {
namespace {

constexpr double kEmsPerLine = 1.25;

/// Lines at the size that they are drawn at.
struct TextBlock {
  std::vector<TextLine> lines;
  double lineHeight = 0, width = 0;  ///< pixels

  TextBlock(Fonts& fonts, std::string_view text, const TextStyle& style) : lineHeight(style.lineHeight) {
    const auto widest = [&] { return std::ranges::max(lines, {}, &TextLine::width).width; };
    lines = layOutText(fonts, text, style.maxWidth / em());
    if (style.maxWidth > 0 && widest() * em() > style.maxWidth) {
      lineHeight = style.maxWidth / widest() * kEmsPerLine;
      lines = layOutText(fonts, text, widest());
    }
    width = widest() * em();
  }
  double em() const { return lineHeight / kEmsPerLine; }
  Size size() const {
    return {static_cast<int>(std::ceil(width - 1e-6)),
            static_cast<int>(std::ceil(static_cast<double>(lines.size()) * lineHeight))};
  }
};

double share(Align align) { return align == Align::Start ? 0 : align == Align::Middle ? 0.5 : 1; }

/// How much ink lies on each pixel of a rectangle of the picture.
struct Ink {
  int left = 0, top = 0;
  Size size;
  std::vector<float> cover;

  void addSpan(int y, const FT_Span& span) {
    if (y < 0 || y >= size.height) return;
    for (int x = std::max<int>(span.x, 0); x < std::min(span.x + span.len, size.width); ++x) {
      float& value = cover[static_cast<size_t>(y) * size.width + x];
      value = std::min(1.F, value + span.coverage / 255.F);
    }
  }

  /// Blurs the rows with a box and transposes, so that two calls blur both ways.
  void blurAndTranspose(int radius) {
    std::vector<float> turned(cover.size());
    for (int y = 0; y < size.height; ++y) {
      const float* row = &cover[static_cast<size_t>(y) * size.width];
      double sum = 0;
      for (int x = -radius; x < size.width; ++x) {
        if (x + radius < size.width) sum += row[x + radius];
        if (x - radius > 0) sum -= row[x - radius - 1];
        if (x >= 0) turned[static_cast<size_t>(x) * size.height + y] = sum / (2 * radius + 1);
      }
    }
    cover = std::move(turned);
    size = {size.height, size.width};
  }

  template <class Opacity>
  void paint(Image& picture, Rgb color, const Opacity& opacity) const {
    for (int y = std::max(top, 0); y < std::min(top + size.height, picture.height()); ++y)
      for (int x = std::max(left, 0); x < std::min(left + size.width, picture.width()); ++x)
        if (const float value = cover[static_cast<size_t>(y - top) * size.width + x - left]; value > 1e-4F)
          picture.paint(x, y, color, opacity(value));
  }
};

/// `x` and `baseline` are relative to the ink's corner; `em` is in pixels.
void print(FT_Library library, Ink& ink, const PlacedGlyph& glyph, double x, double baseline, double em) {
  if (FT_Load_Glyph(glyph.face, glyph.index, FT_LOAD_NO_SCALE) != 0 ||
      glyph.face->glyph->format != FT_GLYPH_FORMAT_OUTLINE)
    return;
  FT_Outline& outline = glyph.face->glyph->outline;
  const auto scale = static_cast<FT_Fixed>(em / glyph.face->units_per_EM * 64 * 65536);
  const FT_Matrix downward{scale, 0, 0, -scale};
  FT_Outline_Transform(&outline, &downward);
  FT_Outline_Translate(&outline, std::lround((x + glyph.x * em) * 64),
                       std::lround((baseline - glyph.rise * em) * 64));
  FT_Raster_Params raster{};
  raster.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
  raster.clip_box = {0, 0, ink.size.width, ink.size.height};
  raster.user = &ink;
  raster.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
    for (int i = 0; i < count; ++i) static_cast<Ink*>(user)->addSpan(y, spans[i]);
  };
  FT_Outline_Render(library, &outline, &raster);
}

}  // namespace

struct TextPainter::State {
  Fonts fonts;
  std::mutex mutex = {};
};

TextPainter::TextPainter(const std::optional<std::filesystem::path>& font) : state_(new State{Fonts(font)}) {}
TextPainter::~TextPainter() = default;

Size TextPainter::measure(std::string_view text, const TextStyle& style) const {
  const std::scoped_lock lock(state_->mutex);
  return TextBlock(state_->fonts, text, style).size();
}

void TextPainter::draw(Image& picture, std::string_view text, double x, double y,
                       const TextStyle& style) const {
  std::unique_lock lock(state_->mutex);
  const TextBlock laidOut(state_->fonts, text, style);
  const Size block = laidOut.size();
  const double top = y - share(style.vertical) * block.height;
  const double left = x - share(style.horizontal) * block.width;

  // The block with room for accents and the shadow, but little more than the picture shows of it.
  const double margin = style.lineHeight / 2 + 4;
  const auto within = [margin](double value, int limit) {
    return static_cast<int>(std::clamp(value, -margin, limit + margin));
  };
  Ink ink;
  ink.left = within(left - margin, picture.width());
  ink.top = within(top - margin, picture.height());
  ink.size = {within(left + block.width + margin, picture.width()) - ink.left,
              within(top + block.height + margin, picture.height()) - ink.top};
  ink.cover.resize(ink.size.area());
  if (ink.cover.empty()) return;
  double baseline = top + 0.78 * laidOut.lineHeight - ink.top;
  for (const TextLine& line : laidOut.lines) {
    const double start = x - share(style.horizontal) * line.width * laidOut.em() - ink.left;
    for (const PlacedGlyph& glyph : line.glyphs)
      print(state_->fonts.library(), ink, glyph, start, std::round(baseline), laidOut.em());
    baseline += laidOut.lineHeight;
  }
  lock.unlock();

  const auto opacity = static_cast<float>(style.opacity);
  if (style.shadow) {
    Ink halo = ink;
    for (int pass = 0; pass < 4; ++pass) halo.blurAndTranspose(1 + static_cast<int>(style.lineHeight / 14));
    halo.paint(picture, {}, [=](float cover) { return opacity * 0.94F * (1 - std::exp(-9 * cover)); });
  }
  // Squaring keeps light strokes on their dark halo from looking swollen.
  ink.paint(picture, style.color, [=](float cover) { return opacity * cover * cover; });
}

std::string TextPainter::missingCharacters(std::string_view text) const {
  const std::scoped_lock lock(state_->mutex);
  return mandelreel::missingCharacters(state_->fonts, text);
}

}  // namespace mandelreel
