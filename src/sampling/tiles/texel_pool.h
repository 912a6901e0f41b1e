#pragma once

#include <vector>

#include "core/large_vector.h"
#include "sampling/tiles/filter.h"

namespace mandelreel {

/// Room for the texels of tiles, in large pieces that are used over and over: fresh pages cost more than
/// filling them.
class TexelPool {
 public:
  explicit TexelPool(bool full) : tileBytes_(texelBytes(full)) {}

  std::byte* take() {
    if (free_.empty()) {
      std::byte* piece = pieces_.emplace_back(kTilesInPiece * tileBytes_).data();
      for (size_t i = kTilesInPiece; i-- > 0;) free_.push_back(piece + i * tileBytes_);
    }
    std::byte* texels = free_.back();
    free_.pop_back();
    return texels;
  }
  void giveBack(std::byte* texels) { free_.push_back(texels); }

 private:
  static constexpr size_t kTilesInPiece = 64;

  size_t tileBytes_;
  std::vector<LargeVector<std::byte>> pieces_;
  std::vector<std::byte*> free_;
};

}  // namespace mandelreel
