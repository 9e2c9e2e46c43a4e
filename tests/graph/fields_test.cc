// The table of fields, and what becomes of a crawl that is older than a field or a rule.
#include <gmock/gmock.h>

#include <set>

#include "audit/audit.h"
#include "graph/store/format.h"
#include "tests/support/audit_test.h"

namespace sitepath {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Fields, HaveNamesOfTheirOwn) {
  std::set<std::string_view> names;
  for (const Field& field : all_fields())
    EXPECT_TRUE(names.insert(field.name).second) << field.name;
  EXPECT_THROW(PageValues().note("no_such_field", "x"), std::logic_error);
}

TEST(FieldColumn, KeepsValuesAndNullsOfEveryType) {
  const auto stored = [](FieldType type, std::string_view text) {
    // Only the type of the field's row counts here.
    const Field& field = *std::ranges::find(all_fields(), type, &Field::type);
    ValueTable values;
    values.set(7, field, text);
    const FieldColumn column = FieldColumn::from(field, values, std::vector<uint32_t>{9, 7, 2});
    EXPECT_EQ(column.at(PageId(0), type), Value());
    EXPECT_EQ(column.at(PageId(2), type), Value());
    return to_text(column.at(PageId(1), type));
  };
  EXPECT_EQ(stored(FieldType::kText, "leek"), "leek");
  EXPECT_EQ(stored(FieldType::kInteger, "0"), "0");
  EXPECT_EQ(stored(FieldType::kInteger, "-5000000000"), "-5000000000");
  EXPECT_EQ(stored(FieldType::kFraction, "0.25"), "0.25");
  EXPECT_EQ(stored(FieldType::kFraction, "0"), "0");
  EXPECT_EQ(stored(FieldType::kTruth, "0"), "false");
  EXPECT_EQ(stored(FieldType::kTruth, "1"), "true");
}

using DerivedFields = AuditTest;

TEST_F(DerivedFields, SplitAnAddress) {
  serve("/", {links_to({"/caf%C3%A9/menu?day=1", "http://Other.test:81/a/b"})});
  serve("/caf%C3%A9/menu");
  crawl();
  EXPECT_THAT(query("select p.host, p.path where *.p in DB"),
              ElementsAre("127.0.0.1\t/", "127.0.0.1\t/caf%C3%A9/menu", "other.test\t/a/b"));
  EXPECT_THAT(query("select p.path where p.path like \"/café/*\""), ElementsAre("/caf%C3%A9/menu"));
  EXPECT_THAT(query("select p.path where p.path like \"/*\""), ElementsAre("/"));
  ok("import " + scratch.write("edges.tsv", "r\ta\t/x\n"));
  EXPECT_EQ(ok("query --count 'select p where p.host = null, p.path = null'"), "2\n");
}

TEST_F(DerivedFields, NameTheSectionAtEveryLevel) {
  ok("crawl '" SITEPATH_SOURCE "/samples/site'");
  const Lines expected = rows("query 'select p, s.name where s.level = 1, *.p in s via tree'");
  ASSERT_GT(expected.size(), 15);
  EXPECT_EQ(rows("query 'select p, p.section where p.section != null'"), expected);
}

// The root links to both others, and each links back. So r = 0.05 + 0.85 (1 - r), and r = 18/37.
TEST_F(DerivedFields, RankPagesAndCompareThemWithFractions) {
  serve("/", {links_to({"/a", "/b", "/gone"})});
  serve("/a", {links_to({"/"})});
  serve("/b", {links_to({"/"})});
  crawl();
  EXPECT_THAT(query("select p where p.pagerank > 0.48648, p.pagerank < 4.8649e-1"),
              ElementsAre("/"));
  EXPECT_THAT(query("select p where p.pagerank < 1 order by p.pagerank"),
              ElementsAre("/a", "/b", "/"));
  EXPECT_THAT(query("select p where p.pagerank = null"), ElementsAre("/gone"));
  EXPECT_THAT(ok("explain 'select p where p.pagerank >= 0.25'"), HasSubstr("p.pagerank >= 0.25"));
  for (const char* bad : {"0. 5", "x", "'0.5'", "nan", "1e999"})
    fails(2, fmt::format("query \"select p where p.pagerank > {}\"", bad));
}

