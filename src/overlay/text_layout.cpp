#include "overlay/text_layout.h"

#include <fribidi.h>
#include <raqm.h>

#include <span>

#include "core/errors.h"
#include "core/text.h"

namespace mandelreel {
namespace {

using Characters = std::span<const FriBidiChar>;

std::vector<FriBidiChar> charactersOf(std::string_view text) {
  // The spaces keep a first byte from being taken for the sign of another encoding.
  const std::string valid = decodeText("  " + std::string(text)).substr(2);
  std::vector<FriBidiChar> characters(valid.size() + 1);
  characters.resize(fribidi_charset_to_unicode(FRIBIDI_CHAR_SET_UTF8, valid.data(),
                                               static_cast<int>(valid.size()), characters.data()));
  std::ranges::replace(characters, FriBidiChar{'\t'}, FriBidiChar{' '});
  return characters;
}

/// Joiners, marks of direction and their like, which steer the shaping and have no picture.
bool isControl(FriBidiChar character) {
  const FriBidiCharType type = fribidi_get_bidi_type(character);
  return FRIBIDI_IS_EXPLICIT_OR_BN(type) || FRIBIDI_IS_ISOLATE(type) || character == '\n' ||
         character == FRIBIDI_CHAR_LRM || character == FRIBIDI_CHAR_RLM || (character >> 4) == 0xfe0;
}

/// Kana and ideographs, which are written without spaces.
bool standsAlone(FriBidiChar c) { return (c >= 0x3040 && c <= 0x9fff) || (c >= 0x20000 && c <= 0x3ffff); }

bool runsRightToLeft(Characters paragraph) {
  std::vector<FriBidiCharType> types(paragraph.size());
  fribidi_get_bidi_types(paragraph.data(), static_cast<int>(paragraph.size()), types.data());
  return fribidi_get_par_direction(types.data(), static_cast<int>(types.size())) == FRIBIDI_PAR_RTL;
}

TextLine shape(Fonts& fonts, Characters text, bool rightToLeft) {
  if (text.empty()) return {};
  const std::unique_ptr<raqm_t, decltype(&raqm_destroy)> shaper(raqm_create(), raqm_destroy);
  bool works = shaper && raqm_set_text(shaper.get(), text.data(), text.size()) &&
               raqm_set_par_direction(shaper.get(), rightToLeft ? RAQM_DIRECTION_RTL : RAQM_DIRECTION_LTR);
  FT_Face face = fonts.first();
  for (size_t i = 0; works && i < text.size(); ++i) {
    // A mark stays with the font of its letter, or it could not be placed on it.
    const bool follows = isControl(text[i]) || (fribidi_get_bidi_type(text[i]) == FRIBIDI_TYPE_NSM &&
                                                FT_Get_Char_Index(face, text[i]) != 0);
    if (!follows) face = fonts.faceFor(text[i]);
    if (face == nullptr) face = fonts.first();
    works = raqm_set_freetype_face_range(shaper.get(), face, i, 1);
  }
  // Unhinted, so that text looks the same at every size of picture.
  if (!works || !raqm_set_freetype_load_flags(shaper.get(), FT_LOAD_NO_HINTING) || !raqm_layout(shaper.get()))
    throw Error("cannot lay out the text");
  size_t count = 0;
  const raqm_glyph_t* glyphs = raqm_get_glyphs(shaper.get(), &count);
  TextLine line;
  for (const raqm_glyph_t& glyph : std::span(glyphs, count)) {
    const double em = 64.0 * glyph.ftface->units_per_EM;
    line.glyphs.push_back({glyph.ftface, glyph.index, line.width + glyph.x_offset / em, glyph.y_offset / em});
    line.width += glyph.x_advance / em;
  }
  return line;
}

void addParagraph(Fonts& fonts, Characters text, double maxWidth, std::vector<TextLine>& lines) {
  const bool rightToLeft = runsRightToLeft(text);
  TextLine fitting;
  for (size_t start = 0, fitted = 0, end = 1; end <= text.size(); ++end) {
    const bool mayBreak =
        end == text.size() || (maxWidth > 0 && (text[end] == ' ' || standsAlone(text[end])));
    if (!mayBreak) continue;
    TextLine longer = shape(fonts, text.subspan(start, end - start), rightToLeft);
    if (maxWidth > 0 && longer.width > maxWidth && fitted > start) {
      lines.push_back(std::move(fitting));
      start = fitted + (text[fitted] == ' ' ? 1 : 0);
      longer = shape(fonts, text.subspan(start, end - start), rightToLeft);
    }
    fitting = std::move(longer);
    fitted = end;
  }
  lines.push_back(std::move(fitting));
}

}  // namespace

std::vector<TextLine> layOutText(Fonts& fonts, std::string_view text, double maxWidth) {
  std::vector<TextLine> lines;
  // Decoded as a whole, so that a line may end as on Windows.
  const std::vector<FriBidiChar> characters = charactersOf(text);
  for (auto start = characters.begin();; ++start) {
    const auto end = std::find(start, characters.end(), FriBidiChar{'\n'});
    addParagraph(fonts, {start, end}, maxWidth, lines);
    if (end == characters.end()) break;
    start = end;
  }
  return lines;
}

std::string missingCharacters(Fonts& fonts, std::string_view text) {
  std::vector<FriBidiChar> missing;
  for (const FriBidiChar character : charactersOf(text)) {
    if (!isControl(character) && fonts.faceFor(character) == nullptr &&
        std::ranges::count(missing, character) == 0)
      missing.push_back(character);
  }
  std::string bytes(4 * missing.size() + 1, '\0');
  bytes.resize(fribidi_unicode_to_charset(FRIBIDI_CHAR_SET_UTF8, missing.data(),
                                          static_cast<int>(missing.size()), bytes.data()));
  return bytes;
}

}  // namespace mandelreel
