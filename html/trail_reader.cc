#include "html/trail_reader.h"

#include <array>
#include <utility>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "base/words.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

constexpr size_t kLongestHeading = 300;
// No trail is longer. A box with more links is something else.
constexpr size_t kLongestTrail = 16;
constexpr size_t kMostLinksAboveHeading = 8;

constexpr std::array<std::string_view, 6> kArrows{"»", "›", ">>", ">", "→", "▸"};

// Removes the spaces, no-break spaces and any of these signs from both ends.
std::string_view trim_signs(std::string_view text, std::span<const std::string_view> signs) {
  for (size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    text = trim(text);
    const auto strip = [&](std::string_view sign) {
      if (text.starts_with(sign)) text.remove_prefix(sign.size());
      if (text.ends_with(sign)) text.remove_suffix(sign.size());
    };
    strip("\u00A0");
    for (const std::string_view sign : signs) strip(sign);
  }
  return text;
}

bool is_marked_as_breadcrumbs(const Element& element) {
  static constexpr TagSet kBoxes = {"nav", "div", "ol", "ul", "p", "span", "section", "td"};
  static constexpr std::array<std::string_view, 4> kNaming{"aria-label", "itemtype", "itemprop",
                                                           "typeof"};
  if (!kBoxes.contains(element.tag) || element.attributes.empty()) return false;
  for (const Attribute& attribute : element.attributes) {
    // An id is often made from a heading, as "using-breadcrumbs" is, so it has to be nearly bare.
    const bool names_it = attribute.name == "id"
                              ? attribute.value.size() <= 16 && element.tag != "section"_tag
                              : contains(kNaming, attribute.name);
    if (names_it && mentions(attribute.value, "breadcrumb")) return true;
  }
  static const Keywords kCrumb(Cue::kCrumbPart);
  return has_class_with(element, kCrumb);
}

}  // namespace

void TrailReader::open(const Element& element, const ElementSetting& setting) {
  Frame& frame = open_.emplace_back(open_.back());
  frame.is_in_link = setting.anchor != kNone;
  frame.is_block = setting.is_block;
  frame.is_silent =
      frame.is_silent || element.tag == "button"_tag || element.space != Namespace::kHtml;
  if (frame.is_in_breadcrumbs) {
    if (setting.is_block || setting.starts_link) end_crumb();
    if (element.tag == "ul"_tag || element.tag == "ol"_tag) ++frame.breadcrumb_lists;
  } else if (!has_breadcrumbs_ && is_marked_as_breadcrumbs(element)) {
    frame.is_in_breadcrumbs = true;
    frame.breadcrumb_lists = element.tag == "ul"_tag || element.tag == "ol"_tag ? 1 : 0;
  }
  if (frame.is_in_heading && setting.is_block) heading_ += ' ';
  if (element.tag == "h1"_tag && !setting.is_hidden) {
    const HeadingPlace place = setting.placement.region != Region::kContent ? HeadingPlace::kFrame
                               : setting.placement.in_main                  ? HeadingPlace::kMain
                                                           : HeadingPlace::kContent;
    if (place < heading_place_) {
      heading_place_ = place;
      heading_.clear();
      frame.is_in_heading = true;
    }
  }
  if (frame.is_in_heading && setting.is_hidden) frame.is_silent = true;
  if (element.tag == "link"_tag)
    add_up(element, {.address = std::string(element.attribute("href"))});
  if (setting.starts_link) add_link(element, setting, frame);
}

void TrailReader::add_link(const Element& element, const ElementSetting& setting,
                           const Frame& frame) {
  const WrittenList::Item item{.anchor = setting.anchor};
  add_up(element, item);
  if (equals_ignoring_case(element.attribute("accesskey"), "u")) up_key_.items.push_back(item);
  // WordPress and others call a category a "category tag".
  if ((has_relation(element, "tag") && !has_relation(element, "category")) ||
      has_relation(element, "author"))
    tags_.items.push_back(item);
  if (leads_sideways(element)) return;

  if (frame.is_in_breadcrumbs && frame.breadcrumb_lists < 2) breadcrumbs_.items.push_back(item);
  if (arrows_ < run_.size()) end_arrow_trail();
  if (!is_past_heading_ || setting.placement.region == Region::kNav) run_.push_back(item);
  if (heading_place_ != HeadingPlace::kMain || frame.is_in_heading) {
    if (setting.placement.in_main && setting.placement.region == Region::kContent &&
        above_heading_.items.size() <= kMostLinksAboveHeading)
      above_heading_.items.push_back(item);
  }
}

