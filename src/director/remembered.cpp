#include "director/remembered.h"

#include <deque>
#include <mutex>

namespace mandelreel {

CacheKey surveyKey(std::string_view kind, std::span<const PlaneSpec> views) {
  CacheKey key(kind);
  const PlaneSpec* last = nullptr;
  for (const PlaneSpec& view : views) {
    if (last == nullptr || view.center != last->center || view.formula != last->formula) key << view;
    key << view.radius << view.rotation << view.stretch.factor << view.stretch.angle
        << static_cast<double>(view.iterations.value_or(0));
    last = &view;
  }
  return key;
}

std::vector<double> remembered(const CacheKey& key, const WorkContext& context,
                               const std::function<std::vector<double>()>& survey) {
  constexpr size_t kRemembered = 32;
  using Entry = std::pair<std::string, std::vector<double>>;
  static std::mutex mutex;
  static std::deque<Entry> recent;
  {
    const std::lock_guard lock(mutex);
    if (const auto found = std::ranges::find(recent, key.text(), &Entry::first); found != recent.end())
      return found->second;
  }
  std::vector<double> result = keptList<double>(context, key, survey);
  const std::lock_guard lock(mutex);
  recent.emplace_front(key.text(), result);
  if (recent.size() > kRemembered) recent.pop_back();
  return result;
}

}  // namespace mandelreel
