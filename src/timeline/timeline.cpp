#include "timeline/timeline.h"

#include <algorithm>
#include <numbers>

#include "timeline/channels.h"
#include "timeline/overhead_turns.h"
#include "timeline/stretch_path.h"
#include "timeline/view_path.h"
#include "timeline/warnings.h"

namespace mandelreel {
namespace {

std::vector<Caption> captionsAt(const std::vector<TimedCaption>& all, double time) {
  std::vector<Caption> shown;
  for (const TimedCaption& caption : all) {
    if (time < caption.start || time >= caption.end || caption.text.empty()) continue;
    const double margin = std::min(time - caption.start, caption.end - time);
    shown.push_back({caption.text, static_cast<Caption::Position>(caption.position), caption.size,
                     caption.color, margin < caption.fade ? margin / caption.fade : 1});
  }
  return shown;
}

/// The stretch acts before the rotation, so on the screen it is turned back by that.
Stretch surveyedStretch(const std::vector<SkewCourse>& courses, double time, double rotation) {
  const auto next =
      std::ranges::upper_bound(courses.begin() + 1, courses.end(), time, {}, &SkewCourse::start);
  return Stretch::fromLogarithm(std::prev(next)->at(time) *
                                std::polar(1.0, -rotation * std::numbers::pi / 90));
}

}  // namespace

struct Timeline::State {
  State(Scene given, AudioLevels audio, Guidance surveyed)
      : scene(std::move(given)),
        guidance(std::move(surveyed)),
        clock(scene, std::move(audio)),
        channels(makeChannels(*scene.tracks, clock)) {
    if (!scene.has("zoom")) return;
    view = std::make_unique<ViewPath>(*scene.tracks, clock, guidance.paces);
    stretch = std::make_unique<StretchPath>(channels, clock);
  }

  Scene scene;
  Guidance guidance;
  Clock clock;
  Channels channels;
  std::unique_ptr<const ViewPath> view;        ///< null for a solid
  std::unique_ptr<const StretchPath> stretch;  ///< likewise
  OverheadTurns overhead{channels, clock};
};

Timeline::Timeline(Scene scene, AudioLevels audio, Guidance guidance)
    : state_(std::make_unique<State>(std::move(scene), std::move(audio), std::move(guidance))) {}
Timeline::~Timeline() = default;

const Scene& Timeline::scene() const { return state_->scene; }
const Guidance& Timeline::guidance() const { return state_->guidance; }
double Timeline::duration() const { return state_->clock.duration(); }
int64_t Timeline::frameCount() const { return state_->clock.frameCount(); }

std::vector<std::string> Timeline::warnings() const {
  std::vector<std::string> all = scene().warnings;
  std::ranges::move(courseWarnings(*scene().tracks, state_->clock, state_->channels, state_->view.get()),
                    std::back_inserter(all));
  return all;
}

FrameSpec Timeline::at(double time) const {
  const double trackTime = state_->clock.trackTime(time);
  FrameSpec frame = wireFrame(*scene().tracks, state_->channels, trackTime);
  frame.time = time;
  if (frame.plane) {
    frame.plane->center = state_->view->centerAt(trackTime);
    frame.plane->radius = state_->view->radiusAt(trackTime);
    frame.plane->stretch = guidance().skews.empty()
                               ? state_->stretch->at(trackTime)
                               : surveyedStretch(guidance().skews, trackTime, frame.plane->rotation);
  }
  if (frame.solid) frame.solid->camera.overhead = state_->overhead.at(trackTime);
  frame.overlay.captions = captionsAt(scene().captions, trackTime);
  return frame;
}

Wide Timeline::radiusAt(double time) const {
  return state_->view ? state_->view->radiusAt(state_->clock.trackTime(time)) : PlaneSpec().radius;
}

bool Timeline::formulaIsSteady(double start, double end) const {
  const Clock& clock = state_->clock;
  const auto isSteady = [&](double from, double to) {
    return std::ranges::all_of(state_->channels, [&](const auto& entry) {
      return !entry.second.track().parameter->shapesFormula || entry.second.isSteady(from, to);
    });
  };
  if (!clock.loops()) return isSteady(start, end);
  if (end - start >= clock.duration()) return isSteady(0, clock.duration());
  const double from = clock.trackTime(start), to = clock.trackTime(end);
  return from <= to ? isSteady(from, to) : isSteady(from, clock.duration()) && isSteady(0, to);
}

std::vector<double> Timeline::cuts() const {
  return state_->view ? state_->view->cuts() : std::vector<double>();
}

bool Timeline::roundsCorners() const {
  return state_->view ? state_->view->roundsCorners() : state_->overhead.any();
}

std::vector<Landmark> Timeline::landmarksNear(double time) const {
  return state_->view ? state_->view->landmarksNear(state_->clock.trackTime(time)) : std::vector<Landmark>();
}

}  // namespace mandelreel
