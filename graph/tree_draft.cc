#include "graph/tree_draft.h"

#include <algorithm>
#include <cassert>

#include "base/unicode.h"

namespace sitepath {
namespace {

void lay_out(const Graph& graph, const TreeDraft& draft, Tree& tree) {
  // The pages without a parent are the children of one more row, with the roots first.
  const size_t no_parent = graph.page_count();
  const auto row_of = [&](size_t i) -> size_t {
    const TreeDraft::Page& page = draft.pages[i];
    if (page.parent.exists()) return page.parent;
    return page.evidence == Evidence::kRoot ? no_parent : no_parent + 1;
  };
  const Lists<PageId> children = group_into_lists<PageId>(
      no_parent + 2, draft.pages.size(), row_of, [&](size_t i) { return draft.pages[i].page; });

  std::vector<Branch> branches(graph.page_count());
  std::vector<PageId> order;
  std::vector<PageId> waiting;
  const auto wait_for = [&](size_t row, int32_t level) {
    waiting.insert(waiting.end(), children[row].rbegin(), children[row].rend());
    for (const PageId child : children[row]) branches[child].level = level;
  };
  wait_for(no_parent + 1, Branch::kNoLevel);
  wait_for(no_parent, 0);
  while (!waiting.empty()) {
    const PageId page = order.emplace_back(waiting.back());
    waiting.pop_back();
    branches[page].start = static_cast<uint32_t>(order.size() - 1);
    const int32_t level = branches[page].level;
    wait_for(page, level == Branch::kNoLevel ? level : level + 1);
  }
  assert(order.size() == draft.pages.size());
  // Going backwards, a page comes after all that is below it.
  for (size_t i = order.size(); i-- > 0;) {
    const uint32_t size = ++branches[order[i]].size;
    if (const PageId parent = tree.parents[order[i]]; parent.exists())
      branches[parent].size += size;
  }
  tree.branches = Column(std::move(branches));
  tree.order = Column(std::move(order));
}

// Merges the names into the graph's sorted texts, and returns the text of each page's name. The
// spellings of links keep their numbers, so no link has to be touched.
std::vector<TextId> add_name_texts(const TreeDraft& draft, Graph& graph) {
  std::vector<std::pair<std::string, const TreeDraft::Page*>> names;
  for (const TreeDraft::Page& page : draft.pages) {
    if (page.parent.exists()) names.emplace_back(fold_case(page.name), &page);
  }
  std::ranges::sort(names);

  ListsBuilder<char> spellings;
  for (size_t i = 0; i < graph.spellings.size(); ++i) spellings.add(graph.spellings[i]);
  size_t spelling_count = graph.spellings.size();
  ListsBuilder<char> texts;
  std::vector<SpellingId> text_spellings;
  std::vector<TextId> renumbered;  // By old text.
  std::vector<TextId> only_names;
  const auto keep_texts_up_to = [&](std::optional<std::string_view> last) {
    while (renumbered.size() < graph.texts.size() &&
           (!last || graph.texts[renumbered.size()] <= *last)) {
      texts.add(graph.texts[renumbered.size()]);
      text_spellings.push_back(graph.text_spellings[renumbered.size()]);
      renumbered.emplace_back(text_spellings.size() - 1);
    }
  };
  std::vector<TextId> name_texts(graph.page_count(), TextId::none());
  for (size_t i = 0; i < names.size(); ++i) {
    const auto& [folded, page] = names[i];
    keep_texts_up_to(folded);
    const bool is_known = (i > 0 && names[i - 1].first == folded) ||
                          (!renumbered.empty() && graph.texts[renumbered.size() - 1] == folded);
    if (!is_known) {
      only_names.emplace_back(text_spellings.size());
      texts.add(folded);
      spellings.add(page->name);
      text_spellings.emplace_back(spelling_count++);
    }
    name_texts[page->page] = TextId(text_spellings.size() - 1);
  }
  keep_texts_up_to(std::nullopt);

  std::vector<TextId> spelling_texts = graph.spelling_texts.copy();
  for (TextId& text : spelling_texts) text = renumbered[text];
  spelling_texts.insert(spelling_texts.end(), only_names.begin(), only_names.end());
  graph.spellings = {spellings.finish()};
  graph.spelling_texts = Column(std::move(spelling_texts));
  graph.texts = {texts.finish()};
  graph.text_spellings = Column(std::move(text_spellings));
  return name_texts;
}

}  // namespace

void plant_tree(Graph& graph, TreeDraft draft) {
  std::vector<PageId> parents(graph.page_count(), PageId::none());
  std::vector<Evidence> evidence(graph.page_count(), Evidence::kNone);
  std::vector<std::string_view> names(graph.page_count());
  std::vector<Arc> edges;
  for (const TreeDraft::Page& page : draft.pages) {
    parents[page.page] = page.parent;
    evidence[page.page] = page.evidence;
    names[page.page] = page.name;
    if (page.parent.exists()) edges.push_back({page.parent, page.page, ClassId(0)});
  }
  Tree tree{.parents = Column(std::move(parents)),
            .evidence = Column(std::move(evidence)),
            .names = {make_lists<char>(names)},
            .edges = Adjacency::from(graph.page_count(), std::move(edges)),
            .archives = Column(std::move(draft.archives)),
            .headings = std::move(draft.headings),
            .first_name_spelling = static_cast<uint32_t>(graph.spellings.size())};
  lay_out(graph, draft, tree);
  tree.name_texts = Column(add_name_texts(draft, graph));
  graph.tree = std::move(tree);
}

}  // namespace sitepath
