#include "escape/orbit.h"

#include <fmt/format.h>

#include <chrono>
#include <cstring>

#include "core/memory.h"
#include "escape/big_complex.h"

namespace mandelreel {
namespace {

/// Bits beyond the disc's radius: 14 for the pixels across it, and the rest for errors that add up.
constexpr int64_t kGuardBits = 56;
/// The orbit is complete when 0 is within this many radii, which covers a frame's corners.
constexpr double kCoveringRadii = 4;
/// A point, its share of the skip table, and the copy made while the array grows.
constexpr size_t kBytesPerStep = 56;

template <class T>
void append(std::string& bytes, const T* values, size_t count = 1) {
  bytes.append(reinterpret_cast<const char*>(values), count * sizeof(T));
}

template <class T>
void extract(std::string_view& bytes, T* values, size_t count = 1) {
  if (bytes.size() / sizeof(T) < count) throw Error("a saved reference orbit is cut short");
  std::memcpy(static_cast<void*>(values), bytes.data(), count * sizeof(T));
  bytes.remove_prefix(count * sizeof(T));
}

bool isTiny(Wide part) { return !part.isZero() && abs(part).toDouble() < 2 * Orbit::kTiny; }

}  // namespace

WideComplex Orbit::at(int64_t index) const {
  const std::complex<double> z = points[index];
  if (!tinyPoints.empty() && std::min(std::abs(z.real()), std::abs(z.imag())) < kTiny) {
    if (const auto found = tinyPoints.find(index); found != tinyPoints.end()) return found->second;
  }
  return {z.real(), z.imag()};
}

struct OrbitBuilder::State {
  State(const OrbitRequest& wanted, size_t memory)
      : request(wanted),
        memoryLimit(memory),
        z(wanted.start, bitsFor(wanted.radius)),
        stepper(wanted.formula) {
    track.disc.re = request.critical ? Wide() : request.radius;
    // A Julia view that passes near 0 is raised to the power there.
    track.lowestExponent =
        (std::min<int64_t>(request.radius.exponent(), 0) - 16) * (request.critical ? 1 : power) - 256;
    push();
  }

  int64_t bitsFor(Wide radius) const {
    const int64_t bits = kGuardBits + 2 * power - std::min<int64_t>(radius.exponent(), 0);
    return (bits + 63) / 64 * 64;
  }

  void push() {
    current = z.toWide();
    if (isTiny(current.re) || isTiny(current.im)) orbit->tinyPoints[orbit->last() + 1] = current;
    orbit->points.emplace_back(current.re.toDouble(), current.im.toDouble());
  }

  /// Carries the disc over the next step. False if the orbit should end here instead.
  bool followDisc() {
    const bool leavingZero = request.critical && orbit->last() == 0;
    if (leavingZero) {
      track.disc.re = request.radius;
      return true;
    }
    const Wide norm = current.norm();
    const bool conformal = request.formula.fold == Fold::None;
    if (orbit->last() > 0 && norm > escapeNorm) return false;
    if (conformal && norm < track.disc.norm() * (kCoveringRadii * kCoveringRadii)) return false;

    const WideComplex rate = wholePower(current, power - 1) * Wide(power);
    if (request.critical) {
      // The orbit of 0 shrinks distances this much only on its way into an attracting cycle.
      track.contraction = track.contraction * rate.norm();
      if (track.contraction.exponent() < -80) return false;
    }
    // Folds shear the disc, so it is left at its first size, with all its bits.
    if (!conformal) return true;
    track.disc = track.disc * rate;
    if (!request.formula.julia) {
      track.disc.re = track.disc.re + request.radius;
      return true;
    }
    return discExponent() >= track.lowestExponent;
  }

  int64_t discExponent() const { return std::max(track.disc.re.exponent(), track.disc.im.exponent()); }

  void step() {
    track.complete = !followDisc();
    if (track.complete) return;
    const int64_t bits = bitsFor(Wide(1, std::max(discExponent(), track.lowestExponent)));
    if (bits > z.re.bits() || bits < z.re.bits() - z.re.bits() / 16) {
      mpfr_prec_round(z.re.get(), bits, MPFR_RNDN);
      mpfr_prec_round(z.im.get(), bits, MPFR_RNDN);
    }
    stepper.step(z, c);
    push();
  }

  void checkMemory(int64_t steps) {
    if (memoryLimit == 0) memoryLimit = usableMemory();
    const size_t needed = orbit->points.size() * kBytesPerStep + orbit->tinyPoints.size() * 96;
    if (needed < memoryLimit / 4 * 3) return;
    throw Error(
        fmt::format("the reference orbit is still going after {} steps; all {} would take {:.2f} GB, and "
                    "there are {:.2f} GB. "
                    "Lower `iterations`, or put the centre on a minibrot with `mandelreel find`",
                    orbit->last(), steps, static_cast<double>(steps) * kBytesPerStep / 1e9,
                    static_cast<double>(memoryLimit) / 1e9));
  }

