#include "html/page_words.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/byte_runs.h"
#include "base/cue_words.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

void end_block(std::string& words) {
  if (!words.empty() && is_space(words.back())) words.pop_back();
  if (!words.empty()) words += '\n';
}

void append_collapsed(std::string_view text, std::string& words) {
  bool follows_space = words.empty() || is_space(words.back());
  // Most texts between two tags are only a line break.
  if (follows_space && text.size() == 1 && is_space(text[0])) return;
  if (text.size() >= kBlockBytes / 2) {
    // The test is is_space(), as arithmetic.
    const auto spaced = [](char c) { return (c >= '\t' && c <= '\r') != (c == '\v') ? ' ' : c; };
    return append_single_spaced(text, spaced, follows_space, words);
  }
  // Each byte of a short text is written, and kept unless it is a second space. That takes no
  // branch.
  const size_t before = words.size();
  words += text;
  char* out = words.data() + before;
  for (const char c : text) {
    const bool space = is_space(c);
    *out = space ? ' ' : c;
    out += static_cast<int>(!(space & follows_space));
    follows_space = space;
  }
  words.erase(out - words.data());
}

bool is_note(const Element& element) {
  static const Keywords kNotes(Cue::kNotePart);
  return kNotes.occur_in(element.attribute("class")) || mentions(element.attribute("role"), "note");
}

// WordPress themes name their sidebar so, often without any mark that would make it a region. A
// section of a document may have the id "secondary" from its heading.
bool is_widget_area(const Element& element) {
  if (element.tag != "div"_tag && element.tag != "ul"_tag) return false;
  const std::string_view classes = element.attribute("class");
  return classes.find("widget-area") != std::string_view::npos ||
         (element.attribute("id") == "secondary" && classes.find("sect") == std::string_view::npos);
}

}  // namespace

void PageWords::open(const Element& element, const ElementSetting& setting) {
  Level& level = open_.emplace_back();
  const Level& parent = open_[open_.size() - 2];
  const Placement& placement = setting.placement;
  if (setting.is_block) end_block(words_of(parent));
  level.setting = setting;
  level.in_article = parent.in_article || element.tag == "article"_tag;
  level.in_note = parent.in_note;
  level.in_heading = parent.in_heading || kHeadingTags.contains(element.tag);
  level.begins_main = placement.in_main && !parent.setting.placement.in_main;
  has_article_ =
      has_article_ || (element.tag == "article"_tag && placement.region == Region::kContent);
  if (level.begins_main) main_start_ = std::min(main_start_, words_.size());

  const bool changes_region = placement.region != parent.setting.placement.region;
  if (changes_region && (level.in_article || placement.in_main) && is_note(element))
    level.in_note = true;
  level.in_widgets =
      !placement.in_main && !level.in_article && (parent.in_widgets || is_widget_area(element));
  const bool is_aside = placement.region == Region::kAside;
  if ((is_aside && !changes_region) || (level.in_widgets && parent.in_widgets)) {
    level.panel = parent.panel;
  } else if (level.in_widgets || (is_aside && !parent.in_article && !level.in_note)) {
    level.panel = panels_.size();
    static const Keywords kSidebarClasses(Cue::kSidebarClassPart);
    static const Keywords kSidebarIds(Cue::kSidebarIdPart);
    const bool is_plain = element.tag == "aside"_tag && !element.find("role") &&
                          !kSidebarClasses.occur_in(element.attribute("class")) &&
                          !kSidebarIds.occur_in(element.attribute("id"));
    panels_.push_back(
        {.place = words_.size(), .is_in_main = placement.in_main, .is_plain_aside = is_plain});
  }
  if (element.tag == "a"_tag && level.panel == kNone) consider_skip_link(element, level);
}

void PageWords::text(std::string_view text) {
  const Level& level = open_.back();
  const Region region = level.setting.placement.region;
  if (level.setting.is_hidden || region == Region::kNav ||
      (region == Region::kFooter && !level.in_note))
    return;
  std::string& words = words_of(level);
  const size_t before = words.size();
  append_collapsed(text, words);
  if (level.panel == kNone) return;
  if (level.setting.anchor != WrittenList::kNone) {
    panels_[level.panel].link_bytes += words.size() - before;
  } else if (level.in_heading) {
    panels_[level.panel].heading_bytes += words.size() - before;
  }
}

void PageWords::close() {
  const Level& level = open_.back();
  if (level.skip_link_start != kNone) drop_skip_link(level);
  if (level.setting.is_block) end_block(words_of(level));
  if (level.begins_main) main_end_ = words_.size();
  open_.pop_back();
}

// A skip link leads to a place on its own page. It is known, in any language, by its class or by
// coming before all other words; failing that, by its text.
void PageWords::consider_skip_link(const Element& link, Level& level) const {
  const std::string_view href = trim(link.attribute("href"));
  if (href.find('#') == std::string_view::npos || level.in_heading) return;
  static const Keywords kSkipClasses(Cue::kSkipLinkPart);
  const bool is_so_named =
      kSkipClasses.occur_in(link.attribute("class")) || mentions(link.attribute("id"), "skip");
  if (!is_so_named && !href.starts_with('#')) return;
  level.skip_link_start = words_.size();
  level.is_surely_skip_link =
      is_so_named || (words_.empty() && !level.setting.placement.in_main && !level.in_article);
}

void PageWords::drop_skip_link(const Level& level) {
  const size_t start = std::min(level.skip_link_start, words_.size());
  const std::string_view text = trim(std::string_view(words_).substr(start));
  if (level.is_surely_skip_link || is_cue(Cue::kSkipLink, to_lower(text))) words_.resize(start);
}

// A panel inside an <article> never gets here, and one beside an <article> is the site's. Themes do
// put their sidebars inside <main>, but before or after its text, and those are mostly links under
// headings. On a page that marks no main content, only an <aside> of plain prose is kept.
bool PageWords::is_own(const Panel& panel) const {
  if (has_article_) return false;
  const size_t bytes = panel.words.size() - std::min(panel.heading_bytes, panel.words.size());
  if (panel.is_in_main) {
    if (panel.is_plain_aside) return 2 * panel.link_bytes < bytes;
    return main_start_ < panel.place && panel.place < main_end_ && 5 * panel.link_bytes < bytes;
  }
  const bool comes_first = panel.place == 0 && !words_.empty();
  const bool is_last_box = panel.place >= words_.size() && panel.heading_bytes > 0;
  return main_start_ == kNone && panel.is_plain_aside && !comes_first && !is_last_box &&
         10 * panel.link_bytes < bytes;
}

PageWords::Words PageWords::finish() {
  Words result;
  if (main_start_ < std::min(main_end_, words_.size()))
    result.main = words_.substr(main_start_, main_end_ - main_start_);
  size_t copied = 0;
  for (const Panel& panel : panels_) {
    if (!is_own(panel)) continue;
    const size_t place = std::clamp(panel.place, copied, words_.size());
    result.all.append(words_, copied, place - copied).append(panel.words);
    if (!result.main.empty()) result.main += panel.words;
    copied = place;
  }
  result.all = result.all.empty() ? std::move(words_) : result.all.append(words_, copied);
  return result;
}

}  // namespace sitepath
