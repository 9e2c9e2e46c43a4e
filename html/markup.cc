#include "html/markup.h"

#include <cassert>
#include <utility>

#include "base/ascii.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "html/asset_reader.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

constexpr size_t kLongestText = 1000;  // Of a link or a title, in bytes.

// A word goes on across the tags of these elements, and across those of an unknown one.
constexpr TagSet kInlineTags = {
    "a",      "abbr",  "acronym", "b",    "bdi",  "bdo",  "big",    "cite",  "code", "data",
    "del",    "dfn",   "em",      "font", "i",    "ins",  "kbd",    "label", "mark", "nobr",
    "rb",     "rp",    "rt",      "ruby", "s",    "samp", "script", "small", "span", "strike",
    "strong", "style", "sub",     "sup",  "time", "tt",   "u",      "var",   "wbr"};

// Nothing inside these is text of the page. Ruby readings would break up the phrase they annotate.
constexpr TagSet kTextlessTags = {"script",   "style",   "title", "desc", "iframe",
                                  "noframes", "noembed", "rt",    "rp"};

bool is_hidden(const Element& element) {
  if (element.tag == "noscript"_tag) return true;
  // Pages hide their body until a script has run.
  if (element.attributes.empty() || element.tag == "body"_tag || element.tag == "html"_tag)
    return false;
  if (const std::optional<std::string_view> hidden = element.find("hidden"))
    return *hidden != "until-found";
  const Attribute* written = element.lookup("style");
  if (written == nullptr) return false;
  std::string style = to_lower(written->value);
  std::erase_if(style, is_space);
  return style.find("display:none") != std::string::npos;
}

bool declares_shadow_root(const Element& element) {
  const std::string mode = to_lower(element.attribute("shadowrootmode"));
  return mode == "open" || mode == "closed";
}

bool may_host_shadow(const Element& element) {
  static constexpr TagSet kHosts = {"article", "aside", "blockquote", "body", "div",     "footer",
                                    "h1",      "h2",    "h3",         "h4",   "h5",      "h6",
                                    "header",  "main",  "nav",        "p",    "section", "span"};
  return element.space == Namespace::kHtml &&
         (kHosts.contains(element.tag) ||
          (element.tag == kUnknownTag && element.name.find('-') != std::string_view::npos));
}

std::string tidied(std::string_view text) {
  std::string collapsed = collapse_spaces(text);
  if (collapsed.size() > kLongestText)
    collapsed.resize(trim(utf8_prefix(collapsed, kLongestText)).size());
  return collapsed;
}

}  // namespace

MarkupRules::MarkupRules(const ParseOptions& options)
    : options_(options), regions_(options.regions) {
  constexpr size_t kUsualLinks = 128;
  markup_.anchors.reserve(kUsualLinks);
  fallbacks_.reserve(kUsualLinks);
}

void MarkupRules::open(const Element& element) {
  const bool is_template = element.tag == "template"_tag && element.space == Namespace::kHtml;
  if (template_depth_ == 0) read_references(element, open_.back().in_shadow);
  // The contents of a template are not shown, unless it is the first shadow root of its parent.
  if (unread_depth_ > 0 || (is_template && !(declares_shadow_root(element) &&
                                             std::exchange(open_.back().may_host_shadow, false)))) {
    ++unread_depth_;
    if (is_template && template_depth_ == 0) template_depth_ = unread_depth_;
    return;
  }
  if (open_.size() - 1 > options_.nesting)
    throw OverLimit("elements are nested more than {} deep (limits.nesting)",
                    with_commas(options_.nesting));
  const Frame& parent = open_.back();
  const bool hides = is_hidden(element);
  Frame frame{
      .placement = regions_.place(element, parent.placement),
      .anchor = parent.anchor,
      .hidden = parent.hidden || hides,
      .hidden_in_link = parent.hidden_in_link || hides,
      .in_noscript = parent.in_noscript || element.tag == "noscript"_tag,
      .in_shadow = parent.in_shadow || is_template,
      .may_host_shadow = may_host_shadow(element),
      .is_block = element.tag != kUnknownTag && !is_template && !kInlineTags.contains(element.tag)};
  if (frame.is_block) part_link_text(frame);
  const size_t earlier_anchors = markup_.anchors.size();
  read_element(element, frame);
  const ElementSetting setting{frame.placement, frame.hidden, frame.is_block, frame.anchor,
                               markup_.anchors.size() > earlier_anchors};
  words_.open(element, setting);
  if (kTextlessTags.contains(element.tag)) {
    words_.close();
    unread_depth_ = 1;
    return;
  }
  lists_.open(element, setting);
  trails_.open(element, setting);
  open_.push_back(frame);
}

