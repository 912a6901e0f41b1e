#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/image.h"
#include "media/video_settings.h"

// The ways to write a value in one word. Each reader returns nothing for text that is not such a value.
namespace mandelreel {

/// Seconds, from "90", "1:30", "0:01:30.5", "90s", "1m30s", "1.5min" or "500ms".
std::optional<double> readTime(std::string_view text);
/// "1920x1080", "1080p", "4k" and their like.
std::optional<Size> readSize(std::string_view text);
/// "30", "29.97" or "30000/1001".
std::optional<FrameRate> readFrameRate(std::string_view text);
/// sRGB codes from 0 to 1, from "#rrggbb", "#rgb" or a basic name.
std::optional<std::array<double, 3>> readSrgb(std::string_view text);
std::optional<bool> readFlag(std::string_view text);
/// The real and the imaginary part, still as text, of "-0.8+0.156i", "i", "0.25" or "(-0.8, 0.156)".
std::pair<std::string, std::string> splitComplex(std::string_view text);

/// `text` without `unit` at its end, whatever its case.
std::string_view withoutUnit(std::string_view text, std::string_view unit);
/// For messages and pages: "0.25", "4096", "1e15".
std::string shortNumber(double value);

}  // namespace mandelreel
