#pragma once

#include <memory>
#include <optional>

#include "timeline/channel.h"
#include "timeline/corners.h"
#include "timeline/flight.h"
#include "timeline/paced_pan.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// The centre and the radius of a plane fractal's view over track time. Each shapes the other's course.
class ViewPath {
 public:
  /// `clock` and `paces` must outlive it.
  ViewPath(const Tracks& tracks, const Clock& clock, const std::map<size_t, PaceWarp>& paces);
  ViewPath(const ViewPath&) = delete;
  ViewPath& operator=(const ViewPath&) = delete;

  const Channel& zoom() const { return zoom_; }
  const Channel& center() const { return *center_; }
  Wide radiusAt(double time) const;
  DecimalComplex centerAt(double time) const;
  std::vector<Landmark> landmarksNear(double time) const;
  /// As in Timeline.
  std::vector<double> cuts() const;
  bool roundsCorners() const { return corners_.any(); }
  /// The smallest radius while the centre stands exactly at its key.
  Wide radiusAtRest(size_t key) const { return restRadii_[key]; }

 private:
  /// How the radius behaves over a stretch of time.
  struct Survey {
    bool rises = false, falls = false;
    Wide smallest;
  };
  /// How the centre gets from one key to the next, or stays at the last.
  struct Move {
    enum class Kind { Rest, Spline, ZoomAboutPoint, Paced, Fly, Dive };
    Kind kind = Kind::Rest;
    double start = 0, end = 0;
    double centered = 0;  ///< when a dive has its target in the middle
    Wide startRadius, endRadius;
    Survey radius;
    Pace pace;
    std::optional<Flight> flight;
    std::unique_ptr<PacedPan> pan;

    double progressAt(double time) const { return pace.progress((time - start) / (end - start)); }
  };

  template <class Visit>
  void forEachTurn(double start, double end, Visit visit) const;
  Wide keyedRadiusAt(double time) const;
  double timeOfRadius(Wide radius, double start, double end) const;
  Survey survey(double start, double end) const;
  Move planMove(double start, Leg& leg, bool isOnlyLeg);
  void findLandmarks();
  void roundCorners();
  DecimalComplex plainCenterAt(double time) const;
  WayPoint wayPointAt(const Move& move, double time) const;
  DecimalComplex alongLeg(size_t leg, WayPoint point) const;

  const Clock& clock_;
  const std::map<size_t, PaceWarp>& paces_;
  Channel zoom_;
  std::unique_ptr<const Channel> center_;
  std::vector<Move> moves_;  ///< one from each key of the centre
  std::vector<Wide> restRadii_;
  size_t deepest_ = 0;
  Corners corners_;
};

}  // namespace mandelreel
