#include "html/list_reader.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/unicode.h"
#include "base/words.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

constexpr size_t kLongestItemText = 200;
constexpr size_t kLongestLeadIn = 24;

// Whether a heading says that its links were picked from elsewhere in the site.
bool heads_selection(std::string_view heading) {
  const std::string words = " " + folded_words(heading) + " ";
  for (const std::string_view phrase :
       {" see also ", " related ", " recent ", " recently ", " latest ", " newest ", " featured ",
        " popular ", " trending ", " most read ", " further reading ", " read next ",
        " next steps ", " also like ", " highlights ", " quick links "}) {
    if (words.find(phrase) != std::string::npos) return true;
  }
  return false;
}

// For the words before a link, as in "Next: <a>".
bool points_sideways(std::string_view text) {
  return text.size() < 12 && is_cue(Cue::kSideways, to_lower(text));
}

bool is_named_as_selection(const Element& element) {
  static constexpr TagSet kBoxes = {"div", "section", "aside", "ul", "ol"};
  static const Keywords kSelections(Cue::kSelectionPart);
  return kBoxes.contains(element.tag) && has_class_with(element, kSelections);
}

// For the menus that are made of <div>s.
bool is_named_as_submenu(const Element& element) {
  static constexpr TagSet kBoxes = {"div", "ul", "ol", "nav", "section"};
  if (!kBoxes.contains(element.tag) || element.attributes.empty()) return false;
  if (element.attribute("role") == "group") return true;
  for (const std::string_view name : tokens(element.attribute("class"))) {
    if (is_cue(Cue::kSubmenuName, name)) return true;
  }
  return false;
}

int heading_level_of(const Element& element) {
  return kHeadingTags.contains(element.tag) ? element.name[1] - '0' : 0;
}

// A table of contents is nearly all links. In a list that is not, nesting is that of an argument.
void flatten_if_mostly_text(WrittenList& list) {
  const auto links = static_cast<size_t>(std::ranges::count_if(
      list.items, [](const WrittenList::Item& item) { return item.anchor != WrittenList::kNone; }));
  if (2 * links > list.items.size()) return;
  for (WrittenList::Item& item : list.items) item.parent = WrittenList::kNone;
}

}  // namespace

void ListReader::open(const Element& element, const ElementSetting& setting) {
  static constexpr TagSet kLists = {"ul", "ol", "dl", "menu"};
  static const Keywords kCaptions(Cue::kCaptionPart);
  const Region region = setting.placement.region;
  const bool is_in_frame = region != Region::kContent;
  if (setting.is_block) end_line();
  Frame& frame = open_.emplace_back();
  const Frame& parent = open_[open_.size() - 2];
  frame.owner = parent.owner;
  frame.own_owner = parent.own_owner;
  frame.item = parent.item;
  frame.list = parent.list;
  frame.is_selection = parent.is_selection || parent.is_selection_by_caption;
  frame.is_silent =
      parent.is_silent || element.tag == "time"_tag || element.space != Namespace::kHtml;
  frame.is_in_link = setting.anchor != kNone;
  frame.first_item = items_.size();
  frame.heading_level = heading_level_of(element);
  frame.is_block = setting.is_block;
  frame.is_summary = element.tag == "summary"_tag;
  if (element.tag == "main"_tag) frame.is_selection = false;
  if (setting.is_block && is_named_as_selection(element)) frame.is_selection = true;
  if (frame.heading_level > 0 && !is_in_frame) {
    heading_.clear();
    is_in_heading_ = true;
    heading_has_link_ = false;
  }

  const bool is_submenu = is_in_frame && (element.tag == "dd"_tag || is_named_as_submenu(element));
  const bool is_entry = element.tag == "li"_tag || element.tag == "dt"_tag;
  const bool is_loose = is_in_frame && frame.item == kNone;
  frame.may_be_caption =
      is_loose && region != Region::kFooter &&
      (frame.heading_level > 1 || frame.is_summary ||
       ((is_entry || element.tag == "p"_tag) && has_class_with(element, kCaptions)));
  if (kLists.contains(element.tag) || is_submenu) {
    open_list(element, is_submenu, frame);
  } else if (is_entry || frame.may_be_caption || (is_loose && element.tag == "button"_tag)) {
    frame.item = add_item(frame.may_be_caption ? frame.own_owner : frame.owner, region);
  }
  if (setting.starts_link) add_link(element, setting, frame);
}

