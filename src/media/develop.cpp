#include "media/develop.h"

#include <span>

#include "core/parallel.h"

namespace mandelreel {

void develop(Image& image, float exposure, Response response) {
  if (exposure == 1 && response == Response::Linear) return;
  inParallel(image.height(), [&](size_t line) {
    const auto y = static_cast<int>(line);
    for (int channel = 0; channel < 3; ++channel) {
      const std::span<float> row(image.row(channel, y), image.width());
      if (response == Response::Linear) {
        for (float& light : row) light *= exposure;
        continue;
      }
      for (int x = 0; x < image.width(); ++x) {
        const float alpha = image.alphaAt(x, y);
        if (alpha > 0) row[x] = alpha * filmCurve(row[x] * exposure / alpha);
      }
    }
  });
}

}  // namespace mandelreel
