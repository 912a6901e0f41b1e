#include "timeline/channel.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/spellings.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;

Step difference(Type type, const Value& from, const Value& to) {
  if (type == Type::Zoom) return {{(to.radius / from.radius).log2(), {}, {}}};
  if (type == Type::Palette) return {{from == to ? 0.0 : 1.0, {}, {}}};
  if (type == Type::Complex) {
    const WideComplex change = (to.point - from.point).toWide();
    return {{change.re, change.im, {}}};
  }
  return {
      {to.numbers[0] - from.numbers[0], to.numbers[1] - from.numbers[1], to.numbers[2] - from.numbers[2]}};
}

}  // namespace

std::vector<Leg> legsOf(const Track& track) {
  std::vector<Leg> legs;
  for (size_t i = 1; i < track.keys.size(); ++i) {
    const Value &from = track.keys[i - 1].value, &to = track.keys[i].value;
    Leg& leg = legs.emplace_back(Leg{track.keys[i].arrival, difference(track.parameter->type, from, to)});
    if (from.unset || to.unset) leg.arrival.ease = Ease::Hold;  // there is nothing to blend with
  }
  return legs;
}

Channel::Channel(Track track, std::vector<Leg> legs, const Clock& clock, SourceLocation where)
    : track_(std::move(track)), clock_(clock), where_(std::move(where)) {
  const Type type = track_.parameter->type;
  curve_ =
      Curve(std::move(legs), {clock.loops(), type == Type::Complex || type == Type::Vector, clock.horizon()});
  if (!track_.hasFormula()) return;
  for (int64_t frame = 0; frame < std::max<int64_t>(1, clock.frameCount()); ++frame) {
    for (size_t part = 0; part < track_.formulas.size(); ++part) {
      if (track_.formulas[part]) evaluate(part, clock.rate().timeOf(frame));
    }
  }
}

Parameter::Range Channel::formulaRange() const {
  if (track_.parameter->type != Type::Zoom) return track_.parameter->range;
  return track_.formulaGivesRadius ? Parameter::Range{1e-307, 2e9} : Parameter::Range{1e-9, 1e308};
}

double Channel::evaluate(size_t part, double time) const {
  const double result = (*track_.formulas[part])(clock_.momentAt(time));
  const Parameter::Range range = formulaRange();
  if (range.holds(result)) return result;

  // Frames are checked before rendering. Between them, for motion blur, a frame's value stands in.
  const int64_t lastFrame = std::max<int64_t>(0, clock_.frameCount() - 1);
  const double position = time * clock_.rate().perSecond();
  constexpr double kBlurReach = 3;
  if (position <= static_cast<double>(lastFrame) + kBlurReach) {
    const double frameTime = clock_.rate().timeOf(std::min<int64_t>(std::llround(position), lastFrame));
    if (frameTime != time) return evaluate(part, frameTime);
  }
  const std::string found = std::isnan(result)   ? "is not a number (NaN)"
                            : std::isinf(result) ? "is infinite"
                                                 : "gives " + shortNumber(result);
  throw InputError(where_, fmt::format("{}: at time {} the formula {}; it must stay {}",
                                       track_.formulaGivesRadius ? "radius" : track_.parameter->name,
                                       Decimal::fromWide(time, 7).toString(), found, range.describe()));
}

Value Channel::fromFormulas(double time) const {
  Value value = track_.first();
  for (size_t part = 0; part < track_.formulas.size(); ++part) {
    if (!track_.formulas[part]) continue;
    const double result = evaluate(part, time);
    if (track_.parameter->type == Type::Complex) {
      (part == 0 ? value.point.re : value.point.im) = Decimal::fromDouble(result);
    } else if (track_.parameter->type == Type::Zoom) {
      value.radius = track_.formulaGivesRadius ? Wide(result) : Wide(2) / result;
    } else {
      value.numbers[part] = result;
    }
  }
  return value;
}

Value Channel::at(double time) const {
  if (track_.hasFormula()) return fromFormulas(time);
  const auto [key, offset] = curve_.at(time);
  Value value = track_.keys[key].value;
  if (offset.isZero()) return value;
  const Parameter& row = *track_.parameter;
  if (row.type == Type::Complex) {
    value.point = value.point + DecimalComplex::fromWide({offset.parts[0], offset.parts[1]});
  } else if (row.type == Type::Zoom) {
    value.radius = value.radius * Wide::fromLog2(offset.parts[0].toDouble());
  } else {
    // A path may round a key outside the range, and rounding may touch its edge.
    const double least = row.range.aboveLeast ? std::nextafter(row.range.least, HUGE_VAL) : row.range.least;
    const size_t parts = row.type == Type::Vector || row.type == Type::Color ? 3 : 1;
    for (size_t i = 0; i < parts; ++i) {
      value.numbers[i] = std::clamp(value.numbers[i] + offset.parts[i].toDouble(), least, row.range.most);
    }
  }
  return value;
}

}  // namespace mandelreel
