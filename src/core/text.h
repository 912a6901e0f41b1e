#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/decimal.h"

// Text as people save and type it. Nothing here depends on the locale.
namespace mandelreel {

/// Valid UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32, with any line ends. Bytes that are not UTF-8
/// are read as Windows-1252.
std::string decodeText(std::string_view bytes);

/// Changes ASCII letters only.
std::string lowerCase(std::string_view text);
/// Without white space at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);
/// Keeps empty pieces.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& words, std::string_view separator = ", ");
/// At most about `length` bytes on one line, with no control characters: for quoting input in a message.
std::string excerpt(std::string_view text, size_t length = 60);

/// With pasted minus signs and dashes as '-', and pasted spaces as ' '.
std::string withPlainSigns(std::string_view text);
/// All of `text` as a decimal number. Takes pasted signs, `1_000`, `010` (ten), `1E3`, and digits that are
/// grouped by spaces or wrapped over lines.
std::optional<Decimal> readDecimal(std::string_view text);
/// The same, for a number that a double holds.
std::optional<double> readNumber(std::string_view text);
/// The same, for a whole number within ±2^53.
std::optional<int64_t> readInteger(std::string_view text);

/// The one of `known` that `word` is a likely slip for.
std::optional<std::string> closestWord(std::string_view word, const std::vector<std::string>& known);
/// "did you mean 'x'?", or else "use one of: x, y, z".
std::string didYouMean(std::string_view word, const std::vector<std::string>& known);

}  // namespace mandelreel
