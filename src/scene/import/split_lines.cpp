#include <algorithm>

#include "core/text.h"
#include "scene/import/fields.h"

namespace mandelreel {
namespace {

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

/// Whether a line goes on with the number above it, as mail and forums wrap long ones.
bool isWrapped(std::string_view line) {
  line = trim(line);
  return !line.empty() && line.find_first_not_of("0123456789.,eE+- ") == std::string::npos;
}

/// `comments` are the characters that start one.
Fields splitLines(std::string_view text, const std::string& file, char separator, std::string_view comments) {
  const auto withoutComment = [&](std::string_view line) {
    return line.substr(0, line.find_first_of(comments));
  };
  Fields fields(file);
  std::string section;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = withoutComment(takeLine(text)), bare = trim(line);
    if (bare.starts_with('[') && bare.ends_with(']') && separator == '=') {
      section = excerpt(trim(bare.substr(1, bare.size() - 2))) + ".";
    }
    const size_t end = line.find(separator);
    if (end == std::string::npos) continue;
    const int firstLine = number;
    std::string value(trim(line.substr(end + 1)));
    for (std::string_view rest = text; !rest.empty(); text = rest, ++number) {
      const std::string_view next = withoutComment(takeLine(rest));
      if (!isWrapped(next)) break;
      value += trim(next);
    }
    if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"'))
      value = value.substr(1, value.size() - 2);
    const size_t start = std::min(line.size(), line.find_first_not_of(" \t", end + 1));
    fields.add(section + std::string(trim(line.substr(0, end))), value, firstLine,
               static_cast<int>(start) + 1);
  }
  return fields;
}

}  // namespace

Fields splitColonLines(std::string_view text, const std::string& file) {
  return splitLines(text, file, ':', "#");
}
Fields splitIni(std::string_view text, const std::string& file) { return splitLines(text, file, '=', "#;"); }

}  // namespace mandelreel
