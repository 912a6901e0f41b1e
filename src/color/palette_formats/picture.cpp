#include <algorithm>

#include "color/palette_formats/formats.h"
#include "color/palette_gradient.h"

namespace mandelreel {

Palette paletteOfPicture(const Image& picture) {
  const bool wide = picture.width() >= picture.height();
  const int count = std::max(picture.width(), picture.height());
  std::vector<ColorStop> stops;
  stops.reserve(count);
  for (int i = 0; i < count; ++i)
    stops.push_back({static_cast<double>(i) / std::max(1, count - 1),
                     wide ? picture.at(i, picture.height() / 2) : picture.at(picture.width() / 2, i)});
  return paletteOfGradient(openGradient(stops));
}

}  // namespace mandelreel
