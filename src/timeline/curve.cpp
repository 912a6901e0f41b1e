#include "timeline/curve.h"

#include <algorithm>

namespace mandelreel {
namespace {

bool isLimited(const Arrival& arrival) { return std::isfinite(arrival.easeTime); }

/// The way covered by a speed that falls evenly from 1 to 0 over `ramp`.
double rampArea(double share, double ramp) {
  return share >= ramp ? ramp / 2 : share - share * share / (2 * ramp);
}

/// The way covered by one that rises evenly from 0 to 1 over the last `ramp` of the leg.
double lateRampArea(double share, double ramp) {
  const double into = share - (1 - ramp);
  return into > 0 && ramp > 0 ? into * into / (2 * ramp) : 0;
}

/// The share of the way at `progress`, when speed grows by e^growth in step with it; and its slope.
double warp(double progress, double growth) { return std::expm1(growth * progress) / std::expm1(growth); }
double warpSlope(double progress, double growth) {
  return growth == 0 ? 1 : growth * std::exp(growth * progress) / std::expm1(growth);
}

Wide lengthOf(const Step& step) { return sqrt(dot(step, step)); }

}  // namespace

Pace Pace::of(const Arrival& arrival, double seconds) {
  const double limit = arrival.easeTime / seconds;
  if (arrival.ease == Ease::Linear) return {};
  if (arrival.ease == Ease::In) return {std::min(limit, 1.0), 0};
  if (arrival.ease == Ease::Out) return {0, std::min(limit, 1.0)};
  return {std::min(limit, 0.5), std::min(limit, 0.5)};
}

double Pace::progress(double share) const {
  const double rising = share < rise ? share * share / (2 * rise) : share - rise / 2;
  return (rising - lateRampArea(share, fall)) * cruiseSpeed();
}

struct Curve::Side {
  Step average;  ///< the leg's mean velocity, at this end's length scale
  double seconds = 0;
  std::optional<Step> imposed;  ///< the velocity here of a leg that is not smooth
  double headroom = 0;          ///< the most times `average` that a smooth leg takes without overshooting

  /// The velocity at the key between two legs.
  static Step meet(const Side& before, const Side& after, bool isPath) {
    const Step mean = (before.average * before.seconds + after.average * after.seconds) *
                      (1 / (before.seconds + after.seconds));
    Step velocity = before.imposed.value_or(after.imposed.value_or(mean));
    for (const Side* side : {&before, &after}) {
      if (side->imposed) continue;
      // A free choice stays short of the bound, at which a leg would stall in its middle.
      const double factor = before.imposed || after.imposed ? side->headroom : 2;
      velocity =
          isPath ? capLength(velocity, side->average * factor) : capParts(velocity, side->average * factor);
    }
    return velocity;
  }

  static Step capLength(const Step& velocity, const Step& cap) {
    const Wide speed = lengthOf(velocity), most = lengthOf(cap);
    return speed > most ? velocity * (most / speed) : velocity;
  }

