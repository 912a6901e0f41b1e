#pragma once

#include <algorithm>

#include "render/renderer.h"

namespace mandelreel::test {

inline std::shared_ptr<const Timeline> timelineOf(const std::string& yaml,
                                                  const std::vector<std::string>& overrides = {}) {
  return std::make_shared<Timeline>(parseScene(yaml, "scene.yaml", overrides));
}

inline Image pictureOf(const std::string& yaml, const std::vector<std::string>& overrides = {},
                       double time = 0) {
  return Renderer(timelineOf(yaml, overrides)).at(time);
}

struct Box {
  int left = 1 << 30, top = 1 << 30, right = -1, bottom = -1, count = 0;
};

/// Round the pixels that differ.
inline Box changeBetween(const Image& a, const Image& b, float tolerance = 0) {
  Box box;
  for (int y = 0; y < a.height(); ++y)
    for (int x = 0; x < a.width(); ++x)
      if (std::abs(a.at(x, y).g - b.at(x, y).g) > tolerance)
        box = {std::min(box.left, x), std::min(box.top, y), std::max(box.right, x), y, box.count + 1};
  return box;
}

}  // namespace mandelreel::test
