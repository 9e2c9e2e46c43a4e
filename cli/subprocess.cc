#include "cli/subprocess.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <limits>

#include "base/error.h"
#include "base/file.h"

namespace sitepath {

std::optional<std::string> run_filter(std::vector<std::string> command, std::string_view input) {
  // Files in memory, unlike pipes, cannot fill up and leave each side waiting for the other.
  const Descriptor in(memfd_create("input", MFD_CLOEXEC));
  const Descriptor out(memfd_create("output", MFD_CLOEXEC));
  const auto path_of = [](const Descriptor& file) {
    return fmt::format("/proc/self/fd/{}", file.get());
  };
  write_file(path_of(in), input);

  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, in.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, out.get(), STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error == ENOENT) return std::nullopt;
  int status = 0;
  if (error != 0 || waitpid(child, &status, 0) < 0 || status != 0)
    throw Unfinished("the program '{}' failed", command[0]);
  return read_file(path_of(out), std::numeric_limits<size_t>::max());
}

}  // namespace sitepath
