#include "report/difference.h"

#include "base/error.h"
#include "base/sorted.h"
#include "graph/store/documents.h"
#include "graph/store/notes.h"
#include "report/changed_words.h"
#include "report/moves.h"

namespace sitepath {
namespace {

using Link = std::pair<std::string_view, std::string_view>;  // The target, and the text.

std::vector<Link> links_of(const Graph& graph, std::optional<PageId> page) {
  std::vector<Link> links;
  if (!page) return links;
  graph.links.for_each_out(*page, [&](LinkId link, PageId target, ClassId) {
    links.emplace_back(graph.urls[target], graph.link_text(link));
  });
  sort_unique(links);
  return links;
}

// Calls visit(url, page before, page after) for each URL of either graph, in order.
template <class Visit>
void for_each_url(const Graph& before, const Graph& after, const Visit& visit) {
  for (size_t old = 0, now = 0; old < before.page_count() || now < after.page_count();) {
    const bool was = now == after.page_count() ||
                     (old < before.page_count() && before.urls[old] <= after.urls[now]);
    const bool is = !was || (now < after.page_count() && before.urls[old] == after.urls[now]);
    visit(was ? before.urls[old] : after.urls[now], was ? std::optional(PageId(old)) : std::nullopt,
          is ? std::optional(PageId(now)) : std::nullopt);
    old += was ? 1 : 0;
    now += is ? 1 : 0;
  }
}

// What one crawl has stored of its pages beside the graph.
class StoredPages {
 public:
  explicit StoredPages(const Site& site)
      : site_(site),
        fields_(site.graph),
        canonicals_(stored_canonicals(*site.database, site.crawl.rows_of)),
        documents_(site.graph.page_count()) {
    for (const DocumentPage& entry : site.graph.documents.all())
      documents_[entry.page] = entry.document;
  }

  bool lacks(const Field& field) const { return fields_.lacks(field) && field.name != "canonical"; }

  // Two fields are shown as they always have been: a missing title is "", and the canonical comes
  // from the rows, since a crawl of format 1 has it only there.
  Value value(PageId page, const Field& field) const {
    if (field.name == "title") return site_.graph.titles[page];
    if (field.name != "canonical") return fields_.of(page, field);
    const auto found = canonicals_.find(site_.graph.urls[page]);
    return found == canonicals_.end() ? Value() : Value(std::string_view(found->second));
  }
  bool is_noindex(PageId page) const { return site_.graph.standings[page].is_noindex; }
  uint32_t document(PageId page) const { return documents_[page]; }
  std::string words(PageId page) const {
    return load_page_text(*site_.database, documents_[page]).body;
  }

