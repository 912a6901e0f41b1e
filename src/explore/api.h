#pragma once

#include "explore/drafts.h"
#include "explore/history.h"
#include "explore/http.h"
#include "explore/jobs.h"
#include "explore/painter.h"
#include "explore/productions.h"

namespace mandelreel::explore {

/// The page's calls, which take JSON; page/api.js has their types. Safe on any thread.
class Api {
 public:
  Api(History& history, int threads, BlobStore* cache = nullptr, Drafts drafts = Drafts())
      : history_(history),
        threads_(threads),
        cache_(cache),
        drafts_(std::move(drafts)),
        painter_(cache),
        productions_(threads, cache) {}

  /// `file` is the content of the one that an `open` call names. Throws InputError for a bad call, Conflict
  /// for a save that would overwrite unseen work, and Interrupted for a call that a newer one made stale.
  HttpResponse call(std::string_view name, const std::string& body, const std::string* file = nullptr);
  /// A movie or a picture that was made here, by its number.
  std::optional<std::filesystem::path> madeFile(int number) { return productions_.fileOf(number); }
  bool hasDrafts() { return !drafts_.of(history_.status().path).empty(); }
  /// Cancels all work, now and later.
  void close() {
    jobs_.close();
    productions_.stop();
  }

 private:
  class Call;

  History& history_;
  int threads_;
  BlobStore* cache_;
  Drafts drafts_;
  Jobs jobs_;
  Painter painter_;
  Productions productions_;
};

}  // namespace mandelreel::explore
