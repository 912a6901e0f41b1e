#include "escape/cohort.h"

#include "core/complex_product.h"

namespace mandelreel {

namespace {

/// The reference and the lanes' δ part of the way through a step. Z is `reference` × 2^referenceExponent, and
/// δ is the lanes' value × 2^exponent. Where plain doubles will do, the exponents stay 0.
struct PartWay {
  PartWay(const Cohort& cohort, const WideComplex& z, bool isPlain)
      : plain(isPlain), exponent(cohort.exponent), logDelta(cohort.logLargest) {
    if (!plain) referenceExponent = std::max(exponentOf(z), kLowest);
    reference = narrowed(z, -referenceExponent);
  }

  /// The exponent of the larger of Z and δ, on whose scale they are added.
  int64_t shared() const { return plain ? 0 : std::max(referenceExponent, static_cast<int64_t>(logDelta)); }
  std::complex<double> sharedReference() const {
    return reference * powerOfTwo(referenceExponent - shared());
  }
  double toShared() const { return powerOfTwo(exponent - shared()); }

  void setReference(std::complex<double> value, int64_t valueExponent) {
    reference = value;
    if (plain) return;
    const int64_t shift = std::max(exponentOf(widened(value)), int64_t{-1000});
    reference *= powerOfTwo(-shift);
    referenceExponent = std::max(valueExponent + shift, kLowest);
  }

  /// `crease` is the part that an `abs` acts on.
  void mirror(size_t part, const Wide* crease, FoldMove& move) {
    move.sign[part] = crease == nullptr || crease->mantissa() < 0 ? -1 : 1;
    if (crease != nullptr) move.mirror[part] = -2 * abs(*crease).toDouble(-exponent);
    reinterpret_cast<double(&)[2]>(reference)[part] *= move.sign[part];
  }

  RaiseMove raise(int power) {
    const RaiseMove move{power, sharedReference(), toShared()};
    const int64_t growth = shared() * (power - 1);
    exponent += growth;
    logDelta += static_cast<double>(growth);
    std::complex<double> raised = reference;
    for (int i = 1; i < power; ++i) raised = times(raised, reference);
    setReference(raised, referenceExponent * power);
    return move;
  }

  MultiplyMove multiply(const PartWay& stored) {
    const int64_t own = exponent + stored.shared(), others = stored.exponent + shared(),
                  larger = std::max(own, others);
    const MultiplyMove move{sharedReference(), stored.sharedReference(), toShared(),
                            stored.toShared(), powerOfTwo(own - larger), powerOfTwo(others - larger)};
    logDelta = std::max(logDelta + static_cast<double>(stored.shared()),
                        stored.logDelta + static_cast<double>(shared()));
    exponent = larger;
    setReference(times(reference, stored.reference), referenceExponent + stored.referenceExponent);
    return move;
  }

  /// Stands for the exponent of 0, and leaves room to be raised to any power.
  static constexpr int64_t kLowest = -(int64_t{1} << 50);

  bool plain;
  std::complex<double> reference;
  int64_t referenceExponent = 0, exponent;
  double logDelta;
};

}  // namespace

CohortMover::CohortMover(const Formula& formula, Wide cUnit, Wanted wanted, double handoverNorm)
    : formula_(formula),
      trails_(wanted.trails()),
      escapeNorm_(formula.bailout * formula.bailout),
      handoverNorm_(handoverNorm),
      cUnit_(cUnit),
      seed_(wanted.alongY ? std::complex<double>(0, 1) : 1),
      sweeps_(chooseSweeps(wanted.derivative())) {}

const SweepResult& CohortMover::move(Cohort& cohort, const OrbitTrack& track, SkipTable::Found found,
                                     double rebaseRatio, int64_t mostSteps) {
  const Orbit& orbit = *track.orbit;
  const auto run = [&](auto sweep, const auto& constants) {
    cohort.index += found.span;
    sweep(*cohort.lanes, constants, arrival(cohort, orbit, rebaseRatio), seed_, result_);
  };
  const bool runs = found.skip == nullptr && plainSquare_ && isPlain(cohort);
  if (trails_ && !runs) carryTrails(cohort, orbit, found.span);
  result_.steps = 1;
  if (runs) {
    sweeps_.squares(
        *cohort.lanes,
        {&orbit.points[cohort.index], track.skips.reachesFrom(cohort.index), mostSteps, plainCUnit_, trails_},
        {{}, escapeNorm_, rebaseRatio, handoverNorm_}, seed_, result_);
    cohort.index += result_.steps;
  } else if (found.skip != nullptr) {
    run(sweeps_.skip, skipMove(cohort, *found.skip));
  } else if (!formula_.isPlain()) {
    run(sweeps_.steps, stepsMove(cohort, orbit));
  } else {
    run(sweeps_.power, powerMove(cohort, orbit.at(cohort.index)));
  }
  const auto exponent = static_cast<double>(cohort.exponent);
  cohort.logLargest = roughLog2(result_.largestNorm) / 2 + 0.05 + exponent;
  cohort.logSmallest = roughLog2(result_.smallestNorm) / 2 + exponent;
  return result_;
}

SkipMove CohortMover::skipMove(Cohort& cohort, const Skip& skip) const {
  const int64_t before = cohort.exponent;
  cohort.exponent = exponentFor(std::max(static_cast<double>(skip.a.exponent) + cohort.logLargest,
                                         static_cast<double>(skip.b.exponent) + cohort.logLargestC));
  const double scaleA = powerOfTwo(skip.a.exponent + before - cohort.exponent);
  const double scaleB = cUnit_.toDouble(skip.b.exponent - cohort.exponent);
  SkipMove move;
  for (size_t i = 0; i < 4; ++i) {
    move.a[i] = skip.a.scaled.m[i] * scaleA;
    move.b[i] = skip.b.scaled.m[i] * scaleB;
  }
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    move.k[n] = skip.k[n] * powerOfTwo(std::min<int64_t>(
                                (before - skip.curveExponent) * static_cast<int64_t>(n + 1), 900));
  }
  return move;
}

