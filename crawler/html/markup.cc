#include "crawler/html/markup.h"

#include <array>
#include <unordered_map>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "crawler/html/regions.h"

namespace sitepath {
namespace {

constexpr size_t kLongestText = 1000;  // Of a link or a title, in bytes.
constexpr size_t kNoAnchor = ~size_t{0};

// Whether a word goes on across the element's tags.
bool is_inline(const GumboElement& element) {
  switch (element.tag) {
    case GUMBO_TAG_A:
    case GUMBO_TAG_ABBR:
    case GUMBO_TAG_ACRONYM:
    case GUMBO_TAG_B:
    case GUMBO_TAG_BDI:
    case GUMBO_TAG_BDO:
    case GUMBO_TAG_BIG:
    case GUMBO_TAG_CITE:
    case GUMBO_TAG_CODE:
    case GUMBO_TAG_DATA:
    case GUMBO_TAG_DEL:
    case GUMBO_TAG_DFN:
    case GUMBO_TAG_EM:
    case GUMBO_TAG_FONT:
    case GUMBO_TAG_I:
    case GUMBO_TAG_INS:
    case GUMBO_TAG_KBD:
    case GUMBO_TAG_LABEL:
    case GUMBO_TAG_MARK:
    case GUMBO_TAG_NOBR:
    case GUMBO_TAG_RB:
    case GUMBO_TAG_RP:
    case GUMBO_TAG_RT:
    case GUMBO_TAG_RUBY:
    case GUMBO_TAG_S:
    case GUMBO_TAG_SAMP:
    case GUMBO_TAG_SCRIPT:
    case GUMBO_TAG_SMALL:
    case GUMBO_TAG_SPAN:
    case GUMBO_TAG_STRIKE:
    case GUMBO_TAG_STRONG:
    case GUMBO_TAG_STYLE:
    case GUMBO_TAG_SUB:
    case GUMBO_TAG_SUP:
    case GUMBO_TAG_TIME:
    case GUMBO_TAG_TT:
    case GUMBO_TAG_U:
    case GUMBO_TAG_VAR:
    case GUMBO_TAG_WBR:
      return true;
    case GUMBO_TAG_UNKNOWN:
      return !contains(std::array{"dialog", "search", "text"}, to_lower(tag_name(element)));
    default:
      return false;
  }
}

// Whether nothing inside is text of the page. Ruby readings would break up the phrase they
// annotate.
bool holds_no_text(GumboTag tag) {
  return contains(std::array{GUMBO_TAG_SCRIPT, GUMBO_TAG_STYLE, GUMBO_TAG_TITLE, GUMBO_TAG_DESC,
                             GUMBO_TAG_IFRAME, GUMBO_TAG_NOFRAMES, GUMBO_TAG_NOEMBED, GUMBO_TAG_RT,
                             GUMBO_TAG_RP},
                  tag);
}

bool is_hidden(const GumboElement& element) {
  if (element.tag == GUMBO_TAG_NOSCRIPT) return true;
  // Pages hide their body until a script has run.
  if (element.attributes.length == 0 || element.tag == GUMBO_TAG_BODY ||
      element.tag == GUMBO_TAG_HTML)
    return false;
  if (find_attribute(element, "hidden") != nullptr)
    return attribute(element, "hidden") != "until-found";
  std::string style = to_lower(attribute(element, "style"));
  std::erase_if(style, is_space);
  return style.find("display:none") != std::string::npos;
}

bool has_relation(const GumboElement& element, std::string_view relation) {
  const std::string relations = to_lower(attribute(element, "rel"));
  return !relations.empty() && contains(tokens(relations, " \t\n\f\r,"), relation);
}

std::string tidied(std::string_view text) {
  return std::string(trim(utf8_prefix(collapse_spaces(text), kLongestText)));
}

std::string_view first_text(const GumboElement& element) {
  const auto* child = element.children.length == 0
                          ? nullptr
                          : static_cast<const GumboNode*>(element.children.data[0]);
  return child != nullptr && child->type == GUMBO_NODE_TEXT ? child->v.text.text : "";
}

class Walker {
 public:
  explicit Walker(const ParseOptions& options) : options_(options), regions_(options.regions) {}

  Markup run(const GumboNode& root) {
    enter(root.v.element, {});
    while (!open_.empty()) {
      Frame& frame = open_.back();
      if (frame.next_child >= frame.element->children.length) {
        if (frame.is_block) part_words(frame);
        open_.pop_back();
        continue;
      }
      const auto& child =
          *static_cast<const GumboNode*>(frame.element->children.data[frame.next_child++]);
      if (child.type == GUMBO_NODE_ELEMENT) {
        enter(child.v.element, frame);
      } else if (child.type != GUMBO_NODE_COMMENT && child.type != GUMBO_NODE_TEMPLATE) {
        add_text(child.v.text.text, frame);
      }
    }
    for (size_t i = 0; i < markup_.anchors.size(); ++i) {
      std::string& text = markup_.anchors[i].text;
      text = tidied(text);
      for (const std::string_view fallback : fallbacks_[i]) {
        if (text.empty()) text = tidied(fallback);
      }
    }
    return std::move(markup_);
  }

 private:
  struct Frame {
    const GumboElement* element = nullptr;
    Placement placement;
    size_t anchor = kNoAnchor;
    bool hidden = false;          // From the page's reader.
    bool hidden_in_link = false;  // From the reader of the link, should that be shown.
    bool in_noscript = false;
    bool is_block = false;
    unsigned next_child = 0;
  };

