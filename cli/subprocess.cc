#include "cli/subprocess.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <limits>

#include "base/error.h"
#include "base/file.h"
#include "base/process.h"

namespace sitepath {

std::optional<std::string> run_filter(const std::vector<std::string>& command,
                                      std::string_view input) {
  // Files in memory, unlike pipes, cannot fill up and leave each side waiting for the other.
  const Descriptor in(memfd_create("input", MFD_CLOEXEC));
  const Descriptor out(memfd_create("output", MFD_CLOEXEC));
  const auto path_of = [](const Descriptor& file) {
    return fmt::format("/proc/self/fd/{}", file.get());
  };
  write_file(path_of(in), input);

  const pid_t child = start_process({command[0], command, {in.get(), out.get(), STDERR_FILENO}});
  if (child == 0 && errno == ENOENT) return std::nullopt;
  if (child == 0 || wait_for_process(child) != 0)
    throw Unfinished("the program '{}' failed", command[0]);
  return read_file(path_of(out), std::numeric_limits<size_t>::max());
}

}  // namespace sitepath
