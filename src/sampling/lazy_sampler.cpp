#include "sampling/lazy_sampler.h"

#include <tbb/task_arena.h>

namespace mandelreel {

namespace {

/// Counted nanoseconds for a sample, above which it goes to the cache: some ten times what writing and
/// reading it take.
constexpr double kSlowSample = 150;

void appendColumns(const Samples& samples, std::string& bytes) {
  bytes.reserve(bytes.size() + samples.counts.size() * (sizeof(double) + kChannelCount * sizeof(float)));
  bytes += bytesOf(samples.counts);
  for (const std::vector<float>& channel : samples.channels) bytes += bytesOf(channel);
}

/// `held` are the bits of the channels in `bytes`.
bool readColumns(std::string_view bytes, unsigned held, Samples& out) {
  const auto take = [&](auto& column) {
    const size_t size = out.counts.size() * sizeof(*column.data());
    if (size > bytes.size()) return false;
    std::copy_n(bytes.data(), bytesOf(column).size(), reinterpret_cast<char*>(column.data()));
    bytes.remove_prefix(size);
    return true;
  };
  if (!take(out.counts)) return false;
  for (unsigned i = 0; i < kChannelCount; ++i) {
    if ((held >> i & 1) != 0 ? !take(out.channels[i]) : !out.channels[i].empty()) return false;
  }
  return bytes.empty();
}

}  // namespace

LazySampler::LazySampler(PlaneScene& scene, SamplerSetup setup) : scene_(scene), setup_(std::move(setup)) {
  if (scene.context.cache == nullptr && scene.context.samples == nullptr) return;
  for (unsigned i = 0; scene.context.samplesEveryChannel && i < kChannelCount; ++i)
    setup_.channels |= {static_cast<SampleChannel>(i)};
  // Another anchor changes no sample by enough to see, so only the cache, which promises the same bits, tells
  // them apart.
  keyOfAnyChannels_ << setup_.formula << setup_.origin << nameOf(setup_.type)
                    << static_cast<double>(setup_.limit);
  key_ = keyOfAnyChannels_;
  key_ << setup_.channels.bits() << setup_.anchor;
}

bool LazySampler::recall(std::string_view name, size_t points, Samples& out) const {
  if (scene_.context.samples == nullptr) return false;
  const std::optional<std::string> bytes =
      scene_.context.samples->load(keyOfAnyChannels_.text() + std::string(name));
  if (!bytes) return false;
  out.reset(points, setup_.channels);
  return readColumns(std::string_view(*bytes).substr(1), static_cast<unsigned char>(bytes->front()), out);
}

void LazySampler::remember(std::string_view name, const Samples& samples) const {
  if (scene_.context.samples == nullptr) return;
  std::string bytes(1, static_cast<char>(setup_.channels.bits()));
  appendColumns(samples, bytes);
  scene_.context.samples->save(keyOfAnyChannels_.text() + std::string(name), bytes);
}

const Sampler& LazySampler::sampler() {
  const std::lock_guard lock(mutex_);
  // Isolated, or this thread might pick up work that waits for the lock that it holds.
  if (!sampler_) tbb::this_task_arena::isolate([&] { sampler_.emplace(scene_.sampler(setup_)); });
  return sampler_.value();
}

bool LazySampler::load(std::string_view name, size_t points, Samples& out) const {
  if (recall(name, points, out)) return true;
  if (scene_.context.cache == nullptr) return false;
  const std::optional<std::string> bytes = scene_.context.cache->load(key_.text() + std::string(name));
  if (!bytes) return false;
  out.reset(points, setup_.channels);
  if (!readColumns(*bytes, setup_.channels.bits(), out)) return false;
  remember(name, out);
  return true;
}

void LazySampler::keepIfSlow(std::string_view name, const Samples& samples) const {
  remember(name, samples);
  const bool isSlow = samples.nanoseconds > kSlowSample * static_cast<double>(samples.counts.size());
  if (scene_.context.cache == nullptr || !isSlow) return;
  std::string bytes;
  appendColumns(samples, bytes);
  scene_.context.cache->save(key_.text() + std::string(name), bytes);
}

void LazySampler::run(const Points& points, std::string_view name, Samples& out) {
  if (load(name, points.size(), out)) return;
  sampler().run(points, out);
  keepIfSlow(name, out);
}

}  // namespace mandelreel
