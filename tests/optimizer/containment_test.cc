#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/ascii.h"
#include "graph/edge_list.h"
#include "optimizer/containment/comparison.h"
#include "optimizer/explanation.h"
#include "tests/support/paper_sites.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

std::string verdicts(const ComparisonRequest& request) {
  const Comparison comparison = compare_queries(request);
  const auto word = [](const Inclusion& inclusion) {
    return !inclusion.holds ? "unknown" : *inclusion.holds ? "yes" : "no";
  };
  return fmt::format("{} {}", word(comparison.left_in_right), word(comparison.right_in_left));
}

TEST(Florescu, Example23) {
  EXPECT_EQ(verdicts({"select X, Z where a+.Z in X",
                      "select X, Z where $L+.Z in X, a.Z in Y, (a+ | a.b*).Z in X"}),
            "yes no");
}

TEST(Florescu, Figure3NeedsTwoMappings) {
  // The paper's queries have no head. Here both select an unrelated page.
  const std::string bigger = "select r where r in DB, a.b.c.d.u in x";
  const auto with = [](const std::string& middle) {
    return "select r where r in DB, a.y in x, a.b.y in x1, " + middle +
           ".z in y, c.d.u in z, d.u1 in z";
  };
  EXPECT_EQ(verdicts({with("(b|c)"), bigger}), "yes no");
  EXPECT_EQ(verdicts({with("(b|c|e)"), bigger}), "no no");
}

TEST(Containment, UsesTheMethodThatFits) {
  const auto method = [](const std::string& left, const std::string& right) {
    return compare_queries({left, right}).left_in_right.reason;
  };
  EXPECT_EQ(method("(a.b)+", "a.(b.a)*.b"), "antichains");
  EXPECT_EQ(
      method("select x where a.*.b.y in x, c.z in y", "select x where *.b.c.z in x, a.w in x"),
      "the mapping test");
  EXPECT_EQ(method("select x where (a|b)+.x in x", "select x where _.y in x, *.x in y, _.x in z"),
            "canonical databases");
}

TEST(Containment, FindsACounterexampleThatIsLong) {
  EXPECT_EQ(
      verdicts({"select x, y where a+.y in x",
                "select x, y where a{1,9}.z in x, a{0,9}.y in z, _.w in x, *.w in x, z in z"}),
      "no yes");
}

TEST(Containment, KnowsLabelVariables) {
  EXPECT_EQ(verdicts({"$L.$L", "_._"}), "yes no");
  EXPECT_EQ(verdicts({"a.a | b.b", "$L.$L"}), "yes no");
  EXPECT_EQ(verdicts({"select x where _.x in x", "select x where $L.$L.$L.x in x"}), "yes no");
  EXPECT_EQ(verdicts({"$L", "!a"}), "no yes");
}

TEST(Containment, NeverGuesses) {
  EXPECT_EQ(verdicts({"a", "a.^a.a"}), "yes no");
  EXPECT_EQ(verdicts({"a+", "(a.^a.a)+"}), "unknown no");
  EXPECT_EQ(verdicts({"select p where a.p in DB, not (b.q in p)",
                      "select p where a.p in DB, not ((b|b).r in p)"}),
            "unknown unknown");
  EXPECT_EQ(verdicts({"select p where a.p in DB, p.depth < 5", "a"}), "yes unknown");
  EXPECT_EQ(verdicts({.left = "*.a._{20}", .right = "*.(a|b)._{20}", .budget = 100}),
            "unknown unknown");
}

TEST(Containment, KeepsBuiltInLabelsApartFromNames) {
  EXPECT_EQ(verdicts({"*.a via down", "*.a"}), "yes unknown");
  EXPECT_EQ(verdicts({"a.b via down", "a.c via down"}), "no no");
  EXPECT_EQ(verdicts({"a via nav", "a"}), "yes no");
}

TEST(Containment, UsesWhatASiteAndItsSchemaSay) {
  const Site site = figure_3();
  EXPECT_EQ(verdicts({"*.Dept", "*.Org", &site.graph}), "yes no");
  EXPECT_EQ(verdicts({"*.Project", "*.Org.*.Project", &site.graph}), "no yes");
  EXPECT_EQ(verdicts({"*.Project", "*.Org.*.Project", &site.graph, site.schemas.data()}),
            "yes yes");
  EXPECT_EQ(verdicts({.left = "*.b", .right = "a*.b", .written_schema = schema_of("s a s, s b t")}),
            "yes yes");
  EXPECT_EQ(verdicts({.left = "*.b", .right = "b", .written_schema = schema_of("s a s, s b t")}),
            "no yes");
}

TEST(Optimizer, DropsAConditionThatTheOthersImply) {
  const Site site = site_of("1 a 2, 2 b 3, 1 c 3, 1 a 4");
  const std::string query = "select p where a.b.p in DB, *.b.p in DB, _.p in q";
  const Explanation explanation = explain(site, query, {});
  EXPECT_THAT(explanation.notes,
              testing::IsSupersetOf({"dropped *.b.p in DB, which the other conditions imply",
                                     "dropped _.p in q, which the other conditions imply"}));
  EXPECT_EQ(explanation.pruned, "select p where a.b.p in DB");
  EXPECT_THAT(ask(site, query), ElementsAre("3"));
}

// The oracle's own reading of an edge list.
oracle::Graph read_graph(const std::string& edge_list) {
  oracle::Graph graph;
  std::map<std::string, int> nodes;
  const auto node = [&](std::string_view name) {
    return nodes.try_emplace(std::string(name), nodes.size()).first->second;
  };
  for (const std::string& line : lines_of(edge_list)) {
    const std::vector<std::string_view> cells = tokens(line, "\t ");
    if (cells[0] != "#!")
      graph.links.push_back({node(cells[0]), node(cells[2]), std::string(cells[1])});
    if (cells[0] == "#!" && cells[1] == "node") node(cells[2]);
    if (cells[0] == "#!" && cells[1] == "root") graph.roots.push_back(node(cells[2]));
  }
  if (graph.roots.empty()) graph.roots = {0};
  graph.pages.resize(nodes.size());
  return graph;
}

