#include "base/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "base/file.h"

namespace sitepath {

pid_t start_process(ProcessSetup setup) {
  const auto count = static_cast<int>(setup.descriptors.size());
  // Each is taken from a copy with a higher number, which none of the others can have replaced.
  std::vector<Descriptor> copies;
  for (const int ours : setup.descriptors) {
    if (!copies.emplace_back(fcntl(ours, F_DUPFD_CLOEXEC, count)).is_open() && errno != EBADF)
      return 0;
  }
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (int theirs = 0; theirs < count; ++theirs) {
    if (copies[theirs].is_open()) {
      posix_spawn_file_actions_adddup2(&files, copies[theirs].get(), theirs);
    } else {
      posix_spawn_file_actions_addopen(&files, theirs, "/dev/null", O_RDWR, 0);
    }
  }
  posix_spawn_file_actions_addclosefrom_np(&files, count);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int signal : setup.blocked_signals) sigaddset(&blocked, signal);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  pid_t child = 0;
  const int error = posix_spawnp(&child, setup.program.c_str(), &files, &attributes,
                                 pointers_to(setup.arguments).data(), environ);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  errno = error;
  return error == 0 ? child : 0;
}

int wait_for_process(pid_t child) {
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

bool send_bytes(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

bool send_message(int socket, std::string_view message) {
  const uint64_t length = message.size();
  return send_bytes(socket, {reinterpret_cast<const char*>(&length), sizeof length}) &&
         send_bytes(socket, message);
}

bool receive_message(int socket, std::string& message) {
  const auto receive = [socket](void* room, size_t size) {
    for (size_t filled = 0; filled < size;) {
      const ssize_t count =
          recv(socket, static_cast<char*>(room) + filled, size - filled, MSG_WAITALL);
      if (count == 0 || (count < 0 && errno != EINTR)) return false;
      if (count > 0) filled += count;
    }
    return true;
  };
  uint64_t length = 0;
  if (!receive(&length, sizeof length)) return false;
  message.resize(length);
  return receive(message.data(), length);
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace sitepath
