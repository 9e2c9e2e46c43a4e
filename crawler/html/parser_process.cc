#include "crawler/html/parser_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <csignal>
#include <span>
#include <utility>

#include "base/codec.h"
#include "base/error.h"
#include "base/wording.h"
#include "crawler/html/gumbo_reader.h"
#include "crawler/html/markup.h"
#include "crawler/html/rendered_page.h"

namespace sitepath {
namespace {

constexpr std::string_view kParserArgument = "--internal-html-parser";

// A message is its length in eight bytes, then its bytes.
using Length = std::array<char, sizeof(uint64_t)>;

// All in one call, so that the other side is woken only once, and without a copy.
template <size_t Count>
bool send_messages(int socket, const std::array<std::string_view, Count>& messages) {
  std::array<Length, Count> lengths{};
  std::array<iovec, 2 * Count> parts{};
  for (size_t i = 0; i < Count; ++i) {
    lengths[i] = std::bit_cast<Length>(uint64_t{messages[i].size()});
    parts[2 * i] = {lengths[i].data(), sizeof(Length)};
    parts[2 * i + 1] = {const_cast<char*>(messages[i].data()), messages[i].size()};
  }
  for (std::span<iovec> rest = parts; !rest.empty();) {
    const msghdr header{.msg_iov = rest.data(), .msg_iovlen = rest.size()};
    const ssize_t count = sendmsg(socket, &header, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    auto sent = static_cast<size_t>(std::max<ssize_t>(count, 0));
    for (; !rest.empty() && sent >= rest[0].iov_len; rest = rest.subspan(1))
      sent -= rest[0].iov_len;
    if (!rest.empty())
      rest[0] = {static_cast<char*>(rest[0].iov_base) + sent, rest[0].iov_len - sent};
  }
  return true;
}

bool receive_message(int socket, std::string& message) {
  const auto receive_all = [&](std::span<char> bytes) {
    while (!bytes.empty()) {
      const ssize_t count = recv(socket, bytes.data(), bytes.size(), MSG_WAITALL);
      if (count == 0 || (count < 0 && errno != EINTR)) return false;
      if (count > 0) bytes = bytes.subspan(static_cast<size_t>(count));
    }
    return true;
  };
  Length length{};
  if (!receive_all(length)) return false;
  message.resize(std::bit_cast<uint64_t>(length));
  return receive_all(message);
}

// SIGPROF ends the process. Counting processor time keeps a busy machine from failing good pages.
void limit_time(double seconds) {
  const auto microseconds = static_cast<int64_t>(std::min(seconds, 1e9) * 1e6) + 1;
  const itimerval timer{{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

ParseResult parse_here(const PageHeaders& headers, std::string body, const ParseOptions& options) {
  try {
    limit_time(options.seconds);
    const auto [page, missing] = headers.rendered
                                     ? parse_rendered_page(headers, std::move(body), options)
                                     : RenderedPage{parse_page(headers, std::move(body), options)};
    if (missing)
      return {.problem = {Problem::kNoContent, fmt::format("its content, {}, answers {}",
                                                           missing->url, missing->status)},
              .status = missing->status};
    return {
        PackedDocument::pack(encode(page.outline), page.text, encode(page.references), page.ids),
        {},
        page.was_streamed};
  } catch (const OverLimit& error) {
    return {std::nullopt, {Problem::kLimit, error.what()}};
  }
}

}  // namespace

void serve_parser_if_asked(int argc, const char* const* argv) {
  if (argc != 2 || argv[1] != kParserArgument) return;
  // A parent that died before this line has closed the socket, which ends the loop below.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_NAME, "sitepath-parser");
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::string options;
  std::string headers;
  std::string body;
  bool connected = receive_message(STDIN_FILENO, options);
  while (connected && receive_message(STDIN_FILENO, headers) &&
         receive_message(STDIN_FILENO, body)) {
    const ParseResult result = parse_here(decode<PageHeaders>(headers), std::exchange(body, {}),
                                          decode<ParseOptions>(options));
    connected = send_messages<1>(STDIN_FILENO, {encode(result)});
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

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, theirs.get(), STDIN_FILENO);
  // gumbo's assertion messages are not for the user.
  for (const int output : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, output, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  // A signal to the whole process group must not fail the page in hand: the parent decides.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&blocked, signal);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  std::string name = "sitepath";
  std::string argument(kParserArgument);
  const std::array<char*, 3> arguments{name.data(), argument.data(), nullptr};
  // A page makes and frees thousands of small blocks, and by default malloc keeps only seven of a
  // size at hand. That can be changed only before a program starts.
  std::string tuning = "GLIBC_TUNABLES=glibc.malloc.tcache_count=8192";
  std::vector<char*> environment;
  for (char** variable = environ; *variable != nullptr; ++variable)
    environment.push_back(*variable);
  environment.insert(environment.end(), {tuning.data(), nullptr});
  errno = posix_spawn(&child_, "/proc/self/exe", &files, &attributes, arguments.data(),
                      environment.data());
  const std::string failure = errno == 0 ? "" : system_message();
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (!failure.empty()) throw Unfinished("cannot start a parser: {}", failure);
  send_messages<1>(socket_.get(), {encode(options_)});
}

int ParserProcess::stop() {
  socket_ = Descriptor();
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) {
  }
  child_ = 0;
  return status;
}

ParseResult ParserProcess::parse(const PageHeaders& headers, std::string_view body) {
  // A child that was killed from outside says nothing about the page, which gets another try.
  for (bool first_try = true;; first_try = false) {
    if (child_ == 0) start();
    std::string reply;
    if (send_messages<2>(socket_.get(), {encode(headers), body}) &&
        receive_message(socket_.get(), reply))
      return decode<ParseResult>(reply);
    const int status = stop();
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (signal == SIGPROF)
      return {std::nullopt,
              {Problem::kLimit, fmt::format("parsing took more than {} s (limits.parse_seconds)",
                                            options_.seconds)}};
    if (WIFEXITED(status) && WEXITSTATUS(status) == kOutOfMemoryStatus) {
      return {std::nullopt,
              {Problem::kLimit, fmt::format("parsing needed more than {} (limits.parse_bytes)",
                                            byte_size(options_.memory_bytes))}};
    }
    if (signal == SIGABRT || !first_try)
      return {std::nullopt, {Problem::kLimit, "the HTML parser crashed on this page"}};
  }
}

}  // namespace sitepath
