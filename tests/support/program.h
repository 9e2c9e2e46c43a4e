// Runs the real program, as a user would, in a scratch folder.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>

#include "tests/support/scratch.h"

namespace sitepath {

struct Outcome {
  int status;  // 128 and the signal, if one ended it.
  std::string out;
  std::string err;
};

// The program of the build folder that holds the running tests.
std::string program_path();

class Process {
 public:
  // Runs a shell command in `folder`, with `sitepath` on its PATH.
  Process(const std::string& command, const std::string& folder);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  pid_t id() const { return id_; }
  void signal(int number) const;
  Outcome wait();

 private:
  Scratch streams_;
  pid_t id_;
};

class ProgramTest : public testing::Test {
 protected:
  Outcome shell(const std::string& command) const {
    return Process(command, scratch.folder()).wait();
  }
  Outcome run(const std::string& arguments) const { return shell("sitepath " + arguments); }
  // Fails the test unless the status is 0. Returns standard output.
  std::string ok(const std::string& arguments) const;
  // Fails the test unless the status is this one. Returns standard error.
  std::string fails(int status, const std::string& arguments) const;
  // The rows of a command's table, with cells parted by tabs.
  Lines rows(const std::string& arguments) const;
  // By the stock sqlite3 shell, with cells parted by '|'.
  Lines sql(const std::string& statement, const std::string& db = "site.db") const;

  // Writes cert.pem and key.pem, for a server at 127.0.0.1.
  void make_certificate() const;

  Scratch scratch;
};

Lines lines_of(std::string_view text);

// Polls for something that another process will bring about. False if it has not in a minute.
bool eventually(const std::function<bool()>& holds);

}  // namespace sitepath