void MarkupRules::text(std::string_view text, size_t position) {
  if (unread_depth_ == 1 && aside_ != Aside::kNone) {
    if (aside_text_.empty()) aside_position_ = position;
    aside_text_ += text;
  }
  if (unread_depth_ > 0) return;
  const Frame& frame = open_.back();
  if (frame.anchor != kNoAnchor && !frame.hidden_in_link) {
    std::string& so_far = markup_.anchors[frame.anchor].text;
    if (so_far.size() < 16 * kLongestText) so_far += text;
  }
  words_.text(text);
  lists_.text(text);
  trails_.text(text);
}

void MarkupRules::close() {
  if (unread_depth_ > 0) {
    if (unread_depth_ == template_depth_) template_depth_ = 0;
    if (--unread_depth_ == 0 && aside_ != Aside::kNone) end_aside();
    return;
  }
  assert(open_.size() > 1);
  if (open_.back().is_block) part_link_text(open_.back());
  words_.close();
  lists_.close();
  trails_.close();
  open_.pop_back();
}

Markup MarkupRules::finish() {
  assert(open_.size() == 1 && unread_depth_ == 0);
  for (size_t i = 0; i < markup_.anchors.size(); ++i) {
    std::string& text = markup_.anchors[i].text;
    text = tidied(text);
    if (text.empty()) text = tidied(fallbacks_[i].image);
    if (text.empty()) text = tidied(fallbacks_[i].attribute);
    trails_.read_link_text(i, text);
  }
  TrailReader::Trails trails = trails_.finish();
  markup_.heading = std::move(trails.heading);
  markup_.lists = std::move(trails.lists);
  for (WrittenList& list : lists_.finish()) markup_.lists.push_back(std::move(list));
  PageWords::Words words = words_.finish();
  markup_.text.body = std::move(words.all);
  markup_.main_text = std::move(words.main);
  return std::move(markup_);
}

void MarkupRules::read_references(const Element& element, bool in_shadow) {
  if (element.attributes.empty()) return;
  read_assets(element, markup_.assets);
  // A fragment cannot reach into a shadow root.
  if (in_shadow) return;
  const auto add_id = [this](std::string_view id) {
    if (!id.empty()) markup_.ids.append(id).push_back('\0');
  };
  add_id(element.attribute("id"));
  if (element.tag == "a"_tag && element.space == Namespace::kHtml)
    add_id(element.attribute("name"));
}

void MarkupRules::read_element(const Element& element, Frame& frame) {
  if (holds_css(element)) aside_ = Aside::kStyle;
  const bool is_html = element.space == Namespace::kHtml;
  if (!is_html && element.tag != "a"_tag && element.tag != "title"_tag) return;
  // What speaks for the whole document counts for nothing inside a shadow root.
  static constexpr TagSet kAboutDocument = {"base", "link", "meta", "title"};
  if (is_html && frame.in_shadow && kAboutDocument.contains(element.tag)) return;
  switch (element.tag) {
    case "a"_tag:
    case "area"_tag:
      return add_anchor(element, "href", frame);
    case "frame"_tag:
    case "iframe"_tag:
      add_medium(element, frame);
      return add_anchor(element, "src", frame);
    case "audio"_tag:
    case "embed"_tag:
    case "object"_tag:
    case "source"_tag:
    case "video"_tag:
      return add_medium(element, frame);
    case "img"_tag:
      add_medium(element, frame);
      return offer_alternative(element.attribute("alt"), frame);
    case "input"_tag:
      markup_.asks_for_password =
          markup_.asks_for_password ||
          (to_lower(element.attribute("type")) == "password" && !frame.hidden);
      return;
    case "html"_tag:
      markup_.values.note("lang",
                          tidied(element.find("lang").value_or(element.attribute("xml:lang"))));
      return;
    case "meta"_tag:
      return read_meta(element, frame);
    case "script"_tag:
      if (mentions(element.attribute("type"), "ld+json")) aside_ = Aside::kLinkedData;
      markup_.has_scripts = markup_.has_scripts || is_run(element);
      return;
    case "title"_tag:
      aside_ = is_html ? Aside::kPageTitle : Aside::kDrawingTitle;
      return;
    case "base"_tag:
      if (!markup_.base) markup_.base = element.find("href");
      return;
    case "link"_tag:
      return read_link(element);
    default:
      return;
  }
}

