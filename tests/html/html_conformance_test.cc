// Holds the readers to the trees that the HTML standard builds.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/ascii.h"
#include "base/file.h"
#include "base/words.h"
#include "html/markup.h"
#include "html/parse/gumbo_reader.h"
#include "tests/fuzz/reader_comparison.h"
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

struct TreeCase {
  std::string name;
  std::string html;
  std::vector<TreeLine> tree;
};

// Those of whole documents, read without scripts.
std::vector<TreeCase> tree_cases(const std::string& folder) {
  std::vector<TreeCase> cases;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (file.path().extension() != ".dat") continue;
    const std::string all = "\n" + read_file(file.path(), 100'000'000);
    int number = 0;
    for (size_t at = all.find("\n#data\n"); at != std::string::npos;) {
      const size_t next = all.find("\n#data\n", at + 1);
      const std::string test = all.substr(at + 6, next - at - 6);
      at = next;
      ++number;
      if (test.find("\n#document-fragment") != std::string::npos ||
          test.find("\n#script-on") != std::string::npos)
        continue;
      cases.push_back({fmt::format("{} {}", file.path().stem().string(), number),
                       test.substr(1, std::max<size_t>(test.find("\n#errors"), 1) - 1),
                       tree_lines(test.substr(test.find("\n#document\n") + 11))});
    }
  }
  return cases;
}

// Writes out a whole tree. An expected one has its attributes sorted, and its comments part texts.
class TreeWriter final : public HtmlEvents {
 public:
  void open(const Element& element) override {
    std::set<std::string> attributes;
    for (const Attribute& each : element.attributes) {
      const std::string_view name = each.name.substr(each.name.find(' ') + 1);
      attributes.insert(fmt::format("{}={}", to_lower(name), each.value));
    }
    tree += fmt::format("<{} {} {}>", element.name, static_cast<int>(element.space),
                        join({attributes.begin(), attributes.end()}, " "));
    open_.push_back(element.tag);
  }
  void text(std::string_view text, size_t) override {
    if (open_.back() != "html"_tag && open_.back() != "head"_tag) tree += text;
  }
  void close() override {
    tree += "</>";
    open_.pop_back();
  }

  std::string tree;

 private:
  std::vector<Tag> open_;
};

TEST_F(HtmlConformance, TheStreamingReaderGivesTheStandardsTreesOrGivesUp) {
  size_t streamed = 0;
  for (const TreeCase& each : tree_cases(path("html"))) {
    TreeWriter found;
    if (read_as_stream(each.html, found)) continue;
    ++streamed;
    TreeWriter expected;
    replay_tree(each.tree, expected);
    EXPECT_EQ(found.tree, expected.tree) << each.name << ": " << each.html;
    if (!may_mislead_gumbo(each.html)) {
      EXPECT_EQ(compare_readers(each.html).difference, "") << each.name << ": " << each.html;
    }
  }
  EXPECT_GT(streamed, 700);
}

TEST_F(HtmlConformance, GumboGivesTheLinksAndWordsOfTheStandardsTrees) {
  const std::vector<TreeCase> cases = tree_cases(path("html"));
  Lines differing;
  for (const TreeCase& each : cases) {
    if (essence_of([&](HtmlEvents& events) { read_with_gumbo(each.html, 100'000'000, events); }) !=
        essence_of([&](HtmlEvents& events) { replay_tree(each.tree, events); }))
      differing.push_back(each.name);
  }
  EXPECT_GT(cases.size(), 1400);
  // The standard has come to allow any markup inside <select>, where gumbo keeps only the options
  // and the text. In these cases that parts or repeats some words differently.
  EXPECT_THAT(differing,
              UnorderedElementsAre("tests9 18", "tests9 19", "tests10 17", "tests10 18",
                                   "tests18 14", "tests18 15", "webkit02 38", "webkit02 45",
                                   "webkit02 46", "webkit02 47", "webkit02 48"));
}

}  // namespace
}  // namespace sitepath
