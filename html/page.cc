#include "html/page.h"

#include "base/cue_words.h"
#include "base/sorted.h"
#include "base/words.h"
#include "graph/url.h"
#include "html/address_book.h"
#include "html/directives.h"
#include "html/fragments.h"
#include "html/link_lists.h"
#include "html/markup.h"
#include "html/parse/encoding.h"
#include "html/parse/gumbo_reader.h"
#include "html/parse/media_type.h"
#include "html/parse/xhtml.h"
#include "html/stream/stream_reader.h"

namespace sitepath {
namespace {

constexpr size_t kMostInvalidLinks = 100;

// Whether the URL is that page's, perhaps with more parameters.
bool is_variant_of(std::string_view url, std::string_view page) {
  return url.starts_with(page) &&
         (url.size() == page.size() ||
          std::string_view("?&;").find(url[page.size()]) != std::string_view::npos);
}

// Turns what a page says as written into its outline, its text and its references.
class PageResolver {
 public:
  PageResolver(const PageHeaders& headers, Markup markup, std::string_view html,
               std::string_view encoding, bool is_rendered)
      : headers_(headers),
        markup_(std::move(markup)),
        has_main_(!markup_.main_text.empty()),
        is_rendered_(is_rendered),
        book_(headers.url, html, base_url(), query_encoder(encoding), is_rendered) {}

  ParsedPage run(bool ignores_robots) {
    const RobotsDirectives robots = robots_directives(markup_.robots + headers_.robots);
    Outline& outline =
        page_.outline = {.title = markup_.text.title,
                         .nofollow = robots.nofollow && !ignores_robots,
                         .has_scripts = markup_.has_scripts,
                         .noindex = robots.noindex,
                         .asks_for_password = markup_.asks_for_password,
                         .heading = markup_.heading,
                         .values = std::move(markup_.values),
                         .words = static_cast<uint32_t>(count_words(markup_.text.body))};
    MainContent content{markup_.text.title, markup_.heading,
                        has_main_ ? markup_.main_text : markup_.text.body};
    read_canonical();
    read_links(content);
    read_assets(content);
    read_other_pages();
    outline.fingerprint = fingerprint_of(content);
    outline.gist = gist_of(content, outline.fingerprint, headers_.url);
    outline.lists = resolve_lists(markup_, book_);
    outline.targets = book_.take_targets();
    outline.assets = book_.take_assets();
    page_.ids = std::move(markup_.ids);
    page_.admits_to_be_missing =
        is_rendered_ && (says_not_found(outline.title) || says_not_found(outline.heading) ||
                         (is_short(outline) && says_not_found(content.text)));
    if (!robots.noindex || ignores_robots) page_.text = std::move(markup_.text);
    return std::move(page_);
  }

 private:
  Url base_url() const {
    const Url own = parse_url(headers_.url).value_or(Url());
    return markup_.base ? parse_url(*markup_.base, &own).value_or(own) : own;
  }

  void read_canonical() {
    page_.outline.canonical =
        markup_.canonical ? book_.resolve_page(*markup_.canonical) : headers_.canonical;
    // Every route has the head of its one document, whose canonical link says nothing of the route.
    if (!route_of(headers_.url).empty() && route_of(page_.outline.canonical).empty()) {
      page_.outline.canonical.clear();
      return;
    }
    if (!markup_.canonical) return;
    page_.references.canonical_line = book_.line_at(markup_.canonical_position);
    page_.outline.has_invalid_canonical = page_.outline.canonical.empty();
    if (page_.outline.has_invalid_canonical)
      page_.references.invalid_canonical = shortened_address(*markup_.canonical);
  }

