#pragma once

#include "core/wide.h"
#include "core/work_context.h"
#include "scene/scene.h"

namespace mandelreel {

struct DiscoveryOptions {
  /// The zoom to end at, roughly. Unset is what suits the length of the sound or `video.duration`, or else
  /// 1e100, or from a deep start as far as it takes to pass a shape.
  std::optional<Wide> depth;
  uint64_t seed = 1;
  /// Gives the formula, the first view, which is its last, and the picture's size, frame rate and sound.
  /// Unset is the whole Mandelbrot set.
  std::optional<Scene> from;
  /// "key.path=YAML". Those of the formula and the view change the start; the others go into the new scene.
  std::vector<std::string> overrides;
  /// Where the scene will be kept, for the files that it names.
  std::filesystem::path path = "scene.yaml";
};

struct Discovery {
  std::string text;     ///< the scene
  std::string summary;  ///< a line on what it shows
  std::vector<std::string> warnings;
};

/// Invents a dive that ends on a minibrot. The same options give the same scene. Tells of its progress
/// through the context. Throws InputError for a start that has no minibrots, and Error if it finds no way.
Discovery discover(const DiscoveryOptions& options, const WorkContext& context = {});

}  // namespace mandelreel
