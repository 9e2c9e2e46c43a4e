// Gathers the words of a page, and leaves out those of the site's frame: menus, footers, skip
// links, and side panels that lie outside the main content. A note inside an article is the page's
// own.
#pragma once

#include <string>
#include <vector>

#include "html/parse/events.h"
#include "html/regions.h"
#include "html/written_list.h"

namespace sitepath {

class PageWords {
 public:
  void open(const Element& element, const ElementSetting& setting);
  void text(std::string_view text);
  void close();

  // Blocks are parted by line breaks.
  struct Words {
    std::string all;
    std::string main;  // Those of the element that the page marks as its main content, if it does.
  };
  Words finish();

 private:
  static constexpr size_t kNone = ~size_t{0};

  // Whether a side panel is the page's own can be told only at the end, so its words wait here.
  struct Panel {
    std::string words;
    size_t place;  // In `words_`.
    size_t link_bytes = 0;
    size_t heading_bytes = 0;  // Outside its links.
    bool is_in_main;
    bool is_plain_aside;  // An <aside> that no role, class or job calls a sidebar.
  };
  struct Level {
    ElementSetting setting{.anchor = WrittenList::kNone};
    size_t panel = kNone;
    bool in_article = false;
    bool in_note = false;
    bool in_heading = false;
    bool in_widgets = false;
    bool begins_main = false;
    size_t skip_link_start = kNone;  // Set on a link that may be a skip link.
    bool is_surely_skip_link = false;
  };

  std::string& words_of(const Level& level) {
    return level.panel == kNone ? words_ : panels_[level.panel].words;
  }
  void consider_skip_link(const Element& link, Level& level) const;
  void drop_skip_link(const Level& level);
  bool is_own(const Panel& panel) const;

  std::string words_;
  std::vector<Panel> panels_;
  std::vector<Level> open_{Level()};
  size_t main_start_ = kNone;
  size_t main_end_ = 0;
  bool has_article_ = false;
};

}  // namespace sitepath
