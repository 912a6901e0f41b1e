#include "scene/spellings.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/text.h"

namespace mandelreel {
namespace {

template <class Value>
using Named = std::pair<std::string_view, Value>;

template <class Value, size_t N>
std::optional<Value> lookUp(const Named<Value> (&table)[N], std::string_view name) {
  const auto* entry = std::ranges::find(table, name, &Named<Value>::first);
  return entry == std::end(table) ? std::nullopt : std::optional(entry->second);
}

std::optional<double> readClock(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() > 3 || text.find_first_not_of("0123456789:.") != std::string::npos) return std::nullopt;
  double seconds = 0;
  for (size_t i = 0; i < parts.size(); ++i) {
    const std::optional<double> part = readNumber(parts[i]);
    const bool last = i + 1 == parts.size();
    if (!part || (i > 0 && *part >= 60) || (!last && parts[i].find('.') != std::string::npos))
      return std::nullopt;
    seconds = seconds * 60 + *part;
  }
  return seconds;
}

std::optional<double> readAmounts(std::string_view text) {
  static constexpr Named<double> kMilliseconds[] = {{"h", 3.6e6},      {"m", 6e4},    {"min", 6e4},
                                                    {"s", 1000},       {"sec", 1000}, {"second", 1000},
                                                    {"seconds", 1000}, {"ms", 1}};
  double seconds = 0, previousUnit = HUGE_VAL;
  do {
    const size_t unitStart = std::min(text.size(), text.find_first_not_of("0123456789._ "));
    const size_t unitEnd = std::min(text.size(), text.find_first_of("0123456789. ", unitStart));
    const std::optional<double> amount = readNumber(text.substr(0, unitStart));
    const std::optional<double> unit = lookUp(kMilliseconds, text.substr(unitStart, unitEnd - unitStart));
    if (!amount || !unit || *unit >= previousUnit) return std::nullopt;
    seconds += *unit == 1 ? *amount / 1000 : *amount * (*unit / 1000);
    previousUnit = *unit;
    text.remove_prefix(unitEnd);
  } while (!text.empty());
  return seconds;
}

std::optional<int> readCount(std::string_view text) {
  const std::optional<int64_t> count = readInteger(text);
  if (!count || *count < 1 || *count > std::numeric_limits<int>::max()) return std::nullopt;
  return static_cast<int>(*count);
}

}  // namespace

std::string_view withoutUnit(std::string_view text, std::string_view unit) {
  text = trim(text);
  if (text.size() < unit.size() || lowerCase(text.substr(text.size() - unit.size())) != unit) return text;
  return trim(text.substr(0, text.size() - unit.size()));
}

std::string shortNumber(double value) { return Decimal::fromWide(value, 10).toString(); }

std::optional<double> readTime(std::string_view text) {
  if (const std::optional<double> seconds = readNumber(text)) return *seconds + 0.0;  // never −0
  const std::string plain = lowerCase(withPlainSigns(trim(text)));
  const bool negative = plain.starts_with('-');
  const std::string_view length = std::string_view(plain).substr(negative ? 1 : 0);
  const std::optional<double> seconds =
      length.find(':') != std::string::npos ? readClock(length) : readAmounts(length);
  if (!seconds || !std::isfinite(*seconds)) return std::nullopt;
  return negative ? 0.0 - *seconds : *seconds;
}

std::optional<Size> readSize(std::string_view text) {
  static constexpr Named<Size> kNames[] = {
      {"360p", {640, 360}},    {"480p", {854, 480}},    {"720p", {1280, 720}},
      {"1080p", {1920, 1080}}, {"1440p", {2560, 1440}}, {"2160p", {3840, 2160}},
      {"4k", {3840, 2160}},    {"4320p", {7680, 4320}}, {"8k", {7680, 4320}}};
  const std::string lower = lowerCase(trim(text));
  if (const std::optional<Size> named = lookUp(kNames, lower)) return named;
  for (const std::string_view times : {"x", "×", "*"}) {
    const size_t at = lower.find(times);
    if (at == std::string::npos) continue;
    const auto width = readCount(lower.substr(0, at)), height = readCount(lower.substr(at + times.size()));
    if (width && height) return Size{*width, *height};
  }
  return std::nullopt;
}

