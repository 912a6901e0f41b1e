// Ultra Fractal's .ugr: blocks "name { gradient: key=value ... opacity: ... }", with stops on a ring of 400.
#include <fmt/core.h>

#include <algorithm>

#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"
#include "core/text.h"

namespace mandelreel {
namespace {

constexpr int64_t kRing = 400;

struct Block {
  std::string name;
  size_t line = 0;
};

std::vector<Block> blocksOf(const PaletteText& text) {
  std::vector<Block> blocks;
  for (size_t i = 0; i < text.lines.size(); ++i) {
    const std::string_view line = trim(text.lines[i]);
    const size_t brace = line.find('{');
    if (brace == std::string_view::npos || line.starts_with(';') || line.find('"') < brace) continue;
    const std::string name(trim(line.substr(0, brace)));
    if (lowerCase(name) != "comment") blocks.push_back({name, i});
  }
  return blocks;
}

Block wantedBlock(const PaletteText& text) {
  const std::vector<Block> blocks = blocksOf(text);
  if (blocks.empty()) throw text.fault("no gradient; each should start with 'name {'");
  std::vector<std::string> names;
  for (const Block& block : blocks) {
    if (text.wanted.empty() || lowerCase(block.name) == lowerCase(text.wanted)) return block;
    names.push_back(block.name);
  }
  throw text.fault(
      fmt::format("no gradient is named '{}'; {}", excerpt(text.wanted), didYouMean(text.wanted, names)));
}

/// A line without its quoted strings and its comment.
std::string bare(std::string_view line) {
  std::string kept;
  bool quoted = false;
  for (const char letter : line) {
    if (letter == ';' && !quoted) break;
    if (letter == '"') quoted = !quoted;
    if (!quoted) kept += letter;
  }
  return kept;
}

struct StopList {
  std::vector<ColorStop> stops;
  Blend blend{.space = Blend::Space::Srgb};
  double position = 0;

  void read(const PaletteText& text, size_t line, std::string_view word) {
    if (word == "smooth=yes") blend.curved = true;
    const bool isIndex = word.starts_with("index=");
    if (!isIndex && !word.starts_with("color=")) return;
    const auto value = readInteger(word.substr(word.find('=') + 1));
    if (!value) throw text.faultAt(line, fmt::format("'{}' needs a whole number", excerpt(word)));
    if (isIndex)
      position = static_cast<double>((*value % kRing + kRing) % kRing) / kRing;
    else
      stops.push_back({position, Rgb::fromBytes(*value & 255, *value >> 8 & 255, *value >> 16 & 255)});
  }
};

StopList stopsOf(const PaletteText& text, const Block& block) {
  StopList list;
  for (size_t i = block.line; i < text.lines.size(); ++i) {
    const std::string line = lowerCase(bare(text.lines[i]));
    for (const std::string_view word : wordsOf(line, " \t{}")) {
      if (word == "opacity:" || word == "alpha:") return list;
      list.read(text, i, word);
    }
    if (line.find('}') != std::string::npos) return list;
  }
  throw text.faultAt(block.line, fmt::format("gradient '{}' has no closing '}}'", excerpt(block.name)));
}

}  // namespace

Palette readUltraFractalPalette(const PaletteText& text) {
  const Block block = wantedBlock(text);
  StopList list = stopsOf(text, block);
  if (list.stops.empty())
    throw text.faultAt(block.line, fmt::format("gradient '{}' has no colours", excerpt(block.name)));
  std::ranges::stable_sort(list.stops, {}, &ColorStop::position);
  return paletteOfStops(list.stops, list.blend);
}

}  // namespace mandelreel
