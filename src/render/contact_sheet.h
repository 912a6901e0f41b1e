#pragma once

#include "render/renderer.h"

namespace mandelreel {

struct SheetLayout {
  int count = 20, columns = 5;
  int tile = 376;  ///< the longer side of a picture, in pixels

  Size tileSize(Size movie) const;
};

/// Evenly spaced frames from the first to the last, each above its time. `renderer` draws at the tile's size.
Image drawContactSheet(const Timeline& timeline, Renderer& renderer, SheetLayout layout,
                       const WorkContext& context = {});

}  // namespace mandelreel
