#include "html/parser_process.h"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <span>
#include <utility>

#include "base/allocator.h"
#include "base/codec.h"
#include "base/error.h"
#include "base/process.h"
#include "base/wording.h"
#include "html/markup.h"
#include "html/parse/gumbo_reader.h"
#include "html/rendered_page.h"

namespace sitepath {
namespace {

constexpr std::string_view kParserArgument = "--internal-html-parser";
constexpr const char* kCrashed = "the HTML parser crashed on this page";

// The child's descriptors.
constexpr int kParentSocket = STDIN_FILENO;
constexpr int kSharedMemory = 3;

// SIGPROF ends the process. Counting processor time keeps a busy machine from failing good pages.
void limit_time(double seconds) {
  const auto microseconds = static_cast<int64_t>(std::min(seconds, 1e9) * 1e6) + 1;
  const itimerval timer{{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

ParseResult parse_here(const PageHeaders& headers, std::string_view body,
                       const ParseOptions& options) {
  try {
    limit_time(options.seconds);
    const auto [page, missing] = headers.rendered
                                     ? parse_rendered_page(headers, body, options)
                                     : RenderedPage{parse_page(headers, body, options)};
    if (missing)
      return {.failure = fmt::format("its content, {}, answers {}", missing->url, missing->status),
              .content_status = missing->status};
    return {
        PackedDocument::pack(encode(page.outline), page.text, encode(page.references), page.ids),
        {},
        page.was_streamed};
  } catch (const OverLimit& error) {
    return {.failure = error.what()};
  }
}

// `messages` has the headers and the body of each page. Results go into the mailbox, and an empty
// message ends the child's turn. A result that does not fit ends it early, in place of that one.
bool answer(std::span<const std::string_view> messages, const ParseOptions& options,
            Mailbox results) {
  for (; messages.size() >= 2; messages = messages.subspan(2)) {
    const ScratchScope scratch;
    const std::string result =
        encode(parse_here(decode<PageHeaders>(messages[0]), messages[1], options));
    if (!results.add({result})) return send_messages(kParentSocket, {result});
  }
  return send_messages(kParentSocket, {""});
}

// Why a page has ended the child, or nothing if the child may have been killed from outside.
std::optional<std::string> reason_for_end(int status, const ParseOptions& options) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)
    return fmt::format("parsing took more than {} s (limits.parse_seconds)", options.seconds);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kOutOfMemoryStatus)
    return fmt::format("parsing needed more than {} (limits.parse_bytes)",
                       byte_size(options.memory_bytes));
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT) return kCrashed;
  return std::nullopt;
}

}  // namespace

void serve_parser_if_asked(int argc, const char* const* argv) {
  if (argc != 2 || argv[1] != kParserArgument) return;
  // A parent that died before this line has closed the socket, which ends the loop below.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_NAME, "sitepath-parser");
  // There is a parser for each core, and pages wait for them. The crawl loop and the writer are one
  // thread each, and all the rest waits if those do, so they go first.
  constexpr int kNiceness = 5;
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kNiceness);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  const SharedMailboxes shared{Descriptor(kSharedMemory)};
  std::string headers;
  std::string body;
  if (!receive_message(kParentSocket, body)) _exit(0);
  const auto options = decode<ParseOptions>(body);
  // Two empty messages say that the pages are in the mailbox.
  while (receive_message(kParentSocket, headers) && receive_message(kParentSocket, body) &&
         answer(headers.empty() ? shared.pages().messages()
                                : std::vector<std::string_view>{headers, body},
                options, shared.results())) {
  }
  _exit(0);
}

ParserProcess::~ParserProcess() {
  if (child_ != 0) stop();
}

void ParserProcess::start() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw Unfinished("cannot start a parser: {}", system_message());
  socket_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);

  // gumbo's assertion messages are not for the user. A signal to the whole process group must not
  // fail the page in hand: the parent decides.
  child_ =
      start_process({.program = kThisProgram,
                     .arguments = {"sitepath", std::string(kParserArgument)},
                     .descriptors = {theirs.get(), kNullDevice, kNullDevice, shared_.descriptor()},
                     .blocked_signals = {SIGINT, SIGTERM, SIGHUP}});
  if (child_ == 0) throw Unfinished("cannot start a parser: {}", system_message());
  send_messages(socket_.get(), {encode(options_)});
}

int ParserProcess::stop() {
  socket_ = Descriptor();
  return wait_for_process(std::exchange(child_, 0));
}

bool ParserProcess::parse_some(std::span<const PageToParse> pages,
                               std::vector<ParseResult>& results) {
  if (child_ == 0) start();
  // Each page of a batch may take seconds. The child's id stays its own until stop() has waited
  // for it, which is after this callback has gone.
  const std::stop_callback kill_child(cancelled_, [child = child_] { kill(child, SIGKILL); });
  const size_t answered = results.size();
  shared_.pages().clear();
  shared_.results().clear();
  size_t posted = 0;
  while (posted < pages.size() &&
         shared_.pages().add({encode(pages[posted].headers), pages[posted].body}))
    ++posted;
  const bool was_sent =
      posted > 0 ? send_messages(socket_.get(), {"", ""})
                 : send_messages(socket_.get(), {encode(pages[0].headers), pages[0].body});
  std::string last;
  const bool is_alive = was_sent && receive_message(socket_.get(), last);
  for (const std::string_view result : shared_.results().messages())
    results.push_back(decode<ParseResult>(result));
  if (is_alive && !last.empty()) results.push_back(decode<ParseResult>(last));
  // A child that could not map the memory sees no page, and would be asked for ever.
  return is_alive && results.size() > answered;
}

std::vector<ParseResult> ParserProcess::parse(std::span<const PageToParse> pages) {
  std::vector<ParseResult> results;
  results.reserve(pages.size());
  std::optional<size_t> retried;
  while (results.size() < pages.size()) {
    if (parse_some(pages.subspan(results.size()), results)) continue;
    // A child that was killed from outside says nothing about the page, which gets another try.
    const std::optional<std::string> reason = reason_for_end(stop(), options_);
    if (results.size() == pages.size()) break;
    if (cancelled_.stop_requested()) throw Unfinished("parsing was cancelled");
    if (reason || std::exchange(retried, results.size()) == results.size())
      results.push_back({.failure = reason.value_or(kCrashed)});
  }
  return results;
}

}  // namespace sitepath