// "up up" leads two levels up.
void TrailReader::add_up(const Element& element, WrittenList::Item item) {
  if (up_.items.empty() && has_relation(element, "up") &&
      !mentions(element.attribute("rel"), "up up"))
    up_.items.push_back(std::move(item));
}

void TrailReader::text(std::string_view text) {
  const Frame& frame = open_.back();
  if (frame.is_silent) return;
  const bool is_anchor_sign = frame.is_in_link && trim(text) == "#";
  if (frame.is_in_heading && !is_anchor_sign && heading_.size() < 4 * kLongestHeading)
    heading_ += utf8_prefix(text, 4 * kLongestHeading);
  if (frame.is_in_link) return;
  if (frame.is_in_breadcrumbs && frame.breadcrumb_lists < 2 && crumb_.size() < kLongestHeading)
    crumb_ += utf8_prefix(text, kLongestHeading);
  if (!run_.empty()) read_between_links(text);
}

void TrailReader::read_between_links(std::string_view text) {
  text = trim_signs(text, {});
  if (text.empty()) return;
  for (const std::string_view arrow : kArrows) {
    if (arrows_ == run_.size() || !text.starts_with(arrow)) continue;
    ++arrows_;
    text = trim_signs(text.substr(arrow.size()), {});
  }
  if (!text.empty()) end_arrow_trail();
}

void TrailReader::end_arrow_trail() {
  if (arrows_ > 0 && arrow_trail_.items.size() < run_.size() && run_.size() <= kLongestTrail)
    arrow_trail_.items = run_;
  run_.clear();
  arrows_ = 0;
}

void TrailReader::end_crumb() {
  static constexpr std::array<std::string_view, 9> kSigns{"»", "›", ">", "→", "▸",
                                                          "/", "|", "·", "\\"};
  const std::string text = collapse_spaces(trim_signs(crumb_, kSigns));
  crumb_.clear();
  if (!text.empty()) breadcrumbs_.items.push_back({.text = text});
}

void TrailReader::close() {
  const Frame frame = open_.back();
  open_.pop_back();
  const bool ends_breadcrumbs = frame.is_in_breadcrumbs && !open_.back().is_in_breadcrumbs;
  if (ends_breadcrumbs || (frame.is_in_breadcrumbs && frame.is_block)) end_crumb();
  // Where each crumb is marked and the trail is not, the first alone would be taken for the trail.
  if (ends_breadcrumbs) has_breadcrumbs_ = breadcrumbs_.items.size() > 1 || frame.is_block;
  if (breadcrumbs_.items.empty()) has_breadcrumbs_ = false;
  if (frame.is_in_heading && !open_.back().is_in_heading &&
      heading_place_ != HeadingPlace::kFrame) {
    is_past_heading_ = true;
    end_arrow_trail();
  }
}

void TrailReader::read_linked_data(std::string_view json) {
  if (linked_data_.items.empty()) linked_data_.items = breadcrumbs_in_linked_data(json);
}

void TrailReader::read_link_text(size_t anchor, std::string_view text) {
  constexpr size_t kLongestUpText = 24;
  static const Keywords kUpWords(Cue::kUpLinkStem);
  if (text.size() > kLongestUpText || !kUpWords.occur_in(text)) return;
  if (is_cue(Cue::kUpLink, folded_words(text))) up_.items.push_back({.anchor = anchor});
}

TrailReader::Trails TrailReader::finish() {
  // Beside a heading there is often a sign that links to it.
  static constexpr std::array<std::string_view, 5> kAnchorSigns{"¶", "§", "🔗", "\u200B", "\uF0C1"};
  end_arrow_trail();
  if (heading_place_ != HeadingPlace::kMain || above_heading_.items.size() > kMostLinksAboveHeading)
    above_heading_.items.clear();
  if (breadcrumbs_.items.size() > kLongestTrail) breadcrumbs_.items.clear();
  if (!breadcrumbs_.items.empty()) arrow_trail_.items.clear();
  const std::string heading = collapse_spaces(heading_);
  Trails trails{std::string(utf8_prefix(trim_signs(heading, kAnchorSigns), kLongestHeading)), {}};
  for (WrittenList* list :
       {&up_, &up_key_, &breadcrumbs_, &linked_data_, &arrow_trail_, &above_heading_, &tags_}) {
    if (!list->items.empty()) trails.lists.push_back(std::move(*list));
  }
  return trails;
}

}  // namespace sitepath
