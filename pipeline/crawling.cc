#include "pipeline/crawling.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <filesystem>

#include "base/allocator.h"
#include "base/codec.h"
#include "base/compression.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/wording.h"
#include "crawler/cluster/submission.h"
#include "crawler/crawl_loop.h"
#include "crawler/render/browser_program.h"
#include "pipeline/crawl_source.h"
#include "pipeline/publishing.h"

namespace sitepath {
namespace {

// Pages fetched longer ago than this would make the crawl a mixture of two sites.
constexpr int64_t kResumableSeconds = int64_t{7} * 24 * 3600;

std::string digest(std::string_view bytes) { return fmt::format("{:016x}", hash_bytes(bytes)); }

Crawl begin_or_resume(const Database& database, const CrawlSource& source, bool restart) {
  const CrawlOptions& options = source.options;
  // The digests must stay as format 1 has them, or its stopped crawls could not go on. That is the
  // only reason for this text, which is not the program's version.
  constexpr const char* kParserSuffix = "1.0.0";
  const std::string body_bytes = encode(options.fetch.body_bytes);
  const Crawl wanted{
      .source = source.description,
      .job = digest(encode_in_earliest_version(options.scope) + body_bytes),
      .parser = digest(encode_in_earliest_version(options.parse) + body_bytes + kParserSuffix)};
  const std::optional<Crawl> stopped = unfinished_crawl(database);
  // Files cost little to read again, and may have been changed since.
  if (stopped && !restart && source.fetcher->is_live(options.scope.start[0]) &&
      stopped->job == wanted.job && stopped->parser == wanted.parser &&
      std::time(nullptr) - stopped->started < kResumableSeconds) {
    return *stopped;
  }
  Transaction transaction(database);
  Crawl crawl = begin_crawl(database, wanted);
  transaction.commit();
  return crawl;
}

// By default a quarter may fail. One failure can pass that on a tiny site, so one or two may make
// up as much as half.
void require_few_failures(const CrawlProgress& progress, std::optional<double> most_share) {
  const double share = static_cast<double>(progress.failed) / static_cast<double>(progress.fetched);
  const double most = most_share.value_or(progress.failed <= 2 ? 0.5 : 0.25);
  if (share <= most) return;
  throw CrawlRejected(
      "{} of {} fetches ended in a server error or got no answer, which is more than {:.0f}% "
      "(--max-error-share); the last was {}",
      with_commas(progress.failed), with_commas(progress.fetched), 100 * most,
      progress.last_failure);
}

// Machines may share a name, and paths may be alike, but hardly with the same inode too.
std::string owner_of(const std::string& path) {
  std::array<char, 256> machine{};
  gethostname(machine.data(), machine.size() - 1);
  struct stat file = {};
  stat(path.c_str(), &file);
  return digest(fmt::format("{} {} {}", machine.data(), std::filesystem::canonical(path).string(),
                            file.st_ino));
}

CrawlProgress explore(const Database& database, const Crawl& crawl, const CrawlSource& source,
                      const Job& job, VisitLog& log, Exploration& exploration,
                      const CrawlListener& listener) {
  const InterruptScope interruptible;
  LocalFrontier frontier(exploration, log, source.options.external_max_age, listener.on_progress);
  if (job.cluster.url.empty()) {
    run_crawl_loop(frontier, *source.fetcher, source.options.fetch, source.options.parse,
                   source.options.browser);
  } else {
    crawl_through_cluster(frontier, source.options,
                          {job.cluster, owner_of(database.path()),
                           fmt::format("{} {}", crawl.id, crawl.started), listener.on_warning});
  }
  log.writer().finish();
  if (interrupted()) {
    log.writer().commit();
    throw Unfinished("interrupted after {}; the same command goes on from here",
                     counted(frontier.progress().fetched, "fetch", "fetches"));
  }
  require_few_failures(frontier.progress(), source.options.max_error_share);
  return frontier.progress();
}

// A digest of all that decides the graph and its tree. There is none for a folder or an archive,
// whose list of files has a say beside the visits, and none where pages were read in two ways.
std::string digest_of_inputs(const Job& job, const CrawlSource& source, const VisitLog& log,
                             SignIn sign_in, const CrawlProgress& progress) {
  if (source.listing.name_of || progress.outdated > 0) return "";
  return digest(encode(std::tuple(std::string(SITEPATH_VERSION), log.digest(), source.options.scope,
                                  source.gaps, sign_in.has_secrets, sign_in.must_hold, job.tree)));
}

bool repeats_last_crawl(const Database& database, const Crawl& crawl) {
  const std::vector<Crawl> finished = finished_crawls(database);
  return !crawl.inputs.empty() && !finished.empty() && finished[0].inputs == crawl.inputs;
}

template <class Rejection>
[[noreturn]] void withdraw(const Database& database, const Crawl& crawl, const Rejection& error) {
  Transaction transaction(database);
  delete_crawl(database, crawl.id);
  delete_unused_documents(database);
  transaction.commit();
  throw Rejection("{}. Nothing was published", error.what());
}

CrawlResult crawl_and_publish(const Job& job, const CrawlSource& source,
                              const CrawlListener& listener) {
  const Writer writer(job.db, Writer::IfMissing::kCreate);
  const Database& database = *writer.database();
  Crawl crawl = begin_or_resume(database, source, job.restart);

  const CrawlOptions& options = source.options;
  CrawlResult result{.warnings = source.warnings, .notes = source.notes};
  AssembledSite site;
  std::optional<VisitLog> log;
  try {
    const bool has_secrets = options.credentials.has_secrets();
    const SignIn sign_in{has_secrets, has_secrets && options.max_error_share != 1.0};
    log.emplace(database, crawl, Requester{has_secrets, hash_bytes(options.fetch.user_agent)},
                job.restart);
    Exploration exploration(options.scope, source.listing,
                            {[&log](uint32_t document) { return log->outline(document); },
                             [&log](uint32_t document) { return log->references(document); },
                             [&log](uint32_t document) { return log->ids(document); }},
                            sign_in);
    result.progress = explore(database, crawl, source, job, *log, exploration, listener);
    if (listener.on_publishing) listener.on_publishing();
    crawl.inputs = digest_of_inputs(job, source, *log, sign_in, result.progress);
    result.repeats_last_crawl = repeats_last_crawl(database, crawl);
    site = exploration.finish(result.repeats_last_crawl ? Exploration::Inspect::kNo
                                                        : Exploration::Inspect::kYes);
  } catch (const SignInLost& error) {
    log.reset();
    withdraw(database, crawl, error);
  } catch (const CrawlRejected& error) {
    log.reset();
    withdraw(database, crawl, error);
  }
  result.assets = site.notes.assets.size();
  result.held_addresses = site.held_addresses;
  result.folded_addresses = site.folded_addresses;
  std::vector<Gap>& gaps = site.draft.gaps;
  gaps.insert(gaps.end(), source.gaps.begin(), source.gaps.end());
  if (result.progress.outdated > 0) {
    gaps.push_back(
        {Gap::kOldReader, fmt::format("the stopped crawl holds {} that an earlier version of "
                                      "sitepath read; the next crawl reads them anew",
                                      counted(result.progress.outdated, "page"))});
  }
  for (const CrawlNotes::Problem& problem : site.notes.problems) ++result.problems[problem.kind];
  const auto close_log = [&log] {
    log->writer().commit();
    log.reset();
  };
  if (result.repeats_last_crawl) {
    close_log();
    result.derivation = publish_as_repeat(writer, crawl, job);
  } else {
    result.derivation = publish(writer, crawl, std::move(site.draft), site.notes, job, close_log);
  }
  for (const std::string& warning : result.derivation.warnings) result.warnings.push_back(warning);
  return result;
}

}  // namespace

CrawlResult run_crawl(const Job& job, const CrawlListener& listener) {
  expect_heap_of(size_t{256} << 20);
  CrawlSource source = open_source(job);
  // A missing browser is told of before any file is made.
  if (BrowserOptions& browser = source.options.browser;
      job.crawl.parse.render.is_on && job.cluster.url.empty())
    browser = {find_browser(browser.program), browser.tabs, listener.on_warning};
  CrawlResult result = crawl_and_publish(job, source, listener);
  if (Site& site = result.derivation.site; result.repeats_last_crawl)
    site = load_site(open_for_reading(job.db), site.crawl.id);
  return result;
}

}  // namespace sitepath
