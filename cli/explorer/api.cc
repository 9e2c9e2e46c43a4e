#include "cli/explorer/api.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/compression.h"
#include "base/error.h"
#include "base/words.h"
#include "cli/output/answers.h"
#include "cli/output/dates.h"
#include "cli/output/schemas.h"
#include "report/overview.h"
#include "report/reports.h"
#include "report/tree_rows.h"
#include "site/examples.h"

namespace sitepath {
namespace {

QueryOptions query_options(const ApiRequest& request) {
  return {.plan = {technique_named(request.optional("plan"))},
          .memory_bytes = request.bounds.bytes};
}

// Plain text and found words in turn.
Json snippet(const Site& site, PageId page, const std::vector<std::string>& phrases) {
  const std::string text = site.words().snippet(page, phrases, "\n");
  return split(text, '\n');
}

Json about_site(const ApiRequest& request) {
  const Site& site = request.site;
  const auto example = [](const Example& each) {
    return Json::object({{"title", each.title}, {"query", each.query}});
  };
  const auto report = [&](const Report& each) {
    return Json::object({{"name", each.name},
                         {"summary", each.summary},
                         {"query", std::string(each.query)},
                         {"page_columns", each.page_columns}});
  };
  return Json::object(
      {{"source", site.crawl.source},
       {"crawl", site.crawl.id},
       {"finished", utc_time(site.crawl.finished)},
       {"pages", site.graph.page_count()},
       {"html_pages", site.graph.parsed_count},
       {"real_pages", site.graph.real_count()},
       {"has_tree", site.graph.tree.exists()},
       {"has_audit", site.graph.inspection.exists},
       {"links", site.graph.link_count()},
       {"roots",
        Json::array(site.graph.roots.all(), [&](PageId page) { return site.graph.urls[page]; })},
       {"labels", labels_by_size(site.graph)},
       {"schemas", Json::array(site.schemas, [](const Schema& each) { return each.name; })},
       {"examples", Json::array(example_queries(site), example)},
       {"reports", Json::array(reports(), report)}});
}

// What the naive plan does with the same query, or null if the time and memory that the request has
// left are not enough.
Json naive_stats(const ApiRequest& request, const Answer& answer) {
  const Plan& plan = answer.plan;
  if (answer.stats.plan == Technique::kNaive && answer.stats.summary_edges == 0 &&
      plan.remarks.why_empty.empty() && used_paths(plan.query.top) == used_paths(plan.written.top))
    return stats_json(answer.stats);
  QueryOptions options = query_options(request);
  options.plan.technique = Technique::kNaive;
  options.count_only = true;
  try {
    return stats_json(run_query(request.site, request.required("q"), options).stats);
  } catch (const Unfinished&) {
    return {};
  }
}

// The answer must have counted all its rows.
Json explanation_json(const ApiRequest& request, const Answer& answer) {
  const Explanation explanation = analyze(request.site, answer, query_options(request).plan);
  Json::Members members = explanation_members(explanation);
  members.emplace_back("naive", naive_stats(request, answer));
  return Json::table(candidates_table(explanation), members);
}

// For each row, a snippet of the first selected page that the query asks words of.
std::vector<Json> snippets_for(const Site& site, const Answer& answer) {
  const ResolvedQuery& query = answer.plan.written;
  std::vector<Json> snippets;
  for (const size_t column : answer.page_columns()) {
    const auto words =
        std::ranges::find(query.words, query.columns[column].variable, &WordCondition::variable);
    if (words == query.words.end()) continue;
    const std::vector<std::string> phrases = wanted_phrases(words->words);
    for (size_t row = 0; row < answer.rows.size(); ++row)
      snippets.push_back(snippet(site, answer.pages[column][row], phrases));
    break;
  }
  return snippets;
}

Json query(const ApiRequest& request) {
  const Site& site = request.site;
  const size_t limit = request.row_limit();
  const bool explains = request.optional("explain") == "true";
  QueryOptions options = query_options(request);
  options.limit = limit + 1;  // The extra row shows whether there are more.
  options.counts_all = explains;
  options.with_paths = true;
  Answer answer = run_query(site, request.required("q"), options);
  answer.rows.truncate(limit);
  answer.paths.resize(answer.rows.size());
  Json::Members members{{"truncated", answer.count > limit},
                        {"page_columns", answer.page_columns()},
                        {"paths", paths_json(answer, site.graph)},
                        {"snippets", snippets_for(site, answer)},
                        {"hints", answer.hints},
                        {"stats", stats_json(answer.stats)}};
  if (explains) members.emplace_back("explanation", explanation_json(request, answer));
  return Json::table(answer.rows, members);
}

Json explain_query(const ApiRequest& request) {
  QueryOptions options = query_options(request);
  options.count_only = true;
  return explanation_json(request, run_query(request.site, request.required("q"), options));
}

Json search(const ApiRequest& request) {
  const Site& site = request.site;
  const std::vector<std::string> phrases = search_phrases(request.required("q"));
  // SQLite's ranking takes time quadratic in the number of words, and cannot be stopped within a
  // page.
  constexpr size_t kMostWords = 100;
  if (tokens(folded_words(join(phrases, " "))).size() > kMostWords)
    throw InputError("a search has at most {} words", kMostWords);
  std::vector<SearchHit> hits = site.words().search(phrases);
  keep_hits_under(site.graph, request.optional("under"), hits);
  Table table({"url", "title", "score"});
  std::vector<Json> snippets;
  for (const auto [page, score] :
       std::span(hits).first(std::min(hits.size(), request.row_limit()))) {
    table.add(site.graph.urls[page], site.graph.titles[page], score);
    snippets.push_back(snippet(site, page, phrases));
  }
  return Json::table(table, {{"total", hits.size()}, {"snippets", snippets}});
}

SchemaChoice schema_choice(const ApiRequest& request) {
  return {request.optional("name"), request.optional("coarse") == "true"};
}

Json schema_picture(const ApiRequest& request) {
  const ShownSchema shown = shown_schema(request.site, schema_choice(request));
  return schema_json(shown.schema, shown.picture, request.site.graph);
}

Json extent(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  const Schema schema = chosen_schema(request.site, schema_choice(request));
  Table table({"url", "title", "depth"});
  for (const PageId page : schema.extents[schema.state(request.required("state"))]) {
    note_work();
    table.add(graph.urls[page], graph.titles[page], graph.facts[page].known_depth());
  }
  return request.bounded(std::move(table));
}

Json about_page(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  const std::optional<PageId> page = graph.find_page(request.required("url"));
  if (!page) throw InputError("the crawl has no page {}", request.required("url"));
  const auto link_table = [] { return Table({"url", "text", "region", "direction", "status"}); };
  const auto add_to = [&graph](Table& table) {
    return [&](LinkId link, PageId other, ClassId) {
      note_work();
      table.add(graph.urls[other], graph.link_text(link), graph.kinds[link].region_name(),
                graph.kinds[link].direction_name(), graph.facts[other].known_status());
    };
  };
  Table in = link_table();
  Table out = link_table();
  graph.links.for_each_in(*page, add_to(in));
  graph.links.for_each_out(*page, add_to(out));
  const PageFacts facts = graph.facts[*page];
  return Json::object({{"url", graph.urls[*page]},
                       {"title", graph.titles[*page]},
                       {"status", facts.known_status()},
                       {"depth", facts.known_depth()},
                       {"content_type", graph.content_type(*page)},
                       {"internal", facts.internal},
                       {"text", request.site.words().snippet(*page, {}, "")},
                       {"breadcrumb", breadcrumb_json(graph, graph.stand_in_for(*page))},
                       {"path", path_json(from_a_root(graph, {*page, {}}), graph)},
                       {"faults", faults_json(request, *page)},
                       {"in", request.bounded(std::move(in))},
                       {"out", request.bounded(std::move(out))}});
}

Json report(const ApiRequest& request) {
  const std::string kind = request.optional("kind");
  return request.bounded(kind.empty() ? overview(request.site)
                                      : report_named(kind).rows(request.site));
}

}  // namespace

std::string site_stamp(const Site& site) {
  std::string names;
  const Alphabet& alphabet = site.graph.alphabet;
  for (size_t i = 0; i < alphabet.names.size(); ++i)
    names += fmt::format("{}={}\n", alphabet.names[i], alphabet.tests[i]);
  for (const Schema& schema : site.schemas) names += schema.name + "\n";
  return fmt::format("{}-{}-{:x}", site.crawl.id, site.crawl.finished, hash_bytes(names));
}

ApiRoute api_route(const std::string& path) {
  static const std::map<std::string, ApiRoute> routes{
      {"/api/site", about_site},       {"/api/query", query},
      {"/api/explain", explain_query}, {"/api/search", search},
      {"/api/schema", schema_picture}, {"/api/extent", extent},
      {"/api/page", about_page},       {"/api/report", report},
      {"/api/tree", tree_route},       {"/api/section", section_route},
      {"/api/audit", audit_route}};
  const auto found = routes.find(path);
  return found == routes.end() ? nullptr : found->second;
}

}  // namespace sitepath
