// Keeps a crawl that was given secrets signed in, and notices if it has been signed out all the
// same.
//
// Sites show a lost session in many ways, and some refuse a few pages to anyone. So the start page
// is asked for again at the end. If any answer looked signed out, so are a few pages that were read
// early on. If they have turned into a refusal, a sign-in form or another page, the session was
// lost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crawler/record/found_links.h"

namespace sitepath {

// The targets of the sign-out links of a page.
std::vector<UrlId> sign_outs_of(UrlId page, const KnownUrls& known, const FoundLinks& links);

// Whether any answer looks like that of a site which no longer knows us.
bool may_be_signed_out(const KnownUrls& known);

// How a page's second answer shows that the session is lost, if it does. `outline` may be null.
std::optional<std::string> sign_of_lost_session(const KnownUrls& known, const FoundLinks& links,
                                                const Scope& scope, const Visit& again,
                                                const Outline* outline);

}  // namespace sitepath