 private:
  const Site& site_;
  FieldReader fields_;
  std::map<std::string, std::string, std::less<>> canonicals_;
  std::vector<uint32_t> documents_;  // By page.
};

void add_changed_words(std::string_view url, const StoredPages& were, PageId old,
                       const StoredPages& are, PageId now, Table& table) {
  // Two crawls share the document of a page that has not changed.
  if (were.document(old) == are.document(now)) return;
  const std::string before = were.words(old);
  const std::string after = are.words(now);
  // The words of a page that asks not to be indexed are not kept.
  if ((before.empty() && were.is_noindex(old)) || (after.empty() && are.is_noindex(now))) return;
  if (const std::optional<ChangedWords> change = changed_words(before, after))
    table.add("words", url, Null(), change->removed, change->added);
}

// `alphabet`, with an empty label for each name that only `other` has.
Alphabet with_names_of(const Alphabet& other, const Alphabet& alphabet) {
  std::vector<Label> labels;
  for (size_t i = 0; i < alphabet.names.size(); ++i) {
    const std::span<const ClassId> classes = alphabet.members[i];
    labels.push_back({std::string(alphabet.names[i]),
                      std::string(alphabet.tests[i]),
                      alphabet.origins[i],
                      {classes.begin(), classes.end()}});
  }
  for (const std::string& name : other.usable_names()) {
    if (!alphabet.find(name)) labels.push_back({name, "", LabelOrigin::kImported, {}});
  }
  const std::span<const uint32_t> sizes = alphabet.class_sizes.all();
  return Alphabet::from(std::move(labels), {sizes.begin(), sizes.end()}, alphabet.tree_class_count);
}

Table rows_in(const Site& site, std::string_view query, const QueryOptions& options) {
  try {
    return run_query(site, query, options).rows;
  } catch (const InputError& error) {
    throw InputError("in crawl {}: {}", site.crawl.id, error.what());
  }
}

Table changed_rows(const Table& were, const Table& are) {
  std::vector<std::string> columns = are.columns();
  columns.insert(columns.begin(), "change");
  Table table(columns);
  const auto add_missing = [&](const char* change, const Table& rows, const Table& other) {
    for (const size_t row : rows_missing_from(other, rows)) {
      note_work(columns.size());
      table.add(change);
      table.add_row(rows[row]);
    }
  };
  add_missing("removed", were, are);
  add_missing("added", are, were);
  return table;
}

}  // namespace

bool were_read_alike(const Site& before, const Site& after) {
  return before.graph.inspection.exists && after.graph.inspection.exists &&
         before.crawl.parser == after.crawl.parser && before.graph.reader == after.graph.reader;
}

Table site_difference(const Site& older, const Site& newer) {
  const Graph& before = older.graph;
  const Graph& after = newer.graph;
  const StoredPages were_stored(older);
  const StoredPages are_stored(newer);
  const bool are_read_alike = were_read_alike(older, newer);
  std::vector<const Field*> fields;
  for (const Field& field : all_fields()) {
    if (field.diffed != Field::Diffed::kNever &&
        (field.diffed != Field::Diffed::kIfReadAlike || are_read_alike) &&
        !were_stored.lacks(field) && !are_stored.lacks(field))
      fields.push_back(&field);
  }
  Table table({"change", "url", "target", "old", "new"});
  for_each_url(
      before, after,
      [&](std::string_view url, std::optional<PageId> old, std::optional<PageId> now) {
        if (!old)
          return table.add("page-added", url, Null(), Null(), after.facts[*now].known_status());
        if (!now)
          return table.add("page-removed", url, Null(), before.facts[*old].known_status(), Null());
        const bool are_parsed = before.facts[*old].parsed && after.facts[*now].parsed;
        for (const Field* field : fields) {
          const Value was = were_stored.value(*old, *field);
          const Value is = are_stored.value(*now, *field);
          if (was != is && (are_parsed || field->diffed == Field::Diffed::kAlways))
            table.add(field->name, url, Null(), was, is);
        }
        if (are_parsed && are_read_alike && after.is_real(*now))
          add_changed_words(url, were_stored, *old, are_stored, *now, table);
      });
  for (const auto [old, now] : moves_between(before, after)) {
    table.add("moved", before.urls[old],
              before.urls[old] == after.urls[now] ? Value() : after.urls[now],
              before.parent_url(old), after.parent_url(now));
  }
  for_each_url(before, after,
               [&](std::string_view url, std::optional<PageId> old, std::optional<PageId> now) {
                 const std::vector<Link> were = links_of(before, old);
                 const std::vector<Link> are = links_of(after, now);
                 for (const auto& [target, text] : difference<Link>(were, are))
                   table.add("link-removed", url, target, text, Null());
                 for (const auto& [target, text] : difference<Link>(are, were))
                   table.add("link-added", url, target, Null(), text);
               });
  return table;
}

Table answer_difference(Site before, Site after, std::string_view query,
                        const QueryOptions& options) {
  before.graph.alphabet = with_names_of(after.graph.alphabet, before.graph.alphabet);
  after.graph.alphabet = with_names_of(before.graph.alphabet, after.graph.alphabet);
  return within(options.bounds(), [&] {
    const Table were = rows_in(before, query, options);
    return changed_rows(were, rows_in(after, query, options));
  });
}

}  // namespace sitepath
