#include "sampling/lazy_sampler.h"

#include <tbb/task_arena.h>

namespace mandelreel {

namespace {

/// Counted nanoseconds for a sample, above which it goes to the cache: some ten times what writing and
/// reading it take.
constexpr double kSlowSample = 150;

}  // namespace

LazySampler::LazySampler(PlaneScene& scene, SamplerSetup setup) : scene_(scene), setup_(std::move(setup)) {
  if (scene.context.cache == nullptr) return;
  key_ << setup_.formula << setup_.origin << nameOf(setup_.type) << static_cast<double>(setup_.limit)
       << setup_.channels.bits() << setup_.anchor.center << setup_.anchor.radius;
}

const Sampler& LazySampler::sampler() {
  const std::lock_guard lock(mutex_);
  // Isolated, or this thread might pick up work that waits for the lock that it holds.
  if (!sampler_) tbb::this_task_arena::isolate([&] { sampler_.emplace(scene_.sampler(setup_)); });
  return sampler_.value();
}

bool LazySampler::load(std::string_view name, size_t points, Samples& out) const {
  if (scene_.context.cache == nullptr) return false;
  const std::optional<std::string> bytes = scene_.context.cache->load(key_.text() + std::string(name));
  if (!bytes) return false;
  out.reset(points, setup_.channels);
  std::string_view rest = *bytes;
  const auto take = [&](auto& column) {
    const size_t size = bytesOf(column).size();
    if (size > rest.size()) return false;
    std::copy_n(rest.data(), size, reinterpret_cast<char*>(column.data()));
    rest.remove_prefix(size);
    return true;
  };
  return take(out.counts) && std::ranges::all_of(out.channels, take) && rest.empty();
}

void LazySampler::keepIfSlow(std::string_view name, const Samples& samples) const {
  const bool isSlow = samples.nanoseconds > kSlowSample * static_cast<double>(samples.counts.size());
  if (scene_.context.cache == nullptr || !isSlow) return;
  std::string bytes(bytesOf(samples.counts));
  for (const std::vector<float>& channel : samples.channels) bytes += bytesOf(channel);
  scene_.context.cache->save(key_.text() + std::string(name), bytes);
}

void LazySampler::run(const Points& points, std::string_view name, Samples& out) {
  if (load(name, points.size(), out)) return;
  sampler().run(points, out);
  keepIfSlow(name, out);
}

}  // namespace mandelreel
