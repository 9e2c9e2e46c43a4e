#include "html/parser_process.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

#include "base/arena.h"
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

constexpr int kParentSocket = STDIN_FILENO;

// SIGPROF ends the process. Counting processor time keeps a busy machine from failing good pages.
void limit_time(double seconds) {
  const auto microseconds = static_cast<int64_t>(std::min(seconds, 1e9) * 1e6) + 1;
  const itimerval timer{{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

ParseResult parse_here(const PageHeaders& headers, std::string_view body,
                       const ParseOptions& options) {
  const ArenaScope arena;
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

// A batch is one message with the headers of all its pages, and then a message for each body. One
// message answers it, so that the parent is woken only once. `message` is room to receive them in.
bool answer_batch(const ParseOptions& options, std::string& message) {
  if (!receive_message(kParentSocket, message)) return false;
  Encoder results;
  for (const PageHeaders& headers : decode<std::vector<PageHeaders>>(message)) {
    if (!receive_message(kParentSocket, message)) return false;
    results.put(parse_here(headers, message, options));
  }
  return send_message(kParentSocket, results.take());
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
  std::string message;
  if (!receive_message(kParentSocket, message)) _exit(0);
  const auto options = decode<ParseOptions>(message);
  while (answer_batch(options, message)) {
  }
  _exit(0);
}

ParserProcess::~ParserProcess() {
  if (child_ != 0) stop();
}

void ParserProcess::cancel() {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = true;
  if (child_ != 0) kill(child_, SIGKILL);
}

void ParserProcess::start() {
  const std::lock_guard lock(mutex_);
  if (is_cancelled_) throw Unfinished("parsing was cancelled");
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw Unfinished("cannot start a parser: {}", system_message());
  // A batch and its answer should each fit whole, as far as the system allows. The sender is
  // otherwise woken again for each part.
  constexpr int kBatchBytes = 2 << 20;
  for (const int end : ends)
    setsockopt(end, SOL_SOCKET, SO_SNDBUF, &kBatchBytes, sizeof kBatchBytes);
  socket_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);

  // gumbo's assertion messages are not for the user. A signal to the whole process group must not
  // fail the page in hand: the parent decides.
  child_ = start_process({.program = kThisProgram,
                          .arguments = {"sitepath", std::string(kParserArgument)},
                          .descriptors = {theirs.get(), kNullDevice, kNullDevice},
                          .blocked_signals = {SIGINT, SIGTERM, SIGHUP}});
  if (child_ == 0) throw Unfinished("cannot start a parser: {}", system_message());
  send_message(socket_.get(), encode(options_));
}

int ParserProcess::stop() {
  socket_ = Descriptor();
  // The id is forgotten first, since it may become another process's once the wait is over.
  std::unique_lock lock(mutex_);
  const pid_t child = std::exchange(child_, 0);
  lock.unlock();
  return wait_for_process(child);
}

std::optional<std::vector<ParseResult>> ParserProcess::ask_child(
    std::span<const PageToParse> pages) {
  if (child_ == 0) start();
  std::vector<PageHeaders> headers;
  for (const PageToParse& page : pages) headers.push_back(page.headers);
  if (!send_message(socket_.get(), encode(headers))) return std::nullopt;
  for (const PageToParse& page : pages) {
    if (!send_message(socket_.get(), page.body)) return std::nullopt;
  }
  // Waiting in recv() instead would wake this thread whenever the child has read another page.
  pollfd readable{socket_.get(), POLLIN};
  poll(&readable, 1, -1);
  if (!receive_message(socket_.get(), answer_)) return std::nullopt;
  Decoder answer(answer_);
  std::vector<ParseResult> results(pages.size());
  for (ParseResult& result : results) answer.get(result);
  return results;
}

ParseResult ParserProcess::parse_alone(const PageToParse& page) {
  // A child that was killed from outside says nothing about the page, which gets another try.
  for (int tries = 0; tries < 2; ++tries) {
    if (auto results = ask_child({&page, 1})) return std::move(results->at(0));
    if (const std::optional<std::string> reason = reason_for_end(stop(), options_))
      return {.failure = *reason};
  }
  return {.failure = kCrashed};
}

std::vector<ParseResult> ParserProcess::parse(std::span<const PageToParse> pages) {
  if (pages.size() > 1) {
    if (auto results = ask_child(pages)) return std::move(*results);
    stop();
  }
  // Only one page at a time can show which of them has ended the child.
  std::vector<ParseResult> results;
  for (const PageToParse& page : pages) results.push_back(parse_alone(page));
  return results;
}

}  // namespace sitepath
