// http and https URLs, parsed and resolved as the WHATWG URL standard says, so that a link leads
// where a browser would go. Other schemes are only recognised.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

struct Url {
  std::string scheme;
  std::string username;
  std::string password;
  std::string host;
  std::string port;  // Empty for the scheme's default.
  std::string path;
  std::string query;     // With its '?', or empty.
  std::string fragment;  // With its '#', or empty.

  // The name of the page: the URL without credentials and fragment.
  std::string page() const;
};

// Turns a query from UTF-8 into the bytes that are sent, for pages in a legacy encoding.
using QueryEncoder = std::function<std::string(std::string_view)>;

// Nothing if the input is invalid or has another scheme.
std::optional<Url> parse_url(std::string_view input, const Url* base = nullptr,
                             const QueryEncoder& encode_query = {});

// The page() of what parse_url() gives, or "". It is several times as fast for a plain relative
// path.
std::string page_at(std::string_view input, const Url& base, const QueryEncoder& encode_query = {});

// The fragment that parse_url() would give, found without parsing the rest.
std::string fragment_of(std::string_view input);

// The text before its first '#'.
std::string_view without_fragment(std::string_view url);

// The route of an address: "#/guides" or "#!guides", up to any second '#'. It is "" if the address
// has no such fragment. A rendered crawl keeps it in the name of a page, and the parts of a URL
// below then take it for more of the path, which gives routes their folders.
std::string_view route_of(std::string_view address);

// The text before the fragment that names a place in a page. It keeps a route.
std::string_view without_anchor(std::string_view address);

// Whether a route only names an application's first view, as "#/" does.
bool is_empty_route(std::string_view route);

// True for mailto:, javascript: and the like.
bool has_other_scheme(std::string_view input);

// Parts of a serialised URL. A name without "://", as in an imported graph, is all path.
std::string_view origin_of(std::string_view url);
std::string_view authority_of(std::string_view url);
std::string_view host_of(std::string_view url);
std::string_view path_and_query_of(std::string_view url);
std::string_view path_of(std::string_view url);

// Up to and including the last '/' of the path.
std::string_view directory_of(std::string_view url);

// The deepest directory that holds both.
std::string_view common_directory(std::string_view a, std::string_view b);

}  // namespace sitepath
