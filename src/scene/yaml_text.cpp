#include "scene/yaml_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

bool isAnyOf(char c, std::string_view set) { return set.find(c) != std::string::npos; }

/// Whether the colon at `colon` ends the key `time`.
bool endsTimeKey(std::string_view text, size_t colon) {
  if (colon > 0 && text[colon - 1] == '"') --colon;
  return colon >= 5 && text[colon - 5] != '_' && lowerCase(text.substr(colon - 4, 4)) == "time";
}

std::optional<Fault> findTab(std::string_view text, Place error) {
  const std::string_view line = lineOf(text, error.line);
  const size_t tab = line.find('\t');
  if (tab == std::string::npos || tab > line.find_first_not_of(" \t-")) return std::nullopt;
  return Fault({error.source, error.line, static_cast<int>(tab) + 1},
               "a tab indents this line, and YAML cannot tell how wide it is; indent with spaces");
}

std::optional<Fault> findCrampedColon(std::string_view text, Place error) {
  for (int number = error.line; number >= std::max(1, error.line - 1); --number) {
    const std::string_view line = lineOf(text, number);
    const size_t end = line.find_first_not_of("abcdefghijklmnopqrstuvwxyz_ -");
    if (end == std::string::npos || end == 0 || end + 1 >= line.size() || line[end + 1] == ' ') continue;
    if (line[end] != ':' && line[end] != '=') continue;
    return Fault({error.source, number, static_cast<int>(end) + 1},
                 "a key needs a colon and then a space before its value, as in 'zoom: 2'");
  }
  return std::nullopt;
}

}  // namespace

void screenYaml(std::string_view text, int source) {
  // Brackets in quotes count too, so this bound is far looser than the one that the tree is held to.
  constexpr size_t kOpenBrackets = 1000;
  // Room for the digits before the point, and for an exponent.
  constexpr int64_t kDigits = limits::kPlaces + 1000;
  size_t marks = 0, times = 0, open = 0, lineStart = 0;
  int64_t digits = 0;  // of one number, which may be wrapped over lines
  int line = 1;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto refuse = [&](const std::string& message) {
      throw Fault({source, line, static_cast<int>(i - lineStart) + 1}, message);
    };
    if (text[i] >= '0' && text[i] <= '9') {
      if (++digits > kDigits)
        refuse(fmt::format("too many digits; the limit is {} after the point", limits::kPlaces));
      continue;
    }
    if (text[i] != ' ' && text[i] != '\n') digits = 0;
    switch (text[i]) {
      case '\n':
        ++line;
        lineStart = i + 1;
        continue;
      case ']':
      case '}':
        open -= open > 0 ? 1 : 0;
        continue;
      case '[':
      case '{':
        if (++open > kOpenBrackets)
          refuse(fmt::format("nested too deep; the limit is {} levels", limits::kNesting));
        break;
      case ':':
        if (endsTimeKey(text, i) && ++times > limits::kKeyframes) {
          refuse(fmt::format("too many keyframes; the limit is {}", limits::kKeyframes));
        }
        break;
      case '-':
        if (i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) > ' ') continue;
        break;
      case ',':
      case '"':
      case '\'':
      case '&':
      case '*':
      case '!':
      case '?':
        break;
      default:
        if (text[i] != '\t' && static_cast<unsigned char>(text[i]) < ' ') {
          refuse(fmt::format("control character {:#04x}; a scene is a YAML text file",
                             static_cast<int>(text[i])));
        }
        continue;
    }
    if (++marks > limits::kValues) refuse(fmt::format("too many values; the limit is {}", limits::kValues));
  }
}

std::string withPlainLayout(std::string_view text) {
  constexpr std::string_view kNoBreak = "\u00a0";
  if (text.find(kNoBreak) == std::string::npos) return std::string(text);
  std::string plain;
  char quote = 0, previous = '\n';  // the last character that is not a space
  bool inValue = false;             // past the line's first key, where a colon may be part of a title
  int open = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool atStart =
        previous == '\n' || (isAnyOf(previous, ":-") && !inValue) || (open > 0 && isAnyOf(previous, ":,[{"));
    if (quote == 0 && text.substr(i).starts_with(kNoBreak)) {
      const size_t next = i + kNoBreak.size();
      if (atStart || next == text.size() || isAnyOf(text[next], "#\n")) {
        plain += ' ';
        ++i;
        continue;
      }
    }
    plain += c;
    if (c == ' ') continue;
    if (c == '\n') {
      quote = 0;
      inValue = false;
    } else if (quote != 0) {
      if (c == quote && previous != '\\') quote = 0;
    } else {
      if (previous == ':') inValue = true;
      if (atStart && isAnyOf(c, "\"'")) quote = c;
      if (atStart && isAnyOf(c, "[{")) ++open;
      if (open > 0 && isAnyOf(c, "]}")) --open;
    }
    previous = c;
  }
  return plain;
}

std::optional<Fault> findUnquotedColor(std::string_view text, int source, int firstLine, int lastLine) {
  int line = 1;
  size_t lineStart = 0;
  char previous = '\n';
  for (size_t i = 0; i < text.size() && line <= lastLine; ++i) {
    if (text[i] == '\n') {
      ++line;
      lineStart = i + 1;
    } else if (text[i] == '#' && line >= firstLine && isAnyOf(previous, ":-[,")) {
      const std::string_view digits = text.substr(i + 1, 7);
      const size_t count = std::min(digits.size(), digits.find_first_not_of("0123456789abcdefABCDEF"));
      if (count == 3 || count == 6) {
        return Fault(
            {source, line, static_cast<int>(i - lineStart) + 1},
            fmt::format("'#' starts a comment, so a colour needs quotes: \"{}\"", text.substr(i, count + 1)));
      }
    }
    if (text[i] != ' ') previous = text[i];
  }
  return std::nullopt;
}

Fault explainSyntaxError(std::string_view text, Place place, const std::string& parserMessage) {
  if (auto fault = findTab(text, place)) return *fault;
  if (auto fault = findUnquotedColor(text, place.source, 1, place.line)) return *fault;
  if (auto fault = findCrampedColon(text, place)) return *fault;
  if (lineOf(text, place.line).starts_with("```"))
    return {place, "this line is Markdown, from the page that the scene was copied from; remove it"};
  const auto says = [&](std::string_view words) { return parserMessage.find(words) != std::string::npos; };
  const char* advice = says("sequence flow") ? "; close each '[' with ']', and put commas between the items"
                       : says("map flow")    ? "; close each '{' with '}', and put commas between the items"
                       : says("map value")
                           ? "; check the indentation, and put quotes round text that has ': '"
                       : says("end of") ? "; check the indentation, and the quotes"
                       : says("escape") ? "; text with backslashes goes in single quotes"
                                        : "";
  return {place, "this is not valid YAML (" + excerpt(decodeText(parserMessage), 100) + ")" + advice};
}

}  // namespace mandelreel
