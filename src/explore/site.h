#pragma once

#include "explore/api.h"
#include "explore/http.h"

namespace mandelreel::explore {

/// Serves the page and its calls under a random token, to pages of its own origin only.
class Site : public HttpHandler {
 public:
  static constexpr int64_t kLargestBody = 8 << 20, kLargestUpload = 256 << 20;

  Site(Api& api, int port);

  std::string url() const;
  std::optional<HttpResponse> screen(const HttpRequest& request) const override;
  HttpResponse answer(const HttpRequest& request) override;

 private:
  HttpResponse route(const HttpRequest& request);

  Api& api_;
  int port_;
  std::string root_;  ///< "/TOKEN/"
};

}  // namespace mandelreel::explore
