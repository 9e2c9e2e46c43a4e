#include "graph/fields.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "base/bounds.h"
#include "base/error.h"
#include "base/names.h"
#include "graph/graph.h"
#include "graph/page_rank.h"
#include "graph/url.h"

namespace sitepath {
namespace {

using enum FieldType;
using enum Field::Needs;
using enum Field::Diffed;

// The name of an imported node need not be a URL.
Value path_of_page(const Graph& graph, PageId page) {
  const std::string_view url = graph.urls[page];
  return origin_of(url).empty() ? Value() : text_or_null(path_of(without_fragment(url)));
}

Value section_of_page(const Graph& graph, PageId page) {
  const Tree& tree = graph.tree;
  if (tree.branches[page].level < 1) return {};
  for (; tree.branches[page].level > 1; note_work()) page = tree.parents[page];
  return text_or_null(tree.names[page]);
}

std::vector<Value> ranks_of_pages(const Graph& graph) {
  std::vector<Value> ranks(graph.page_count());
  for (const RankedPage& each : pages_by_rank(graph)) ranks[each.page] = each.rank;
  return ranks;
}

// `diff` reports the changes of a page in this order.
constexpr auto kFields = std::to_array<Field>({
    {.name = "url",
     .type = kAddress,
     .help = "Its address, or the name of an imported node",
     .of_page = [](const Graph& graph, PageId page) -> Value { return graph.urls[page]; }},
    {.name = "status",
     .type = kInteger,
     .help = "The status that it answered with, or null without a response",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return graph.facts[page].known_status();
     },
     .diffed = kAlways},
    {.name = "depth",
     .type = kInteger,
     .help = "The fewest clicks from a start page, or null if none leads to it",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return graph.facts[page].known_depth();
     },
     .diffed = kAlways},
    {.name = "title",
     .type = kText,
     .help = "Its title",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return text_or_null(graph.titles[page]);
     },
     .diffed = kAlways},
    {.name = "content_type",
     .type = kText,
     .help = "The media type that it was sent as",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return text_or_null(graph.content_type(page));
     }},
    {.name = "internal",
     .type = kTruth,
     .help = "Whether it lies within the scope of the crawl",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return graph.facts[page].internal;
     }},
    {.name = "inlinks",
     .type = kInteger,
     .help = "How many links lead to it, which may be more than the pages that hold them",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return to_value(graph.links.in.length(page));
     }},
    {.name = "outlinks",
     .type = kInteger,
     .help = "How many links it holds",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return to_value(graph.links.out.length(page));
     }},
    {.name = "broken",
     .type = kTruth,
     .help = "Whether it answered 400 or more, gave no answer, or redirects in a loop",
     .of_page = [](const Graph& graph, PageId page) -> Value { return graph.is_broken(page); }},
    {.name = "real",
     .type = kTruth,
     .help = "Whether it is HTML of the site that answered 200 and is no copy",
     .of_page = [](const Graph& graph, PageId page) -> Value { return graph.is_real(page); }},
    {.name = "copy_of",
     .type = kAddress,
     .help = "The original that it is a copy of",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return graph.original_of(page) == page ? Value() : graph.urls[graph.original_of(page)];
     },
     .needs = kStandings},
    {.name = "orphan",
     .type = kTruth,
     .help = "Whether it is a real page that nothing leads to from a start page",
     .of_page = [](const Graph& graph, PageId page) -> Value { return graph.is_orphan(page); }},
    {.name = "parent",
     .type = kAddress,
     .help = "The page above it in the tree",
     .of_page = [](const Graph& graph, PageId page) -> Value { return graph.parent_url(page); },
     .needs = kTree},
    {.name = "level",
     .type = kInteger,
     .help = "How many steps it lies below a start page in the tree",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return graph.tree.branches[page].known_level();
     },
     .needs = kTree},
    {.name = "name",
     .type = kText,
     .help = "What the tree calls it",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return text_or_null(graph.tree.names[page]);
     },
     .needs = kTree},
    {.name = "canonical",
     .type = kAddress,
     .help = "The address that it declares as its canonical one",
     .needs = kStandings,
     .diffed = kIfParsed},
    {.name = "noindex",
     .type = kTruth,
     .help = "Whether it asks not to be indexed",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return !graph.imported && graph.standings[page].is_noindex;
     },
     .needs = kStandings,
     .diffed = kIfReadAlike},
    {.name = "in_sitemap",
     .type = kTruth,
     .help = "Whether a sitemap lists it",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return !graph.imported && graph.standings[page].is_in_sitemap;
     },
     .needs = kStandings},
    {.name = "description",
     .type = kText,
     .help = "The description that it declares",
     .needs = kStandings},
    {.name = "heading", .type = kText, .help = "Its main heading", .needs = kStandings},
    {.name = "lang", .type = kText, .help = "The language that it declares", .needs = kStandings},
    {.name = "words",
     .type = kInteger,
     .help = "How many words its body has, without the site's frame",
     .needs = kStandings},
    {.name = "bytes",
     .type = kInteger,
     .help = "The size of its body as it was served, without compression",
     .needs = kStandings},
    {.name = "path",
     .type = kAddress,
     .help = "The path of its URL, without the query",
     .of_page = path_of_page},
    {.name = "host",
     .type = kText,
     .help = "The host of its URL, without the port",
     .of_page = [](const Graph& graph, PageId page) -> Value {
       return text_or_null(host_of(graph.urls[page]));
     }},
    {.name = "section",
     .type = kText,
     .help = "The name of the page at level 1 of the tree that it is, or lies under",
     .of_page = section_of_page,
     .needs = kTree},
    {.name = "pagerank",
     .type = kFraction,
     .help = "Its PageRank among the real pages, whose ranks add up to 1",
     .of_all_pages = ranks_of_pages},
});

}  // namespace