  void enter(const GumboElement& element, Frame frame) {
    if (open_.size() > options_.nesting)
      throw OverLimit("elements are nested more than {} deep (limits.nesting)",
                      with_commas(options_.nesting));
    const bool hides = is_hidden(element);
    frame = {&element,
             regions_.place(element, frame.placement),
             frame.anchor,
             frame.hidden || hides,
             frame.hidden_in_link || hides,
             frame.in_noscript || element.tag == GUMBO_TAG_NOSCRIPT,
             !is_inline(element),
             0};
    if (frame.is_block) part_words(frame);
    read_element(element, frame);
    if (!holds_no_text(element.tag)) open_.push_back(frame);
  }

  void read_element(const GumboElement& element, Frame& frame) {
    const bool is_html = element.tag_namespace == GUMBO_NAMESPACE_HTML;
    if (!is_html && element.tag != GUMBO_TAG_A && element.tag != GUMBO_TAG_TITLE) return;
    switch (element.tag) {
      case GUMBO_TAG_A:
      case GUMBO_TAG_AREA:
        return add_anchor(element, "href", frame);
      case GUMBO_TAG_FRAME:
      case GUMBO_TAG_IFRAME:
        return add_anchor(element, "src", frame);
      case GUMBO_TAG_IMG:
        return offer_alternative(attribute(element, "alt"), frame);
      case GUMBO_TAG_META:
        return read_meta(element, frame);
      case GUMBO_TAG_SCRIPT:
        markup_.has_scripts = markup_.has_scripts ||
                              attribute(element, "type").find("json") == std::string_view::npos;
        return;
      case GUMBO_TAG_TITLE:
        if (!is_html) return offer_alternative(first_text(element), frame);
        if (markup_.text.title.empty()) markup_.text.title = tidied(first_text(element));
        return;
      case GUMBO_TAG_BASE:
        if (!markup_.base && find_attribute(element, "href") != nullptr)
          markup_.base = attribute(element, "href");
        return;
      case GUMBO_TAG_LINK:
        if (!markup_.canonical && has_relation(element, "canonical"))
          markup_.canonical = attribute(element, "href");
        return;
      default:
        return;
    }
  }

  void read_meta(const GumboElement& element, const Frame& frame) {
    const std::string name = to_lower(trim(attribute(element, "name")));
    const std::string_view content = attribute(element, "content");
    if (name == "robots" || name == "sitepath") markup_.robots.append(content).append(",");
    if (markup_.refresh.empty() && !frame.in_noscript &&
        to_lower(attribute(element, "http-equiv")) == "refresh")
      markup_.refresh = content;
  }

  void add_anchor(const GumboElement& element, std::string_view address, Frame& frame) {
    const GumboAttribute* href = find_attribute(element, address);
    if (href == nullptr) return;
    // A misnested <a> is cloned for each block that it spans, but it is one link.
    const auto [known, is_new] =
        anchor_at_offset_.try_emplace(href->value_start.offset, markup_.anchors.size());
    frame.anchor = known->second;
    frame.hidden_in_link = false;
    if (!is_new) {
      markup_.anchors[frame.anchor].text += ' ';
      return;
    }
    if (markup_.anchors.size() == options_.links)
      throw OverLimit("more than {} (limits.links)", counted(options_.links, "link"));
    markup_.anchors.push_back(
        {href->value, "", LinkKind(frame.placement.region, has_relation(element, "nofollow"))});
    fallbacks_.push_back(
        {attribute(element, "alt"), attribute(element, "aria-label"), attribute(element, "title")});
  }

  void offer_alternative(std::string_view text, const Frame& frame) {
    if (frame.anchor != kNoAnchor && trim(fallbacks_[frame.anchor][0]).empty())
      fallbacks_[frame.anchor][0] = text;
  }

  void add_text(std::string_view text, const Frame& frame) {
    if (frame.anchor != kNoAnchor && !frame.hidden_in_link) {
      std::string& so_far = markup_.anchors[frame.anchor].text;
      if (so_far.size() < 16 * kLongestText) so_far += text;
    }
    std::string& body = markup_.text.body;
    if (frame.hidden) return;
    if (frame.placement.region == Region::kNav || frame.placement.region == Region::kFooter) return;
    for (const char c : text) {
      if (!is_space(c)) {
        body += c;
      } else if (!body.empty() && !is_space(body.back())) {
        body += ' ';
      }
    }
  }

  void part_words(const Frame& frame) {
    if (frame.anchor != kNoAnchor) markup_.anchors[frame.anchor].text += ' ';
    std::string& body = markup_.text.body;
    if (!body.empty() && is_space(body.back())) body.pop_back();
    if (!body.empty()) body += '\n';
  }

  const ParseOptions& options_;
  RegionFinder regions_;
  Markup markup_;
  std::vector<Frame> open_;
  std::vector<std::array<std::string_view, 3>> fallbacks_;  // By anchor: alt, aria-label, title.
  std::unordered_map<unsigned, size_t> anchor_at_offset_;
};

}  // namespace

Markup read_markup(const HtmlTree& tree, const ParseOptions& options) {
  return Walker(options).run(tree.root());
}

}  // namespace sitepath
