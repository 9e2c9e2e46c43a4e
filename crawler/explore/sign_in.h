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

#include "crawler/explore/findings.h"

namespace sitepath {

// Whether a whole path segment, parameter or link text says "log out", in a few languages.
// "/blog/how-to-logout" does not.
bool is_sign_out_address(std::string_view url);
bool is_sign_out_text(std::string_view text);

// Marks the targets of a page's sign-out links.
void mark_sign_outs(UrlId page, Findings& findings);

// Whether any answer looks like that of a site which no longer knows us.
bool may_be_signed_out(const Findings& findings);

// How a page's second answer shows that the session is lost, if it does. `outline` may be null.
std::optional<std::string> sign_of_lost_session(const Findings& findings, const Scope& scope,
                                                const Visit& again, const Outline* outline);

}  // namespace sitepath
