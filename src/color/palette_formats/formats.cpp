#include "color/palette_formats/formats.h"

#include <fmt/core.h>

#include "core/text.h"

namespace mandelreel {

int PaletteText::byteAt(size_t index, std::string_view word) const {
  const auto value = readInteger(word);
  if (!value || *value < 0 || *value > 255)
    throw faultAt(index, fmt::format("'{}' is not a whole number from 0 to 255", excerpt(word)));
  return static_cast<int>(*value);
}

std::vector<std::string_view> wordsOf(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const size_t end = text.find_first_of(separators, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

}  // namespace mandelreel
