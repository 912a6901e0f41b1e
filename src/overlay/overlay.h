#pragma once

#include <optional>
#include <string>
#include <vector>

#include "overlay/inset.h"
#include "overlay/text_painter.h"

namespace mandelreel {

/// What is drawn over a timeline's pictures: the readout, the inset and captions. Safe on any thread.
class Overlay {
 public:
  /// Reads the font if the scene names or needs one, and throws InputError if it is bad.
  Overlay(const Timeline& timeline, Size size);

  std::vector<std::string> warnings() const;
  /// `iterations` is the limit in force; only the readout needs it.
  void draw(Image& picture, const FrameSpec& frame, int64_t iterations) const;

 private:
  void drawForOneEye(Image& picture, const FrameSpec& frame, int64_t iterations) const;

  const Timeline& timeline_;
  std::optional<TextPainter> painter_;
  std::optional<Inset> inset_;
};

}  // namespace mandelreel
