// The fields of a page, such as `p.title`. Each is one row of the table in fields.cc, and queries,
// storage, `diff`, help and the manual all follow from that row.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/table.h"
#include "graph/ids.h"

namespace sitepath {

struct Graph;
struct FieldColumn;

enum class FieldType {
  kText,
  kAddress,  // A text that is compared as a URL is.
  kInteger,
  kFraction,
  kTruth,
};

// In the words of the manual, such as "true or false".
std::string_view name_of(FieldType type);

// Works a value out from the graph, either for one page or for all at once. A field with neither
// function is recorded: the crawl notes its value, and it is stored as a column.
struct FieldFinder {
  Value (*of_page)(const Graph&, PageId) = nullptr;
  std::vector<Value> (*of_all_pages)(const Graph&) = nullptr;
};

struct Field {
  // What a crawl must have for the field to mean anything. An imported graph has no tree, and a
  // crawl of format 1 has neither.
  enum class Needs { kNothing, kStandings, kTree };
  // For which pages `diff` reports a change of the value.
  enum class Diffed { kNever, kAlways, kIfParsed, kIfReadAlike };

  std::string_view name;
  FieldType type;
  std::string_view help;
  FieldFinder finder;
  Needs needs = Needs::kNothing;
  Diffed diffed = Diffed::kNever;

  bool is_recorded() const { return finder.of_page == nullptr && finder.of_all_pages == nullptr; }
  bool holds_text() const { return type == FieldType::kText || type == FieldType::kAddress; }
};

std::span<const Field> all_fields();

// The field's place among all_fields().
inline size_t number_of(const Field& field) { return &field - all_fields().data(); }

// Null if there is no such field.
const Field* find_field(std::string_view name);

// For a name that is written in the code. A wrong one is a fault in sitepath, and throws
// std::logic_error.
const Field& field_named(std::string_view name);

// Reads the fields of one graph, which must outlive it.
class FieldReader {
 public:
  // What to do about a field that the crawl lacks, because it is older than the field.
  enum class IfLacking { kGiveNull, kThrow };

  explicit FieldReader(const Graph& graph, IfLacking if_lacking = IfLacking::kGiveNull);

  bool lacks(const Field& field) const;

  // Null where the page has no such value. With kThrow it throws NotRecorded if lacks(field).
  Value of(PageId page, const Field& field) const;

 private:
  // What has been looked up or worked out for a field.
  struct Source {
    bool is_lacking = false;
    const FieldColumn* column = nullptr;
    mutable std::vector<Value> values;
  };

  const Graph& graph_;
  IfLacking if_lacking_;
  std::vector<Source> sources_;  // By the number of the field.
};

// The message for a field that a crawl lacks.
std::string why_lacking(const Field& field);

}  // namespace sitepath
