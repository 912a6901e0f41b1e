#pragma once

#include "media/raw_picture.h"
#include "sampling/plane_scene.h"

namespace mandelreel {

/// A plane fractal's picture, every sample of it computed for this frame. With a shutter, the samples of a
/// pixel are spread over the exposure.
Image drawDirectly(PlaneScene& scene, const FrameSpec& frame, Size size, int samples);

RawPicture rawPlane(PlaneScene& scene, const FrameSpec& frame, Size size, bool detailed);

}  // namespace mandelreel
