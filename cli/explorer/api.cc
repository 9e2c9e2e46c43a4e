#include "cli/explorer/api.h"

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/output/answers.h"
#include "cli/output/dates.h"
#include "cli/output/schemas.h"
#include "report/overview.h"
#include "report/reports.h"
#include "site/examples.h"

namespace sitepath {
namespace {

std::string optional(const ApiRequest& request, const std::string& name) {
  const auto found = request.parameters.find(name);
  return found == request.parameters.end() ? "" : to_valid_utf8(found->second);
}

std::string required(const ApiRequest& request, const std::string& name) {
  if (!request.parameters.contains(name)) throw InputError("the parameter '{}' is missing", name);
  return optional(request, name);
}

size_t row_limit(const ApiRequest& request) {
  const std::string limit = optional(request, "limit");
  return limit.empty() ? request.bounds.rows : std::min(parse_count(limit, 0), request.bounds.rows);
}

Json bounded(const ApiRequest& request, Table table) {
  const size_t total = table.size();
  table.truncate(row_limit(request));
  return Json::table(table, {{"total", total}});
}

QueryOptions query_options(const ApiRequest& request) {
  constexpr size_t kMemoryBytes = 500'000'000;
  return {.plan = {technique_named(optional(request, "plan"))},
          .timeout_seconds = request.bounds.seconds,
          .memory_bytes = kMemoryBytes};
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
    return Json::object(
        {{"name", each.name}, {"summary", each.summary}, {"query", each.query_on(site.graph)}});
  };
  return Json::object(
      {{"source", site.crawl.source},
       {"crawl", site.crawl.id},
       {"finished", utc_time(site.crawl.finished)},
       {"pages", site.graph.page_count()},
       {"html_pages", site.graph.parsed_count},
       {"links", site.graph.link_count()},
       {"roots",
        Json::array(site.graph.roots.all(), [&](PageId page) { return site.graph.urls[page]; })},
       {"labels", labels_by_size(site.graph)},
       {"schemas", Json::array(site.schemas, [](const Schema& each) { return each.name; })},
       {"examples", Json::array(example_queries(site), example)},
       {"reports", Json::array(reports(), report)}});
}

Json query(const ApiRequest& request) {
  const Site& site = request.site;
  const size_t limit = row_limit(request);
  QueryOptions options = query_options(request);
  options.limit = limit + 1;
  options.with_paths = true;
  Answer answer = run_query(site, required(request, "q"), options);
  const bool truncated = answer.rows.size() > limit;
  answer.rows.truncate(limit);
  answer.paths.resize(answer.rows.size());

  // A snippet is of the first selected page that the query asks words of.
  const ResolvedQuery& resolved = answer.plan.written;
  std::vector<Json> snippets;
  for (const size_t column : answer.page_columns()) {
    const auto words = std::ranges::find(resolved.words, resolved.columns[column].variable,
                                         &WordCondition::variable);
    if (words == resolved.words.end()) continue;
    for (size_t row = snippets.size(); row < answer.rows.size(); ++row)
      snippets.push_back(snippet(site, *site.graph.find_page(to_text(answer.rows[row][column])),
                                 wanted_phrases(words->words)));
  }
  return Json::table(answer.rows, {{"truncated", truncated},
                                   {"page_columns", answer.page_columns()},
                                   {"paths", paths_json(answer, site.graph)},
                                   {"snippets", snippets},
                                   {"hints", answer.hints},
                                   {"stats", stats_json(answer.stats)}});
}

Json explain_query(const ApiRequest& request) {
  QueryOptions options = query_options(request);
  options.count_only = true;
  const Explanation explanation = analyze(request.site, required(request, "q"), options);
  Json::Members members = explanation_members(explanation);
  options.plan.technique = Technique::kNaive;
  try {
    members.emplace_back(
        "naive", stats_json(run_query(request.site, required(request, "q"), options).stats));
  } catch (const Unfinished&) {
    members.emplace_back("naive", Json());
  }
  return Json::table(candidates_table(explanation), members);
}

Json search(const ApiRequest& request) {
  const Site& site = request.site;
  const std::vector<std::string> phrases = search_phrases(required(request, "q"));
  const std::vector<SearchHit> hits = site.words().search(phrases);
  Table table({"url", "title", "score"});
  std::vector<Json> snippets;
  for (const auto [page, score] :
       std::span(hits).first(std::min(hits.size(), row_limit(request)))) {
    table.add(site.graph.urls[page], site.graph.titles[page], score);
    snippets.push_back(snippet(site, page, phrases));
  }
  return Json::table(table, {{"total", hits.size()}, {"snippets", snippets}});
}

Schema chosen_schema(const ApiRequest& request) {
  const std::string name = optional(request, "name");
  const Schema& schema = name.empty() ? request.site.main_schema() : request.site.schema(name);
  return optional(request, "coarse") == "true" ? coarse_schema(schema, request.site.graph) : schema;
}

Json schema_picture(const ApiRequest& request) {
  const Schema schema = chosen_schema(request);
  SchemaPicture picture = picture_of(schema, request.site.graph);
  if (optional(request, "coarse") == "true") picture = with_main_edges(std::move(picture));
  return schema_json(schema, picture, request.site.graph);
}

Json extent(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  const Schema schema = chosen_schema(request);
  Table table({"url", "title", "depth"});
  for (const PageId page : schema.extents[schema.state(required(request, "state"))])
    table.add(graph.urls[page], graph.titles[page], graph.facts[page].known_depth());
  return bounded(request, std::move(table));
}

Json about_page(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  const std::optional<PageId> page = graph.find_page(required(request, "url"));
  if (!page) throw InputError("the crawl has no page {}", required(request, "url"));
  const auto link_table = [] { return Table({"url", "text", "region", "direction", "status"}); };
  const auto add_to = [&graph](Table& table) {
    return [&](LinkId link, PageId other, ClassId) {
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
                       {"path", path_json(from_a_root(graph, {*page, {}}), graph)},
                       {"in", bounded(request, std::move(in))},
                       {"out", bounded(request, std::move(out))}});
}

Json report(const ApiRequest& request) {
  const std::string kind = optional(request, "kind");
  return kind.empty() ? Json::table(overview(request.site))
                      : bounded(request, report_named(kind).rows(request.site));
}

}  // namespace

ApiRoute api_route(const std::string& path) {
  static const std::map<std::string, ApiRoute> routes{
      {"/api/site", about_site}, {"/api/query", query},           {"/api/explain", explain_query},
      {"/api/search", search},   {"/api/schema", schema_picture}, {"/api/extent", extent},
      {"/api/page", about_page}, {"/api/report", report}};
  const auto found = routes.find(path);
  return found == routes.end() ? nullptr : found->second;
}

}  // namespace sitepath
