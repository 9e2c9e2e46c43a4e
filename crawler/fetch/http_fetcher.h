// Fetches over HTTP with libcurl's multi interface. Connections and cookies are kept between
// requests. Redirects are returned, not followed, so that each hop passes scope, robots and pacing.
#pragma once

#include <memory>

#include "crawler/fetch/fetcher.h"
#include "crawler/options.h"

namespace sitepath {

std::unique_ptr<Fetcher> make_http_fetcher(const FetchOptions& options,
                                           const Credentials& credentials);

// Whether a URL may be sent the credentials: it has one of the origins, or its https twin.
bool is_own_origin(std::string_view url, const std::vector<std::string>& own_origins);

}  // namespace sitepath
