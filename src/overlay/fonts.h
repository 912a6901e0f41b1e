#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include <deque>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mandelreel {

/// A chosen font, and those of the system that fill in what it lacks. For one thread at a time.
class Fonts {
 public:
  /// Without a `font`, takes DejaVu Sans or the system's nearest. Throws an InputError that names the file
  /// and the cause.
  explicit Fonts(const std::optional<std::filesystem::path>& font);

  FT_Library library() const { return library_.get(); }
  /// Each face is scaled to one pixel for each of its own units.
  FT_Face first() const { return faces_.front(); }
  /// The first that has the character, or null. The answer does not depend on earlier questions.
  FT_Face faceFor(char32_t character);

 private:
  FT_Face open(const std::filesystem::path& path, int index);
  FT_Face askSystem(char32_t character);

  std::deque<std::string> files_;  // outlives the library, whose faces point into it
  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
  std::vector<FT_Face> faces_;
  std::map<std::pair<std::string, int>, FT_Face> byFile_;
  std::map<char32_t, FT_Face> fallbacks_;
};

}  // namespace mandelreel