std::optional<FrameRate> readFrameRate(std::string_view text) {
  const auto reduced = [](int numerator, int denominator) {
    const int common = std::gcd(numerator, denominator);
    return FrameRate{numerator / common, denominator / common};
  };
  text = withoutUnit(text, "fps");
  if (const size_t slash = text.find('/'); slash != std::string::npos) {
    const auto numerator = readCount(text.substr(0, slash)), denominator = readCount(text.substr(slash + 1));
    if (!numerator || !denominator) return std::nullopt;
    return reduced(*numerator, *denominator);
  }
  const std::optional<double> rate = readNumber(text);
  if (!rate || *rate < 0.0005 || *rate > 1e6) return std::nullopt;
  for (const int nominal : {24, 30, 48, 60, 120, 240}) {
    if (std::abs(*rate - nominal / 1.001) < 0.005) return FrameRate{nominal * 1000, 1001};
  }
  return reduced(static_cast<int>(std::lround(*rate * 1000)), 1000);
}

std::optional<std::array<double, 3>> readSrgb(std::string_view text) {
  static constexpr Named<std::string_view> kNames[] = {
      {"black", "000000"},  {"white", "ffffff"},   {"grey", "808080"},   {"gray", "808080"},
      {"red", "ff0000"},    {"green", "008000"},   {"lime", "00ff00"},   {"blue", "0000ff"},
      {"yellow", "ffff00"}, {"cyan", "00ffff"},    {"orange", "ffa500"}, {"purple", "800080"},
      {"navy", "000080"},   {"magenta", "ff00ff"}, {"gold", "ffd700"},   {"teal", "008080"},
      {"pink", "ffc0cb"},   {"silver", "c0c0c0"},  {"brown", "a52a2a"}};
  const std::string lower = lowerCase(trim(text));
  std::string_view digits = lookUp(kNames, lower).value_or(lower);
  const bool hashed = digits.starts_with('#');
  if (hashed) digits.remove_prefix(1);
  if (digits.size() != 6 && (digits.size() != 3 || !hashed)) return std::nullopt;
  const size_t width = digits.size() / 3;
  std::array<double, 3> codes{};
  for (size_t i = 0; i < 3; ++i) {
    const char* start = digits.data() + i * width;
    unsigned code = 0;
    if (std::from_chars(start, start + width, code, 16).ptr != start + width) return std::nullopt;
    codes[i] = (width == 1 ? code * 17 : code) / 255.0;
  }
  return codes;
}

std::optional<bool> readFlag(std::string_view text) {
  static constexpr Named<bool> kWords[] = {{"true", true},   {"yes", true}, {"on", true},   {"1", true},
                                           {"false", false}, {"no", false}, {"off", false}, {"0", false}};
  return lookUp(kWords, lowerCase(trim(text)));
}

std::pair<std::string, std::string> splitComplex(std::string_view text) {
  const std::string plain = lowerCase(withPlainSigns(text));
  text = trim(plain);
  if (text.starts_with('(') && text.ends_with(')')) text = trim(text.substr(1, text.size() - 2));

  // "0,5" may be a half, so a comma parts two numbers only with a space after it or a point beside it.
  const bool imaginary = text.ends_with('i') || text.ends_with('j');
  const std::vector<std::string_view> pair = split(text, ',');
  if (!imaginary && pair.size() == 2 && (pair[1].starts_with(' ') || text.find('.') != std::string::npos)) {
    return {std::string(pair[0]), std::string(pair[1])};
  }
  if (!imaginary) return {std::string(text), "0"};

  text = withoutUnit(text.substr(0, text.size() - 1), "*");
  size_t sign = text.find_last_of("+-");
  if (sign != std::string::npos && sign > 0 && trim(text.substr(0, sign)).ends_with('e'))
    sign = text.find_last_of("+-", sign - 1);
  if (sign == std::string::npos) sign = 0;
  std::string_view real = trim(text.substr(0, sign));
  if (real.ends_with('+') && text[sign] == '-') real = trim(real.substr(0, real.size() - 1));  // "a + -bi"
  std::string factor(trim(text.substr(sign)));
  if (factor.empty() || factor == "+" || factor == "-") factor += '1';
  return {real.empty() ? "0" : std::string(real), factor};
}

}  // namespace mandelreel
