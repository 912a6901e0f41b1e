#include "overlay/text_painter.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

#include <algorithm>
#include <bit>
#include <deque>
#include <mutex>
#include <vector>

#include "core/errors.h"
#include "core/files.h"
#include "core/text.h"

namespace mandelreel {
namespace {

// In order of preference; the later ones also fill in characters that the earlier ones lack.
constexpr const char* kSystemFonts[] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/usr/local/share/fonts/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
    "/usr/share/fonts/truetype/freefont/FreeSans.ttf",
    "/System/Library/Fonts/Helvetica.ttc",
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
};
constexpr size_t kLargestFont = 256 << 20;
constexpr double kEmsPerLine = 1.25;

/// Removes the first character from `text`. A stray byte reads as the replacement character.
char32_t takeCharacter(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const size_t length = lead < 0x80 ? 1 : std::countl_one(lead);
  const bool stray = lead >= 0x80 && (length < 2 || length > 4 || length > text.size());
  char32_t code = stray ? U'\uFFFD' : lead < 0x80 ? lead : lead & (0x7f >> length);
  for (size_t i = 1; !stray && i < length; ++i) code = code << 6 | (text[i] & 0x3f);
  text.remove_prefix(stray ? 1 : length);
  return code == '\t' ? ' ' : code;
}

struct Glyph {
  FT_Face face = nullptr;
  FT_UInt index = 0;
  bool space = false;
  double x = 0, advance = 0;  ///< pixels from the start of the line
};
using Line = std::vector<Glyph>;

double widthOf(const Line& line) { return line.empty() ? 0 : line.back().x + line.back().advance; }

/// Ends `line` at its last space, or else before its last glyph, and returns the rest.
Line breakOff(Line& line) {
  const auto space = std::find_if(line.rbegin(), line.rend(), [](const Glyph& glyph) { return glyph.space; });
  const bool atSpace = space != line.rend();
  Line rest(atSpace ? space.base() : line.end() - 1, line.end());
  line.resize(line.size() - rest.size() - (atSpace ? 1 : 0));
  const double start = rest.empty() ? 0 : rest.front().x;
  for (Glyph& glyph : rest) glyph.x -= start;
  return rest;
}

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
          picture.set(x, y, mix(picture.at(x, y), color, opacity(value)));
  }
};

}  // namespace

/// FreeType's objects, which only one thread at a time may use.
class TextPainter::Fonts {
 public:
  explicit Fonts(const std::optional<std::filesystem::path>& font) {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw Error("cannot start FreeType");
    library_.reset(library);
    if (font)
      open(*font);
    else if (!openNextSystemFont())
      throw InputError("no font for text was found; install DejaVu (fonts-dejavu-core), or set overlay.font");
  }

  Glyph find(char32_t character) {
    for (size_t i = 0; i < faces_.size() || openNextSystemFont(); ++i)
      if (const FT_UInt index = FT_Get_Char_Index(faces_[i], character); index != 0)
        return {faces_[i], index, character == ' '};
    return {faces_.front(), 0};
  }

  std::vector<Line> layOut(std::string_view text, const TextStyle& style) {
    std::vector<Line> lines;
    for (std::string_view typed : split(text, '\n')) {
      lines.emplace_back();
      while (!typed.empty()) {
        Line& line = lines.back();
        append(line, find(takeCharacter(typed)), style);
        if (style.maxWidth > 0 && line.size() > 1 && widthOf(line) > style.maxWidth)
          lines.push_back(breakOff(line));
      }
    }
    return lines;
  }