  static Step capParts(Step velocity, const Step& cap) {
    for (size_t i = 0; i < velocity.parts.size(); ++i) {
      velocity.parts[i] =
          std::clamp(velocity.parts[i], std::min(cap.parts[i], Wide()), std::max(cap.parts[i], Wide()));
    }
    return velocity;
  }
};

Curve::Side Curve::sideOf(size_t leg, bool atEnd) const {
  const auto& [arrival, change, growth] = legs_[leg];
  const double seconds = secondsOf(leg);
  Side side{
      change * (warpSlope(atEnd ? 1 : 0, growth) / seconds), seconds, {}, isLimited(arrival) ? 2.0 : 3.0};
  if (arrival.ease == Ease::Smooth) return side;
  const Pace pace = Pace::of(arrival, seconds);
  const bool atRest = arrival.ease == Ease::Hold || (atEnd ? pace.fall : pace.rise) > 0;
  side.imposed = atRest ? Step() : side.average * pace.cruiseSpeed();
  return side;
}

Curve::Curve(std::vector<Leg> legs, Shape shape) : legs_(std::move(legs)), velocities_(legs_.size() + 1) {
  if (legs_.empty()) return;
  const size_t last = legs_.size() - 1;
  for (size_t key = 1; key <= last; ++key) {
    velocities_[key] = Side::meet(sideOf(key - 1, true), sideOf(key, false), shape.isPath);
  }
  if (shape.loop) {
    velocities_.front() = velocities_.back() = Side::meet(sideOf(last, true), sideOf(0, false), shape.isPath);
    return;
  }
  // The ends keep their leg's speed, unless `ease_time` asks for rest or a longer track stops in mid-movie.
  const bool stopsEarly = last > 0 && legs_[last].arrival.time < shape.end;
  if (!isLimited(legs_[0].arrival)) velocities_.front() = sideOf(0, false).average;
  if (!isLimited(legs_[last].arrival) && !stopsEarly) velocities_.back() = sideOf(last, true).average;
}

size_t Curve::legAt(double time) const {
  return std::ranges::upper_bound(legs_, time, {}, [](const Leg& leg) { return leg.arrival.time; }) -
         legs_.begin();
}

/// Seen from its end, a leg is the same kind of leg with everything reversed.
Step Curve::offsetFrom(size_t leg, bool fromEnd, double share) const {
  const Arrival& arrival = legs_[leg].arrival;
  const double seconds = secondsOf(leg), sign = fromEnd ? -1 : 1, growth = sign * legs_[leg].growth;
  const Step change = legs_[leg].change * sign;
  const Pace pace = fromEnd ? Pace::of(arrival, seconds).reversed() : Pace::of(arrival, seconds);
  double progress = pace.progress(share);
  Step bend{};
  if (arrival.ease == Ease::Smooth) {
    // What the velocities at the near and the far key add: as in a cubic, or fading over `ease_time`.
    double near = rampArea(share, pace.rise) - progress * pace.rise / 2;
    double far = lateRampArea(share, pace.fall) - progress * pace.fall / 2;
    if (!isLimited(arrival)) {
      progress = share * share * (3 - 2 * share);
      near = share * (1 - share) * (1 - share);
      far = -share * share * (1 - share);
    }
    bend = velocities_[fromEnd ? leg + 1 : leg] * (sign * seconds * near / warpSlope(0, growth)) +
           velocities_[fromEnd ? leg : leg + 1] * (sign * seconds * far / warpSlope(1, growth));
  }
  if (growth == 0) return change * progress + bend;

  const double forward = (dot(bend, change) / dot(change, change)).toDouble();
  const Step sideways = bend + change * -forward;
  return change * warp(progress + forward, growth) + sideways * warpSlope(progress + forward, growth);
}

Curve::Point Curve::at(double time) const {
  const size_t leg = legAt(time);
  if (leg == legs_.size() || time <= startOf(leg)) return {leg};
  const auto& [arrival, change, growth] = legs_[leg];
  if (arrival.ease == Ease::Hold || change.isZero()) return {leg};
  const double share = (time - startOf(leg)) / secondsOf(leg);
  const bool fromEnd = growth == 0 ? share > 0.5 : growth < 0;
  if (!fromEnd) return {leg, offsetFrom(leg, false, share)};
  return {leg + 1, offsetFrom(leg, true, (arrival.time - time) / secondsOf(leg))};
}

bool Curve::isSteady(double start, double end) const {
  for (size_t leg = legAt(start); leg < legs_.size() && startOf(leg) < end; ++leg) {
    const bool jumpsLater = legs_[leg].arrival.ease == Ease::Hold && legs_[leg].arrival.time > end;
    if (!legs_[leg].change.isZero() && !jumpsLater) return false;
  }
  return true;
}

}  // namespace mandelreel
