#include "pipeline/crawling.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <filesystem>
#include <future>

#include "audit/inspect.h"
#include "base/allocator.h"
#include "base/built_in.h"
#include "base/codec.h"
#include "base/compression.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/wording.h"
#include "crawler/cluster/submission.h"
#include "crawler/loop/crawl_loop.h"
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
  if (interrupted()) {
    log.writer().finish();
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
  if (source.inventory.name_of || progress.outdated > 0) return "";
  return digest(
      encode(std::tuple(std::string(pipeline_digest()), log.digest(), source.options.scope,
                        source.gaps, sign_in.has_secrets, sign_in.must_hold, job.tree)));
}

// One crawl, from taking the database to publishing.
class CrawlRun {
 public:
  CrawlRun(const Job& job, const CrawlSource& source, const CrawlListener& listener)
      : job_(job),
        source_(source),
        listener_(listener),
        writer_(job.db, Writer::IfMissing::kCreate),
        crawl_(begin_or_resume(database(), source, job.restart)),
        result_{.warnings = source.warnings, .notes = source.notes} {}

  CrawlResult run() {
    const std::vector<Crawl> finished = finished_crawls(database());
    std::optional<Publication> publication;
    try {
      publication = gather(finished.empty() ? "" : finished[0].inputs);
    } catch (const SignInLost& error) {
      withdraw(error);
    } catch (const CrawlRejected& error) {
      withdraw(error);
    }
    result_.derivation = publication ? publish(writer_, std::move(*publication), job_)
                                     : publish_as_repeat(writer_, crawl_, job_);
    for (const std::string& warning : result_.derivation.warnings)
      result_.warnings.push_back(warning);
    return std::move(result_);
  }

 private:
  const Database& database() const { return *writer_.database(); }

  // Nothing if the crawl has found just what the last one did.
  std::optional<Publication> gather(const std::string& last_inputs) {
    const CrawlOptions& options = source_.options;
    const bool has_secrets = options.credentials.has_secrets();
    const SignIn sign_in{has_secrets, has_secrets && options.max_error_share != 1.0};
    VisitLog log(database(), crawl_, Requester{has_secrets, hash_bytes(options.fetch.user_agent)},
                 job_.restart);
    auto exploration =
        std::make_shared<Exploration>(options.scope, source_.inventory, log.documents(), sign_in);
    result_.progress = explore(database(), crawl_, source_, job_, log, *exploration, listener_);
    if (listener_.on_publishing) listener_.on_publishing();
    crawl_.inputs = digest_of_inputs(job_, source_, log, sign_in, result_.progress);
    result_.repeats_last_crawl =
        !job_.restart && !crawl_.inputs.empty() && crawl_.inputs == last_inputs;
    if (!result_.repeats_last_crawl) return make_graph(std::move(exploration), log);
    take_counts(exploration->assemble());
    log.writer().finish();
    return std::nullopt;
  }

  // The audit needs the stored pages and none of the links, and the graph just the opposite. So
  // each has a thread. The exploration is freed as soon as both are done with it.
  Publication make_graph(std::shared_ptr<Exploration> exploration, VisitLog& log) {
    std::future<Inspection> inspection =
        std::async(std::launch::async, [&log, exploration]() mutable {
          Inspection found = inspect_crawl(std::exchange(exploration, nullptr)->finished_record());
          log.writer().finish();
          return found;
        });
    AssembledSite site = std::exchange(exploration, nullptr)->assemble();
    // The graph of a large site needs that memory.
    constexpr size_t kMostLinksBesideExploration = 2'000'000;
    if (site.draft.links.size() > kMostLinksBesideExploration) inspection.wait();
    release_free_memory();
    take_counts(site);
    add_gaps(site.draft.gaps);

    Publication publication{.crawl = crawl_, .notes = std::move(site.notes)};
    Graph& graph = publication.graph = build_graph(std::move(site.draft), &publication.clues);
    graph.inspection = inspection.get();
    // Pages that two builds have read are like those of no other crawl.
    graph.reader = result_.progress.outdated == 0 ? std::string(reader_digest())
                                                  : fmt::format("mixed in crawl {}", crawl_.id);
    return publication;
  }

  template <class Rejection>
  [[noreturn]] void withdraw(const Rejection& error) {
    Transaction transaction(database());
    delete_crawl(database(), crawl_.id);
    delete_unused_documents(database());
    transaction.commit();
    throw Rejection("{}. Nothing was published", error.what());
  }

  void take_counts(const AssembledSite& site) {
    result_.assets = site.notes.assets.size();
    result_.held_addresses = site.held_addresses;
    result_.folded_addresses = site.folded_addresses;
    for (const CrawlNotes::ProblemRow& problem : site.notes.problems)
      ++result_.problems[problem.kind];
  }

  void add_gaps(std::vector<CoverageGap>& gaps) const {
    gaps.insert(gaps.end(), source_.gaps.begin(), source_.gaps.end());
    if (result_.progress.outdated == 0) return;
    gaps.push_back({CoverageGap::kOldReader,
                    fmt::format("the stopped crawl holds {} that an earlier version of "
                                "sitepath read; the next crawl reads them anew",
                                counted(result_.progress.outdated, "page"))});
  }

  const Job& job_;
  const CrawlSource& source_;
  const CrawlListener& listener_;
  const Writer writer_;
  Crawl crawl_;
  CrawlResult result_;
};

}  // namespace

CrawlResult run_crawl(const Job& job, const CrawlListener& listener) {
  CrawlSource source = open_source(job);
  // A missing browser is told of before any file is made.
  if (BrowserOptions& browser = source.options.browser;
      job.crawl.parse.render.is_on && job.cluster.url.empty())
    browser = {find_browser(browser.program), browser.tabs, listener.on_warning};
  CrawlResult result = CrawlRun(job, source, listener).run();
  if (Site& site = result.derivation.site; result.repeats_last_crawl)
    site = load_site(open_for_reading(job.db), site.crawl.id);
  return result;
}

}  // namespace sitepath