// Pages nest a list in three ways: inside the item that owns it, after that item in the same list,
// and after it in any other box, where only the name of its class tells.
void ListReader::open_list(const Element& element, bool is_submenu, Frame& frame) {
  const Frame& parent = open_[open_.size() - 2];
  if (frame.item != kNone && !items_[frame.item].is_empty()) {
    frame.owner = frame.item;
    items_[frame.item].has_whole_text = true;
  } else if (frame.list != kNone && open_[frame.list].last_item != kNone) {
    frame.owner = open_[frame.list].last_item;
  } else if (is_submenu && element.tag != "dd"_tag && items_.size() > parent.first_item &&
             !items_.back().is_empty()) {
    frame.owner = items_.size() - 1;
  } else if (frame.owner == kNone) {
    ++lists_;
  }
  frame.own_owner = frame.owner;
  frame.item = kNone;
  frame.list = open_.size() - 1;
}

size_t ListReader::add_item(size_t parent, Region region) {
  if (parent != kNone) {
    items_.push_back({parent, items_[parent].list, items_[parent].kind});
  } else {
    if (std::exchange(last_region_, region) != region) ++lists_;
    items_.push_back(
        {kNone, lists_, region == Region::kContent ? ListKind::kContents : ListKind::kMenu});
  }
  return items_.size() - 1;
}

void ListReader::add_link(const Element& element, const ElementSetting& setting,
                          const Frame& frame) {
  const bool is_in_content = setting.placement.region == Region::kContent;
  const std::string_view href = element.attribute("href");
  const bool leads_nowhere =
      href.empty() || href.starts_with('#') || href.starts_with("javascript:");
  heading_has_link_ = heading_has_link_ || !leads_nowhere;
  if (is_in_content && selection_.level > 0) {
    selection_.has_link = selection_.has_link || !leads_nowhere;
    return;
  }
  if (frame.is_selection || (is_in_content && is_in_running_text())) return;

  size_t item = frame.item;
  if (leads_sideways(element) || (item != kNone && points_sideways(trim(items_[item].text))))
    return;
  if (item != kNone && items_[item].anchor != kNone &&
      (leads_nowhere || !items_[item].leads_nowhere)) {
    // An item has one link. But a card in the content may name its category before its title.
    if (!is_in_content || frame.owner != kNone) return;
    item = kNone;
  }
  if (item == kNone) item = add_item(frame.owner, setting.placement.region);
  items_[item].anchor = setting.anchor;
  items_[item].leads_nowhere = leads_nowhere;
  if (is_in_content && line_.item == kNone) line_.item = item;
  if (frame.item == kNone || frame.item == item) note_filled(item, frame);
}

void ListReader::note_filled(size_t item, const Frame& frame) {
  if (frame.list != kNone && frame.list < open_.size()) open_[frame.list].last_item = item;
}

// A few words with a number before a link, as in "Chapter 2:" or "3 May 2024", still make a list.
bool ListReader::is_in_running_text() const {
  return line_.has_letter && (!line_.has_digit || line_.size > kLongestLeadIn);
}