  /// `x` and `baseline` are relative to the ink's corner.
  void print(Ink& ink, const Glyph& glyph, double x, double baseline, const TextStyle& style) {
    if (!load(glyph)) return;
    FT_Outline& outline = glyph.face->glyph->outline;
    const auto scale = static_cast<FT_Fixed>(pixelsPerUnit(glyph, style) * 64 * 65536);
    const FT_Matrix downward{scale, 0, 0, -scale};
    FT_Outline_Transform(&outline, &downward);
    FT_Outline_Translate(&outline, std::lround(x * 64), std::lround(baseline * 64));
    FT_Raster_Params raster{};
    raster.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
    raster.clip_box = {0, 0, ink.size.width, ink.size.height};
    raster.user = &ink;
    raster.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
      for (int i = 0; i < count; ++i) static_cast<Ink*>(user)->addSpan(y, spans[i]);
    };
    FT_Outline_Render(library_.get(), &outline, &raster);
  }

  std::mutex mutex;

 private:
  static double pixelsPerUnit(const Glyph& glyph, const TextStyle& style) {
    return style.lineHeight / kEmsPerLine / glyph.face->units_per_EM;
  }

  /// Unhinted and in the font's own units, so that text looks the same at every size of picture.
  static bool load(const Glyph& glyph) {
    return FT_Load_Glyph(glyph.face, glyph.index, FT_LOAD_NO_SCALE) == 0 &&
           glyph.face->glyph->format == FT_GLYPH_FORMAT_OUTLINE;
  }

  static void append(Line& line, Glyph glyph, const TextStyle& style) {
    FT_Vector kerning{};
    if (!line.empty() && line.back().face == glyph.face)
      FT_Get_Kerning(glyph.face, line.back().index, glyph.index, FT_KERNING_UNSCALED, &kerning);
    glyph.x = widthOf(line) + kerning.x * pixelsPerUnit(glyph, style);
    if (load(glyph)) glyph.advance = glyph.face->glyph->metrics.horiAdvance * pixelsPerUnit(glyph, style);
    line.push_back(glyph);
  }

  void open(const std::filesystem::path& path) {
    const std::string& bytes = files_.emplace_back(readFile(path, kLargestFont));
    FT_Face face = nullptr;
    const auto* data = reinterpret_cast<const FT_Byte*>(bytes.data());
    if (FT_New_Memory_Face(library_.get(), data, std::ssize(bytes), 0, &face) != 0)
      throw InputError({path.string()}, "not a font, or a damaged one; use a TrueType or OpenType file");
    if (!FT_IS_SCALABLE(face) || face->units_per_EM == 0)
      throw InputError({path.string()}, "this font has no outlines; use a TrueType or OpenType file");
    faces_.push_back(face);
  }

  bool openNextSystemFont() {
    while (nextSystemFont_ < std::size(kSystemFonts)) {
      const std::filesystem::path path = kSystemFonts[nextSystemFont_++];
      if (std::error_code ignored; !std::filesystem::exists(path, ignored)) continue;
      open(path);
      return true;
    }
    return false;
  }

  std::deque<std::string> files_;  // outlives the library, whose faces point into it
  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
  std::vector<FT_Face> faces_;
  size_t nextSystemFont_ = 0;
};

TextPainter::TextPainter(const std::optional<std::filesystem::path>& font)
    : fonts_(std::make_unique<Fonts>(font)) {}
TextPainter::~TextPainter() = default;

Size TextPainter::measure(std::string_view text, const TextStyle& style) const {
  const std::scoped_lock lock(fonts_->mutex);
  const std::vector<Line> lines = fonts_->layOut(text, style);
  double width = 0;
  for (const Line& line : lines) width = std::max(width, widthOf(line));
  return {static_cast<int>(std::ceil(width)), static_cast<int>(std::ceil(lines.size() * style.lineHeight))};
}

void TextPainter::draw(Image& picture, std::string_view text, double x, double y,
                       const TextStyle& style) const {
  const Size block = measure(text, style);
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
  {
    const std::scoped_lock lock(fonts_->mutex);
    double baseline = top + 0.78 * style.lineHeight - ink.top;
    for (const Line& line : fonts_->layOut(text, style)) {
      const double start = x - share(style.horizontal) * widthOf(line) - ink.left;
      for (const Glyph& glyph : line) fonts_->print(ink, glyph, start + glyph.x, std::round(baseline), style);
      baseline += style.lineHeight;
    }
  }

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
  const std::scoped_lock lock(fonts_->mutex);
  std::string missing;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t character = takeCharacter(text);
    const std::string_view bytes = before.substr(0, before.size() - text.size());
    if (character != '\n' && fonts_->find(character).index == 0 && missing.find(bytes) == std::string::npos)
      missing += bytes;
  }
  return missing;
}

}  // namespace mandelreel
