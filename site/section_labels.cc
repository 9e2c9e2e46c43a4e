#include "site/section_labels.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "base/ascii.h"
#include "base/unicode.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "query/link_test.h"

namespace sitepath {
namespace {

constexpr size_t kMostLabels = 200;
constexpr size_t kFewestForPrefix = 2;
constexpr double kDominantShare = 0.9;

using Paths = std::vector<std::string_view>;

struct FolderSection {
  size_t pages = 0;
  std::set<std::string> globs;
};
using FolderSections = std::map<std::string, FolderSection>;

void add_prefix_sections(const Paths& files, std::string_view folder, FolderSections& sections) {
  FolderSections prefixes;
  for (const std::string_view path : files) {
    const std::string_view file = path.substr(folder.size());
    const size_t end = std::min(file.find_first_of("-_.", 1), file.size());
    FolderSection& section = prefixes[camel_case(file.substr(0, end))];
    ++section.pages;
    section.globs.insert(std::string(path.substr(0, folder.size() + end + 1)) +
                         (end < file.size() ? "*" : ""));
  }
  for (auto& [name, section] : prefixes) {
    // A page such as /guide.html or /guide belongs with the folder /guide/.
    if (section.pages < kFewestForPrefix && !sections.contains(name)) continue;
    if (section.pages < kFewestForPrefix && !section.globs.begin()->ends_with(".*") &&
        section.globs.begin()->ends_with('*'))
      continue;
    sections[name].pages += section.pages;
    sections[name].globs.merge(section.globs);
  }
}

Test url_like(const std::string& glob) {
  return {.kind = Test::Kind::kUrl, .value = glob, .op = Operator::kLike};
}

// Also notes a test for the files in each top folder, which may have no label. With it a pruned
// query can name them, where it would otherwise have to list all that they are not.
void add_sections(Paths paths, FolderSections& sections, std::vector<NamedTest>& top_files) {
  const size_t total = paths.size();
  while (!paths.empty()) {
    const std::string_view folder =
        std::accumulate(paths.begin(), paths.end(), paths[0], common_directory);
    const Test in_folder = url_like(std::string(folder) + "*");
    top_files.push_back({comparison_label(in_folder), in_folder, LabelOrigin::kComparison});
    std::map<std::string_view, Paths> subfolders;
    Paths files;
    for (const std::string_view path : paths) {
      const size_t slash = path.find('/', folder.size());
      (slash == std::string_view::npos ? files : subfolders[path.substr(0, slash + 1)])
          .push_back(path);
    }
    paths.clear();
    for (const auto& [subfolder, inside] : subfolders) {
      FolderSection& section = sections[camel_case(subfolder.substr(folder.size()))];
      section.pages += inside.size();
      section.globs.insert(std::string(subfolder) + "**");
      if (static_cast<double>(inside.size()) >= kDominantShare * static_cast<double>(total))
        paths = inside;
    }
    add_prefix_sections(files, folder, sections);
  }
}

Test test_for(const FolderSection& section) {
  std::vector<Test> globs;
  for (const std::string& glob : section.globs) globs.push_back(url_like(glob));
  return Test::joined(Test::Kind::kAnd, {Test::joined(Test::Kind::kOr, std::move(globs)),
                                         Test::negation(Test::name("external"))});
}

}  // namespace

std::string camel_case(std::string_view segment) {
  const std::string text = to_valid_utf8(percent_decode(segment));
  std::string name;
  bool starts_word = true;
  for (size_t position = 0; position < text.size();) {
    const char32_t character = next_character(text, position);
    if (is_word_character(character)) {
      if (starts_word && !name.empty() && is_digit(name.back()) && is_digit(text[position - 1]))
        name += '_';
      append_character(name, starts_word ? to_title_case(character) : character);
    }
    starts_word = !is_word_character(character);
  }
  return name;
}

std::vector<NamedTest> infer_section_labels(const Graph& graph) {
  std::map<std::string_view, Paths> paths_by_origin;
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    if (graph.facts[page].parsed)
      paths_by_origin[origin_of(graph.urls[page])].push_back(path_of(graph.urls[page]));
  }
  FolderSections sections;
  std::vector<NamedTest> labels;
  for (auto& [origin, paths] : paths_by_origin) {
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    add_sections(std::move(paths), sections, labels);
  }
  sections.erase("");

  std::vector<const FolderSections::value_type*> largest;
  for (const auto& entry : sections) largest.push_back(&entry);
  std::ranges::stable_sort(largest, std::greater(),
                           [](const auto* entry) { return entry->second.pages; });
  // Among too many sections, those of one page are articles with a folder each.
  if (largest.size() > kMostLabels)
    std::erase_if(largest, [](const auto* entry) { return entry->second.pages == 1; });
  largest.resize(std::min(largest.size(), kMostLabels));

  for (const auto* entry : largest)
    labels.push_back({entry->first, test_for(entry->second), LabelOrigin::kInferred});
  return labels;
}

}  // namespace sitepath
