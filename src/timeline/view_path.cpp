#include "timeline/view_path.h"

#include <algorithm>

namespace mandelreel {
namespace {

/// A move that is off the spline cannot take its neighbours' velocities, so `smooth` starts and ends at rest.
Arrival offSpline(Arrival arrival, double seconds, bool isOnlyLeg) {
  if (arrival.ease != Ease::Smooth) return arrival;
  const bool limited = std::isfinite(arrival.easeTime);
  arrival.ease = isOnlyLeg && !limited ? Ease::Linear : Ease::InOut;
  if (!limited) arrival.easeTime = seconds / 4;
  return arrival;
}

Channel zoomChannel(const Tracks& tracks, const Clock& clock) {
  const Track& track = tracks["zoom"];
  std::vector<Leg> legs = legsOf(track);
  for (size_t i = 0; i < legs.size(); ++i) {
    Arrival& arrival = legs[i].arrival;
    if (arrival.fly)
      arrival = offSpline(arrival, arrival.time - track.keys[i].arrival.time, legs.size() == 1);
  }
  return {track, std::move(legs), clock, track.keys[0].place.in(tracks.sources)};
}

}  // namespace

ViewPath::ViewPath(const Tracks& tracks, const Clock& clock, const std::map<size_t, PaceWarp>& paces)
    : clock_(clock), paces_(paces), zoom_(zoomChannel(tracks, clock)) {
  const Track& track = tracks["center"];
  std::vector<Leg> legs = legsOf(track);
  for (size_t i = 0; i < legs.size(); ++i)
    moves_.push_back(planMove(track.keys[i].arrival.time, legs[i], legs.size() == 1));
  Leg forEver{{.time = HUGE_VAL}, {}};
  moves_.push_back(planMove(track.keys.back().arrival.time, forEver, false));
  center_ = std::make_unique<Channel>(track, std::move(legs), clock, track.keys[0].place.in(tracks.sources));
  findLandmarks();
  roundCorners();
}

void ViewPath::roundCorners() {
  const std::vector<Key>& keys = center_->track().keys;
  // Two keys alone ask for a constant speed from start to end.
  if (keys.size() <= 2 && zoom_.track().keys.size() <= 2) return;
  const auto travel = [this](double from, double to) {
    const WideComplex way = (plainCenterAt(to) - plainCenterAt(from)).toWide() * (Wide(1) / radiusAt(from));
    return std::complex<double>(way.re.toDouble(), way.im.toDouble());
  };
  const auto easeOf = [&](size_t leg) {
    return leg + 1 < keys.size() ? keys[leg + 1].arrival.ease : Ease::Smooth;
  };
  const auto isOffSpline = [&](size_t leg) {
    return moves_[leg].kind == Move::Kind::ZoomAboutPoint || moves_[leg].kind == Move::Kind::Paced ||
           moves_[leg].kind == Move::Kind::Dive;
  };
  const auto sideOf = [&](size_t leg, double time) {
    const Move& move = moves_[leg];
    return Corners::Side{time, move.end - move.start,
                         move.kind != Move::Kind::Rest && easeOf(leg) == Ease::Smooth};
  };
  for (size_t before = 0; before + 1 < keys.size(); ++before) {
    const bool closesLoop = clock_.loops() && before + 2 == keys.size();
    const size_t after = closesLoop ? 0 : before + 1;
    const double time = moves_[before].end;
    if (!closesLoop && time >= clock_.horizon()) break;
    // The spline sees to its own keys, and a cut has no velocity.
    const size_t zoomLeg = zoom_.curve().legAt(std::nextafter(time, 0));
    const bool zoomCuts =
        zoomLeg < zoom_.curve().legs().size() && zoom_.curve().legs()[zoomLeg].arrival.ease == Ease::Hold;
    if ((!isOffSpline(before) && !isOffSpline(after)) || easeOf(before) == Ease::Hold || zoomCuts) continue;
    corners_.round(sideOf(before, time), sideOf(after, moves_[after].start), travel);
  }
}

std::vector<double> ViewPath::cuts() const {
  // A smaller jump, as of stop motion, shows much the same place.
  constexpr double kRadii = 4;
  std::vector<double> times;
  for (const Channel* channel : {&zoom_, center_.get()}) {
    for (const Leg& leg : channel->curve().legs()) {
      if (leg.arrival.ease != Ease::Hold || leg.change.isZero()) continue;
      const double time = leg.arrival.time, before = std::nextafter(time, 0);
      const Wide radius = radiusAt(before);
      if (std::abs((radiusAt(time) / radius).log2()) > std::log2(kRadii) ||
          (centerAt(time) - centerAt(before)).toWide().magnitude() > radius * kRadii) {
        times.push_back(time);
      }
    }
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// Visits the times strictly between `start` and `end` at which the radius may change course: the zoom's
/// keys, or for a formula the frames.
template <class Visit>
void ViewPath::forEachTurn(double start, double end, Visit visit) const {
  if (zoom_.track().hasFormula()) {
    const FrameRate& rate = clock_.rate();
    auto frame = static_cast<int64_t>(start * rate.perSecond());
    for (; frame < clock_.frameCount() && rate.timeOf(frame) < end; ++frame) {
      if (rate.timeOf(frame) > start) visit(rate.timeOf(frame));
    }
    return;
  }
  const std::vector<Leg>& legs = zoom_.curve().legs();
  for (size_t leg = zoom_.curve().legAt(start); leg < legs.size() && legs[leg].arrival.time < end; ++leg) {
    visit(legs[leg].arrival.time);
  }
}

/// What the zoom's own track says, at its pace.
Wide ViewPath::keyedRadiusAt(double time) const {
  const Wide even = zoom_.at(time).radius;
  const auto pace = paces_.find(zoom_.curve().legAt(time));
  if (pace == paces_.end()) return even;
  const double octaves = zoom_.curve().legs()[pace->first].change.parts[0].toDouble();
  const double progress = (even / zoom_.track().keys[pace->first].value.radius).log2() / octaves;
  return even * Wide::fromLog2(octaves * (pace->second(progress) - progress));
}

/// When the view is first as small as `radius`, or else `end`.
double ViewPath::timeOfRadius(Wide radius, double start, double end) const {
  forEachTurn(start, end, [&](double time) {
    if (time < end) (keyedRadiusAt(time) <= radius ? end : start) = time;
  });
  constexpr int kHalvings = 48;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (start + end) / 2;
    (keyedRadiusAt(middle) <= radius ? end : start) = middle;
  }
  return end;
}

ViewPath::Survey ViewPath::survey(double start, double end) const {
  Wide previous = keyedRadiusAt(start);
  Survey survey{.smallest = previous};
  const auto visit = [&](double time) {
    const Wide radius = keyedRadiusAt(time);
    survey = {survey.rises || radius > previous, survey.falls || radius < previous,
              std::min(survey.smallest, radius)};
    previous = radius;
  };
  forEachTurn(start, end, visit);
  if (std::isfinite(end)) visit(end);
  return survey;
}

/// Also eases `leg` as the spline through its neighbours should see it.
ViewPath::Move ViewPath::planMove(double start, Leg& leg, bool isOnlyLeg) {
  Move move;
  move.start = start;
  move.end = leg.arrival.time;
  move.radius = survey(start, move.end);
  if (leg.change.isZero() || leg.arrival.ease == Ease::Hold) return move;
  move.kind = Move::Kind::Spline;
  if (!leg.arrival.fly && !move.radius.rises && !move.radius.falls) return move;

  move.startRadius = keyedRadiusAt(start);
  move.endRadius = keyedRadiusAt(move.end);
  leg.arrival = offSpline(leg.arrival, move.end - start, isOnlyLeg);
  move.pace = Pace::of(leg.arrival, move.end - start);
  if (leg.arrival.fly) {
    move.kind = Move::Kind::Fly;
    move.flight.emplace(sqrt(dot(leg.change, leg.change)), move.startRadius, move.endRadius);
  } else if (leg.arrival.dives && move.endRadius < move.startRadius) {
    constexpr int kCenteringOctaves = 5;
    move.kind = Move::Kind::Dive;
    move.centered = timeOfRadius(move.startRadius * Wide(1, -kCenteringOctaves), start, move.end);
  } else if (move.radius.rises && move.radius.falls) {
    move.kind = Move::Kind::Paced;
    std::vector<double> turns{start};
    forEachTurn(start, move.end, [&](double time) { turns.push_back(time); });
    turns.push_back(move.end);
    move.pan = std::make_unique<PacedPan>(std::move(turns), move.pace,
                                          [this](double time) { return keyedRadiusAt(time); });
  } else {
    move.kind = Move::Kind::ZoomAboutPoint;
  }
  return move;
}

void ViewPath::findLandmarks() {
  for (const Move& move : moves_) {
    // At its end, the centre is already at the next key.
    const double last = std::isfinite(move.end) ? std::nextafter(move.end, 0) : move.end;
    restRadii_.push_back(survey(move.start, move.kind == Move::Kind::Rest ? last : move.start).smallest);
  }
  deepest_ = std::ranges::min_element(restRadii_, std::less<>()) - restRadii_.begin();
}

Wide ViewPath::radiusAt(double time) const {
  const Move& move = moves_[center_->curve().legAt(time)];
  return move.flight ? move.flight->radiusAt(move.progressAt(time)) : keyedRadiusAt(time);
}

WayPoint ViewPath::wayPointAt(const Move& move, double time) const {
  if (move.flight) return move.flight->wayPointAt(move.progressAt(time));
  if (move.pan) return move.pan->at(time);
  if (move.kind == Move::Kind::Dive) {
    // The target glides across the screen, with no speed or acceleration at either end.
    const double left = std::clamp((move.centered - time) / (move.centered - move.start), 0.0, 1.0);
    const Wide share =
        keyedRadiusAt(time) / move.startRadius * (left * left * left * (10 + left * (6 * left - 15)));
    return time <= move.start ? WayPoint() : WayPoint{true, share};
  }
  const Wide radius = keyedRadiusAt(time), change = move.endRadius - move.startRadius;
  const Wide gone = (radius - move.startRadius) / change, left = (move.endRadius - radius) / change;
  return {left < gone, std::min(gone, left)};
}

DecimalComplex ViewPath::alongLeg(size_t leg, WayPoint point) const {
  const Step offset = center_->curve().legs()[leg].change * (point.fromEnd ? -point.share : point.share);
  const DecimalComplex& base = center_->track().keys[point.fromEnd ? leg + 1 : leg].value.point;
  return base + DecimalComplex::fromWide({offset.parts[0], offset.parts[1]});
}

DecimalComplex ViewPath::centerAt(double time) const {
  const std::complex<double> bend = corners_.offsetAt(time);
  if (bend == 0.0) return plainCenterAt(time);
  return plainCenterAt(time) +
         DecimalComplex::fromWide(WideComplex{bend.real(), bend.imag()} * radiusAt(time));
}

DecimalComplex ViewPath::plainCenterAt(double time) const {
  const size_t leg = center_->curve().legAt(time);
  const Move& move = moves_[leg];
  if (move.kind == Move::Kind::Rest || move.kind == Move::Kind::Spline) return center_->at(time).point;
  return alongLeg(leg, wayPointAt(move, time));
}

std::vector<Landmark> ViewPath::landmarksNear(double time) const {
  if (center_->track().hasFormula()) return {};
  const size_t before = center_->curve().legAt(time), after = std::min(before + 1, moves_.size() - 1);
  std::vector<Landmark> landmarks;
  for (const size_t key : {deepest_, after, before}) {
    const Landmark landmark{
        center_->track().keys[key].value.point,
        std::min(moves_[key].radius.smallest, moves_[key > 0 ? key - 1 : 0].radius.smallest)};
    if (std::ranges::find(landmarks, landmark.center, &Landmark::center) == landmarks.end())
      landmarks.push_back(landmark);
  }
  return landmarks;
}

}  // namespace mandelreel
