#include "graph/graph_draft.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/sorted.h"
#include "base/unicode.h"

namespace sitepath {
namespace {

// Fills in the pages, and returns the id of each draft page.
std::vector<PageId> number_pages(const GraphDraft& draft, Graph& graph,
                                 std::vector<PageFacts>& facts) {
  const std::vector<PageDraft>& pages = draft.pages;
  std::vector<uint32_t> order(pages.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](uint32_t page) { return draft.urls[pages[page].url]; });
  std::vector<PageId> ids(pages.size());
  std::vector<uint32_t> addresses;
  const Field& content_type = field_named("content_type");
  Interner content_types;
  std::vector<DocumentPage> documents;
  documents.reserve(pages.size());
  facts.reserve(pages.size());
  for (const PageId id : Ids<PageId>(order.size())) {
    const PageDraft& page = pages[order[id]];
    ids[order[id]] = id;
    addresses.push_back(page.url);
    facts.push_back(
        {.content_type = content_types.intern(draft.values.text(page.url, content_type)),
         .status = page.status,
         .internal = page.internal,
         .parsed = page.document != 0});
    if (page.document != 0) documents.push_back({page.document, id});
  }
  std::ranges::sort(documents, {}, &DocumentPage::document);
  graph.urls = {
      make_lists<char>(order.size(), [&](size_t id) { return draft.urls[addresses[id]]; })};
  graph.titles = FieldColumn::from(field_named("title"), draft.values, addresses).texts;
  for (const Field& field : all_fields()) {
    if (field.is_recorded() && !draft.imported)
      graph.recorded.add(FieldColumn::from(field, draft.values, addresses));
  }
  graph.content_types = strings_of(content_types);
  graph.parsed_count = static_cast<uint32_t>(documents.size());
  graph.documents = Column(std::move(documents));
  return ids;
}

// Fills in the texts that links use, and returns the id of each draft text.
std::vector<SpellingId> number_texts(const GraphDraft& draft, Graph& graph) {
  std::vector<int64_t> uses(draft.texts.size());
  for (const LinkDraft& link : draft.links) ++uses[link.text];
  std::vector<std::tuple<std::string, int64_t, std::string_view, size_t>> order;
  for (size_t i = 0; i < uses.size(); ++i) {
    if (uses[i] > 0) order.emplace_back(fold_case(draft.texts[i]), -uses[i], draft.texts[i], i);
  }
  std::ranges::sort(order);
  std::vector<SpellingId> ids(uses.size());
  ListsBuilder<char> spellings;
  ListsBuilder<char> texts;
  std::vector<TextId> spelling_texts;
  std::vector<SpellingId> text_spellings;
  for (const SpellingId id : Ids<SpellingId>(order.size())) {
    const auto& [folded, rank, spelling, position] = order[id];
    ids[position] = id;
    spellings.add(spelling);
    if (id == 0 || folded != std::get<0>(order[id - 1])) {
      texts.add(folded);
      text_spellings.push_back(id);
    }
    spelling_texts.emplace_back(text_spellings.size() - 1);
  }
  graph.spellings = {spellings.finish()};
  graph.texts = {texts.finish()};
  graph.spelling_texts = Column(std::move(spelling_texts));
  graph.text_spellings = Column(std::move(text_spellings));
  return ids;
}

// Sorts each stretch of links that have one source, and keeps one of those that are equal there.
void merge_within_stretches(std::vector<LinkDraft>& links) {
  const auto key = [](const LinkDraft& link) {
    return std::pair(uint64_t{link.target} << 32 | link.text, link.kind.bits());
  };
  auto kept = links.begin();
  for (auto first = links.begin(); first != links.end();) {
    const auto end = std::find_if(
        first, links.end(), [&](const LinkDraft& link) { return link.source != first->source; });
    if (!std::ranges::is_sorted(first, end, {}, key)) std::ranges::sort(first, end, {}, key);
    const auto distinct_end = std::ranges::unique(first, end, {}, key).begin();
    kept = kept == first ? distinct_end : std::copy(first, distinct_end, kept);
    first = end;
  }
  links.erase(kept, links.end());
}

// A crawl has each page's links together, and many of them are equal, so the first merge leaves
// little for the rest to do.
void merge_equal_links(size_t pages, std::vector<LinkDraft>& links) {
  merge_within_stretches(links);
  // Counting is faster than sorting, but takes a second copy of the links.
  constexpr size_t kMostLinksHeldTwice = 4'000'000;
  if (links.size() > kMostLinksHeldTwice) {
    std::ranges::sort(links, {}, &LinkDraft::source);
  } else {
    const Lists<LinkDraft> by_source = group_into_lists<LinkDraft>(
        pages, links.size(), [&](size_t i) { return links[i].source; },
        [&](size_t i) { return links[i]; });
    std::ranges::copy(by_source.items.all(), links.begin());
  }
  merge_within_stretches(links);
}

void measure_depths(const Graph& graph, std::vector<PageFacts>& facts) {
  PageList queue = graph.roots.copy();
  for (const PageId root : queue) facts[root].depth = 0;
  for (size_t next = 0; next < queue.size(); ++next) {
    const PageId page = queue[next];
    for (const PageId target : graph.links.out[page]) {
      if (facts[target].depth != PageFacts::kNoDepth) continue;
      facts[target].depth = facts[page].depth + 1;
      queue.push_back(target);
    }
  }
}

Direction direction_between(const PageFacts& source, const PageFacts& target) {
  if (!target.internal) return Direction::kExternal;
  if (source.depth == PageFacts::kNoDepth || source.depth == target.depth)
    return Direction::kAcross;
  return target.depth > source.depth ? Direction::kDown : Direction::kUp;
}

Adjacency adjacency_of(size_t pages, const std::vector<LinkDraft>& links) {
  const auto source = [&](size_t link) { return links[link].source; };
  const auto target = [&](size_t link) { return PageId(links[link].target); };
  return Adjacency::from_rows(group_into_lists<PageId>(pages, links.size(), source, target),
                              Column(std::vector(links.size(), ClassId(0))));
}

// An orphan is a real page that cannot be reached from a root, even where a copy stands for its
// original and a mention counts as a link.
void mark_orphans(const GraphDraft& draft, const std::vector<PageId>& ids, const Graph& graph,
                  std::vector<PageStanding>& standings) {
  const auto mention = [&](size_t i) { return draft.mentions[i]; };
  const Lists<PageId> mentioned = group_into_lists<PageId>(
      ids.size(), draft.mentions.size(), [&](size_t i) { return ids[mention(i).first]; },
      [&](size_t i) { return ids[mention(i).second]; });
  BitSet<PageId> reached;
  std::vector<PageId> waiting;
  const auto reach = [&](PageId page) {
    if (page.exists() && reached.insert(page)) waiting.push_back(page);
  };
  for (const PageId root : graph.roots.all()) reach(root);
  while (!waiting.empty()) {
    const PageId page = waiting.back();
    waiting.pop_back();
    reach(standings[page].copy_of);
    for (const PageId target : graph.links.out[page]) reach(target);
    for (const PageId target : mentioned[page]) reach(target);
  }
  for (const PageId page : Ids<PageId>(ids.size()))
    standings[page].is_orphan =
        !reached.contains(page) && !standings[page].copy_of.exists() && graph.is_real(page);
}

std::vector<PageStanding> numbered_standings(const GraphDraft& draft,
                                             const std::vector<PageId>& ids) {
  std::vector<PageStanding> standings(ids.size());
  for (size_t i = 0; i < ids.size(); ++i) {
    PageStanding& standing = standings[ids[i]] = draft.pages[i].standing;
    if (standing.copy_of.exists()) standing.copy_of = ids[standing.copy_of];
  }
  return standings;
}

Aliases sorted_aliases(GraphDraft& draft, const std::vector<PageId>& ids) {
  std::ranges::sort(draft.aliases);
  ListsBuilder<char> urls;
  std::vector<PageId> pages;
  for (const auto& [url, page] : draft.aliases) {
    urls.add(url);
    pages.push_back(ids[page]);
  }
  return {{urls.finish()}, Column(std::move(pages))};
}

}  // namespace