// A query together with a way to draw its canonical databases.
struct Drawn {
  struct Atom {
    oracle::Path path;
    std::function<Lines(oracle::Generator&)> word;
    std::string target;
    std::string source;
  };
  std::vector<Atom> atoms;

  static Atom random_path(oracle::Generator& random, int depth) {
    using namespace oracle;
    if (depth == 0 || random.one_in(4)) {
      const auto name = random.pick<std::string>({"a", "a", "b", "b", "_", "_", "$L"});
      const oracle::Path path = name == "_"    ? step(any_link())
                                : name == "$L" ? label_variable(name)
                                               : step(label(name));
      return {
          path, [name](Generator& chance) {
            return Lines{name == "_" ? chance.pick<std::string>({"a", "b", "x", "y", "z"}) : name};
          }};
    }
    const Atom first = random_path(random, depth - 1);
    const Atom second = random_path(random, depth - 1);
    const auto both = [](Lines word, const Lines& more) {
      word.insert(word.end(), more.begin(), more.end());
      return word;
    };
    return random.pick<Atom>(
        {{sequence(first.path, second.path),
          [=](Generator& chance) { return both(first.word(chance), second.word(chance)); }},
         {choice(first.path, second.path),
          [=](Generator& chance) { return (chance.one_in(2) ? first : second).word(chance); }},
         {repeat(first.path, 0, -1), [=](Generator& chance) {
            Lines word;
            for (int times = chance.below(3); times > 0; --times)
              word = both(word, first.word(chance));
            return word;
          }}});
  }

  explicit Drawn(oracle::Generator& random) {
    for (int count = 1 + random.below(2); count > 0; --count) {
      Atom& atom = atoms.emplace_back(random_path(random, 2));
      atom.target = atoms.size() == 1 ? "x" : random.pick<std::string>({"x", "y", "z"});
      atom.source = random.pick<std::string>({"x", "y", "y", "DB"});
    }
  }

  oracle::Query query() const {
    oracle::Query made{{"x"}, {}};
    for (const Atom& atom : atoms)
      made.conditions.push_back(oracle::path_condition(atom.path, atom.target, atom.source));
    return made;
  }

  oracle::Graph database(oracle::Generator& random) const {
    std::map<std::string, int> nodes{{"DB", 0}, {"x", 1}, {"y", 2}, {"z", 3}};
    oracle::Graph graph{.pages = std::vector<oracle::Page>(4), .roots = {0}};
    const auto text = random.pick<std::string>({"a", "b", "w"});
    for (const Atom& atom : atoms) {
      const Lines word = atom.word(random);
      if (word.empty()) nodes[atom.target] = nodes[atom.source];
      for (int at = nodes[atom.source]; const std::string& letter : word) {
        const int next = &letter == &word.back() ? nodes[atom.target] : graph.size();
        if (next == graph.size()) graph.pages.emplace_back();
        graph.links.push_back({std::exchange(at, next), next, letter == "$L" ? text : letter});
      }
    }
    return graph;
  }
};

TEST(Containment, EveryVerdictOnRandomPairsIsBorneOut) {
  oracle::Generator random(9);
  std::array<int, 2> counts{};
  for (int round = 0; round < 500 && !HasFailure(); ++round) {
    const Drawn smaller(random);
    const oracle::Query left = smaller.query();
    const oracle::Query right = Drawn(random).query();
    SCOPED_TRACE(left.text() + "  in  " + right.text());
    const Inclusion inclusion = compare_queries({left.text(), right.text()}).left_in_right;
    ASSERT_TRUE(inclusion.holds.has_value()) << inclusion.reason;
    ++counts[*inclusion.holds ? 1 : 0];
    const auto holds_on = [&](const oracle::Graph& graph) {
      return std::ranges::includes(right.rows(graph), left.rows(graph));
    };
    if (!*inclusion.holds) {
      EXPECT_FALSE(holds_on(read_graph(inclusion.counterexample->edge_list)))
          << inclusion.counterexample->edge_list;
      continue;
    }
    for (int i = 0; i < 25; ++i) {
      const oracle::Graph graph = smaller.database(random);
      EXPECT_TRUE(holds_on(graph)) << describe(graph);
    }
  }
  EXPECT_THAT(counts, testing::Each(testing::Gt(100)));
}

using CompareCommand = ProgramTest;

TEST_F(CompareCommand, GivesACounterexampleThatImportReads) {
  const nlohmann::json json =
      nlohmann::json::parse(ok("compare 'a*' 'a.b?' --counterexample graph.tsv --format json"));
  EXPECT_EQ(json["left_in_right"], false);
  EXPECT_EQ(json["counterexamples"]["left_in_right"]["edges"], scratch.read("graph.tsv"));
  ok("import graph.tsv");
  EXPECT_EQ(rows("query 'a*'").size(), 1);
  EXPECT_THAT(rows("query 'a.b?'"), IsEmpty());
  const Outcome unknown = run("compare 'a+' '(a.^a.a)+' --format json");
  EXPECT_EQ(unknown.status, 3);
  EXPECT_THAT(unknown.out, testing::StartsWith(R"({"left_in_right":null,"right_in_left":false,)"));
  EXPECT_THAT(fails(2, "compare a 'select x, y where a.y in x'"),
              HasSubstr("selects 1 column and the other 2"));
}

}  // namespace
}  // namespace sitepath
