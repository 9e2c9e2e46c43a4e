// Starts other processes, and waits for them.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace sitepath {

// In a list of descriptors, this stands for /dev/null.
constexpr int kNullDevice = -1;

// The program that is running, for a child that is to do a part of its work.
constexpr const char* kThisProgram = "/proc/self/exe";

struct ProcessSetup {
  std::string program;                 // It is looked for on the PATH, unless it has a slash.
  std::vector<std::string> arguments;  // The first is its name.
  std::vector<int> descriptors;        // Ours that become its 0, 1, 2 and so on. It gets no others.
  std::vector<int> blocked_signals;
};

// The id of the new process; or 0, with the reason in errno.
pid_t start_process(ProcessSetup setup);

// Returns its status as waitpid() gives it, or -1 if there is no such child.
int wait_for_process(pid_t child);

// These are for a stream socket to another process, and return false if that has gone. A message is
// its length and then its bytes.
bool send_bytes(int socket, std::string_view bytes);
bool send_message(int socket, std::string_view message);
bool receive_message(int socket, std::string& message);

// The texts as execve() takes them, ended by a null pointer.
std::vector<char*> pointers_to(std::vector<std::string>& texts);

}  // namespace sitepath
