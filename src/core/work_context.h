#pragma once

#include <functional>
#include <string>

#include "core/blob_store.h"
#include "core/cancel.h"

namespace mandelreel {

/// How long work talks to its caller. What it points to must outlive the work.
struct WorkContext {
  const Cancel* cancel = &Cancel::never();
  BlobStore* store = nullptr;  ///< a render's work folder, for long orbits
  BlobStore* cache = nullptr;  ///< the user's, for anything that was slow; it may forget at any time
  /// Called about twice a second, on any thread, during long preparation: "reference orbit: 2,000,000 steps".
  std::function<void(const std::string&)> status = [](const std::string&) {};
  /// Gets every sample, so that the same view can be coloured again without drawing it.
  BlobStore* samples = nullptr;
  bool samplesEveryChannel = false;  ///< so that any look finds there what it reads
};

}  // namespace mandelreel
