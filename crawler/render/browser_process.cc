#include "crawler/render/browser_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <vector>

#include "base/ascii.h"
#include "base/error.h"
#include "base/process.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace sitepath {
namespace {

constexpr std::string_view kKeeperArgument = "--internal-browser-keeper";
constexpr std::string_view kFiltered = "filtered";
// Chromium reads commands from the first of these, and answers on the second.
constexpr std::array kDevToolsDescriptors{3, 4};
constexpr size_t kKeptMessageBytes = 16384;

constexpr std::array kBrowserFlags{
    "--headless", "--remote-debugging-pipe", "--no-startup-window", "--no-first-run",
    "--window-size=1280,1024", "--disable-gpu", "--disable-dev-shm-usage", "--mute-audio",
    "--password-store=basic", "--block-new-web-contents",
    // It has no network, and none of its own services need try.
    "--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-quic",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-extensions", "--disable-breakpad",
    // Every tab runs as if it were in front.
    "--disable-background-timer-throttling", "--disable-backgrounding-occluded-windows",
    "--disable-renderer-backgrounding",
    // A tab keeps one process from page to page, and has no address bar. That is four times as
    // fast.
    "--disable-features=BackForwardCache,RenderDocument,ProactivelySwapBrowsingInstance,"
    "SpareRendererForSitePerProcess,"
    "InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,MediaRouter,Translate"};

// The filter passes to every descendant, and none can take it off.
bool refuse_internet_sockets() {
  constexpr uint16_t kLoad = BPF_LD | BPF_W | BPF_ABS;
  constexpr uint16_t kSkipIfEqual = BPF_JMP | BPF_JEQ | BPF_K;
  // A jump has the steps to skip if it holds, and those if it does not.
  std::array<sock_filter, 7> steps{{{kLoad, 0, 0, offsetof(seccomp_data, nr)},
                                    {kSkipIfEqual, 0, 3, SYS_socket},
                                    {kLoad, 0, 0, offsetof(seccomp_data, args)},
                                    {kSkipIfEqual, 2, 0, AF_INET},
                                    {kSkipIfEqual, 1, 0, AF_INET6},
                                    {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW},
                                    {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO | EACCES}}};
  const sock_fprog filter{steps.size(), steps.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

[[noreturn]] void become_browser(std::vector<std::string> arguments, bool is_filtered,
                                 const std::string& profile) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(STDOUT_FILENO, STDIN_FILENO);
  if (is_filtered && !refuse_internet_sockets()) {
    fmt::print(stderr, "it cannot be denied internet sockets: {}\n", system_message());
    _exit(1);
  }
  arguments.push_back("--user-data-dir=" + profile);
  // The rest of our environment may hold a job's secrets.
  std::vector<std::string> environment{"HOME=" + profile, "TMPDIR=" + profile, "LANG=C.UTF-8"};
  for (const char* name : {"PATH", "LD_LIBRARY_PATH", "TZ"}) {
    if (const char* value = std::getenv(name))
      environment.push_back(fmt::format("{}={}", name, value));
  }
  execve(arguments[0].c_str(), pointers_to(arguments).data(), pointers_to(environment).data());
  fmt::print(stderr, "{}\n", system_message());
  _exit(1);
}

// A process whose parent has died becomes the keeper's child, so this reaches them all in the end.
void kill_descendants() {
  constexpr size_t kLongestList = 1 << 20;
  do {
    const std::string children =
        read_file(fmt::format("/proc/self/task/{}/children", getpid()), kLongestList);
    for (const std::string_view child : tokens(children)) {
      if (const std::optional<int64_t> id = parse_integer(child))
        kill(static_cast<pid_t>(*id), SIGKILL);
    }
  } while (wait(nullptr) > 0);
}

void keep_browser(const std::vector<std::string>& arguments, bool is_filtered) {
  // A signal to the crawl's process group must not take the keeper before it has cleaned up.
  setsid();
  prctl(PR_SET_NAME, "browser-keeper");
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const TemporaryFolder profile;
  const pid_t browser = fork();
  if (browser < 0) throw Unfinished("{}", system_message());
  if (browser == 0) become_browser(arguments, is_filtered, profile.path());
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_IGN);
  for (const int descriptor : kDevToolsDescriptors) close(descriptor);
  constexpr int kMillisecondsBetweenLooks = 100;
  pollfd lifeline{STDIN_FILENO, POLLIN, 0};
  while (poll(&lifeline, 1, kMillisecondsBetweenLooks) <= 0 &&
         waitpid(browser, nullptr, WNOHANG) == 0) {
  }
  // Killing the browser first does most of the work, even where the list of children cannot be
  // read.
  if (waitpid(browser, nullptr, WNOHANG) == 0) kill(browser, SIGKILL);
  kill_descendants();
}

}  // namespace

