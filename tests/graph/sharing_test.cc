// A database that several users and programs share.
#include <fmt/core.h>
#include <unistd.h>

#include "graph/store/format.h"
#include "site/site.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

// The owner crawls into folder/site.db, and a guest reads it. Only root can play both.
class Sharing : public ProgramTest {
 protected:
  void SetUp() override {
    if (geteuid() != 0) GTEST_SKIP() << "only root can run programs as two other users";
    scratch.write("www/index.html", "<title>First</title>");
    ASSERT_EQ(shell("cp " + program_path() +
                    " . && mkdir folder && chown 61001 folder && chmod -R a+rX .")
                  .status,
              0);
    ASSERT_EQ(shell(crawl).status, 0);
  }

  const std::string owner = "umask 022; setpriv --reuid 61001 --regid 61001 --clear-groups ";
  const std::string guest = "setpriv --reuid 61002 --regid 61002 --clear-groups ";
  const std::string crawl = owner + "./sitepath crawl www --keep 1 --db folder/site.db";
  const std::string title = "./sitepath query 'select p.title where p in DB' --format tsv --db ";
};

TEST_F(Sharing, AGuestLeavesNothingInASharedFolder) {
  shell("chown root folder; chmod 1777 folder");
  EXPECT_EQ(shell(guest + title + "folder/site.db").out, "p.title\nFirst\n");
  EXPECT_EQ(shell("ls folder").out, "site.db\n");
  EXPECT_EQ(shell(crawl).status, 0);
}

TEST_F(Sharing, AnotherProgramsFilesAreRemovedOrNamed) {
  shell("chown root folder; chmod 1777 folder; " + guest +
        "sqlite3 folder/site.db 'select count(*) from pages'");
  const Outcome refused = shell(crawl);
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, testing::AllOf(HasSubstr("site.db-wal"), HasSubstr("site.db-shm")));
  shell("chmod -t folder");
  EXPECT_EQ(shell(crawl).status, 0);
}

TEST_F(Sharing, ALinkToADatabaseInAReadOnlyFolderOpens) {
  shell("mkdir -m 777 mine; ln -s ../folder/site.db mine/link.db");
  EXPECT_EQ(shell(guest + title + "mine/link.db").out, "p.title\nFirst\n");
}

TEST_F(Sharing, AGuestKeepsItsCrawlWhileTheOwnerReplacesIt) {
  // The graphs are large enough to lie in chunks, which the guest reads only when it is asked.
  const auto import = [&](const std::string& word) {
    return shell(fmt::format("seq 30000 | sed 's/^/r\\ta\\t{}/' | ({}./sitepath import - --keep 1 "
                             "--db folder/site.db)",
                             word, owner))
        .status;
  };
  ASSERT_EQ(import("old"), 0);
  ASSERT_EQ(seteuid(61002), 0);
  const std::shared_ptr<const Database> snapshot = open_for_reading(scratch.path("folder/site.db"));
  ASSERT_EQ(seteuid(0), 0);
  for (const char* word : {"new", "newer"}) ASSERT_EQ(import(word), 0);
  const Site site = load_site(snapshot);
  EXPECT_EQ(site.graph.urls[20'000].substr(0, 3), "old");
  EXPECT_EQ(shell(guest + "./sitepath query a --limit 1 --format tsv --db folder/site.db").out,
            "p\nnewer1\n");
}

using Locking = ProgramTest;

// Over NFS, flock() is a lock on every byte, which would collide with those of SQLite's readers.
TEST_F(Locking, AWriterHoldsNoLockOnTheWholeFile) {
  const Writer writer(scratch.path("site.db"), Writer::IfMissing::kCreate);
  EXPECT_EQ(shell("flock --nonblock site.db true").status, 0);
  EXPECT_THAT(fails(3, "crawl '" SITEPATH_SOURCE "/samples/site'"), HasSubstr("already writing"));
}

TEST_F(Locking, AFileThatVersion1IsWritingIsNotMigratedUnderIt) {
  shell("gunzip <'" SITEPATH_SOURCE "/tests/graph/format-1.db.gz' >site.db");
  EXPECT_THAT(shell("flock site.db sitepath labels set X down").err, HasSubstr("already writing"));
}

}  // namespace
}  // namespace sitepath
