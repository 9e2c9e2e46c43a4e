#include "tests/support/sites.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/ascii.h"
#include "base/sorted.h"
#include "graph/edge_list.h"
#include "graph/store/documents.h"
#include "graph/tree_draft.h"
#include "pipeline/publishing.h"

namespace sitepath {
namespace {

GraphDraft draft_of(const oracle::Graph& graph) {
  GraphDraft draft{.roots = {graph.roots.begin(), graph.roots.end()}};
  for (int page = 0; page < graph.size(); ++page)
    draft.pages.push_back({.url = draft.urls.intern(oracle::name_of(page)),
                           .status = static_cast<uint16_t>(graph.pages[page].status)});
  for (const oracle::Link& link : graph.links) {
    draft.links.push_back({static_cast<uint32_t>(link.source), static_cast<uint32_t>(link.target),
                           draft.texts.intern(link.text),
                           LinkKind(link.in_nav ? Region::kNav : Region::kContent, false)});
  }
  return draft;
}

// The oracle's own tree, in place of one that is inferred.
Graph with_tree_of(const oracle::Graph& model, GraphDraft draft) {
  Graph graph = build_graph(std::move(draft));
  const auto id_of = [&](int page) { return *graph.find_page(oracle::name_of(page)); };
  TreeDraft tree;
  for (int page = 0; page < model.size(); ++page) {
    if (model.parent(page) < 0)
      tree.pages.push_back({id_of(page), PageId::none(),
                            contains(model.roots, page) ? Evidence::kRoot : Evidence::kNone,
                            "top"});
  }
  for (const oracle::Link& edge : model.tree)
    tree.pages.push_back({id_of(edge.target), id_of(edge.source), Evidence::kMenu, edge.text});
  plant_tree(graph, std::move(tree));
  return graph;
}

// Adds the words of its pages to the database.
GraphDraft stored_draft(const oracle::Graph& graph, const Database& database) {
  Transaction transaction(database);
  GraphDraft draft = draft_of(graph);
  DocumentStore documents(database);
  for (int page = 0; page < graph.size(); ++page) {
    draft.pages[page].document = last_document_id(database) + 1;
    documents.add(PackedDocument::pack("", {"", join(graph.pages[page].words, " ")}),
                  draft.pages[page].document);
  }
  transaction.commit();
  return draft;
}

Definitions with_defaults(const std::vector<AnyDefinition>& more) {
  Definitions definitions;
  for (const std::string via : {"", "down"}) {
    definitions.set(SchemaDefinition{via.empty() ? "all" : via, via});
    definitions.set(IndexDefinition{via.empty() ? "all" : via, "<path> x", via});
  }
  for (const AnyDefinition& any : more)
    std::visit([&](const auto& definition) { definitions.set(definition); }, any);
  return definitions;
}

bool has_texts_and_field(const oracle::Query& query) {
  return contains(query.items, "$L") &&
         std::ranges::any_of(query.items,
                             [](const std::string& item) { return item.ends_with(".status"); });
}

}  // namespace

std::vector<std::optional<Technique>> all_plans() {
  std::vector<std::optional<Technique>> plans{std::nullopt};
  for (size_t i = 0; i < kTechniqueNames.size(); ++i) plans.emplace_back(static_cast<Technique>(i));
  return plans;
}

Definitions oracle_definitions(const std::vector<AnyDefinition>& more) {
  Definitions definitions = with_defaults(more);
  for (const auto& [name, label] : oracle::named_labels())
    definitions.set(LabelDefinition{name, label.definition});
  return definitions;
}

Site site_in_memory(const oracle::Graph& graph, const Definitions& definitions) {
  return derive(build_graph(draft_of(graph)), definitions).site;
}

Site stored_site(const oracle::Graph& graph, const Definitions& definitions,
                 const std::string& path) {
  {
    const Writer writer(path, Writer::IfMissing::kCreate);
    definitions.save(*writer.database());
    publish(writer, {.graph = build_graph(stored_draft(graph, *writer.database()))}, {});
  }
  return load_site(open_for_reading(path));
}

Site stored_site_with_tree(const oracle::Graph& graph, const Definitions& definitions,
                           const std::string& path) {
  {
    const Writer writer(path, Writer::IfMissing::kCreate);
    const Database& database = *writer.database();
    Derivation derivation = derive(with_tree_of(graph, stored_draft(graph, database)), definitions);
    if (!derivation.unbuilt.empty()) std::rethrow_exception(derivation.unbuilt[0].error);
    Transaction transaction(database);
    derivation.site.crawl = begin_crawl(database, {});
    finish_crawl(database, derivation.site.crawl, derivation.site.graph, {}, 1);
    write_tree_rows(database, derivation.site.crawl.id, derivation.site.graph.tree);
    save_site(database, derivation.site, {});
    transaction.commit();
  }
  return load_site(open_for_reading(path));
}

Graph graph_of(std::string_view edges) {
  std::string lines;
  for (const std::string_view edge : tokens(edges, ",")) {
    const std::vector<std::string_view> cells = tokens(edge);
    lines += join({cells.begin(), cells.end()}, "\t") + "\n";
  }
  return build_graph(parse_edge_list(lines, {}, "edges").draft);
}

Site site_of(std::string_view edges, const std::vector<AnyDefinition>& more) {
  Derivation derivation = derive(graph_of(edges), with_defaults(more));
  if (!derivation.unbuilt.empty()) std::rethrow_exception(derivation.unbuilt[0].error);
  return std::move(derivation.site);
}

Lines rows_of(const Answer& answer) {
  Lines rows;
  for (size_t row = 0; row < answer.rows.size(); ++row) {
    Lines cells;
    for (const Value& cell : answer.rows[row]) cells.push_back(to_text(cell));
    rows.push_back(join(cells, " "));
  }
  return rows;
}

Lines ask(const Site& site, std::string_view query, std::optional<Technique> plan) {
  return rows_of(run_query(site, query, {.plan = {plan}}));
}

std::set<std::string> row_set(const Answer& answer) {
  std::set<std::string> rows;
  for (const std::string& row : rows_of(answer)) rows.insert(oracle::lower(row));
  return rows;
}

std::string describe(const oracle::Graph& graph) {
  std::string text =
      fmt::format("{} pages, roots {}, links", graph.size(), testing::PrintToString(graph.roots));
  for (const oracle::Link& link : graph.links)
    text +=
        fmt::format(" {}{}{}{}", link.source, link.text, link.target, link.in_nav ? "(nav)" : "");
  if (!graph.tree.empty()) text += ", tree";
  for (const oracle::Link& edge : graph.tree)
    text += fmt::format(" {}{}{}", edge.source, edge.text, edge.target);
  return text;
}

testing::AssertionResult all_plans_agree(const Site& site, const oracle::Graph& graph,
                                         const oracle::Query& query, const std::string& schema) {
  const Lines expected = query.ordered_rows(graph);
  const std::string text = query.text();
  std::optional<Lines> first;
  for (const std::optional<Technique> plan : all_plans()) {
    const Answer answer = run_query(site, text, {.plan = {plan, schema}});
    if (!first) first = rows_of(answer);
    Lines rows;
    for (const std::string& row : rows_of(answer)) rows.push_back(oracle::lower(row));
    // Beside a field, texts sort by their spelling, of which the oracle knows nothing.
    const bool is_right =
        has_texts_and_field(query) ? std::ranges::is_permutation(rows, expected) : rows == expected;
    if (is_right && answer.count == expected.size() && rows_of(answer) == *first) continue;
    return testing::AssertionFailure()
           << text << "\nunder " << (plan ? name_of(*plan) : "auto") << " gives "
           << testing::PrintToString(rows_of(answer)) << "\nnot "
           << testing::PrintToString(expected) << "\non " << describe(graph);
  }
  return testing::AssertionSuccess();
}

}  // namespace sitepath