std::string_view name_of(FieldType type) {
  constexpr Names<FieldType, 5> kNames{{{kText, "text"},
                                        {kAddress, "address"},
                                        {kInteger, "whole number"},
                                        {kFraction, "fraction"},
                                        {kTruth, "true or false"}}};
  return name_in(kNames, type);
}

std::span<const Field> all_fields() { return kFields; }

const Field* find_field(std::string_view name) {
  const auto* found = std::ranges::find(kFields, name, &Field::name);
  return found == kFields.end() ? nullptr : found;
}

const Field& field_named(std::string_view name) {
  if (const Field* field = find_field(name)) return *field;
  throw std::logic_error(fmt::format("the table of fields has no row '{}'", name));
}

FieldReader::FieldReader(const Graph& graph, IfLacking if_lacking)
    : graph_(graph), if_lacking_(if_lacking) {
  for (const Field& field : kFields) {
    const FieldColumn* column = field.is_recorded() ? graph.recorded.find(field.name) : nullptr;
    // An imported graph is never crawled, so it lacks no recorded field. They are all null there.
    const bool lacks_record =
        (field.needs == kStandings && graph.standings.empty()) ||
        (field.is_recorded() && column == nullptr && !graph.recorded.has_in_format_2(field.name));
    sources_.push_back(
        {field.needs == kTree ? !graph.tree.exists() : lacks_record && !graph.imported, column});
  }
}

bool FieldReader::lacks(const Field& field) const { return sources_[number_of(field)].is_lacking; }

Value FieldReader::of(PageId page, const Field& field) const {
  const Source& source = sources_[number_of(field)];
  if (source.is_lacking) {
    if (if_lacking_ == IfLacking::kThrow) throw NotRecorded("{}", why_lacking(field));
    return {};
  }
  if (field.of_page != nullptr) return field.of_page(graph_, page);
  if (source.column != nullptr) return source.column->at(page, field.type);
  if (field.is_recorded())
    return graph_.recorded.in_format_2(field.name, page, graph_.facts[page].parsed);
  if (source.values.empty()) source.values = field.of_all_pages(graph_);
  return source.values[page];
}

std::string why_lacking(const Field& field) {
  return fmt::format("this crawl was made before sitepath recorded the field '{}'; crawl again",
                     field.name);
}

}  // namespace sitepath
