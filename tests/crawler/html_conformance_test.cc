// Holds the reader to the trees that the HTML standard builds, as far as links, regions and words
// go.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/ascii.h"
#include "base/words.h"
#include "crawler/html/gumbo_reader.h"
#include "crawler/html/markup.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

using HtmlConformance = Conformance;

// A line of an expected tree, with the lines that its text or value runs on to.
struct TreeLine {
  size_t depth;
  std::string text;
};

std::vector<TreeLine> tree_lines(std::string_view document) {
  std::vector<TreeLine> lines;
  for (const std::string_view line : split(trim(document, "\n"), '\n')) {
    if (line.starts_with("| ")) {
      const size_t indent = line.find_first_not_of(' ', 1);
      lines.push_back({indent / 2 - 1, std::string(line.substr(indent))});
    } else {
      lines.back().text.append("\n").append(line);
    }
  }
  return lines;
}

void replay_tree(const std::vector<TreeLine>& lines, HtmlEvents& events) {
  std::vector<size_t> open;
  for (size_t i = 0; i < lines.size(); ++i) {
    const auto& [depth, text] = lines[i];
    for (; !open.empty() && open.back() >= depth; open.pop_back()) events.close();
    if (text.starts_with('"')) events.text(std::string_view(text).substr(1, text.size() - 2), 0);
    if (!text.starts_with('<') || text.starts_with("<!") || text.starts_with("<?")) continue;
    const Namespace space = text.starts_with("<svg ")    ? Namespace::kSvg
                            : text.starts_with("<math ") ? Namespace::kMathMl
                                                         : Namespace::kHtml;
    const size_t start = space == Namespace::kHtml ? 1 : text.find(' ') + 1;
    const std::string name = to_lower(text.substr(start, text.size() - start - 1));
    std::vector<Attribute> attributes;
    for (; i + 1 < lines.size() && lines[i + 1].text.ends_with('"') &&
           !lines[i + 1].text.starts_with('"');
         ++i) {
      std::string_view line = lines[i + 1].text;
      if (line.starts_with("xlink ")) line.remove_prefix(6);
      const size_t equals = line.find("=\"");
      attributes.push_back(
          {line.substr(0, equals), line.substr(equals + 2, line.size() - equals - 3), 0});
    }
    events.open({tag_named(name), name, space, attributes, i});
    open.push_back(depth);
  }
  for (; !open.empty(); open.pop_back()) events.close();
}

// An expected tree does not say which links are clones of one, so links are compared as a set.
std::string essence_of(const std::function<void(HtmlEvents&)>& read) {
  const ParseOptions options;
  MarkupRules rules(options);
  read(rules);
  const Markup markup = rules.finish();
  std::set<std::string> links;
  for (const Markup::Anchor& anchor : markup.anchors)
    links.insert(fmt::format("{} {}", anchor.href, anchor.kind.region_name()));
  return fmt::format("{} / {} / {}", markup.text.title, folded_words(markup.text.body),
                     join({links.begin(), links.end()}, ", "));
}

TEST_F(HtmlConformance, GivesTheLinksAndWordsOfTheStandardsTrees) {
  size_t cases = 0;
  Lines differing;
  for (const auto& file : std::filesystem::directory_iterator(path("html"))) {
    if (file.path().extension() != ".dat") continue;
    const std::string all = "\n" + read("html/" + file.path().filename().string());
    int number = 0;
    for (size_t at = all.find("\n#data\n"); at != std::string::npos;) {
      const size_t next = all.find("\n#data\n", at + 1);
      const std::string test = all.substr(at + 6, next - at - 6);
      at = next;
      ++number;
      if (test.find("\n#document-fragment") != std::string::npos ||
          test.find("\n#script-on") != std::string::npos)
        continue;
      const std::string html = test.substr(1, std::max<size_t>(test.find("\n#errors"), 1) - 1);
      const std::string expected = essence_of([&](HtmlEvents& events) {
        replay_tree(tree_lines(test.substr(test.find("\n#document\n") + 11)), events);
      });
      const std::string found =
          essence_of([&](HtmlEvents& events) { read_with_gumbo(html, 100'000'000, events); });
      if (found != expected)
        differing.push_back(fmt::format("{} {}", file.path().stem().string(), number));
      ++cases;
    }
  }
  EXPECT_GT(cases, 1400);
  // The standard has come to allow any markup inside <select>, where gumbo keeps only the options
  // and the text. In these cases that parts or repeats some words differently.
  EXPECT_THAT(differing,
              UnorderedElementsAre("tests9 18", "tests9 19", "tests10 17", "tests10 18",
                                   "tests18 14", "tests18 15", "webkit02 38", "webkit02 45",
                                   "webkit02 46", "webkit02 47", "webkit02 48"));
}

}  // namespace
}  // namespace sitepath
