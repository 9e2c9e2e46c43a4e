#include "crawler/html/page.h"

#include <unordered_map>

#include "base/unicode.h"
#include "crawler/html/directives.h"
#include "crawler/html/encoding.h"
#include "crawler/html/gumbo_reader.h"
#include "crawler/html/link_lists.h"
#include "crawler/html/markup.h"
#include "crawler/html/media_type.h"
#include "crawler/html/xhtml.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kLongestInvalidLink = 200;
constexpr size_t kMostInvalidLinks = 100;

// Whether the URL is that page's, perhaps with more parameters.
bool is_variant_of(std::string_view url, std::string_view page) {
  return url.starts_with(page) &&
         (url.size() == page.size() ||
          std::string_view("?&;").find(url[page.size()]) != std::string_view::npos);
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

  // Returns the target, until the next call, or "" if it has none. The anchor must outlive the
  // resolver.
  std::string_view add(const Markup::Anchor& anchor) {
    const auto [known, is_new] = targets_.try_emplace(without_fragment(anchor.href));
    if (is_new) known->second = add_target(anchor.href);
    if (is_new && !known->second && !has_other_scheme(anchor.href) &&
        outline_.invalid_links.size() < kMostInvalidLinks)
      outline_.invalid_links.emplace_back(utf8_prefix(anchor.href, kLongestInvalidLink));
    if (!known->second) return "";
    outline_.links.push_back({*known->second, anchor.text, anchor.kind});
    return outline_.targets[*known->second];
  }

  // The same for an address that need not be a link's, and adds no link.
  std::optional<uint32_t> target_of(std::string_view address) {
    const auto [known, is_new] = targets_.try_emplace(without_fragment(address));
    if (is_new) known->second = add_target(address);
    return known->second;
  }

 private:
  // Most links of a page differ from another only in their fragment.
  static std::string_view without_fragment(std::string_view address) {
    return address.substr(0, std::min(address.find('#'), address.size() - 1) + 1);
  }

  std::optional<uint32_t> add_target(std::string_view href) {
    std::string url = resolve(href);
    if (url.empty()) return std::nullopt;
    outline_.targets.push_back(std::move(url));
    return outline_.targets.size() - 1;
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

  const RobotsDirectives robots = robots_directives(markup.robots + headers.robots);
  ParsedPage page{{.title = markup.text.title,
                   .nofollow = robots.nofollow && !options.ignore_robots,
                   .has_scripts = markup.has_scripts,
                   .noindex = robots.noindex,
                   .asks_for_password = markup.asks_for_password},
                  {}};

  const Url own = parse_url(headers.url).value_or(Url());
  LinkResolver resolver(markup.base ? parse_url(*markup.base, &own).value_or(own) : own,
                        query_encoder(encoding), page.outline);
  page.outline.canonical =
      markup.canonical ? resolver.resolve(*markup.canonical) : headers.canonical;
  const bool has_main = !markup.main_text.empty();
  MainContent content{markup.text.title, markup.heading,
                      has_main ? markup.main_text : markup.text.body};
  for (Markup::Anchor& anchor : markup.anchors) {
    if (page.outline.nofollow) anchor.kind.set_nofollow();
    const std::string_view target = resolver.add(anchor);
    const bool leads_away =
        target != headers.url &&
        !is_variant_of(target,
                       page.outline.canonical.empty() ? headers.url : page.outline.canonical);
    if (leads_away && anchor.kind.region() == Region::kContent && (anchor.is_in_main || !has_main))
      content.link_texts.emplace_back(anchor.text);
  }
  for (const Markup::Medium& medium : markup.media) {
    if (medium.is_in_main || !has_main)
      content.media.push_back({medium.address, medium.description});
  }
  page.outline.fingerprint = fingerprint_of(content);
  page.outline.heading = markup.heading;
  page.outline.lists =
      resolve_lists(markup, [&](std::string_view address) { return resolver.target_of(address); });
  if (!robots.noindex || options.ignore_robots) page.text = std::move(markup.text);

  for (const std::string& href : markup.related) {
    if (std::string url = resolver.resolve(href); !url.empty() && url != headers.url)
      page.outline.related.push_back(std::move(url));
  }
  if (const std::string_view address = refresh_address(markup.refresh); !address.empty())
    page.outline.refresh = resolver.resolve(address);
  if (page.outline.refresh == headers.url) page.outline.refresh.clear();
  return page;
}

}  // namespace sitepath
