#include "core/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace mandelreel {
namespace {

using namespace std::string_view_literals;

constexpr std::array kPastedSpaces{"\u00a0"sv, "\u2002"sv, "\u2003"sv, "\u2007"sv, "\u2009"sv,
                                   "\u200a"sv, "\u200b"sv, "\u202f"sv, "\u3000"sv, "\ufeff"sv};
constexpr std::array kPastedMinuses{"\u2212"sv, "\u2010"sv, "\u2011"sv, "\u2012"sv,
                                    "\u2013"sv, "\u2014"sv, "\uff0d"sv};

bool isSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isContinuation(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

template <size_t N>
size_t leadingMatch(std::string_view text, const std::array<std::string_view, N>& options) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80) return 0;
  for (const std::string_view option : options) {
    if (text.starts_with(option)) return option.size();
  }
  return 0;
}

void appendUtf8(std::string& text, char32_t code) {
  if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) code = 0xfffd;
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<unsigned, 4> kLead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(kLead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

/// The length of the valid sequence that starts `bytes`, or 0.
size_t utf8Length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || bytes.size() < length) return 0;
  if (!std::all_of(bytes.begin() + 1, bytes.begin() + length, isContinuation)) return 0;
  const auto second = static_cast<unsigned char>(bytes[1]);
  const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const bool noCharacter = (lead == 0xed && second >= 0xa0) || (lead == 0xf4 && second >= 0x90);
  return overlong || noCharacter ? 0 : length;
}

std::string fromBytes(std::string_view bytes) {
  constexpr std::u16string_view kWindows1252From0x80 =
      u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const size_t length = utf8Length(bytes);
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (length == 1) {
      text += bytes[0];
    } else if (length > 1) {
      text += bytes.substr(0, length);
    } else {
      appendUtf8(text, byte < 0xa0 ? kWindows1252From0x80[byte - 0x80] : byte);
    }
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

std::string fromUnits(std::string_view bytes, size_t width, bool bigEndian) {
  const auto unit = [&](size_t start) {
    char32_t value = 0;
    for (size_t i = 0; i < width; ++i) {
      value = value << 8 | static_cast<unsigned char>(bytes[start + (bigEndian ? i : width - 1 - i)]);
    }
    return value;
  };
  std::string text;
  for (size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t code = unit(at);
    if (width == 2 && code >> 10 == 0x36 && at + 4 <= bytes.size() && unit(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10) + (unit(at) & 0x3ff);
    }
    appendUtf8(text, code);
  }
  return text;
}

/// Without a byte-order mark, the zeros beside a first ASCII character tell the encoding.
std::string toUtf8(std::string_view bytes) {
  const auto zero = [&](size_t i) { return i < bytes.size() && bytes[i] == 0; };
  const bool littleMark = bytes.starts_with("\xff\xfe");
  if (zero(0) && zero(1)) return fromUnits(bytes, 4, true);
  if ((littleMark || zero(1)) && zero(2) && zero(3)) return fromUnits(bytes, 4, false);
  if (bytes.starts_with("\xfe\xff") || zero(0)) return fromUnits(bytes, 2, true);
  if (littleMark || zero(1)) return fromUnits(bytes, 2, false);
  return fromBytes(bytes);
}

/// Separators go where they stand between digits, or at a wrap in a long number. "1 2" stays two numbers.
std::string withoutSeparators(std::string_view typed) {
  const std::string text = withPlainSigns(trim(typed));
  constexpr size_t kWrappedLength = 20;
  std::string number;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool afterDigit = !number.empty() && isDigit(number.back());
    if (text[i] == '_' && afterDigit && i + 1 < text.size() && isDigit(text[i + 1])) continue;
    if (isSpace(text[i])) {
      const std::string_view next = std::string_view(text).substr(i + 1, 4);
      const bool grouped =
          afterDigit && std::find_if_not(next.begin(), next.end(), isDigit) - next.begin() >= 3;
      if (grouped || number.size() >= kWrappedLength || number == "-" || number == "+") continue;
    }
    number += text[i];
  }
  return number;
}

/// Edits between two words; swapping neighbours counts as one.
size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1), above = row, twoAbove = row;
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    twoAbove.swap(above);
    above.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], twoAbove[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string decodeText(std::string_view bytes) {
  const std::string whole = toUtf8(bytes);
  std::string_view rest = whole;
  while (rest.starts_with("\ufeff")) rest.remove_prefix(3);
  if (rest.ends_with('\x1a')) rest.remove_suffix(1);  // DOS ends a file with it
  std::string text;
  text.reserve(rest.size());
  for (size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (i + 1 == rest.size() || rest[i + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trim(std::string_view text) {
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
    while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
    text.remove_prefix(leadingMatch(text, kPastedSpaces));
    if (text.empty() || !isContinuation(text.back())) continue;
    for (const std::string_view space : kPastedSpaces) {
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != &words.front()) text += separator;
    text += word;
  }
  return text;
}

std::string excerpt(std::string_view text, size_t length) {
  while (length > 0 && length < text.size() && isContinuation(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return length < text.size() ? shown + "..." : shown;
}

std::string withPlainSigns(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const size_t space = leadingMatch(text, kPastedSpaces), minus = leadingMatch(text, kPastedMinuses);
    plain += space > 0 ? ' ' : minus > 0 ? '-' : text[0];
    text.remove_prefix(std::max<size_t>(1, space + minus));
  }
  return plain;
}

std::optional<Decimal> readDecimal(std::string_view text) { return Decimal::parse(withoutSeparators(text)); }

std::optional<double> readNumber(std::string_view text) {
  const std::string number = withoutSeparators(text);
  const char* start = number.data() + (number.starts_with('+') && !number.starts_with("+-") ? 1 : 0);
  const char* end = number.data() + number.size();
  double value = 0;
  const auto [stop, status] = std::from_chars(start, end, value);
  if (status != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<int64_t> readInteger(std::string_view text) {
  const std::optional<double> value = readNumber(text);
  if (!value || *value != std::floor(*value) || std::abs(*value) >= 0x1p53) return std::nullopt;
  return static_cast<int64_t>(*value);
}

std::optional<std::string> closestWord(std::string_view word, const std::vector<std::string>& known) {
  constexpr size_t kLongestWord = 100;
  const std::string typed = lowerCase(word.substr(0, kLongestWord));
  std::optional<std::string> closest;
  std::pair<size_t, ptrdiff_t> best{typed.size() / 3 + 1, 1};  // fewest edits, then longest shared start
  for (const std::string& candidate : known) {
    const std::string lower = lowerCase(candidate);
    size_t edits = editDistance(typed, lower);
    if (typed.size() >= 3 && lower.starts_with(typed)) edits = std::min<size_t>(edits, 2);
    const std::pair score{edits, typed.begin() - std::ranges::mismatch(typed, lower).in1};
    if (score >= best || edits >= std::max(typed.size(), lower.size())) continue;
    best = score;
    closest = candidate;
  }
  return closest;
}

std::string didYouMean(std::string_view word, const std::vector<std::string>& known) {
  const std::optional<std::string> closest = closestWord(word, known);
  return closest ? "did you mean '" + *closest + "'?" : "use one of: " + joined(known);
}

}  // namespace mandelreel
