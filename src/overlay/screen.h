#pragma once

#include <functional>

#include "core/image.h"

namespace mandelreel {

/// Puts what `draw` paints over a flat picture on a clear 16:9 screen, 90° wide, in the middle of a 360° one.
/// Drawn straight on that, text would bend, or lie at the viewer's feet.
void drawOnScreenAhead(Image& equirect, const std::function<void(Image&)>& draw);

/// Puts it in the largest 4:3 rectangle within the circle of a fisheye picture.
void drawWithinCircle(Image& fisheye, const std::function<void(Image&)>& draw);

/// Lets `draw` paint a rectangle of the picture as if it were the whole.
void drawInPart(Image& picture, int left, int top, Size size, const std::function<void(Image&)>& draw);

}  // namespace mandelreel