// A kernel that has filters goes on to read the one that it is given, and finds none.
bool can_filter_sockets() {
  return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, nullptr) != 0 && errno == EFAULT;
}

void keep_browser_if_asked(int argc, const char* const* argv) {
  if (argc < 4 || argv[1] != kKeeperArgument) return;
  try {
    keep_browser({argv + 3, argv + argc}, argv[2] == kFiltered);
  } catch (const Error& error) {
    fmt::print(stderr, "{}\n", error.what());
  }
  _exit(0);
}

BrowserProcess::BrowserProcess(const std::string& program, Confinement confinement)
    : messages_(memfd_create("browser", MFD_CLOEXEC | MFD_ALLOW_SEALING)) {
  std::array<int, 2> sockets{};
  std::array<int, 2> pipe_ends{};
  // The file of messages cannot grow, so a talkative browser costs no memory.
  if (ftruncate(messages_.get(), kKeptMessageBytes) != 0 ||
      fcntl(messages_.get(), F_ADD_SEALS, F_SEAL_GROW) != 0 ||
      socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0 ||
      pipe2(pipe_ends.data(), O_CLOEXEC) != 0)
    throw Unfinished("cannot start the browser: {}", system_message());
  socket_ = Descriptor(sockets[0]);
  lifeline_ = Descriptor(pipe_ends[1]);
  const Descriptor their_socket(sockets[1]);
  const Descriptor their_lifeline(pipe_ends[0]);

  std::vector<std::string> arguments{
      "sitepath", std::string(kKeeperArgument),
      std::string(confinement.has_socket_filter ? kFiltered : "unfiltered"), program};
  arguments.insert(arguments.end(), kBrowserFlags.begin(), kBrowserFlags.end());
  if (!confinement.has_sandbox) arguments.emplace_back("--no-sandbox");

  keeper_ = start_process({kThisProgram,
                           std::move(arguments),
                           {their_lifeline.get(), kNullDevice, messages_.get(), their_socket.get(),
                            their_socket.get()}});
  if (keeper_ == 0) throw Unfinished("cannot start the browser: {}", system_message());
}

BrowserProcess::~BrowserProcess() {
  lifeline_ = Descriptor();
  wait_for_process(keeper_);
}

std::string BrowserProcess::complaint() const {
  constexpr size_t kLongestComplaint = 300;
  std::string text(kKeptMessageBytes, '\0');
  if (pread(messages_.get(), text.data(), text.size(), 0) < 0) return "";
  std::string_view chosen;
  for (const std::string_view line : tokens(text.c_str(), "\n")) {
    chosen = line;
    if (line.find("FATAL") != std::string_view::npos) break;
  }
  // Chromium starts a line with its process, the time and its source file, in brackets.
  if (const size_t end = chosen.find("] ");
      chosen.starts_with('[') && end != std::string_view::npos)
    chosen.remove_prefix(end + 2);
  return printable(to_valid_utf8(chosen.substr(0, kLongestComplaint)));
}

}  // namespace sitepath
