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

}  // namespace

Size SheetLayout::tileSize(Size movie) const {
  const double scale = static_cast<double>(tile) / std::max(movie.width, movie.height);
  return evenSize(movie, scale);
}

Image drawContactSheet(const Timeline& timeline, Renderer& renderer, SheetLayout layout,
                       const WorkContext& context) {
  const int64_t frames = std::max<int64_t>(timeline.frameCount(), 1);
  const int count = static_cast<int>(std::min<int64_t>(layout.count, frames));
  const int columns = std::min(layout.columns, count), rows = (count + columns - 1) / columns;
  const Size tile = renderer.size(), cell{tile.width + kGap, tile.height + kLabelHeight};

  Image sheet({kGap + columns * cell.width, kGap + rows * cell.height});
  for (int channel = 0; channel < 3; ++channel) {
    std::fill_n(sheet.row(channel, 0), sheet.stride() * sheet.height(), srgbToLinear(0.11F));
  }
  const TextPainter painter(timeline.scene().font);
  TextStyle style{.lineHeight = 16, .color = Rgb::fromBytes(220, 220, 220), .shadow = false};
  for (int i = 0; i < count; ++i) {
    context.status(fmt::format("picture {} of {}", i + 1, count));
    const double time = timeline.timeOf(count == 1 ? 0 : (i * (frames - 1) + (count - 1) / 2) / (count - 1));
    const int left = kGap + i % columns * cell.width, top = kGap + i / columns * cell.height;
    sheet.copy(renderer.at(time), 0, 0, tile, left, top);

    const std::string when = timeLabel(time), detail = detailLabel(timeline.at(time));
    const int labelTop = top + tile.height + 2;
    painter.draw(sheet, when, left, labelTop, style);
    const int detailWidth = painter.measure(detail, style).width;
    if (painter.measure(when, style).width + kGap + detailWidth < tile.width) {
      painter.draw(sheet, detail, left + tile.width - detailWidth, labelTop, style);
    }
  }
  return sheet;
}

}  // namespace mandelreel
