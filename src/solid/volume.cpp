#include "solid/volume.h"

#include <algorithm>

namespace mandelreel::solid {
namespace {

Cloud cloudOf(const View& view, const Paint& paint) {
  const Shape& shape = view.shape;
  Cloud cloud;
  cloud.thickness = (shape.insideOut ? 0.001 : 0.002) * shape.extent;
  // Distance estimates run low at low powers, which thickens the layer.
  cloud.density = (shape.insideOut ? 0.05 : 0.03) * view.settings.volume.density *
                  std::clamp(std::log2(shape.power) / 3, 0.05, 1.0);
  cloud.stride = std::clamp(2.2 / std::log2(shape.power), cloud.stride, 1.8);
  if (shape.insideOut) cloud.boldness = std::clamp(6 - 1.3 * shape.power, 0.0, 3.0);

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

std::vector<CloudResult> gatherCloud(const View& view, const Paint& paint, std::span<const Ray> rays,
                                     Kernels& kernels) {
  std::vector<Cone> cones;
  cones.reserve(rays.size());
  // At low powers the bounding ball is far larger than the bulb, and holds no fog worth seeing.
  const double margin = 1.5 * view.shape.extent - view.shape.boundingRadius;
  for (const Ray& ray : rays) cones.push_back(view.clipped(ray, margin));
  std::vector<CloudResult> clouds = kernels.gather(cones, cloudOf(view, paint));
  // Thick fog glows more than in proportion, which sets the filaments off from the haze.
  for (CloudResult& cloud : clouds)
    cloud.light = cloud.light * ((view.shape.insideOut ? 4 : 2) * view.settings.volume.brightness *
                                 (1 - cloud.transmittance));
  return clouds;
}

}  // namespace mandelreel::solid
