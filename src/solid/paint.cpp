#include "solid/paint.h"

#include <cmath>
#include <utility>

namespace mandelreel::solid {
namespace {

Cloud cloudOf(const View& view, const Paint& paint) {
  const Shape& shape = *view.shape;
  Cloud cloud;
  static_cast<CloudForm&>(cloud) = shape.cloud;
  cloud.density *= view.settings.volume.density;

  const double spread = view.settings.material.colorSpread;
  const double outermost = std::log2(shape.outerTrap + Cloud::kLeastTrap);
  cloud.trapSpread = -0.8 * spread / (outermost - std::log2(shape.innerTrap + Cloud::kLeastTrap));
  cloud.depthSpread = -0.25 * spread;
  cloud.colorOffset = 0.34 - cloud.trapSpread * outermost;

  const auto code = [](float light) { return static_cast<int32_t>(std::lrint(std::sqrt(light) * 1023)); };
  auto& [narrow, wide] = cloud.colors;
  narrow.resize(Cloud::kColors);
  for (size_t i = 0; i < Cloud::kColors; ++i) {
    const Rgb color = paint.at(static_cast<double>(i) / Cloud::kColors);
    narrow[i] = code(color.r) << 20 | code(color.g) << 10 | code(color.b);
  }
  wide.assign(narrow.begin(), narrow.end());
  return cloud;
}

}  // namespace

Paint::Paint(const View& view, std::vector<Rgb> colors, double shift, Response film, bool hasAlpha)
    : trip(std::move(colors)), offset(shift), response(film), transparent(hasAlpha) {
  if (view.settings.style == SolidStyle::Volume) cloud = cloudOf(view, *this);
}

Rgb Paint::asShown(Rgb light) const {
  // A little of each channel spills into the others, so that a pure colour, too, pales when it is bright.
  const float spill = 0.01F * (light.r + light.g + light.b);
  light = light * 0.97F + Rgb{spill, spill, spill};
  return response == Response::Film ? Rgb{filmCurve(light.r), filmCurve(light.g), filmCurve(light.b)} : light;
}

}  // namespace mandelreel::solid
