#pragma once

namespace mandelreel {

/// How a picture's pixels stand for directions.
enum class Projection { Perspective, Equirect, Fisheye };
/// How two eyes share a picture.
enum class Stereo { None, TopBottom, SideBySide };

}  // namespace mandelreel
