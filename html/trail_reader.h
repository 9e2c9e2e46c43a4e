// Finds what a page declares of its own place: its heading, its breadcrumbs, and the links that
// lead up from it or to its tags.
#pragma once

#include <string>
#include <vector>

#include "html/written_list.h"

namespace sitepath {

class TrailReader {
 public:
  void open(const Element& element, const ElementSetting& setting);
  void text(std::string_view text);
  void close();

  // Takes the text of a <script> of JSON-LD.
  void read_linked_data(std::string_view json);
  // Takes each link once its text is known.
  void read_link_text(size_t anchor, std::string_view text);

  struct Trails {
    std::string heading;
    std::vector<WrittenList> lists;
  };
  Trails finish();

 private:
  static constexpr size_t kNone = WrittenList::kNone;

  // Where an <h1> stands. The first of the best kind is the page's heading.
  enum class HeadingPlace { kMain, kContent, kFrame, kNowhere };

  struct Frame {
    bool is_in_link = false;
    bool is_silent = false;
    bool is_in_heading = false;
    bool is_in_breadcrumbs = false;
    int breadcrumb_lists = 0;  // A list inside the list of crumbs is a menu of one crumb.
    bool is_block = false;
  };

  void add_link(const Element& element, const ElementSetting& setting, const Frame& frame);
  void add_up(const Element& element, WrittenList::Item item);
  void read_between_links(std::string_view text);
  void end_arrow_trail();
  void end_crumb();

  std::vector<Frame> open_{Frame()};
  std::string heading_;
  HeadingPlace heading_place_ = HeadingPlace::kNowhere;
  bool is_past_heading_ = false;

  WrittenList breadcrumbs_{ListKind::kBreadcrumbs};
  bool has_breadcrumbs_ = false;  // They have ended, and any others are those of other pages.
  std::string crumb_;             // The text since the last link or block among them.
  WrittenList linked_data_{ListKind::kBreadcrumbs};
  WrittenList arrow_trail_{ListKind::kArrowTrail};
  std::vector<WrittenList::Item> run_;  // The links that may be such a trail.
  size_t arrows_ = 0;                   // Each comes after a link of `run_`.
  WrittenList above_heading_{ListKind::kAboveHeading};
  WrittenList up_{ListKind::kUp};
  WrittenList up_key_{ListKind::kUpKey};
  WrittenList tags_{ListKind::kTags};
};

}  // namespace sitepath
