#include "site/tree/section_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/pattern.h"
#include "base/sorted.h"
#include "query/comparison.h"
#include "query/link_test.h"
#include "site/section_labels.h"

namespace sitepath {
namespace {

// A label is made of the names of at most so many levels.
constexpr size_t kMostNames = 3;
// Each label splits the classes of links further, which every schema and plan then pays for.
constexpr size_t kMostSectionLabels = 300;
constexpr size_t kMostPagesOfHeading = 200;

struct TreeSection {
  std::string name;
  std::vector<std::string> names_above;  // The nearest first, without that of a root.
  PageList tops;
  size_t size = 0;
  std::string label;
  LabelOrigin origin = LabelOrigin::kSection;
};

// "Chapter 5. Data Definition" gives DataDefinition, and "os — Operating system" gives Os.
std::string label_from(std::string_view name) {
  constexpr size_t kMostWords = 6;
  static const Pattern numbering =
      Pattern::regex("^(" + pattern_for(Cue::kChapterPattern) + R"(|[\dA-Z]+(\.\d+)*\.)$)");
  for (const std::string_view dash : {" — ", " – "}) name = name.substr(0, name.find(dash));
  std::vector<std::string_view> words = tokens(name);
  for (const size_t count : {2, 1}) {
    if (words.size() > count &&
        numbering.matches(
            name.substr(0, static_cast<size_t>(words[count - 1].end() - name.begin())))) {
      words.erase(words.begin(), words.begin() + static_cast<ptrdiff_t>(count));
      break;
    }
  }
  words.resize(std::min(words.size(), kMostWords));
  std::string text = join({words.begin(), words.end()}, " ");
  // "What's new" is two words, and the '%' of "100%25" is no escape.
  for (const std::string_view sign : {"'", "’", "%"}) {
    for (size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.erase(at, sign.size());
  }
  return camel_case(text);
}

std::vector<std::string> names_above(const Tree& tree, PageId page) {
  std::vector<std::string> names;
  for (page = tree.parents[page];
       page.exists() && tree.evidence[page] != Evidence::kRoot && names.size() < kMostNames;
       page = tree.parents[page])
    names.emplace_back(tree.names[page]);
  return names;
}

void add_sections_of_headings(const Tree& tree, std::vector<TreeSection>& sections) {
  for (const MenuHeading& heading : tree.headings) {
    TreeSection section{.name = heading.name};
    std::vector<PageId> pages;
    for (const uint32_t page : heading.pages) pages.emplace_back(page);
    // In the tree's order, a page comes before all that is under it.
    std::ranges::sort(pages, {}, [&](PageId page) { return tree.branches[page].start; });
    for (const PageId page : pages) {
      if (tree.evidence[page] == Evidence::kRoot || tree.is_archive(page) ||
          (!section.tops.empty() && tree.is_under(page, section.tops.back())))
        continue;
      section.tops.push_back(page);
      section.size += tree.branches[page].size;
    }
    if (section.size < 2 || section.tops.size() > kMostPagesOfHeading) continue;
    // On some pages a menu may show as a heading what on others is a page.
    if (section.tops.size() == 1 && tree.names[section.tops[0]] == heading.name) continue;
    section.names_above = names_above(tree, section.tops[0]);
    if (!heading.above.empty() && !contains(section.names_above, heading.above))
      section.names_above.insert(section.names_above.begin(), heading.above);
    sections.push_back(std::move(section));
  }
}

// The largest first.
std::vector<TreeSection> sections_of(const Tree& tree) {
  std::vector<PageId> pages;
  BitSet<PageId> parents;
  for (const PageId page : tree.order.all()) {
    const PageId parent = tree.parents[page];
    if (parent.exists() && tree.evidence[page] != Evidence::kLaterPage && !tree.is_archive(page) &&
        tree.evidence[parent] != Evidence::kRoot && parents.insert(parent))
      pages.push_back(parent);
  }
  std::ranges::stable_sort(pages, std::greater(),
                           [&](PageId page) { return tree.branches[page].size; });
  pages.resize(std::min(pages.size(), kMostSectionLabels));
  std::vector<TreeSection> sections;
  sections.reserve(pages.size());
  for (const PageId page : pages)
    sections.push_back(
        {std::string(tree.names[page]), names_above(tree, page), {page}, tree.branches[page].size});
  add_sections_of_headings(tree, sections);
  for (TreeSection& section : sections) section.label = label_from(section.name);
  std::erase_if(sections, [](const TreeSection& section) { return section.label.empty(); });
  std::ranges::stable_sort(sections, std::greater(), &TreeSection::size);
  sections.resize(std::min(sections.size(), kMostSectionLabels));
  return sections;
}

// The pages that both the label and the section have, as a share of those that either has.
double likeness(const NamedTest& label, const TreeSection& section, const Graph& graph) {
  std::vector<Test> comparisons;
  collect_comparisons(label.test, comparisons);
  const std::vector<TextComparison> globs(comparisons.begin(), comparisons.end());
  size_t both = 0;
  size_t either = 0;
  for (const PageId page : graph.tree.order.all()) {
    const bool is_labelled = std::ranges::any_of(
        globs, [&](const TextComparison& glob) { return glob.passes(graph.urls[page]); });
    const bool is_inside = std::ranges::any_of(
        section.tops, [&](PageId top) { return graph.tree.is_under(page, top); });
    both += is_labelled && is_inside ? 1 : 0;
    either += is_labelled || is_inside ? 1 : 0;
  }
  return static_cast<double>(both) / static_cast<double>(either);
}

// Puts the names of parents before a label until no other has it. A section at the top has no such
// name, and keeps its own against those that have.
void tell_apart(std::vector<TreeSection>& sections, std::set<std::string> taken) {
  for (size_t level = 0; level < kMostNames; ++level) {
    std::map<std::string, size_t> uses;
    for (const TreeSection& section : sections) ++uses[section.label];
    for (TreeSection& section : sections) {
      if ((uses[section.label] > 1 || taken.contains(section.label)) &&
          level < section.names_above.size())
        section.label = label_from(section.names_above[level]) + section.label;
    }
  }
  for (TreeSection& section : sections) {
    const std::string stem = section.label;
    for (int number = 1; !taken.insert(section.label).second; ++number)
      section.label = number == 1 ? stem + "Section" : fmt::format("{}Section{}", stem, number);
  }
}

}  // namespace

void add_section_labels(const Graph& graph, std::vector<NamedTest>& labels) {
  constexpr double kNearlyAll = 0.8;
  std::vector<TreeSection> sections = sections_of(graph.tree);
  std::set<std::string> taken;
  for (NamedTest& label : labels) {
    taken.insert(label.name);
    // The largest section of that name is the likeliest, and each try reads every URL.
    const auto namesake = std::ranges::find(sections, label.name, &TreeSection::label);
    if (namesake == sections.end()) continue;
    const double share = likeness(label, *namesake, graph);
    // The label with the plain name is then the one to suggest, and to name states after.
    if (share > kNearlyAll) std::swap(label.origin, namesake->origin);
    if (share == 1) sections.erase(namesake);
  }
  tell_apart(sections, std::move(taken));
  for (const TreeSection& section : sections) {
    std::vector<Test> tests;
    for (const PageId top : section.tops)
      tests.push_back(Test::under(std::string(graph.short_name(top))));
    labels.push_back(
        {section.label, Test::joined(Test::Kind::kOr, std::move(tests)), section.origin});
  }
}

}  // namespace sitepath
