// The rules for a page's links and words. They take a reader's events, and keep what the page says,
// still as written.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/error.h"
#include "graph/recorded_fields.h"
#include "graph/store/documents.h"
#include "html/list_reader.h"
#include "html/options.h"
#include "html/page_words.h"
#include "html/parse/events.h"
#include "html/references.h"
#include "html/regions.h"
#include "html/trail_reader.h"

namespace sitepath {

class OverLimit : public Error {
 public:
  using Error::Error;
};

struct Markup {
  struct Anchor {
    std::string href;
    std::string text;
    LinkKind kind;
    bool is_in_main;
    bool is_frame;
    size_t position;  // Of the attribute that holds the address.
  };
  // An image, a video, a sound or an embedded document.
  struct Medium {
    std::string address;
    std::string description;
    bool is_in_main;
  };

  PageText text;
  std::string main_text;  // Empty if the page marks no main content.
  std::vector<Anchor> anchors;
  std::vector<Medium> media;  // Those of the content region.
  // The pages that a <link> names as a translation, or as next or previous, each with its position.
  std::vector<std::pair<std::string, size_t>> related;
  std::optional<std::string> base;
  std::optional<std::string> canonical;
  size_t canonical_position = 0;
  PageValues values;  // Of the recorded fields that need nothing but the markup.
  std::string refresh;
  std::string robots;  // The contents of the robots meta tags, a line each.
  bool has_scripts = false;
  bool asks_for_password = false;
  std::string heading;
  std::vector<WrittenList> lists;
  std::vector<WrittenAsset> assets;
  std::string ids;  // As in ParsedPage.
};

// open() throws OverLimit for too many links or too deep a nesting.
class MarkupRules final : public HtmlEvents {
 public:
  explicit MarkupRules(const ParseOptions& options);

  void open(const Element& element) override;
  void text(std::string_view text, size_t position) override;
  void close() override;

  // Every element must have been closed.
  Markup finish();

 private:
  static constexpr size_t kNoAnchor = WrittenList::kNone;

  // What an open element means for all that is inside it.
  struct Frame {
    Placement placement;
    size_t anchor = kNoAnchor;
    bool hidden = false;          // From the page's reader.
    bool hidden_in_link = false;  // From the reader of the link, should that be shown.
    bool in_noscript = false;
    bool in_shadow = false;
    bool may_host_shadow = false;
    bool is_block = false;
  };

  // What names a link that has no text.
  struct Fallbacks {
    std::string image;      // The alternative text of the first image inside that has one.
    std::string attribute;  // Its own aria-label, or else its title.
  };

  // An element whose text is read, though it is not among the page's words.
  enum class Aside { kNone, kPageTitle, kDrawingTitle, kLinkedData, kStyle };

  void read_references(const Element& element, bool in_shadow);
  void read_element(const Element& element, Frame& frame);
  void read_link(const Element& element);
  void read_meta(const Element& element, const Frame& frame);
  size_t anchor_at(size_t position);
  void add_anchor(const Element& element, std::string_view address, Frame& frame);
  void add_medium(const Element& element, const Frame& frame);
  void offer_alternative(std::string_view text, const Frame& frame);
  void end_aside();
  void part_link_text(const Frame& frame);

  const ParseOptions& options_;
  RegionFinder regions_;
  PageWords words_;
  ListReader lists_;
  TrailReader trails_;
  Markup markup_;
  std::vector<Frame> open_{Frame()};  // The first stands for the document.
  // How many elements are open from the outermost one that holds no text, such as <script>.
  size_t unread_depth_ = 0;
  size_t template_depth_ = 0;   // The unread depth at which a <template> is open, or 0.
  Aside aside_ = Aside::kNone;  // The one that is open.
  std::string aside_text_;
  size_t aside_position_ = 0;
  std::vector<Fallbacks> fallbacks_;  // By anchor.
  std::vector<size_t> anchor_positions_;
  std::unordered_map<size_t, size_t> anchor_at_position_;  // Empty while those only rise.
};

}  // namespace sitepath
