#include "html/parse/gumbo_reader.h"

#include <gumbo.h>
#include <unistd.h>

#include <deque>
#include <memory_resource>
#include <string>
#include <vector>

#include "base/ascii.h"
#include "html/parse/gumbo_repairs.h"

namespace sitepath {
namespace {

// All of a tree's memory comes from one arena, so freeing the tree neither recurses nor visits it.
class GumboTree {
 public:
  GumboTree(std::string_view html, size_t memory_limit) : memory_left_(memory_limit) {
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = allocate;
    options.deallocator = [](void*, void*) {};
    options.userdata = this;
    reset_gumbo_repairs();
    output_ = gumbo_parse_with_options(&options, html.empty() ? "" : html.data(), html.size());
  }

  const GumboElement& root() const { return output_->root->v.element; }

 private:
  static void* allocate(void* tree, size_t size) {
    auto& self = *static_cast<GumboTree*>(tree);
    // gumbo cannot be unwound, and does not check for null.
    if (size > self.memory_left_) _exit(kOutOfMemoryStatus);
    self.memory_left_ -= size;
    return self.arena_.allocate(size, alignof(void*));
  }

  std::pmr::monotonic_buffer_resource arena_;
  size_t memory_left_;
  GumboOutput* output_;
};

Tag our_tag(GumboTag tag) {
  static const auto tags = [] {
    std::array<Tag, GUMBO_TAG_UNKNOWN> all{};
    for (size_t i = 0; i < all.size(); ++i)
      all[i] = tag_named(gumbo_normalized_tagname(static_cast<GumboTag>(i)));
    return all;
  }();
  return tags[tag];
}

Namespace our_namespace(GumboNamespaceEnum space) {
  if (space == GUMBO_NAMESPACE_HTML) return Namespace::kHtml;
  return space == GUMBO_NAMESPACE_SVG ? Namespace::kSvg : Namespace::kMathMl;
}

// Walks the tree without recursion, since a page can nest as deep as it likes.
class TreeWalk {
 public:
  explicit TreeWalk(HtmlEvents& events) : events_(events) {}

  void run(const GumboElement& root) {
    open(root);
    while (!open_.empty()) {
      auto& [children, next] = open_.back();
      if (next == children->length) {
        flush_text();
        open_.pop_back();
        events_.close();
        continue;
      }
      const auto& child = *static_cast<const GumboNode*>(children->data[next++]);
      if (child.type == GUMBO_NODE_ELEMENT || child.type == GUMBO_NODE_TEMPLATE) {
        open(child.v.element);
      } else if (child.type != GUMBO_NODE_COMMENT) {
        if (text_.empty()) text_position_ = child.v.text.start_pos.offset;
        text_ += child.v.text.text;
      }
    }
  }

 private:
  struct Level {
    const GumboVector* children;
    unsigned next;
  };

  void flush_text() {
    if (!text_.empty()) events_.text(text_, text_position_);
    text_.clear();
  }

  void open(const GumboElement& element) {
    flush_text();
    attributes_.clear();
    lowered_names_.clear();
    for (unsigned i = 0; i < element.attributes.length; ++i) {
      const auto& each = *static_cast<const GumboAttribute*>(element.attributes.data[i]);
      const std::string_view name = element.tag_namespace == GUMBO_NAMESPACE_HTML
                                        ? std::string_view(each.name)
                                        : foreign_name(each.name);
      attributes_.push_back({name, each.value, each.name_start.offset});
    }
    const std::optional<GumboTag> known = true_tag(element);
    const std::string_view name = known ? kTagNames[our_tag(*known)] : written_name(element);
    events_.open({known ? our_tag(*known) : tag_named(name), name,
                  our_namespace(element.tag_namespace), attributes_, element.start_pos.offset});
    open_.push_back({&element.children, 0});
  }

  // gumbo gives the attributes of a drawing their capitals, as in viewBox. It also leaves one
  // prefix that the standard drops.
  std::string_view foreign_name(std::string_view attribute) {
    if (attribute == "xlink:arcrole") return "arcrole";
    return lowered_names_.emplace_back(to_lower(attribute));
  }

  // gumbo keeps the name of an element that it does not know only in the source of its tag.
  std::string_view written_name(const GumboElement& element) {
    const std::string_view source(element.original_tag.data, element.original_tag.length);
    name_ =
        source.empty() ? "" : to_lower(source.substr(1, source.find_first_of(" \t\f\r\n/>") - 1));
    return name_;
  }

  HtmlEvents& events_;
  std::vector<Level> open_;
  std::vector<Attribute> attributes_;
  std::deque<std::string> lowered_names_;
  std::string name_;
  std::string text_;  // Since the last tag.
  size_t text_position_ = 0;
};

}  // namespace

void read_with_gumbo(std::string_view html, size_t memory_limit, HtmlEvents& events) {
  const GumboTree tree(html, memory_limit);
  TreeWalk(events).run(tree.root());
}

}  // namespace sitepath
