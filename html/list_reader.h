// Finds the menus, tables of contents and other lists of links in a page, with their nesting.
//
// In the page's frame every link is an item. In its content a link is one only if it begins a line,
// and not a long sentence. That tells a list from a mention in running text. Lists of what is
// recent, featured or related are left out, since they say nothing of where a page belongs.
#pragma once

#include <string>
#include <vector>

#include "html/written_list.h"

namespace sitepath {

class ListReader {
 public:
  void open(const Element& element, const ElementSetting& setting);
  void text(std::string_view text);
  void close();

  std::vector<WrittenList> finish();

 private:
  static constexpr size_t kNone = WrittenList::kNone;

  struct Item {
    size_t parent;
    size_t list;  // The items with one number make one WrittenList.
    ListKind kind;
    size_t anchor = kNone;
    bool leads_nowhere = false;  // Its link is "#" or the like, and a better one may follow.
    bool has_whole_text = false;
    std::string text;

    bool is_empty() const { return anchor == kNone && text.empty(); }
  };

  // What an open element means for all that is inside it.
  struct Frame {
    size_t owner = kNone;      // The item under which new items go,
    size_t own_owner = kNone;  // and the one under which they would go but for a caption.
    size_t item = kNone;       // The item that is being read.
    size_t list = kNone;       // The innermost list, as a position in `open_`.
    bool is_selection = false;
    bool is_selection_by_caption = false;
    bool is_silent = false;  // Its text neither names an item nor makes a line running text.
    bool is_in_link = false;

    // The rest speak of the element itself.
    size_t first_item = 0;     // How many items there were when it began.
    size_t last_item = kNone;  // For a list: the last of its own that is not empty.
    int heading_level = 0;
    bool is_block = false;
    bool may_be_caption = false;
    bool is_summary = false;
  };

  // The text since the last block began, outside links.
  struct Line {
    size_t size = 0;
    bool has_letter = false;
    bool has_digit = false;
    size_t item = kNone;       // That of the link with which it began.
    bool is_sentence = false;  // The words after that link go on in lower case.
  };

  // A heading in the content such as "See also", and how far what it heads has been read.
  struct Selection {
    int level = 0;  // 0 if there is none.
    size_t depth = 0;
    bool has_link = false;
  };

  void open_list(const Element& element, bool is_submenu, Frame& frame);
  size_t add_item(size_t parent, Region region);
  void add_link(const Element& element, const ElementSetting& setting, const Frame& frame);
  void note_filled(size_t item, const Frame& frame);
  void end_line();
  void end_caption(const Frame& caption);
  void end_heading(int level);
  bool is_in_running_text() const;

  std::vector<Item> items_;
  std::vector<Frame> open_{Frame()};
  size_t lists_ = 0;
  Region last_region_ = Region::kContent;
  Line line_;
  Selection selection_;
  std::string heading_;
  bool is_in_heading_ = false;
  bool heading_has_link_ = false;
};

}  // namespace sitepath