void MarkupRules::read_link(const Element& element) {
  const std::string_view href = element.attribute("href");
  const size_t position = href.empty() ? element.position : element.lookup("href")->position;
  if (!markup_.canonical && has_relation(element, "canonical")) {
    markup_.canonical = href;
    markup_.canonical_position = position;
  }
  // A feed in another language is no page.
  const std::string_view type = element.attribute("type");
  const bool is_translation = element.find("hreflang") && has_relation(element, "alternate") &&
                              (type.empty() || type.find("html") != std::string_view::npos);
  if ((is_translation || leads_sideways(element)) && markup_.related.size() < options_.links)
    markup_.related.emplace_back(href, position);
}

void MarkupRules::read_meta(const Element& element, const Frame& frame) {
  const std::string name = to_lower(trim(element.attribute("name")));
  const std::string_view content = element.attribute("content");
  if (name == "description") markup_.values.note("description", tidied(content));
  if (name == "robots" || name == "sitepath")
    markup_.robots.append(collapse_spaces(content)).append("\n");
  if (markup_.refresh.empty() && !frame.in_noscript &&
      to_lower(element.attribute("http-equiv")) == "refresh")
    markup_.refresh = content;
}

// The number of the link whose start tag is there, which is the next one if it is new. Nearly all
// pages have their links in the order of the source, and need no table to tell.
size_t MarkupRules::anchor_at(size_t position) {
  const size_t next = anchor_positions_.size();
  const bool is_in_order =
      anchor_at_position_.empty() && (next == 0 || anchor_positions_.back() < position);
  if (!is_in_order) {
    for (size_t i = anchor_at_position_.size(); i < next; ++i)
      anchor_at_position_.emplace(anchor_positions_[i], i);
    if (const auto known = anchor_at_position_.find(position); known != anchor_at_position_.end())
      return known->second;
  }
  anchor_positions_.push_back(position);
  return next;
}

void MarkupRules::add_anchor(const Element& element, std::string_view address, Frame& frame) {
  const Attribute* href = element.lookup(address);
  if (href == nullptr) return;
  // A misnested <a> is opened again for each block that it spans, but it is one link.
  frame.anchor = anchor_at(element.position);
  frame.hidden_in_link = false;
  if (frame.anchor < markup_.anchors.size()) {
    markup_.anchors[frame.anchor].text += ' ';
    return;
  }
  if (markup_.anchors.size() == options_.links)
    throw OverLimit("more than {} (limits.links)", counted(options_.links, "link"));
  markup_.anchors.push_back({std::string(href->value), "",
                             LinkKind(frame.placement.region, has_relation(element, "nofollow")),
                             frame.placement.in_main, address == "src", href->position});
  Fallbacks& fallbacks = fallbacks_.emplace_back();
  if (const Attribute* alternative = element.lookup("alt")) fallbacks.image = alternative->value;
  if (const Attribute* label = element.lookup("aria-label"))
    fallbacks.attribute = tidied(label->value);
  if (const Attribute* title = element.lookup("title");
      title != nullptr && fallbacks.attribute.empty())
    fallbacks.attribute = title->value;
}

void MarkupRules::add_medium(const Element& element, const Frame& frame) {
  if (frame.placement.region != Region::kContent || frame.hidden) return;
  // Where a script loads the file late, `src` holds only a placeholder.
  for (const std::string_view name : {"data-src", "src", "srcset", "data", "poster"}) {
    const std::string_view address = element.attribute(name);
    if (address.empty()) continue;
    markup_.media.push_back(
        {std::string(address), std::string(element.attribute("alt")), frame.placement.in_main});
    return;
  }
}

void MarkupRules::offer_alternative(std::string_view text, const Frame& frame) {
  if (frame.anchor != kNoAnchor && trim(fallbacks_[frame.anchor].image).empty())
    fallbacks_[frame.anchor].image = text;
}

void MarkupRules::end_aside() {
  if (aside_ == Aside::kLinkedData) trails_.read_linked_data(aside_text_);
  if (aside_ == Aside::kStyle) read_css_assets(aside_text_, aside_position_, markup_.assets);
  if (aside_ == Aside::kDrawingTitle) offer_alternative(aside_text_, open_.back());
  if (aside_ == Aside::kPageTitle && markup_.text.title.empty())
    markup_.text.title = tidied(aside_text_);
  aside_ = Aside::kNone;
  aside_text_.clear();
}

void MarkupRules::part_link_text(const Frame& frame) {
  if (frame.anchor != kNoAnchor) markup_.anchors[frame.anchor].text += ' ';
}

}  // namespace sitepath
