#include "cli/line_editor.h"

#include <editline/readline.h>

#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>

#include "base/ascii.h"
#include "base/shared_library.h"
#include "base/unicode.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

struct Libedit {
  SharedLibrary library{"libedit.so.2", "libedit2"};
  SITEPATH_IMPORT(add_history);
  SITEPATH_IMPORT(read_history);
  SITEPATH_IMPORT(readline);
  SITEPATH_IMPORT(rl_attempted_completion_function);
  SITEPATH_IMPORT(rl_attempted_completion_over);
  SITEPATH_IMPORT(rl_basic_word_break_characters);
  SITEPATH_IMPORT(rl_completer_word_break_characters);
  SITEPATH_IMPORT(rl_completion_append_character);
  SITEPATH_IMPORT(rl_completion_matches);
  SITEPATH_IMPORT(rl_readline_name);
  SITEPATH_IMPORT(stifle_history);
  SITEPATH_IMPORT(using_history);
  SITEPATH_IMPORT(write_history);
};

const Libedit& libedit() {
  static const Libedit loaded;
  return loaded;
}

// libedit's callbacks take no context.
std::vector<std::string> completions;
volatile std::sig_atomic_t cancelled = 0;

// Gives the next word that starts with the prefix, from the first if `state` is 0.
char* next_completion(const char* prefix, int state) {
  static size_t next = 0;
  if (state == 0) next = 0;
  while (next < completions.size()) {
    const std::string& word = completions[next++];
    if (word.starts_with(prefix) && printable(word) == word) return strdup(word.c_str());
  }
  return nullptr;
}

char** complete(const char* prefix, int, int) {
  *libedit().rl_attempted_completion_over = 1;
  *libedit().rl_completion_append_character = '\0';
  return libedit().rl_completion_matches(prefix, next_completion);
}

std::string history_file() {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  if (state == nullptr && home == nullptr) return "";
  const std::string folder =
      (state != nullptr ? state : home + std::string("/.local/state")) + "/sitepath";
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  return folder + "/history";
}

}  // namespace

LineEditor::LineEditor(std::vector<std::string> words) : history_file_(history_file()) {
  constexpr int kKeptLines = 1000;
  static std::string separators = " \t.,|&!^()[]{}*+?\"";
  completions = std::move(words);
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  *libedit().rl_readline_name = "sitepath";
  *libedit().rl_basic_word_break_characters = *libedit().rl_completer_word_break_characters =
      separators.data();
  *libedit().rl_attempted_completion_function = complete;
  libedit().using_history();
  libedit().stifle_history(kKeptLines);
  if (!history_file_.empty()) libedit().read_history(history_file_.c_str());
}

bool LineEditor::read(const char* prompt, std::string& line) const {
  cancelled = 0;
  const auto handler = std::signal(SIGINT, [](int) { cancelled = 1; });
  const std::unique_ptr<char, void (*)(void*)> typed(libedit().readline(prompt), std::free);
  static_cast<void>(std::signal(SIGINT, handler));
  line = typed ? typed.get() : "";
  if (!typed) write_out("\n");
  if (!trim(line).empty()) {
    libedit().add_history(line.c_str());
    if (!history_file_.empty()) libedit().write_history(history_file_.c_str());
  }
  return typed || cancelled != 0;
}

}  // namespace sitepath
