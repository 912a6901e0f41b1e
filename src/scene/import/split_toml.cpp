#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "core/text.h"
#include "scene/import/fields.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

/// A number as it is typed, since the parser keeps only a double of it. Columns count characters.
std::string_view typedText(const toml::node& node, std::string_view text) {
  std::string_view line = lineOf(text, static_cast<int>(node.source().begin.line));
  for (size_t column = 1; column < node.source().begin.column && !line.empty(); ++column) {
    do line.remove_prefix(1);
    while (!line.empty() && (line[0] & 0xc0) == 0x80);
  }
  return line.substr(0, line.find_first_of(" \t,]}#"));
}

void flatten(const toml::node& node, const std::string& key, std::string_view text, Fields& fields) {
  const auto add = [&](std::string_view value) {
    fields.add(key, value, static_cast<int>(node.source().begin.line),
               static_cast<int>(node.source().begin.column));
  };
  const std::string prefix = key.empty() ? key : excerpt(key, 200) + ".";
  if (const toml::table* table = node.as_table()) {
    add("");
    for (const auto& [name, child] : *table) flatten(child, prefix + std::string(name.str()), text, fields);
  } else if (const toml::array* array = node.as_array()) {
    add("");
    if (!array->is_array_of_tables()) return;
    for (size_t i = 0; i < array->size(); ++i) flatten((*array)[i], prefix + std::to_string(i), text, fields);
  } else if (const auto* string = node.as_string()) {
    add(string->get());
  } else if (const auto* integer = node.as_integer()) {
    add(std::to_string(integer->get()));
  } else {
    add(typedText(node, text));
  }
}

}  // namespace

Fields splitToml(std::string_view text, const std::string& file) {
  // The parser follows dotted keys by recursion, without a limit of its own.
  if (static_cast<size_t>(std::ranges::count(text, '.')) > limits::kLocationKeys) {
    throw InputError({file},
                     fmt::format("too many keys for a location; the limit is {}", limits::kLocationKeys));
  }
  const std::string plain = withPlainSigns(text);
  Fields fields(file);
  try {
    flatten(toml::parse(plain), "", plain, fields);
  } catch (const toml::parse_error& error) {
    const int line = static_cast<int>(error.source().begin.line);
    throw InputError(
        {file, line, static_cast<int>(error.source().begin.column)},
        fmt::format("this is not valid TOML ({}); a long or very large number needs quotes\n{:>6} | {}",
                    excerpt(decodeText(error.description()), 150), line, excerpt(lineOf(plain, line), 100)));
  }
  return fields;
}

}  // namespace mandelreel
