#include "render/contact_sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "overlay/text_painter.h"

namespace mandelreel {
namespace {

constexpr int kGap = 6, kLabelHeight = 22;

std::string timeLabel(double seconds) {
  const int64_t hundredths = std::llround(seconds * 100);
  return fmt::format("{}:{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
}

std::string detailLabel(const FrameSpec& frame) {
  if (frame.solid) {
    const auto [name, value] = frame.solid->leadingNumber();
    return fmt::format("{} {:.3g}", name, value);
  }
  return frame.plane ? "zoom " + (Wide(2) / frame.plane->radius).toString(3) : "";
}

Image blankSheet(Size size) {
  Image sheet(size);
  for (int channel = 0; channel < 3; ++channel)
    std::fill_n(sheet.row(channel, 0), sheet.stride() * sheet.height(), srgbToLinear(0.11F));
  return sheet;
}

TextStyle labelStyle() { return {.lineHeight = 16, .color = Rgb::fromBytes(220, 220, 220), .shadow = false}; }

}  // namespace

Size SheetLayout::tileSize(Size movie) const {
  const double scale = static_cast<double>(tile) / std::max(movie.width, movie.height);
  return evenSize(movie, scale);
}

TileSheet::TileSheet(SheetLayout layout, Size tile, const std::optional<std::filesystem::path>& font)
    : tile_(tile),
      cell_{tile.width + kGap, tile.height + kLabelHeight},
      columns_(std::min(layout.columns, layout.count)),
      sheet_(blankSheet(
          {kGap + columns_ * cell_.width, kGap + (layout.count + columns_ - 1) / columns_ * cell_.height})),
      painter_(font) {}

void TileSheet::add(const Image& picture, const std::string& label, const std::string& detail) {
  const TextStyle style = labelStyle();
  const int left = kGap + filled_ % columns_ * cell_.width, top = kGap + filled_ / columns_ * cell_.height;
  ++filled_;
  sheet_.copy(picture, 0, 0, tile_, left, top);
  const int labelTop = top + tile_.height + 2;
  painter_.draw(sheet_, label, left, labelTop, style);
  const int detailWidth = painter_.measure(detail, style).width;
  if (painter_.measure(label, style).width + kGap + detailWidth < tile_.width) {
    painter_.draw(sheet_, detail, left + tile_.width - detailWidth, labelTop, style);
  }
}

Image drawContactSheet(const Timeline& timeline, Renderer& renderer, SheetLayout layout,
                       const WorkContext& context) {
  const int64_t frames = std::max<int64_t>(timeline.frameCount(), 1);
  const int count = layout.count = static_cast<int>(std::min<int64_t>(layout.count, frames));
  TileSheet sheet(layout, renderer.size(), timeline.scene().font);
  const int skipped = layout.skipsFirst ? 1 : 0, steps = count - 1 + skipped;
  for (int i = 0; i < count; ++i) {
    context.status(fmt::format("picture {} of {}", i + 1, count));
    const double time = timeline.timeOf(steps == 0 ? 0 : ((i + skipped) * (frames - 1) + steps / 2) / steps);
    sheet.add(renderer.at(time), timeLabel(time), detailLabel(timeline.at(time)));
  }
  return sheet.image();
}

Image stackSheets(const std::vector<TitledImage>& sheets) {
  Size size{0, 0};
  for (const auto& [title, image] : sheets)
    size = {std::max(size.width, image.width()), size.height + kLabelHeight + image.height()};
  Image stack = blankSheet(size);
  const TextPainter painter(std::nullopt);
  int top = 0;
  for (const auto& [title, image] : sheets) {
    painter.draw(stack, title, kGap, top + kGap, labelStyle());
    stack.copy(image, 0, 0, image.size(), 0, top + kLabelHeight);
    top += kLabelHeight + image.height();
  }
  return stack;
}

}  // namespace mandelreel
