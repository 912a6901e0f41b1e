#include "scene/compound_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/limits.h"
#include "scene/spellings.h"
#include "scene/value_reader.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;
using PaletteKind = PaletteSource::Kind;

constexpr Parameter kStop[] = {{.name = "position", .range = {0, 1}}, {.name = "color", .type = Type::Color}};
constexpr Parameter kCosine[] = {{.name = "cosine"}};
constexpr Parameter kCoefficients[] = {{.name = "a"}, {.name = "b"}, {.name = "c"}, {.name = "d"}};

void readStops(const YamlNode& list, PaletteSource& palette) {
  if (list.children.empty() || list.children.size() > limits::kPaletteColors) {
    refuse(list, fmt::format("from 1 to {} colours", limits::kPaletteColors));
  }
  palette.kind = PaletteKind::List;
  for (const YamlNode& item : list.children) {
    const YamlNode *position = nullptr, *color = &item;
    if (item.isMap()) {
      const Record stop(item, kStop);
      position = &stop.node("position");
      color = &stop.node("color");
    } else if (item.children.size() == 2) {
      position = &item.children[0];
      color = &item.children[1];
    }
    palette.colors.push_back(readConstant(kStop[1], *color).color());
    if (position != nullptr) palette.positions.push_back(readConstant(kStop[0], *position).number());
    const size_t placed = palette.positions.size();
    if (placed > 0 && placed != palette.colors.size()) {
      throw Fault(item.place, "give a position to every colour of the list, or to none");
    }
    if (placed > 1 && palette.positions[placed - 1] < palette.positions[placed - 2]) {
      throw Fault(item.place, "positions must rise along the list");
    }
  }
}

void readCosine(const YamlNode& map, PaletteSource& palette) {
  palette.kind = PaletteKind::Cosine;
  const Record coefficients(Record(map, kCosine).node("cosine"), kCoefficients);
  for (size_t i = 0; i < 4; ++i) {
    const YamlNode& node = coefficients.node(kCoefficients[i].name);
    const auto [x, y, z] = readConstant({.type = node.isList() ? Type::Vector : Type::Number}, node).numbers;
    palette.cosine[i] = node.isList() ? Vec3{x, y, z} : Vec3{x, x, x};
  }
}

/// Lets a lone value stand for a map that holds it under `key`.
YamlNode asMap(const YamlNode& node, const char* key) {
  if (node.isMap()) return node;
  YamlNode map = YamlNode::collection(YamlNode::Kind::Map, node.place);
  map.children.push_back(node);
  map.children.back().key = key;
  return map;
}

TimedCaption readCaption(const YamlNode& node) {
  const YamlNode map = asMap(node, "text");
  const Record fields(map, captionParameters());
  const Value end = fields.value("end");
  TimedCaption caption{.text = readText(fields.node("text")),
                       .start = fields.value("start").number(),
                       .end = end.unset ? HUGE_VAL : end.number(),
                       .fade = fields.value("fade").number(),
                       .position = static_cast<int>(fields.value("position").number()),
                       .size = fields.value("size").number(),
                       .color = fields.value("color").color()};
  if (caption.end <= caption.start)
    throw Fault(fields.node("end").place, "a caption's end must be after its start");
  while (caption.text.ends_with('\n')) caption.text.pop_back();  // as a `|` block leaves
  return caption;
}

}  // namespace

size_t paletteNameStart(std::string_view text) {
  constexpr size_t kExtension = 4;
  for (size_t i = kExtension; i < text.size(); ++i) {
    if (text[i] == '#' && text[i - kExtension] == '.') return i;
  }
  return text.size();
}

PaletteSource readPalette(const YamlNode& node, const std::filesystem::path& folder) {
  PaletteSource palette;
  palette.name.clear();
  if (node.isList()) {
    readStops(node, palette);
    return palette;
  }
  if (const YamlNode* eased = node.isMap() && node.children.size() == 1 ? node.find("eased") : nullptr) {
    if (!eased->isList()) refuse(*eased, "a list of colours");
    readStops(*eased, palette);
    palette.eased = true;
    return palette;
  }
  if (node.isMap()) {
    readCosine(node, palette);
    return palette;
  }
  const std::string text(trim(readText(node)));
  if (text.empty()) refuse(node, "a palette's name, a file, or a list of colours in quotes");
  if (text.find_first_of("./") != std::string::npos) {
    const size_t hash = paletteNameStart(text);
    palette.kind = PaletteKind::File;
    palette.file = folder / text.substr(0, hash);
    palette.name = text.substr(std::min(hash + 1, text.size()));
  } else if (text.starts_with('#')) {
    palette.kind = PaletteKind::List;
    palette.colors = {readConstant(kStop[1], node).color()};
  } else {
    palette.name = lowerCase(text);
  }
  return palette;
}

std::string canonicalPalette(const PaletteSource& palette) {
  std::string text = fmt::format("{} {} {}", static_cast<int>(palette.kind),
                                 yamlScalar(palette.file.filename().string()), yamlScalar(palette.name));
  for (const Rgb color : palette.colors)
    text += fmt::format(" {:.5g},{:.5g},{:.5g}", color.r, color.g, color.b);
  for (const double position : palette.positions) text += fmt::format(" @{}", position);
  if (palette.eased) text += " eased";
  if (palette.kind == PaletteKind::Cosine) {
    for (const Vec3 term : palette.cosine) text += fmt::format(" {},{},{}", term.x, term.y, term.z);
  }
  return text;
}

std::vector<TimedCaption> readCaptions(const YamlNode& node) {
  if (node.isNull()) return {};
  if (!node.isList()) return {readCaption(node)};
  if (node.children.size() > limits::kCaptions)
    refuse(node, fmt::format("at most {} captions", limits::kCaptions));
  std::vector<TimedCaption> captions;
  std::ranges::transform(node.children, std::back_inserter(captions), readCaption);
  return captions;
}

AudioSettings readAudio(const YamlNode& node, const std::filesystem::path& folder) {
  const YamlNode map = asMap(node, "file");
  const Record fields(map, audioParameters());
  return {readPath(fields.node("file"), folder),
          fields.value("offset").number(),
          fields.value("fade").number(),
          {}};
}

Size readPictureSize(const YamlNode& node) {
  const bool isPair = node.isList() && node.children.size() == 2;
  const std::optional<Size> size =
      readSize(isPair ? node.children[0].text + "x" + node.children[1].text : node.text);
  if (!size)
    refuse(node, "a size in whole pixels, such as 1920x1080, [1920, 1080], 720p, 1080p, 1440p, 4k or 8k");
  if (std::max(size->width, size->height) > limits::kPictureSide || size->area() > limits::kPixels) {
    throw Fault(node.place,
                fmt::format("{}x{} is too large; the limit is {} pixels a side, and {} million in all",
                            size->width, size->height, limits::kPictureSide, limits::kPixels / 1'000'000));
  }
  return *size;
}

FrameRate readRate(const Parameter& row, const YamlNode& node) {
  const std::optional<FrameRate> rate = readFrameRate(node.text);
  if (!rate || !row.range.holds(rate->perSecond())) {
    refuse(node, fmt::format("a rate {}, such as 60, 29.97 or 30000/1001", row.range.describe()));
  }
  return *rate;
}

std::map<std::string, std::string> readOptions(const YamlNode& node) {
  if (!node.isMap() && !node.isNull()) refuse(node, "a map, such as {tune: animation}");
  std::map<std::string, std::string> options;
  for (const YamlNode& option : node.children) options[std::string(trim(option.key))] = readText(option);
  return options;
}

}  // namespace mandelreel