  void read_links(MainContent& content) {
    Outline& outline = page_.outline;
    book_.expect_targets(markup_.anchors.size());
    outline.links.reserve(markup_.anchors.size());
    content.link_texts.reserve(markup_.anchors.size());
    page_.references.list.reserve(markup_.anchors.size() + markup_.assets.size());
    for (Markup::Anchor& anchor : markup_.anchors) {
      if (outline.nofollow) anchor.kind.set_nofollow();
      std::optional<Reference> reference =
          book_.refer_to_page(anchor.is_frame ? Reference::Kind::kFrame : Reference::Kind::kLink,
                              anchor.href, anchor.position);
      std::string_view target;
      if (reference && reference->is_valid) {
        target = book_.target(reference->target);
        outline.links.push_back({reference->target, anchor.text, anchor.kind});
      } else if (reference && !has_other_scheme(anchor.href) &&
                 outline.invalid_links.size() < kMostInvalidLinks &&
                 !contains(outline.invalid_links, reference->fragment)) {
        outline.invalid_links.push_back(reference->fragment);
      }
      const bool leads_away =
          target != headers_.url &&
          !is_variant_of(target, outline.canonical.empty() ? headers_.url : outline.canonical);
      if (leads_away && anchor.kind.region() == Region::kContent &&
          (anchor.is_in_main || !has_main_))
        content.link_texts.emplace_back(anchor.text);
      if (reference && !(target == headers_.url && has_part(reference->fragment)))
        page_.references.list.push_back(std::move(*reference));
    }
  }

  bool has_part(std::string_view fragment) {
    const std::string_view id = wanted_id(fragment);
    if (id.empty()) return true;
    if (!ids_) ids_.emplace(markup_.ids);
    return ids_->has(id);
  }

  void read_assets(MainContent& content) {
    for (const WrittenAsset& asset : markup_.assets) {
      if (std::optional<Reference> reference = book_.refer_to_asset(asset))
        page_.references.list.push_back(std::move(*reference));
    }
    for (const Markup::Medium& medium : markup_.media) {
      if (medium.is_in_main || !has_main_)
        content.media.push_back({medium.address, medium.description});
    }
  }

  // Those that the page names without a link.
  void read_other_pages() {
    Outline& outline = page_.outline;
    for (const auto& [href, position] : markup_.related) {
      std::optional<Reference> reference =
          book_.refer_to_page(Reference::Kind::kNamedPage, href, position);
      if (!reference || (reference->is_valid && book_.target(reference->target) == headers_.url))
        continue;
      if (reference->is_valid) outline.related.push_back(book_.target(reference->target));
      page_.references.list.push_back(std::move(*reference));
    }
    const std::string_view address = refresh_address(markup_.refresh);
    if (std::string url = address.empty() ? "" : book_.resolve_page(address); url != headers_.url) {
      outline.refresh = std::move(url);
      outline.refresh_fragment = book_.anchor_of(address);
    }
  }

  const PageHeaders& headers_;
  Markup markup_;
  bool has_main_;
  bool is_rendered_;
  AddressBook book_;
  std::optional<IdSet> ids_;  // It is made when a link first needs it.
  ParsedPage page_;
};

}  // namespace

ParsedPage parse_page(const PageHeaders& headers, std::string_view body,
                      const ParseOptions& options) {
  const bool is_xhtml = is_xml_type(media_type_of(headers.content_type));
  const std::string_view encoding =
      detect_encoding(body, charset_of(headers.content_type), is_xhtml);
  std::string converted;
  std::string_view html = decode_page(body, encoding, converted);
  if (is_xhtml) html = converted = xhtml_as_html(html);
  std::optional<MarkupRules> rules(std::in_place, options);
  const bool needs_gumbo = read_as_stream(html, *rules).has_value();
  if (needs_gumbo) read_with_gumbo(html, options.memory_bytes, rules.emplace(options));
  // A browser writes the queries of links in the encoding of the document as it was served.
  const std::string_view query_encoding =
      headers.rendered ? detect_encoding(headers.rendered->served,
                                         charset_of(headers.rendered->served_type), is_xhtml)
                       : encoding;
  ParsedPage page =
      PageResolver(headers, rules->finish(), html, query_encoding, options.render.is_on)
          .run(options.ignore_robots);
  page.was_streamed = !needs_gumbo;
  return page;
}

bool says_not_found(std::string_view text) {
  return is_cue(Cue::kNotFound, " " + folded_words(text) + " ");
}

}  // namespace sitepath
