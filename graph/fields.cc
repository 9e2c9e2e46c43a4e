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
  for (const RankedPage& each : pages_by_rank(graph)) ranks[each.page] = each.rounded_rank();
  return ranks;
}

Value original_of_copy(const Graph& graph, PageId page) {
  return graph.original_of(page) == page ? Value() : graph.urls[graph.original_of(page)];
}

constexpr FieldFinder kRecorded;

// A row has the name, the type, the help and how the value is found, and then perhaps what it needs
// and when `diff` reports it. That reports the changes of a page in this order.
// clang-format off
constexpr auto kFields = std::to_array<Field>({
    {"url", kAddress, "Its address, or the name of an imported node",
     {[](auto& graph, auto page) -> Value { return graph.urls[page]; }}},
    {"status", kInteger, "The status that it answered with, or null without a response",
     {[](auto& graph, auto page) -> Value { return graph.facts[page].known_status(); }},
     kNothing, kAlways},
    {"depth", kInteger, "The fewest clicks from a start page, or null if none leads to it",
     {[](auto& graph, auto page) -> Value { return graph.facts[page].known_depth(); }},
     kNothing, kAlways},
    {"title", kText, "Its title",
     {[](auto& graph, auto page) -> Value { return text_or_null(graph.titles[page]); }},
     kNothing, kAlways},
    {"content_type", kText, "The media type that it was sent as",
     {[](auto& graph, auto page) -> Value { return text_or_null(graph.content_type(page)); }}},
    {"internal", kTruth, "Whether it lies within the scope of the crawl",
     {[](auto& graph, auto page) -> Value { return graph.facts[page].internal; }}},
    {"inlinks", kInteger, "How many links lead to it, however many pages hold them",
     {[](auto& graph, auto page) -> Value { return to_value(graph.links.in.length(page)); }}},
    {"outlinks", kInteger, "How many links it holds",
     {[](auto& graph, auto page) -> Value { return to_value(graph.links.out.length(page)); }}},
    {"broken", kTruth, "Whether it answered 400 or more, gave no answer, or redirects in a loop",
     {[](auto& graph, auto page) -> Value { return graph.is_broken(page); }}},
    {"real", kTruth, "Whether it is HTML of the site that answered 200 and is no copy",
     {[](auto& graph, auto page) -> Value { return graph.is_real(page); }}},
    {"copy_of", kAddress, "The original that it is a copy of", {original_of_copy}, kStandings},
    {"orphan", kTruth, "Whether it is a real page that nothing leads to from a start page",
     {[](auto& graph, auto page) -> Value { return graph.is_orphan(page); }}},
    {"parent", kAddress, "The page above it in the tree",
     {[](auto& graph, auto page) -> Value { return graph.parent_url(page); }}, kTree},
    {"level", kInteger, "How many steps it lies below a start page in the tree",
     {[](auto& graph, auto page) -> Value { return graph.tree.branches[page].known_level(); }},
     kTree},
    {"name", kText, "What the tree calls it",
     {[](auto& graph, auto page) -> Value { return text_or_null(graph.tree.names[page]); }}, kTree},
    {"canonical", kAddress, "The address that it declares as its canonical one",
     kRecorded, kNothing, kIfParsed},
    {"noindex", kTruth, "Whether it asks not to be indexed",
     {[](auto& graph, auto page) -> Value {
       return !graph.imported && graph.standings[page].is_noindex;
     }}, kStandings, kIfReadAlike},
    {"in_sitemap", kTruth, "Whether a sitemap lists it",
     {[](auto& graph, auto page) -> Value {
       return !graph.imported && graph.standings[page].is_in_sitemap;
     }}, kStandings},
    {"description", kText, "The description that it declares", kRecorded},
    {"heading", kText, "Its main heading", kRecorded},
    {"lang", kText, "The language that it declares", kRecorded},
    {"words", kInteger, "How many words its body has, without the site's frame", kRecorded},
    {"bytes", kInteger, "The size of its body as it was served, without compression", kRecorded},
    {"path", kAddress, "The path of its URL, without the query", {path_of_page}},
    {"host", kText, "The host of its URL, without the port",
     {[](auto& graph, auto page) -> Value { return text_or_null(host_of(graph.urls[page])); }}},
    {"section", kText, "The name of the page at level 1 of the tree that it is, or lies under",
     {section_of_page}, kTree},
    {"pagerank", kFraction, "Its PageRank among the real pages, whose ranks add up to 1",
     {.of_all_pages = ranks_of_pages}},
});
// clang-format on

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
  if (field.finder.of_page != nullptr) return field.finder.of_page(graph_, page);
  if (source.column != nullptr) return source.column->at(page, field.type);
  if (field.is_recorded())
    return graph_.recorded.in_format_2(field.name, page, graph_.facts[page].parsed);
  if (source.values.empty()) source.values = field.finder.of_all_pages(graph_);
  return source.values[page];
}

std::string why_lacking(const Field& field) {
  return fmt::format("this crawl was made before sitepath recorded the field '{}'; crawl again",
                     field.name);
}

}  // namespace sitepath
