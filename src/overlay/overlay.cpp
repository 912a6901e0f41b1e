#include "overlay/overlay.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "overlay/readout.h"
#include "overlay/screen.h"
#include "solid/view.h"

namespace mandelreel {
namespace {

void drawReadout(const TextPainter& painter, Image& picture,
                 const std::vector<std::pair<std::string, std::string>>& rows) {
  std::vector<std::string> labels;
  std::vector<std::string> values;
  for (const auto& [label, value] : rows) {
    labels.push_back(label);
    values.push_back(value);
  }
  const double line = std::max(std::min(picture.height(), picture.width()) / 32.0, 8.0);
  const TextStyle labelStyle{.lineHeight = line, .color = {0.6F, 0.66F, 0.75F}};
  const std::string labelColumn = joined(labels, "\n");
  painter.draw(picture, labelColumn, line, 0.7 * line, labelStyle);
  painter.draw(picture, joined(values, "\n"), 1.6 * line + painter.measure(labelColumn, labelStyle).width,
               0.7 * line, {.lineHeight = line});
}

/// Captions that share a position are stacked in the order of the scene.
void drawCaptions(const TextPainter& painter, Image& picture, const std::vector<Caption>& captions) {
  const auto styleOf = [&](const Caption& caption) {
    return TextStyle{.lineHeight = caption.size * picture.height(),
                     .horizontal = Align::Middle,
                     .color = caption.color,
                     .opacity = caption.opacity,
                     .maxWidth = 0.9 * picture.width()};
  };
  using enum Caption::Position;
  for (const auto& [position, share] : {std::pair{Top, 0.0}, {Middle, 0.5}, {Bottom, 1.0}}) {
    double height = 0;
    for (const Caption& caption : captions)
      if (caption.position == position) height += painter.measure(caption.text, styleOf(caption)).height;
    double top = 0.05 * picture.height() + share * (0.9 * picture.height() - height);
    for (const Caption& caption : captions) {
      if (caption.position != position) continue;
      painter.draw(picture, caption.text, picture.width() / 2.0, top, styleOf(caption));
      top += painter.measure(caption.text, styleOf(caption)).height;
    }
  }
}

}  // namespace

Overlay::Overlay(const Timeline& timeline, Size size) : timeline_(timeline) {
  const Scene& scene = timeline.scene();
  const FrameSpec first = timeline.at(0);
  if (scene.font || first.overlay.readout || !scene.captions.empty()) painter_.emplace(scene.font);
  if (first.overlay.inset && first.plane && first.plane->formula.julia) inset_.emplace(timeline, size);
}

std::vector<std::string> Overlay::warnings() const {
  std::vector<std::string> warnings;
  if (timeline_.at(0).overlay.inset && !inset_)
    warnings.emplace_back("overlay.inset shows only with 'fractal: julia'");
  std::string text;
  for (const TimedCaption& caption : timeline_.scene().captions) text += caption.text;
  if (const std::string missing = painter_ ? painter_->missingCharacters(text) : ""; !missing.empty())
    warnings.push_back(fmt::format(
        "no installed font has '{}', so boxes will show; name another in overlay.font", excerpt(missing)));
  return warnings;
}

void Overlay::draw(Image& picture, const FrameSpec& frame, int64_t iterations) const {
  if (!frame.overlay.readout && !inset_ && frame.overlay.captions.empty()) return;
  const Stereo stereo = frame.solid ? frame.solid->camera.stereo : Stereo::None;
  for (const solid::Eye& eye : solid::eyesOf(stereo, picture.size()))
    drawInPart(picture, eye.left, eye.top, eye.size,
               [&](Image& part) { drawForOneEye(part, frame, iterations); });
}

void Overlay::drawForOneEye(Image& picture, const FrameSpec& frame, int64_t iterations) const {
  const Vec3 camera = frame.solid && frame.overlay.readout
                          ? solid::View(*frame.solid, {0, 0, picture.size()}).camera.position()
                          : Vec3{};
  const auto drawFlat = [&](Image& screen) {
    if (inset_ && frame.plane) inset_->draw(screen, frame.plane->formula);
    if (!painter_) return;
    if (frame.overlay.readout) drawReadout(*painter_, screen, readoutRows(frame, iterations, camera));
    drawCaptions(*painter_, screen, frame.overlay.captions);
  };
  const Projection projection = frame.solid ? frame.solid->camera.projection : Projection::Perspective;
  if (projection == Projection::Equirect) return drawOnScreenAhead(picture, drawFlat);
  if (projection == Projection::Fisheye) return drawWithinCircle(picture, drawFlat);
  drawFlat(picture);
}

}  // namespace mandelreel
