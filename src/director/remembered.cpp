#include "director/remembered.h"
#include "sampling/view.h"

#include <deque>
#include <mutex>

namespace mandelreel {

CacheKey surveyKey(std::string_view kind, const Timeline& timeline, std::span<const double> times,
                   std::span<const PlaneSpec> views) {
  CacheKey key(kind);
  const PlaneSpec* last = nullptr;
  std::optional<Anchor> lastAnchor;
  for (size_t i = 0; i < views.size(); ++i) {
    const PlaneSpec& view = views[i];
    if (Anchor anchor = anchorAt(timeline, view, times[i]);
        !lastAnchor || anchor.center != lastAnchor->center || anchor.radius != lastAnchor->radius)
      key << lastAnchor.emplace(std::move(anchor));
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
