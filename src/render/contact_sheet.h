#pragma once

#include "overlay/text_painter.h"
#include "render/renderer.h"

namespace mandelreel {

struct SheetLayout {
  int count = 20, columns = 5;
  int tile = 376;  ///< the longer side of a picture, in pixels

  bool skipsFirst = false;  ///< starts one step into the movie

  Size tileSize(Size movie) const;
};

/// A grid of pictures of one size, each above its labels.
class TileSheet {
 public:
  TileSheet(SheetLayout layout, Size tile, const std::optional<std::filesystem::path>& font);

  /// Fills the next cell. `detail` stands at the right, if there is room.
  void add(const Image& picture, const std::string& label, const std::string& detail = {});
  const Image& image() const { return sheet_; }

 private:
  Size tile_, cell_;
  int columns_, filled_ = 0;
  Image sheet_;
  TextPainter painter_;
};

/// Evenly spaced frames from the first to the last, each above its time. `renderer` draws at the tile's size.
Image drawContactSheet(const Timeline& timeline, Renderer& renderer, SheetLayout layout,
                       const WorkContext& context = {});

struct TitledImage {
  std::string title;
  Image image;
};

/// One below the other, each under its title.
Image stackSheets(const std::vector<TitledImage>& sheets);

}  // namespace mandelreel
