#include "graph/url.h"

#include <algorithm>

#include "base/ascii.h"
#include "graph/percent.h"
#include "graph/url_host.h"

namespace sitepath {
namespace {

constexpr std::string_view kSlashes = "/\\";
constexpr size_t kNowhere = std::string_view::npos;

bool is_slash(char c) { return c == '/' || c == '\\'; }

std::string without_stray_spaces(std::string_view input) {
  const auto is_blank = [](char c) { return static_cast<uint8_t>(c) <= ' '; };
  while (!input.empty() && is_blank(input.front())) input.remove_prefix(1);
  while (!input.empty() && is_blank(input.back())) input.remove_suffix(1);
  std::string clean(input);
  std::erase_if(clean, [](char c) { return c == '\t' || c == '\n' || c == '\r'; });
  return clean;
}

// The scheme before the first ':', or nothing.
std::string_view scheme_of(std::string_view input) {
  if (input.empty() || !is_letter(input[0])) return {};
  for (size_t i = 1; i < input.size(); ++i) {
    const char c = input[i];
    if (c == ':') return input.substr(0, i);
    if (!is_alphanumeric(c) && c != '+' && c != '-' && c != '.') break;
  }
  return {};
}

bool is_web_scheme(std::string_view scheme) { return scheme == "http" || scheme == "https"; }

// Removes from `text` what starts at `position`, and returns it.
std::string_view cut_tail(std::string_view& text, size_t position) {
  const std::string_view tail = text.substr(std::min(position, text.size()));
  text.remove_suffix(tail.size());
  return tail;
}

bool parse_authority(std::string_view authority, Url& url) {
  if (const size_t at = authority.rfind('@'); at != kNowhere) {
    std::string_view user = authority.substr(0, at);
    const std::string_view password = cut_tail(user, user.find(':'));
    url.username = percent_encode(user, kUserinfoSet);
    if (!password.empty()) url.password = percent_encode(password.substr(1), kUserinfoSet);
    authority.remove_prefix(at + 1);
  }
  const size_t host_end = authority.starts_with('[') ? authority.find(']') : 0;
  const std::string_view port = cut_tail(authority, authority.find(':', host_end));
  if (port.size() > 1) {
    const std::optional<int64_t> number = parse_integer(port.substr(1));
    if (!is_digit(port[1]) || !number || *number > 65535) return false;
    if (*number != (url.scheme == "http" ? 80 : 443)) url.port = std::to_string(*number);
  }
  std::optional<std::string> host = parse_host(authority);
  if (host) url.host = std::move(*host);
  return host.has_value();
}

// 1 for ".", 2 for "..", in any spelling; otherwise 0.
int dots_in(std::string_view segment) {
  int dots = 0;
  for (; !segment.empty() && dots < 2; ++dots) {
    if (segment[0] != '.' && !starts_with_ignoring_case(segment, "%2e")) return 0;
    segment.remove_prefix(segment[0] == '.' ? 1 : 3);
  }
  return segment.empty() ? dots : 0;
}

void drop_last_segment(std::string& path) {
  if (!path.empty()) path.resize(path.rfind('/'));
}

void append_segments(std::string_view segments, std::string& path) {
  for (bool last = false; !last;) {
    const auto end =
        static_cast<size_t>(std::ranges::find_if(segments, is_slash) - segments.begin());
    const std::string_view segment = segments.substr(0, end);
    last = end == segments.size();
    const int dots = dots_in(segment);
    if (dots == 2) drop_last_segment(path);
    if (dots == 0 || last) path += '/';
    if (dots == 0) append_percent_encoded(path, segment, kPathSet);
    if (!last) segments.remove_prefix(end + 1);
  }
}

void resolve_relative(std::string_view path, const Url& base, Url& url) {
  url = base;
  if (path.empty()) return;
  url.query.clear();
  if (is_slash(path[0])) {
    url.path.clear();
    path.remove_prefix(1);
  }
  drop_last_segment(url.path);
  append_segments(path, url.path);
}

void append_origin(const Url& url, std::string& text) {
  text.append(url.scheme).append("://").append(url.host);
  if (!url.port.empty()) text.append(":").append(url.port);
}

}  // namespace

std::string Url::page() const {
  std::string text;
  text.reserve(scheme.size() + host.size() + port.size() + path.size() + query.size() + 4);
  append_origin(*this, text);
  text.append(path).append(query);
  return text;
}

std::optional<Url> parse_url(std::string_view input, const Url* base,
                             const QueryEncoder& encode_query) {
  const std::string clean = without_stray_spaces(input);
  std::string_view rest = clean;
  Url url;
  url.scheme = to_lower(scheme_of(rest));
  if (!url.scheme.empty()) {
    rest.remove_prefix(url.scheme.size() + 1);
  } else if (base != nullptr) {
    url.scheme = base->scheme;
  }
  if (!is_web_scheme(url.scheme)) return std::nullopt;
  const std::string_view fragment = cut_tail(rest, rest.find('#'));
  const std::string_view query = cut_tail(rest, rest.find('?'));

  const bool names_host = rest.size() >= 2 && is_slash(rest[0]) && is_slash(rest[1]);
  if (base != nullptr && base->scheme == url.scheme && !names_host) {
    resolve_relative(rest, *base, url);
  } else {
    std::string_view authority = cut_tail(rest, rest.find_first_not_of(kSlashes));
    const std::string_view path = cut_tail(authority, authority.find_first_of(kSlashes));
    if (!parse_authority(authority, url)) return std::nullopt;
    append_segments(path.substr(path.empty() ? 0 : 1), url.path);
  }
  if (!query.empty())
    url.query = percent_encode(encode_query ? encode_query(query) : query, kQuerySet);
  url.fragment = percent_encode(fragment, kFragmentSet);
  return url;
}

std::string page_at(std::string_view input, const Url& base, const QueryEncoder& encode_query) {
  // With only these bytes there is no scheme, no query, and nothing to strip or to encode.
  static constexpr ByteSet kPlain(
      [](char c) { return is_alphanumeric(c) || std::string_view("/._-~").find(c) != kNowhere; });
  std::string_view path = without_fragment(input);
  if (base.scheme.empty() || path.empty() || path.starts_with("//") ||
      !std::ranges::all_of(path, std::cref(kPlain))) {
    const std::optional<Url> url = parse_url(input, &base, encode_query);
    return url ? url->page() : "";
  }
  std::string_view folder = base.path;
  if (path.starts_with('/')) {
    folder = "";
    path.remove_prefix(1);
  }
  // A relative path mostly has all its dots at the start.
  const auto leave_segment = [&] { folder = folder.substr(0, folder.rfind('/')); };
  for (leave_segment(); path.starts_with("../"); path.remove_prefix(3)) leave_segment();
  if (path.starts_with('.') || path.find("/.") != kNowhere) return parse_url(input, &base)->page();

  std::string page;
  page.reserve(base.scheme.size() + base.host.size() + base.port.size() + folder.size() +
               path.size() + 5);
  append_origin(base, page);
  page.append(folder).append("/").append(path);
  return page;
}

std::string fragment_of(std::string_view input) {
  const size_t start = input.starts_with('#') ? 0 : input.find('#');
  if (start == kNowhere) return "";
  const std::string_view fragment = input.substr(start);
  // Nearly every fragment has nothing to strip or to encode.
  static constexpr ByteSet kPlain(
      [](char c) { return c > ' ' && c <= '~' && kFragmentSet.find(c) == kNowhere; });
  return std::ranges::all_of(fragment, std::cref(kPlain))
             ? std::string(fragment)
             : percent_encode(without_stray_spaces(fragment), kFragmentSet);
}

std::string_view without_fragment(std::string_view url) { return url.substr(0, url.find('#')); }

std::string_view route_of(std::string_view address) {
  const std::string_view fragment = address.substr(without_fragment(address).size());
  const std::string_view route = fragment.substr(0, fragment.find('#', 1));
  // Pages use href="#!" for a link that is to do nothing.
  return route.starts_with("#/") || (route.starts_with("#!") && route.size() > 2) ? route : "";
}

std::string_view without_anchor(std::string_view address) {
  return address.substr(0, without_fragment(address).size() + route_of(address).size());
}

bool is_empty_route(std::string_view route) { return route == "#/" || route == "#!/"; }

bool has_other_scheme(std::string_view input) {
  const std::string scheme = to_lower(scheme_of(without_stray_spaces(input)));
  return !scheme.empty() && !is_web_scheme(scheme);
}

std::string_view origin_of(std::string_view url) {
  const size_t scheme = scheme_of(url).size();
  if (scheme == 0 || url.substr(scheme, 3) != "://") return url.substr(0, 0);
  return url.substr(0, url.find('/', scheme + 3));
}

std::string_view authority_of(std::string_view url) {
  const std::string_view origin = origin_of(url);
  return origin.substr(origin.rfind('/') + 1);
}

std::string_view host_of(std::string_view url) {
  const std::string_view authority = authority_of(url);
  return authority.substr(
      0, authority.find(':', authority.starts_with('[') ? authority.find(']') : 0));
}

std::string_view path_and_query_of(std::string_view url) {
  return url.substr(origin_of(url).size());
}

std::string_view path_of(std::string_view url) {
  const std::string_view rest = path_and_query_of(url);
  return rest.substr(0, rest.find('?'));
}

std::string_view common_directory(std::string_view a, std::string_view b) {
  return directory_of({a.begin(), std::ranges::mismatch(a, b).in1});
}

std::string_view directory_of(std::string_view url) {
  return url.substr(0, url.rfind('/', url.find('?')) + 1);
}

}  // namespace sitepath