void ListReader::text(std::string_view text) {
  const Frame& frame = open_.back();
  if (frame.is_silent) return;
  if (is_in_heading_ && heading_.size() < kLongestItemText)
    heading_ += text.substr(0, kLongestItemText);
  if (frame.is_in_link) return;
  const std::string_view words = trim(text);
  if (line_.item != kNone && line_.size == 0 && !words.empty())
    line_.is_sentence = is_lower(words[0]);
  if (!words.empty() && (!is_in_running_text() || line_.size < kLongestItemText)) {
    // Past ASCII, only what begins a character of two bytes or of a CJK script counts as a letter.
    // That leaves out dashes, arrows and bullets.
    static constexpr ByteSet kBeginsLetter([](char c) {
      const auto byte = static_cast<unsigned char>(c);
      return is_letter(c) || (byte >= 0xC3 && byte != 0xE2 && byte < 0xF0);
    });
    line_.has_letter = line_.has_letter || std::ranges::any_of(words.substr(0, kLongestItemText),
                                                               std::cref(kBeginsLetter));
    line_.size += words.size();
    // A digit counts only in a line that is short enough to lead in to a link.
    line_.has_digit =
        line_.has_digit || (line_.size <= kLongestLeadIn && std::ranges::any_of(words, is_digit));
  }
  if (frame.item == kNone) return;
  Item& item = items_[frame.item];
  if (item.has_whole_text || item.text.size() > kLongestItemText ||
      (item.text.empty() && words.empty()))
    return;
  item.text += utf8_prefix(text, kLongestItemText);
  note_filled(frame.item, frame);
}

void ListReader::close() {
  if (open_.back().is_block) end_line();
  const Frame& frame = open_.back();
  if (frame.may_be_caption && frame.item != kNone) end_caption(frame);
  if (frame.list == open_.size() - 1 && frame.own_owner == kNone) ++lists_;
  const int heading_level = frame.heading_level;
  open_.pop_back();
  // A selection ends with the first box that holds both its heading and some links.
  if (selection_.level > 0 && open_.size() < selection_.depth) {
    selection_.depth = open_.size();
    if (selection_.has_link) selection_ = {};
  }
  if (heading_level > 0 && std::exchange(is_in_heading_, false)) end_heading(heading_level);
}

void ListReader::end_line() {
  // "Part I is an introduction for new users who ..." is no entry, though "Soups by Ann" is.
  constexpr size_t kLongestByline = 40;
  if (line_.is_sentence && line_.size > kLongestByline) items_[line_.item].anchor = kNone;
  line_ = {};
  const size_t item = open_.back().item;
  if (item != kNone && !items_[item].text.empty()) items_[item].has_whole_text = true;
}

// What follows a caption in the same box goes under it. A caption that is a link may be anything,
// such as the site's name, and is trusted only in a <summary>, which <details> ties to the rest.
void ListReader::end_caption(const Frame& caption) {
  Frame& parent = open_[open_.size() - 2];
  const Item& item = items_[caption.item];
  if (item.is_empty() || items_.size() > caption.item + 1) return;
  const bool is_trusted = item.anchor == kNone || caption.is_summary;
  parent.owner = is_trusted ? caption.item : parent.own_owner;
  parent.is_selection_by_caption = heads_selection(item.text);
}

// A heading that is a link is the title of a card, and belongs to the list that it is in.
void ListReader::end_heading(int level) {
  if (heading_has_link_) return;
  if (level <= selection_.level) selection_ = {};
  if (level > 1 && selection_.level == 0 && heads_selection(heading_))
    selection_ = {level, open_.size(), false};
  // A box that holds the page's own heading is no selection, whatever its class.
  for (size_t i = 0; level == 1 && i < open_.size(); ++i) open_[i].is_selection = false;
}

std::vector<WrittenList> ListReader::finish() {
  std::vector<WrittenList> lists(lists_ + 1);
  std::vector<size_t> places(items_.size(), kNone);  // Each item's position in its list.
  for (size_t i = 0; i < items_.size(); ++i) {
    Item& item = items_[i];
    WrittenList& list = lists[item.list];
    const size_t parent = item.parent == kNone ? kNone : places[item.parent];
    if (item.is_empty()) {
      places[i] = parent;
      continue;
    }
    list.kind = item.kind;
    places[i] = list.items.size();
    list.items.push_back({item.anchor, parent, item.anchor == kNone ? std::move(item.text) : ""});
  }
  std::erase_if(lists, [](const WrittenList& list) { return list.items.empty(); });
  for (WrittenList& list : lists) {
    if (list.kind == ListKind::kContents) flatten_if_mostly_text(list);
  }
  return lists;
}

}  // namespace sitepath
