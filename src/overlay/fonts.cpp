#include "overlay/fonts.h"

#include <fontconfig/fontconfig.h>

#include "core/errors.h"
#include "core/files.h"

namespace mandelreel {
namespace {

constexpr size_t kLargestFont = 256 << 20;

struct FontFile {
  std::string path;
  int index = 0;
};

/// The installed outline font that is most like DejaVu Sans and has the character.
std::optional<FontFile> systemFontWith(char32_t character) {
  using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
  const Pattern wanted(FcNameParse(reinterpret_cast<const FcChar8*>("DejaVu Sans,sans-serif")),
                       FcPatternDestroy);
  if (!wanted) throw std::bad_alloc();
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> sorted(
      FcFontSort(nullptr, wanted.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
  for (int i = 0; sorted && i < sorted->nfont; ++i) {
    const FcPattern* font = sorted->fonts[i];
    FcCharSet* characters = nullptr;
    FcChar8* path = nullptr;
    FcBool outline = FcFalse, colored = FcFalse;
    int index = 0;
    FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
    FcPatternGetBool(font, FC_COLOR, 0, &colored);
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    if (outline == FcTrue && colored == FcFalse &&
        FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
        FcCharSetHasChar(characters, character) == FcTrue &&
        FcPatternGetString(font, FC_FILE, 0, &path) == FcResultMatch) {
      return FontFile{reinterpret_cast<const char*>(path), index};
    }
  }
  return std::nullopt;
}

}  // namespace

Fonts::Fonts(const std::optional<std::filesystem::path>& font) {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw Error("cannot start FreeType");
  library_.reset(library);
  if (font) {
    open(*font, 0);
  } else if (askSystem('a') == nullptr) {
    throw InputError("no font for text was found; install DejaVu (fonts-dejavu-core), or set overlay.font");
  }
}

FT_Face Fonts::faceFor(char32_t character) {
  if (FT_Get_Char_Index(first(), character) != 0) return first();
  if (!fallbacks_.contains(character)) fallbacks_[character] = askSystem(character);
  return fallbacks_[character];
}

FT_Face Fonts::askSystem(char32_t character) {
  const std::optional<FontFile> file = systemFontWith(character);
  if (!file) return nullptr;
  FT_Face& face = byFile_[{file->path, file->index}];
  if (face == nullptr) face = open(file->path, file->index);
  return face;
}

FT_Face Fonts::open(const std::filesystem::path& path, int index) {
  const std::string& bytes = files_.emplace_back(readFile(path, kLargestFont));
  FT_Face face = nullptr;
  const auto* data = reinterpret_cast<const FT_Byte*>(bytes.data());
  if (FT_New_Memory_Face(library(), data, std::ssize(bytes), index, &face) != 0)
    throw InputError({path.string()}, "not a font, or a damaged one; use a TrueType or OpenType file");
  if (!FT_IS_SCALABLE(face) || face->units_per_EM == 0 ||
      FT_Set_Pixel_Sizes(face, 0, face->units_per_EM) != 0)
    throw InputError({path.string()}, "this font has no outlines; use a TrueType or OpenType file");
  return faces_.emplace_back(face);
}

}  // namespace mandelreel