  std::string storeKey() const {
    return fmt::format("orbit 1 {} {} {} {} {} {} {} {} {:a} {}",
                       3 * request.formula.fold.re + request.formula.fold.im, power, request.formula.julia,
                       request.critical, request.start.re.toString(), request.start.im.toString(),
                       request.c.re.toString(), request.c.im.toString(), request.radius.mantissa(),
                       request.radius.exponent());
  }

  std::string save() const {
    std::string bytes;
    const std::array<int64_t, 3> sizes{orbit->last() + 1, static_cast<int64_t>(orbit->tinyPoints.size()),
                                       z.re.bits()};
    append(bytes, &sizes);
    append(bytes, &track);
    append(bytes, orbit->points.data(), orbit->points.size());
    for (const auto& [index, point] : orbit->tinyPoints) {
      append(bytes, &index);
      append(bytes, &point);
    }
    // This many decimal digits read back as the same bits.
    const int64_t digits = z.re.bits() / 3 + 3;
    return bytes + z.re.toDecimal(digits).toString() + " " + z.im.toDecimal(digits).toString();
  }

  void restore(std::string_view bytes) {
    std::array<int64_t, 3> sizes{};
    extract(bytes, &sizes);
    extract(bytes, &track);
    orbit->points.resize(sizes[0]);
    extract(bytes, orbit->points.data(), orbit->points.size());
    for (int64_t i = 0, index = 0; i < sizes[1]; ++i) {
      extract(bytes, &index);
      extract(bytes, &orbit->tinyPoints[index]);
    }
    const size_t space = bytes.find(' ');
    BigComplex saved(
        {Decimal::parse(bytes.substr(0, space)).value(), Decimal::parse(bytes.substr(space + 1)).value()},
        sizes[2]);
    mpfr_swap(z.re.get(), saved.re.get());
    mpfr_swap(z.im.get(), saved.im.get());
    current = z.toWide();
  }

  OrbitRequest request;
  size_t memoryLimit;
  int power = static_cast<int>(request.formula.power);
  BigComplex z;
  BigComplex c{request.c, bitsFor(request.radius) * (request.critical ? 1 : power) + 512};
  Wide escapeNorm = std::max(Wide(16), request.c.toWide().norm() * 4);
  BigStepper stepper;
  WideComplex current;
  struct {
    WideComplex disc;  // the radius times the derivative
    Wide contraction = 1;
    int64_t lowestExponent = 0;
    int64_t complete = 0;
  } track;
  std::shared_ptr<Orbit> orbit = std::make_shared<Orbit>();
};

OrbitBuilder::OrbitBuilder(const OrbitRequest& request, size_t memoryLimit)
    : state_(std::make_unique<State>(request, memoryLimit)) {}
OrbitBuilder::~OrbitBuilder() = default;

bool OrbitBuilder::complete() const { return state_->track.complete != 0; }

std::shared_ptr<const Orbit> OrbitBuilder::extendTo(int64_t steps, const WorkContext& context) {
  State& s = *state_;
  const auto done = [&] { return complete() || s.orbit->last() >= steps; };
  if (done()) return s.orbit;
  if (s.orbit.use_count() > 1)
    s.orbit = std::make_shared<Orbit>(*s.orbit);  // others still read the shorter one
  if (context.store != nullptr && s.orbit->last() == 0) {
    if (const auto saved = context.store->load(s.storeKey())) s.restore(*saved);
  }

  using Clock = std::chrono::steady_clock;
  const auto since = [](Clock::time_point then) {
    return std::chrono::duration<double>(Clock::now() - then).count();
  };
  const auto started = Clock::now();
  auto reported = started;
  auto saved = started;
  const auto save = [&] {
    if (context.store != nullptr) context.store->save(s.storeKey(), s.save());
    saved = Clock::now();
  };
  const int64_t stepsBetweenLooks = std::clamp<int64_t>((1 << 22) / s.c.re.bits(), 1, 4096);
  while (!done()) {
    for (int64_t i = 0; i < stepsBetweenLooks && !done(); ++i) s.step();
    if (s.orbit->last() >= 4096) s.checkMemory(steps);
    if (context.cancel->requested() || done()) {
      if (since(started) > saveInterval / 10) save();
      context.cancel->check();
    } else if (since(saved) > saveInterval) {
      save();
    }
    if (since(reported) > 0.5) {
      context.status(
          fmt::format("reference orbit: {} steps, now at {} bits", s.orbit->last(), s.z.re.bits()));
      reported = Clock::now();
    }
  }
  return s.orbit;
}

}  // namespace mandelreel
