#pragma once

#include <cstddef>
#include <cstdint>

// What a scene may hold. The reference page lists these.
namespace mandelreel::limits {

constexpr size_t kFileBytes = size_t{32} << 20;
/// Of a file for `import`.
constexpr size_t kLocationBytes = size_t{8} << 20;
constexpr size_t kLocationKeys = 5000;
constexpr size_t kNesting = 32;
/// Values in all, with aliases written out.
constexpr size_t kValues = 3'000'000;
/// Values that aliases repeat.
constexpr size_t kAliasedValues = 1'000'000;
constexpr size_t kKeyframes = 200'000;
constexpr int64_t kZoomExponent = 1'000'000;
/// Decimal places of one coordinate, and of all of them.
constexpr int64_t kPlaces = 1'100'000;
constexpr int64_t kPlacesInAll = 40'000'000;
constexpr int kPictureSide = 65'536;
constexpr size_t kPixels = size_t{1} << 28;
constexpr int64_t kFrames = 10'000'000;
constexpr double kSeconds = 1e7;
constexpr size_t kPalettes = 1000;
constexpr size_t kPaletteColors = 65'536;
constexpr size_t kLayers = 64;
/// In all of a shader's uniforms.
constexpr size_t kUniformNumbers = 4096;
constexpr size_t kShaderBytes = size_t{1} << 20;
constexpr size_t kCaptions = 10'000;
constexpr size_t kTextBytes = 10'000;
constexpr size_t kFormulaBytes = 4000;

}  // namespace mandelreel::limits
