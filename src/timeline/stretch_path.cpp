#include "timeline/stretch_path.h"

#include <map>

namespace mandelreel {

StretchPath::StretchPath(const Channels& channels, const Clock& clock)
    : factor_(channels.at("stretch.factor")), angle_(channels.at("stretch.angle")) {
  std::map<double, Arrival> arrivals;
  for (const Channel* channel : {&factor_, &angle_}) {
    if (channel->track().hasFormula()) return;
    for (const Key& key : channel->track().keys) arrivals.emplace(key.arrival.time, key.arrival);
  }
  if (arrivals.size() == 1) return;

  static constexpr Parameter kLogarithm{.name = "stretch", .type = Parameter::Type::Vector};
  Track track;
  track.parameter = &kLogarithm;
  for (const auto& [time, arrival] : arrivals) {
    const std::complex<double> logarithm = asKeyed(time).logarithm();
    Key& key = track.keys.emplace_back();
    key.arrival = arrival;
    key.value.numbers = {logarithm.real(), logarithm.imag(), 0};
  }
  logarithm_.emplace(track, legsOf(track), clock, factor_.where());
}

Stretch StretchPath::asKeyed(double time) const {
  const Value factor = factor_.at(time);
  return factor.unset ? Stretch() : Stretch{factor.number(), angle_.at(time).number()};
}

Stretch StretchPath::at(double time) const {
  if (!logarithm_) return asKeyed(time);
  const Value value = logarithm_->at(time);
  return Stretch::fromLogarithm({value.numbers[0], value.numbers[1]});
}

}  // namespace mandelreel
