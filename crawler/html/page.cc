#include "crawler/html/page.h"

#include <unordered_map>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "crawler/html/encoding.h"
#include "crawler/html/gumbo_reader.h"
#include "crawler/html/markup.h"
#include "crawler/html/media_type.h"
#include "crawler/html/xhtml.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// A page that waits longer is there to be read.
constexpr int64_t kLongestRefreshDelay = 30;
constexpr size_t kLongestInvalidLink = 200;
constexpr size_t kMostInvalidLinks = 100;

// The address in `content="0; url=..."`, by the HTML standard's steps for a declarative refresh.
std::string_view refresh_address(std::string_view content) {
  content = trim(content);
  const std::string_view time = content.substr(0, content.find_first_not_of("0123456789."));
  const std::string_view whole = time.substr(0, time.find('.'));
  if (time.empty() || (!whole.empty() && parse_integer(whole).value_or(kLongestRefreshDelay + 1) >
                                             kLongestRefreshDelay))
    return "";
  content = trim(content.substr(time.size()));
  if (content.starts_with(';') || content.starts_with(',')) content = trim(content.substr(1));
  if (starts_with_ignoring_case(content, "url") && trim(content.substr(3)).starts_with('='))
    content = trim(trim(content.substr(3)).substr(1));
  if (content.starts_with('"') || content.starts_with('\''))
    return content.substr(1, content.find(content[0], 1) - 1);
  return content;
}

// The directives meant for us. In a header, `googlebot: noindex` addresses another robot.
std::vector<std::string> robots_directives(std::string_view lines) {
  std::vector<std::string> directives;
  const std::string lower = to_lower(lines);
  for (const std::string_view line : split(lower, '\n')) {
    bool for_us = true;
    for (std::string_view item : split(line, ',')) {
      if (const size_t colon = item.find(':'); colon != std::string_view::npos) {
        const std::string_view name = trim(item.substr(0, colon));
        if (name.starts_with("max-") || name == "unavailable_after") continue;
        for_us = name == "sitepath" || name == "*";
        item.remove_prefix(colon + 1);
      }
      if (!for_us) continue;
      for (const std::string_view word : tokens(item)) directives.emplace_back(word);
    }
  }
  return directives;
}

class LinkResolver {
 public:
  LinkResolver(Url base, QueryEncoder encode_query, Outline& outline)
      : base_(std::move(base)), encode_query_(std::move(encode_query)), outline_(outline) {}

  // Empty if it is not a valid http or https URL.
  std::string resolve(std::string_view href) const {
    const std::optional<Url> url = parse_url(href, &base_, encode_query_);
    return url ? url->page() : "";
  }

  // Takes the text of the anchor, which must outlive the resolver.
  void add(Markup::Anchor& anchor) {
    // Most links of a page differ from another only in their fragment.
    const std::string_view address =
        std::string_view(anchor.href)
            .substr(0, std::min(anchor.href.find('#'), anchor.href.size() - 1) + 1);
    const auto [known, is_new] = targets_.try_emplace(address);
    if (is_new) known->second = add_target(anchor.href);
    if (known->second)
      outline_.links.push_back({*known->second, std::move(anchor.text), anchor.kind});
  }

 private:
  std::optional<uint32_t> add_target(std::string_view href) {
    std::string url = resolve(href);
    if (!url.empty()) {
      outline_.targets.push_back(std::move(url));
      return outline_.targets.size() - 1;
    }
    if (!has_other_scheme(href) && outline_.invalid_links.size() < kMostInvalidLinks)
      outline_.invalid_links.emplace_back(utf8_prefix(href, kLongestInvalidLink));
    return std::nullopt;
  }

  Url base_;
  QueryEncoder encode_query_;
  Outline& outline_;
  std::unordered_map<std::string_view, std::optional<uint32_t>> targets_;
};

}  // namespace

ParsedPage parse_page(const PageHeaders& headers, std::string body, const ParseOptions& options) {
  const bool is_xhtml = is_xml_type(media_type_of(headers.content_type));
  const std::string_view encoding =
      detect_encoding(body, charset_of(headers.content_type), is_xhtml);
  std::string html = decode_page(std::move(body), encoding);
  if (is_xhtml) html = xhtml_as_html(html);
  MarkupRules rules(options);
  read_with_gumbo(html, options.memory_bytes, rules);
  Markup markup = rules.finish();

  const std::vector<std::string> robots =
      options.ignore_robots ? std::vector<std::string>()
                            : robots_directives(markup.robots + "\n" + headers.robots);
  ParsedPage page{{.title = markup.text.title,
                   .nofollow = contains(robots, "nofollow") || contains(robots, "none"),
                   .has_scripts = markup.has_scripts},
                  {}};
  if (!contains(robots, "noindex") && !contains(robots, "none")) page.text = std::move(markup.text);

  const Url own = parse_url(headers.url).value_or(Url());
  LinkResolver resolver(markup.base ? parse_url(*markup.base, &own).value_or(own) : own,
                        query_encoder(encoding), page.outline);
  for (Markup::Anchor& anchor : markup.anchors) {
    if (page.outline.nofollow) anchor.kind.set_nofollow();
    resolver.add(anchor);
  }
  if (markup.canonical) page.outline.canonical = resolver.resolve(*markup.canonical);
  if (const std::string_view address = refresh_address(markup.refresh); !address.empty())
    page.outline.refresh = resolver.resolve(address);
  if (page.outline.refresh == headers.url) page.outline.refresh.clear();
  return page;
}

}  // namespace sitepath
