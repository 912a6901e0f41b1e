#pragma once

#include <list>
#include <mutex>

#include "escape/orbit.h"
#include "escape/skip_table.h"

namespace mandelreel {

/// The first step at which the orbit has crawled through a gap so narrow that doubles could not tell the
/// points there apart; INT64_MAX if there is none.
///
/// A rounding error made where distances have shrunk by a factor s counts 1 / s times. This adds those up
/// over each stretch of shrinking, and reports where the sum passes 2²². Passes close to 0 are left out:
/// points far from the orbit do not share them.
int64_t findSqueeze(const Orbit& orbit, const Formula& formula);

/// An orbit with its skips.
struct OrbitTrack {
  OrbitTrack(std::shared_ptr<const Orbit> points, const Formula& formula);

  std::shared_ptr<const Orbit> orbit;
  SkipTable skips;
  int64_t firstSqueeze;
};

/// What perturbation needs about one place. Points start on `first`, and are rebased onto an orbit of 0.
/// A rebase must keep the phase of the formula, so there is one of those for each. Unless the formula is a
/// Julia set's, `first` is that of phase 0.
struct Reference {
  DecimalComplex center;
  std::shared_ptr<const OrbitTrack> first;
  std::vector<std::shared_ptr<const OrbitTrack>> critical;
  bool complete = true;  ///< whether it serves any limit
};

/// Keeps the references last used, so that frames and threads share them. Safe on any thread.
class OrbitCache {
 public:
  /// A reference at `center` that is good for views down to `radius`, and for `limit` iterations.
  /// What points make of it does not depend on what was asked for before.
  Reference get(const Formula& formula, const DecimalComplex& center, Wide radius, int64_t limit,
                const WorkContext& context);

 private:
  struct Entry;
  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;  // the last used first
};

}  // namespace mandelreel
