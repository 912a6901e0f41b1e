#include "schedule/movie.h"

#include <algorithm>
#include <cmath>

#include "director/guided_timeline.h"
#include "media/pictures.h"
#include "media/sound_levels.h"

namespace mandelreel {

Movie::Movie(const Scene& scene, const WorkContext& context) : video_(scene.video) {
  const AudioLevels levels = video_.audio ? measureLevels(*video_.audio) : AudioLevels{};
  const bool soundIsOver = video_.audio && levels.duration <= 0;
  timeline_ = makeTimeline(scene, levels, context);
  warnings_ = timeline_->warnings();
  if (soundIsOver && video_.audio) {
    warnings_.push_back(
        video_.audio->where.describe("the offset is past the end of the sound, so the movie is silent"));
  }
}

Movie Movie::draft() const {
  constexpr double kLongestShortSide = 360, kLeastShortSide = 64;  // some encoders take no less
  Movie draft = *this;
  draft.isDraft_ = true;
  draft.video_.preset = "veryfast";
  Size& size = draft.video_.size;
  const double side = std::min(size.width, size.height);
  const double scale = std::min(1.0, std::clamp(side / 2, kLeastShortSide, kLongestShortSide) / side);
  size = evenSize(size, scale);
  return draft;
}

std::unique_ptr<Renderer> Movie::makeRenderer(RenderOptions options) const {
  if (!options.readPicture) options.readPicture = readPicture;
  if (isDraft_) {
    options.size = options.size.value_or(video_.size);
    options.samples = options.samples.value_or(1);
  }
  return std::make_unique<Renderer>(timeline_, std::move(options));
}

Movie loadMovie(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                const WorkContext& context) {
  return Movie(loadScene(path, overrides), context);
}

}  // namespace mandelreel