class OlderCrawl : public AuditTest {
 protected:
  void SetUp() override {
    put("index.html",
        {"<html lang=en><meta name=description content=Leeks>", links_to({"a.html"})});
    put("a.html");
    ok("crawl site");
  }

  // Rewrites the stored crawl, as if another version had made it.
  void change(const std::function<void(Graph&)>& edit) const {
    const Writer writer(scratch.path("site.db"), Writer::IfMissing::kFail);
    Site site = load_site(writer.database());
    edit(site.graph);
    Transaction transaction(*writer.database());
    save_site(*writer.database(), site, {});
    transaction.commit();
  }

  void drop_field(std::string_view name) const {
    change([&](Graph& graph) {
      RecordedFields kept;
      for (const Field& field : all_fields()) {
        if (field.is_recorded() && field.name != name) kept.add(*graph.recorded.find(field.name));
      }
      graph.recorded = kept;
    });
  }

  std::string result_of(const std::string& rule, const AuditSettings& settings = {}) const {
    const Audit outcome = run_audit(load_site(open_for_reading(scratch.path("site.db"))), settings);
    return std::string(std::ranges::find(outcome.rules, rule, &RuleOutcome::name)->result());
  }
};

TEST_F(OlderCrawl, GivesNullForAFieldThatItLacksAndSaysToCrawlAgain) {
  const std::string query = "query 'select p.description, p.lang where p.depth = 0'";
  EXPECT_THAT(rows(query), ElementsAre("Leeks\ten"));
  EXPECT_EQ(fails(0, query), "");
  drop_field("description");
  EXPECT_THAT(rows(query), ElementsAre("\ten"));
  EXPECT_THAT(fails(0, query), HasSubstr("the field 'description'; crawl again"));
}

TEST_F(OlderCrawl, NeitherPassesNorFailsACheckOfAFieldThatItLacks) {
  const AuditSettings settings{.checks = {{"passes", "select p where p.description = 'Beans'"},
                                          {"fails", "select p where p.description = null"}}};
  EXPECT_EQ(result_of("passes", settings), "pass");
  EXPECT_EQ(result_of("fails", settings), "fail");
  drop_field("description");
  EXPECT_EQ(result_of("passes", settings), "not-judged");
  EXPECT_EQ(result_of("fails", settings), "not-judged");
}

TEST_F(OlderCrawl, DoesNotPassARuleOfOursThatReadsAFieldThatItLacks) {
  scratch.write("one/index.html", "<title>One</title><script src=//cdn.test/a.js></script>");
  ok("crawl one");
  EXPECT_EQ(result_of("incomplete"), "fail");
  drop_field("words");
  EXPECT_EQ(result_of("incomplete"), "not-judged");
}

TEST_F(OlderCrawl, DoesNotPassARuleThatItNeverTried) {
  EXPECT_EQ(result_of("mixed-content"), "pass");
  change([](Graph& graph) { std::erase(graph.inspection.rules, "mixed-content"); });
  EXPECT_EQ(result_of("mixed-content"), "not-judged");
  EXPECT_EQ(result_of("redirect-chain"), "pass");
  EXPECT_THAT(ok("audit"), HasSubstr("before sitepath had the rule; crawl again"));
}

TEST_F(OlderCrawl, HasItsWordsComparedOnlyWithThoseThatTheSameCodeRead) {
  scratch.write("site/a.html", page_with("a.html", {"<p>frost"}));
  ok("crawl site");
  EXPECT_THAT(rows("diff"), ElementsAre(testing::StartsWith("words\t")));
  change([](Graph& graph) { graph.reader = "another"; });
  EXPECT_THAT(rows("diff"), IsEmpty());
  EXPECT_THAT(fails(0, "diff"), HasSubstr("read their pages by different rules"));
}

}  // namespace
}  // namespace sitepath
