#include "html/link_lists.h"

#include "base/ascii.h"
#include "base/unicode.h"

namespace sitepath {
namespace {

constexpr size_t kLongestMenuText = 120;

// Whether the page calls itself so. "Soups" is the name in "Soups | Garden", not in "Soups to
// freeze".
bool is_own_name(std::string_view text, const Markup& markup) {
  const std::string_view title = markup.text.title;
  if (text.empty()) return false;
  if (text == markup.heading || text == title) return true;
  return title.starts_with(text) && title.size() > text.size() + 1 && title[text.size()] == ' ' &&
         !is_alphanumeric(title[text.size() + 1]);
}

class ListResolver {
 public:
  ListResolver(const Markup& markup, AddressBook& book) : markup_(markup), book_(book) {}

  LinkList resolve(const WrittenList& written) const {
    const bool is_nested = written.kind == ListKind::kMenu || written.kind == ListKind::kContents;
    std::vector<LinkList::Item> items;
    items.reserve(written.items.size());
    for (const WrittenList::Item& item : written.items)
      items.push_back(resolve(item, written.kind));

    // Children come after their parent, so going backwards each is judged before it.
    std::vector<bool> has_children(items.size());
    std::vector<bool> is_kept(items.size(), !is_nested);
    for (size_t i = items.size(); is_nested && i-- > 0;) {
      is_kept[i] = has_children[i] || (items[i].target_plus_one > 0 && !items[i].is_part);
      if (is_kept[i] && written.items[i].parent != WrittenList::kNone)
        has_children[written.items[i].parent] = true;
    }
    LinkList list{written.kind, {}};
    std::vector<uint32_t> places(items.size());
    for (size_t i = 0; i < items.size(); ++i) {
      if (!is_kept[i]) continue;
      const WrittenList::Item& source = written.items[i];
      LinkList::Item& item = list.items.emplace_back(std::move(items[i]));
      places[i] = static_cast<uint32_t>(list.items.size());
      if (source.parent != WrittenList::kNone) item.parent_plus_one = places[source.parent];
      if (written.kind == ListKind::kMenu ? has_children[i] : names_its_items(written.kind))
        item.text = text_of(source);
    }
    return list;
  }

 private:
  static bool names_its_items(ListKind kind) {
    return kind == ListKind::kBreadcrumbs || kind == ListKind::kArrowTrail ||
           kind == ListKind::kAboveHeading;
  }

  std::string text_of(const WrittenList::Item& item) const {
    const std::string& text =
        item.anchor == WrittenList::kNone ? item.text : markup_.anchors[item.anchor].text;
    return collapse_spaces(utf8_prefix(text, kLongestMenuText));
  }

  LinkList::Item resolve(const WrittenList::Item& item, ListKind kind) const {
    const bool is_anchor = item.anchor != WrittenList::kNone;
    std::string_view address = is_anchor ? markup_.anchors[item.anchor].href : item.address;
    // A menu shows the page that it is on without a link, or with a link to "#". But it shows a
    // heading that has no page in just the same ways, so only the text can tell.
    if (kind == ListKind::kMenu && (address.empty() || address.starts_with('#'))) {
      if (!is_own_name(text_of(item), markup_)) return {};
      address = "#";
    } else if (!is_anchor && address.empty()) {
      return {};
    }
    const std::optional<uint32_t> target = book_.target_of(address);
    return {.target_plus_one = target ? *target + 1 : 0,
            .is_part = book_.anchor_start(address) + 1 < address.size()};
  }

  const Markup& markup_;
  AddressBook& book_;
};

}  // namespace

std::vector<LinkList> resolve_lists(const Markup& markup, AddressBook& book) {
  const ListResolver resolver(markup, book);
  std::vector<LinkList> lists;
  for (const WrittenList& written : markup.lists) {
    if (LinkList list = resolver.resolve(written); !list.items.empty())
      lists.push_back(std::move(list));
  }
  return lists;
}

}  // namespace sitepath
