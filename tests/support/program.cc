#include "tests/support/program.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <thread>
#include <utility>

#include "base/ascii.h"
#include "cli/output/console.h"

namespace sitepath {

std::string program_path() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "sitepath";
}

Process::Process(const std::string& command, const std::string& folder) {
  std::string script =
      fmt::format("cd {} && PATH={}:$PATH && exec </dev/null >{} 2>{}\n{}", shell_quoted(folder),
                  shell_quoted(std::filesystem::path(program_path()).parent_path().string()),
                  streams_.write("out", ""), streams_.write("err", ""), command);
  std::string shell = "/bin/bash";
  std::string flag = "-c";
  const std::array<char*, 4> arguments{shell.data(), flag.data(), script.data(), nullptr};
  if (posix_spawn(&id_, shell.c_str(), nullptr, nullptr, arguments.data(), environ) != 0)
    throw std::runtime_error("cannot run bash");
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const { kill(id_, number); }

Outcome Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), streams_.read("out"),
          streams_.read("err")};
}

std::string ProgramTest::ok(const std::string& arguments) const {
  const Outcome outcome = run(arguments);
  EXPECT_EQ(outcome.status, 0) << arguments << "\n" << outcome.err;
  return outcome.out;
}

std::string ProgramTest::fails(int status, const std::string& arguments) const {
  const Outcome outcome = run(arguments);
  EXPECT_EQ(outcome.status, status) << arguments << "\n" << outcome.err;
  return outcome.err;
}

Lines ProgramTest::rows(const std::string& arguments) const {
  const Lines lines = lines_of(ok(arguments + " --format tsv"));
  return lines.empty() ? lines : Lines(lines.begin() + 1, lines.end());
}

Lines ProgramTest::sql(const std::string& statement, const std::string& db) const {
  const Outcome outcome =
      shell(fmt::format("sqlite3 -batch -cmd '.timeout 10000' {} {}", db, shell_quoted(statement)));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return lines_of(outcome.out);
}

void ProgramTest::make_certificate() const {
  ASSERT_EQ(shell("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
                  "-keyout key.pem -out cert.pem -days 2 "
                  "-subj /CN=test -addext subjectAltName=IP:127.0.0.1")
                .status,
            0);
}

Lines lines_of(std::string_view text) {
  const std::vector<std::string_view> lines = tokens(text, "\n");
  return {lines.begin(), lines.end()};
}

bool eventually(const std::function<bool()>& holds) {
  for (int tries = 0; tries < 30'000; ++tries) {
    if (holds()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return false;
}

}  // namespace sitepath
