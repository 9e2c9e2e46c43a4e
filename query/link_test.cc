#include "query/link_test.h"

#include <algorithm>

#include "base/bounds.h"
#include "base/wording.h"
#include "query/ground.h"
#include "query/located_error.h"
#include "query/printer.h"

namespace sitepath {
namespace {

enum Trial : uint8_t { kUntried, kPasses, kFails };

void collect_comparisons(const Path& path, std::vector<Test>& found) {
  if (path.kind == Path::Kind::kTest) sitepath::collect_comparisons(path.test, found);
  for (const Path& part : path.parts) collect_comparisons(part, found);
}

ClassSet named_classes(const Test& name, const Alphabet& alphabet) {
  if (std::optional<ClassSet> classes = alphabet.find(name.value)) return std::move(*classes);
  if (name.value == kTreeName) {
    throw LocatedError(name.offset,
                       "'tree' is no label; a whole path follows the tree if it ends in 'via tree' "
                       "or 'via tree & TEST'");
  }
  const std::string nearest = suggestion(name.value, alphabet.usable_names());
  throw LocatedError(name.offset, "there is no label '{}'{}", name.value,
                     nearest.empty() ? "; 'sitepath labels' lists them" : nearest);
}

// The classes of a label that has just this comparison as its test, if there is one.
std::optional<ClassSet> classes_passing(const Test& comparison, const Alphabet& alphabet) {
  if (std::optional<ClassSet> known = alphabet.find(comparison_label(comparison))) return known;
  if (comparison.kind != Test::Kind::kUnder) return std::nullopt;
  const std::string text = print(comparison);
  note_work(alphabet.tests.size());
  for (size_t label = 0; label < alphabet.tests.size(); ++label) {
    if (alphabet.tests[label] == text) return ClassSet::of(alphabet.members[label]);
  }
  return std::nullopt;
}

}  // namespace

LinkTest::LinkTest(const Test& test, const Alphabet& alphabet) : kind_(test.kind) {
  note_work();
  for (const Test& part : test.parts) parts_.emplace_back(part, alphabet);
  switch (kind_) {
    case Test::Kind::kName:
      may_ = must_ = named_classes(test, alphabet);
      break;
    case Test::Kind::kNot:
      may_ = alphabet.all() - parts_[0].must_;
      must_ = alphabet.all() - parts_[0].may_;
      break;
    case Test::Kind::kAnd:
      may_ = must_ = alphabet.all();
      for (const LinkTest& part : parts_) {
        may_ &= part.may_;
        must_ &= part.must_;
      }
      break;
    case Test::Kind::kOr:
      for (const LinkTest& part : parts_) {
        may_ |= part.may_;
        must_ |= part.must_;
      }
      break;
    default:
      if (const std::optional<ClassSet> known = classes_passing(test, alphabet)) {
        may_ = must_ = *known;
        break;
      }
      may_ = alphabet.all();
      if (kind_ == Test::Kind::kUnder) {
        require_tree_at(test.offset, alphabet);
        top_url_ = test.value;
      } else {
        comparison_.emplace(test);
      }
  }
}

bool LinkTest::passes(const Graph& graph, LinkId link) const {
  const ClassId link_class = graph.class_of(link);
  if (must_.contains(link_class)) return true;
  if (!may_.contains(link_class)) return false;
  note_work();
  const auto part_passes = [&](const LinkTest& part) { return part.passes(graph, link); };
  switch (kind_) {
    case Test::Kind::kNot:
      return !part_passes(parts_[0]);
    case Test::Kind::kAnd:
      return std::ranges::all_of(parts_, part_passes);
    case Test::Kind::kOr:
      return std::ranges::any_of(parts_, part_passes);
    case Test::Kind::kUnder:
      if (!top_) top_ = top_of_under(top_url_, graph).value_or(PageId::none());
      return top_->exists() && leads_under(graph.target_of(link), *top_, graph);
    default:
      return compares(graph, link);
  }
}

bool LinkTest::compares(const Graph& graph, LinkId link) const {
  const bool on_text = kind_ == Test::Kind::kText;
  const Strings& subjects = on_text ? graph.texts : graph.urls;
  const size_t subject = on_text ? size_t{graph.text_of(link)} : size_t{graph.target_of(link)};
  if (verdicts_.empty()) verdicts_.resize(subjects.size(), kUntried);
  if (verdicts_[subject] == kUntried)
    verdicts_[subject] = comparison_ && comparison_->passes(subjects[subject]) ? kPasses : kFails;
  return verdicts_[subject] == kPasses;
}

std::optional<PageId> top_of_under(std::string_view url, const Graph& graph) {
  const std::optional<PageId> page = graph.find_page(url);
  return page ? std::optional(graph.stand_in_for(*page)) : std::nullopt;
}

bool leads_under(PageId target, PageId top, const Graph& graph) {
  return target == top ||
         (graph.tree.exists() && graph.tree.is_under(graph.stand_in_for(target), top));
}

std::string comparison_label(const Test& comparison) { return "[" + print(comparison) + "]"; }

void collect_comparisons(const Test& test, std::vector<Test>& found) {
  if (test.is_comparison()) found.push_back(test);
  for (const Test& part : test.parts) collect_comparisons(part, found);
}

void collect_comparisons(const ViaPath& route, std::vector<Test>& found) {
  collect_comparisons(route.path, found);
  if (route.via) collect_comparisons(*route.via, found);
}

}  // namespace sitepath
