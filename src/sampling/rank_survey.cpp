#include "sampling/rank_survey.h"

#include <tbb/task_arena.h>

#include <algorithm>

namespace mandelreel {

const Ranking& RankSurvey::rankingAt(size_t source, double station) {
  const std::pair key(source, station);
  // Isolated, or this thread might pick up a frame that waits for the lock that it holds.
  if (!rankings_.contains(key))
    tbb::this_task_arena::isolate([&] { rankings_.emplace(key, Ranking(probe_(source, station))); });
  return rankings_.at(key);
}

CellCurve RankSurvey::at(size_t source, double time) {
  // Closer together, their noise would show as flicker; further apart, the ranks would fit the view less.
  constexpr double kPerOctave = 1.25, kPerSecond = 1;
  const std::lock_guard lock(mutex_);
  const size_t index = shotAt(shots_, time);
  const Shot shot = shots_[index];
  std::vector<double>& stations = stations_[index];
  if (stations.empty())
    stations = probeTimes(timeline_, shot, static_cast<size_t>((shot.end - shot.start) * kPerSecond) + 1,
                          SIZE_MAX, kPerOctave);

  const auto after = std::ranges::upper_bound(stations, time);
  if (after == stations.begin() || after == stations.end()) {
    // Past the end, a still may be of any time.
    const Ranking& only = rankingAt(source, std::max(time, shot.start));
    return ranksBetween(only, only, 0);
  }
  const double before = *std::prev(after);
  return ranksBetween(rankingAt(source, before), rankingAt(source, *after),
                      (time - before) / (*after - before));
}

}  // namespace mandelreel
