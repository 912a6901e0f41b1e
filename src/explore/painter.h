#pragma once

#include <list>
#include <mutex>
#include <optional>

#include "color/shading_curve.h"
#include "escape/minibrot.h"
#include "explore/jobs.h"
#include "explore/memory_store.h"
#include "explore/revision.h"
#include "render/renderer.h"

namespace mandelreel::explore {

/// What the page looks at: a moment of the movie, or somewhere that the user has moved to from there.
struct Viewpoint {
  std::shared_ptr<const Revision> scene;
  double time = 0;
  Values changes;
  /// Names a run of moves with no jump in it, over which automatic colours stay steady. Empty for none.
  std::string journey;
  /// When the view would be keyed. Automatic colours are then spread as that movie would spread them.
  std::optional<double> keyTime = {};
  bool servesEveryLook = false;  ///< the samples that are kept
};

struct Painting {
  FrameSpec frame;
  Image image;
  int64_t iterations = 0;
  std::string numberType;
  double milliseconds = 0;               ///< of the work that grows with the picture's size
  std::optional<double> clearance = {};  ///< from a bulb's camera to the surface straight ahead
};

/// Draws for the page with the movie's renderer, and keeps what one picture can pass on to the next. Safe on
/// any thread.
class Painter {
 public:
  static constexpr int kLongestSide = 4096, kMostSamples = 16;
  static constexpr size_t kMostPixels = 3840 * 2160;

  explicit Painter(BlobStore* cache = nullptr);

  /// Throws InputError for a size or samples past the limits, and Interrupted once the job is cancelled.
  Painting paint(const Viewpoint& viewpoint, Size size, int samples, const Jobs::Job& job);
  std::optional<Minibrot> findMinibrotIn(const Viewpoint& viewpoint, const Jobs::Job& job);
  /// By how many trips the automatic colours of `keyed`, at `time`, lie behind those last shown on `journey`.
  double colorLag(const std::string& journey, const Revision& keyed, double time, const Jobs::Job& job);
  /// The last report of long work, such as "reference orbit: 2,000,000 steps". Reading clears it.
  std::string takeProgress();
  /// For other long work, whose reports then come the same way.
  WorkContext contextOf(const Cancel& cancel);

 private:
  struct SurveySlot;
  std::shared_ptr<const Survey> surveyFor(const Viewpoint& viewpoint, const FrameSpec& frame,
                                          const Jobs::Job& job);
  /// Of the movie, or else of the scene whose text is `topic`.
  std::shared_ptr<const Survey> surveyOf(const std::string& topic, const Revision* movie,
                                         const Jobs::Job& job);
  std::shared_ptr<SurveySlot> slotOf(const std::string& topic, bool isMovie);

  BlobStore* cache_;
  MemoryStore samples_;
  std::shared_ptr<OrbitCache> orbits_ = makeOrbitCache();
  std::mutex mutex_;
  std::list<std::shared_ptr<SurveySlot>> movieSurveys_, stillSurveys_;  ///< the last used first
  std::string progress_;

  struct Journey {
    std::string name;
    std::shared_ptr<const ShadingCurve> shown;
    std::shared_ptr<const ShadingCurve> fitting;  ///< what suited the still when `shown` was chosen
  };
  std::list<Journey> journeys_;  ///< the newest first
};

}  // namespace mandelreel::explore
