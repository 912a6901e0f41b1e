#pragma once

#include <chrono>
#include <cstring>
#include <string>
#include <type_traits>
#include <vector>

#include "core/work_context.h"
#include "escape/sampler.h"
#include "timeline/frame_spec.h"

namespace mandelreel {

/// Spells out everything that a result depends on, the machine's vectors included. DiskCache adds the build.
class CacheKey {
 public:
  explicit CacheKey(std::string_view kind);

  CacheKey& operator<<(std::string_view words);
  CacheKey& operator<<(double number);
  CacheKey& operator<<(Wide number);
  CacheKey& operator<<(const DecimalComplex& point);
  CacheKey& operator<<(const Formula& formula);
  CacheKey& operator<<(const PlaneSpec& plane);
  CacheKey& operator<<(const Anchor& anchor) { return *this << anchor.center << anchor.radius; }

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

template <class Item>
std::string_view bytesOf(const std::vector<Item>& items) {
  static_assert(std::is_trivially_copyable_v<Item>);
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

/// What `make` returns, from the cache if it is there. It goes there if it took a while.
template <class Item, class Make>
std::vector<Item> keptList(const WorkContext& context, const CacheKey& key, const Make& make) {
  constexpr std::chrono::milliseconds kWorthKeeping(10);
  if (context.cache == nullptr) return make();
  if (const std::optional<std::string> bytes = context.cache->load(key.text())) {
    std::vector<Item> items(bytes->size() / sizeof(Item));
    std::memcpy(static_cast<void*>(items.data()), bytes->data(), items.size() * sizeof(Item));
    return items;
  }
  const auto start = std::chrono::steady_clock::now();
  std::vector<Item> items = make();
  if (std::chrono::steady_clock::now() - start > kWorthKeeping)
    context.cache->save(key.text(), bytesOf(items));
  return items;
}

}  // namespace mandelreel
