#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {

void start_in_select(const HtmlToken& start_tag, OpenElements& open) {
  const bool is_group = start_tag.tag == "optgroup"_tag;
  if (!is_group && start_tag.tag != "option"_tag) throw Unsure("markup in a <select>");
  if (open.top().tag == "option"_tag) open.close_top();
  if (is_group && open.top().tag == "optgroup"_tag) open.close_top();
  open.open(start_tag);
}

void end_in_select(const HtmlToken& end_tag, OpenElements& open) {
  static constexpr TagSet kOwnTags = {"optgroup", "option", "select"};
  if (!kOwnTags.contains(end_tag.tag)) throw Unsure("markup in a <select>");
  if (const std::optional<size_t> depth = open.find(end_tag.tag, kIsSpecial))
    open.close_from(*depth);
}

}  // namespace sitepath
