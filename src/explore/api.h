#pragma once

#include "explore/history.h"
#include "explore/http.h"
#include "explore/jobs.h"
#include "explore/painter.h"

namespace mandelreel::explore {

/// The page's calls, which take JSON; page/api.js has their types. Safe on any thread.
class Api {
 public:
  Api(History& history, int threads, BlobStore* cache = nullptr)
      : history_(history), threads_(threads), painter_(cache) {}

  /// Throws InputError for a bad call, and Interrupted for one that a newer call made stale.
  HttpResponse call(std::string_view name, const std::string& body);
  /// Cancels all work, now and later.
  void close() { jobs_.close(); }

 private:
  History& history_;
  int threads_;
  Jobs jobs_;
  Painter painter_;
};

}  // namespace mandelreel::explore
