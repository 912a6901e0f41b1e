#pragma once

#include "scene/scene.h"

namespace mandelreel {

/// The scene in another look. Its own mode, layers, shader and uniforms go, with their keys, since they would
/// hide the look or name what it lacks. Throws an InputError.
Scene sceneInLook(const Scene& scene, std::string_view look);

}  // namespace mandelreel