Graph build_graph(GraphDraft draft, TreeClues* clues) {
  Graph graph;
  graph.imported = draft.imported;
  graph.declared_labels = std::move(draft.declared_labels);
  std::vector<PageFacts> facts;
  const std::vector<PageId> ids = number_pages(draft, graph, facts);
  // Each part of the draft is freed once it is done with, since it is as large as the graph's.
  draft.urls = Interner();
  std::vector<PageStanding> standings = numbered_standings(draft, ids);
  if (clues != nullptr) {
    *clues = std::move(draft.clues);
    for (PageId& page : clues->page_at) page = page.exists() ? ids[page] : page;
  }
  graph.gaps = std::move(draft.gaps);
  draft.pages = std::vector<PageDraft>();
  draft.values = ValueTable();
  graph.aliases = sorted_aliases(draft, ids);
  PageList roots;
  for (const uint32_t root : draft.roots) roots.push_back(ids[root]);
  sort_unique(roots);
  graph.roots = Column(std::move(roots));

  const std::vector<SpellingId> spellings = number_texts(draft, graph);
  draft.texts = Interner();
  for (LinkDraft& link : draft.links)
    link = {ids[link.source], ids[link.target], spellings[link.text], link.kind};
  merge_equal_links(ids.size(), draft.links);
  graph.links = adjacency_of(ids.size(), draft.links);
  measure_depths(graph, facts);

  std::vector<LinkKind> kinds;
  std::vector<SpellingId> link_spellings;
  kinds.reserve(draft.links.size());
  link_spellings.reserve(draft.links.size());
  for (const LinkDraft& link : draft.links) {
    kinds.emplace_back(link.kind).set_direction(
        direction_between(facts[link.source], facts[link.target]));
    link_spellings.emplace_back(link.text);
  }
  graph.kinds = Column(std::move(kinds));
  graph.link_spellings = Column(std::move(link_spellings));
  graph.facts = Column(std::move(facts));
  if (!graph.imported) {
    mark_orphans(draft, ids, graph, standings);
    graph.standings = Column(std::move(standings));
  }
  return graph;
}

}  // namespace sitepath
