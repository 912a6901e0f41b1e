#pragma once

#include <mutex>
#include <optional>

#include "sampling/kept.h"
#include "sampling/plane_scene.h"

namespace mandelreel {

/// A Sampler that looks in the cache first, and leaves there what was slow. It computes no reference orbit
/// until some samples are missing. Safe on any thread.
class LazySampler {
 public:
  LazySampler(PlaneScene& scene, SamplerSetup setup);

  /// `name` tells these points from all others that are run with the same setup.
  void run(const Points& points, std::string_view name, Samples& out);

  // The same in parts, for samples that take several passes:
  bool load(std::string_view name, size_t points, Samples& out) const;
  const Sampler& sampler();
  void keepIfSlow(std::string_view name, const Samples& samples) const;

 private:
  /// From the context's `samples`, which may hold more channels than are wanted.
  bool recall(std::string_view name, size_t points, Samples& out) const;
  void remember(std::string_view name, const Samples& samples) const;

  PlaneScene& scene_;
  SamplerSetup setup_;
  CacheKey key_{"samples"}, keyOfAnyChannels_{"samples"};
  std::mutex mutex_;
  std::optional<Sampler> sampler_;
};

}  // namespace mandelreel
