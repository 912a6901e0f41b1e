#include "director/guided_timeline.h"

#include "director/pacing.h"
#include "director/unskewing.h"
#include "scene/tracks.h"

namespace mandelreel {

std::shared_ptr<const Timeline> makeTimeline(const Scene& scene, const AudioLevels& audio,
                                             const WorkContext& context) {
  const auto guidedBy = [&](Guidance guidance) {
    return std::make_shared<const Timeline>(scene, audio, std::move(guidance));
  };
  std::shared_ptr<const Timeline> timeline = guidedBy({});
  if (!scene.has("zoom")) return timeline;
  OrbitCache orbits;
  const bool unskews =
      (*scene.tracks)["stretch.factor"].first().unset && !timeline->at(0).plane.value().formula.isConformal();
  if (unskews) timeline = guidedBy({{}, surveySkews(*timeline, orbits, context)});

  // The pace is judged by the views as they will be shown, and then moves those to other times.
  const std::map<size_t, PaceWarp> paces = surveyPaces(*timeline, orbits, context);
  if (paces.empty()) return timeline;
  timeline = guidedBy({paces, {}});
  return unskews ? guidedBy({paces, surveySkews(*timeline, orbits, context)}) : timeline;
}

}  // namespace mandelreel
