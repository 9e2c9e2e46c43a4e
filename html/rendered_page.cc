#include "html/rendered_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <deque>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/sorted.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

std::string whole_target(const ParsedPage& page, const Reference& reference) {
  if (!reference.is_valid) return reference.fragment;
  return (reference.is_link() ? page.outline.targets[reference.target]
                              : page.outline.assets[reference.target].url) +
         reference.fragment;
}

// The nth reference to an address takes the line of the nth in the source. One that only a script
// has made has no line.
void take_lines(const ParsedPage& served, ParsedPage& page) {
  std::map<std::string, std::deque<uint32_t>> lines;
  for (const Reference& reference : served.references.list)
    lines[whole_target(served, reference)].push_back(reference.line);
  for (Reference& reference : page.references.list) {
    std::deque<uint32_t>& left = lines[whole_target(page, reference)];
    reference.line = left.empty() ? 0 : left.front();
    if (!left.empty()) left.pop_front();
  }
  page.references.canonical_line =
      served.outline.canonical == page.outline.canonical ? served.references.canonical_line : 0;
}

void add_requested_assets(const std::vector<std::string>& urls, ParsedPage& page) {
  std::set<std::string> named;
  for (const AssetUse& use : page.outline.assets) named.insert(use.url);
  for (const std::string& url : urls) {
    if (named.contains(url)) continue;
    page.references.list.push_back({.kind = Reference::Kind::kRequested,
                                    .target = static_cast<uint32_t>(page.outline.assets.size())});
    page.outline.assets.push_back({url});
  }
}

// What an address is named after: the values of its parameters, and the last segment of its path or
// route without its ending. Both "/soups/leek.md" and "/soups/leek/index.json" give "leek".
std::vector<std::string> names_in(std::string_view url) {
  const std::string_view address = route_of(url).empty() ? path_and_query_of(url) : route_of(url);
  const size_t query = std::min(address.find('?'), address.size());
  std::vector<std::string> names;
  for (const std::string_view parameter : tokens(address.substr(query), "?&")) {
    const std::string value = percent_decode(parameter.substr(parameter.find('=') + 1));
    if (const std::vector<std::string_view> parts = tokens(value, "/"); !parts.empty())
      names.emplace_back(parts.back());
  }
  for (std::vector<std::string_view> segments = tokens(address.substr(0, query), "#!/");
       !segments.empty(); segments.pop_back()) {
    std::string stem = percent_decode(segments.back().substr(0, segments.back().find('.')));
    if (is_cue(Cue::kNamelessFile, to_lower(stem))) continue;
    names.push_back(std::move(stem));
    break;
  }
  return names;
}

// Sound pages ask for much that is not there, such as a sidebar of their own or their comments. So
// a failed request counts only where the page shows the loss. If the request is named after the
// page, it is enough that scripts were to fill the page and have left it nearly empty. If it is
// not, the page must be short and say that it is missing.
std::optional<DataAnswer> find_missing_content(const PageHeaders& headers,
                                               const std::vector<DataAnswer>& data,
                                               const ParsedPage& served, const ParsedPage& page) {
  const std::vector<std::string> own_names = names_in(headers.url);
  const auto is_named = [&](const DataAnswer& answer) {
    return std::ranges::any_of(names_in(answer.url),
                               [&](const std::string& name) { return contains(own_names, name); });
  };
  std::optional<DataAnswer> named;
  std::optional<DataAnswer> other;
  for (const DataAnswer& answer : data) {
    if (answer.status / 100 == 2 && is_named(answer)) return std::nullopt;
    if (answer.status >= 400 && is_named(answer)) named = answer;
    if (answer.status == 404 || answer.status == 410) other = answer;
  }
  const bool admits = page.admits_to_be_missing && !served.admits_to_be_missing;
  const bool is_shell =
      !route_of(headers.url).empty() || served.outline.fingerprint.words < kFewestWordsWithoutTitle;
  if (named && (admits || (is_shell && is_short(page.outline)))) return named;
  return admits && is_short(page.outline) ? other : std::nullopt;
}

// A page that shows nothing at all may have stopped at any request that failed. That proves no
// broken link, but its owner must be told that the page was not judged.
void note_causes_of_emptiness(const std::vector<DataAnswer>& data, ParsedPage& page) {
  if (page.outline.fingerprint.words > 0) return;
  for (const auto& [url, status] : data) {
    if (status / 100 == 4)
      page.outline.script_notes.lacks.push_back(
          {url, fmt::format("it answers {}, and the page is empty", status)});
  }
}

}  // namespace

RenderedPage parse_rendered_page(const PageHeaders& headers, std::string_view html,
                                 const ParseOptions& options) {
  assert(headers.rendered);
  const RenderRecord& record = *headers.rendered;
  const ParsedPage served = parse_page(
      {headers.url, record.served_type, headers.robots, headers.canonical}, record.served, options);
  ParsedPage page = parse_page(headers, html, options);
  take_lines(served, page);
  add_requested_assets(record.assets, page);
  page.outline.script_notes = record.notes;
  std::optional<DataAnswer> missing = find_missing_content(headers, record.data, served, page);
  note_causes_of_emptiness(record.data, page);
  return {std::move(page), std::move(missing)};
}

}  // namespace sitepath