PowerMove CohortMover::powerMove(Cohort& cohort, const WideComplex& reference) const {
  PartWay now(cohort, reference, isPlain(cohort));
  PowerMove move;
  for (size_t part = 0; part < 2; ++part) {
    const Fold::Mirror how = formula_.fold.of(part);
    if (how != Fold::Keep)
      now.mirror(part, how == Fold::Negate ? nullptr : part == 0 ? &reference.re : &reference.im, move.fold);
  }
  move.raise = now.raise(static_cast<int>(formula_.power));
  cohort.exponent = exponentFor(std::max(now.logDelta, cohort.logLargestC));
  move.scale = powerOfTwo(now.exponent - cohort.exponent);
  move.cScale = cUnit_.toDouble(-cohort.exponent);
  return move;
}

StepsMove CohortMover::stepsMove(Cohort& cohort, const Orbit& orbit) {
  PartWay now(cohort, orbit.at(cohort.index), isPlain(cohort)), stored = now;
  const Wide* crease = orbit.creasesAt(cohort.index).data();
  const std::vector<Op>& ops =
      formula_.steps[static_cast<size_t>(orbit.phase + cohort.index) % formula_.steps.size()].ops;
  words_.resize(std::max(words_.size(), ops.size()));
  for (size_t i = 0; i < ops.size(); ++i) {
    const Op& op = ops[i];
    StepsMove::Word& word = words_[i];
    word.kind = op.kind;
    if (op.mirrors()) {
      word.fold = {};
      now.mirror(op.part(), op.isAbs() ? crease++ : nullptr, word.fold);
    } else if (op.kind == Op::Power) {
      word.raise = now.raise(static_cast<int>(op.amount));
    } else if (op.kind == Op::Store) {
      stored = now;
    } else if (op.kind == Op::Multiply) {
      word.multiply = now.multiply(stored);
    } else {
      word.turn = {op.cosine, op.sine};
      now.reference = times(now.reference, word.turn);
    }
  }
  cohort.exponent = exponentFor(std::max(now.logDelta, cohort.logLargestC));
  return {std::span(words_).first(ops.size()), powerOfTwo(now.exponent - cohort.exponent),
          cUnit_.toDouble(-cohort.exponent)};
}

void CohortMover::carryTrails(Cohort& cohort, const Orbit& orbit, int64_t span) const {
  Lanes& lanes = *cohort.lanes;
  if (span == 1 && cohort.exponent == 0) return sweeps_.extendTrails(lanes, orbit.points[cohort.index]);
  // Here δ is so small that the reference's trail is everyone's.
  Trail shared{0, 0};
  for (int64_t i = std::max<int64_t>(span - Trail::kMemory, 0); i < span; ++i)
    shared.add(orbit.points[cohort.index + i]);
  const double stripesKept = std::pow(Trail::kStripeFade, std::min<int64_t>(span, 1000));
  const double trapKept = std::pow(Trail::kTrapFade, std::min<int64_t>(span, 1000));
  for (size_t i = 0; i < lanes.size; ++i) {
    lanes.stripes[i] = lanes.stripes[i] * stripesKept + shared.stripes;
    lanes.trap[i] = std::max(lanes.trap[i] * trapKept, shared.trap);
  }
}

ExitTest CohortMover::arrival(const Cohort& cohort, const Orbit& orbit, double rebaseRatio) const {
  if (cohort.exponent == 0) return {orbit.points[cohort.index], escapeNorm_, rebaseRatio, handoverNorm_};
  const WideComplex reference = orbit.at(cohort.index);
  const double scaledEscape = escapeNorm_ * powerOfTwo(-cohort.exponent) * powerOfTwo(-cohort.exponent);
  // Where δ is lost beside any z that could escape, the reference decides for all.
  const bool negligible = cohort.exponent < -100;
  return {{reference.re.toDouble(-cohort.exponent), reference.im.toDouble(-cohort.exponent)},
          !negligible                                           ? scaledEscape
          : std::norm(orbit.points[cohort.index]) > escapeNorm_ ? -1
                                                                : HUGE_VAL,
          rebaseRatio,
          HUGE_VAL};
}

}  // namespace mandelreel
