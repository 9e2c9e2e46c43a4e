// A test compiled against an alphabet. Labels are unions of classes, so most tests are exactly a
// set of classes. One that compares raw text or URLs may split a class; it then has classes that
// may pass, classes that must, and a check for the links in between.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "query/comparison.h"
#include "query/syntax.h"

namespace sitepath {

class LinkTest {
 public:
  // Throws LocatedError for an unknown name or a bad pattern.
  LinkTest(const Test& test, const Alphabet& alphabet);

  const ClassSet& may_pass() const { return may_; }
  bool is_exact() const { return may_ == must_; }
  bool is_exact_within(const ClassSet& classes) const { return !(may_ - must_).meets(classes); }

  // Remembers its verdict on each text and URL, so every call must be for the same graph.
  bool passes(const Graph& graph, LinkId link) const;

 private:
  bool compares(const Graph& graph, LinkId link) const;

  Test::Kind kind_;
  ClassSet may_;
  ClassSet must_;
  std::vector<LinkTest> parts_;
  std::optional<TextComparison> comparison_;
  mutable std::vector<uint8_t> verdicts_;
  std::string top_url_;  // For `under`, with its page once that has been looked up.
  mutable std::optional<PageId> top_;
};

// The page that `under "url"` names, if the graph has it.
std::optional<PageId> top_of_under(std::string_view url, const Graph& graph);
// Whether a link to `target` passes an `under` that names `top`.
bool leads_under(PageId target, PageId top, const Graph& graph);

// The name under which the alphabet knows a comparison that splits its classes.
std::string comparison_label(const Test& comparison);

// Appends the comparisons on text and url, and the `under`s, that occur in a test or path.
void collect_comparisons(const Test& test, std::vector<Test>& found);
void collect_comparisons(const ViaPath& route, std::vector<Test>& found);

}  // namespace sitepath
