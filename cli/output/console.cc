#include "cli/output/console.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "base/ascii.h"
#include "base/error.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace sitepath {
namespace {

bool out_closed = false;
bool progress_shown = false;

void note_write_failure() {
  out_closed = true;
  if (errno != EPIPE) throw Unfinished("cannot write the output: {}", system_message());
}

void write_error(std::string_view text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void write_error_line(const std::string& line) {
  flush_out();
  show_progress("");
  write_error(line + "\n");
}

}  // namespace

bool is_terminal(Stream stream) { return isatty(static_cast<int>(stream)) != 0; }

std::optional<size_t> terminal_width(Stream stream) {
  winsize size{};
  if (ioctl(static_cast<int>(stream), TIOCGWINSZ, &size) != 0) return std::nullopt;
  return size.ws_col > 0 ? size.ws_col
                         : std::max<int64_t>(parse_integer(environment("COLUMNS")).value_or(80), 1);
}

std::string styled(std::string_view text, Style style, Stream stream) {
  if (!environment("NO_COLOR").empty() || environment("TERM") == "dumb" || !is_terminal(stream))
    return std::string(text);
  return fmt::format("\x1B[{}m{}\x1B[0m", static_cast<int>(style), text);
}

void write_out(std::string_view text) {
  if (!out_closed && std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    note_write_failure();
}

void flush_out() {
  if (!out_closed && std::fflush(stdout) != 0) note_write_failure();
}

bool is_out_closed() { return out_closed; }

void tell(std::string_view message) { write_error_line(printable(message, "\n")); }

void tell_labelled(std::string_view label, Style style, std::string_view message) {
  write_error_line(styled(fmt::format("{}:", label), style, Stream::kError) + " " +
                   printable(message, "\n"));
}

void show_progress(std::string_view line) {
  static size_t shown_width = 0;
  const std::optional<size_t> width = terminal_width(Stream::kError);
  if (!width || (line.empty() && !progress_shown)) return;
  line = utf8_prefix(line, *width - 1);
  write_error(
      fmt::format("\r{:{}}{}", line, std::max<size_t>(shown_width, 1), line.empty() ? "\r" : ""));
  shown_width = line.size();
  progress_shown = !line.empty();
}

std::string shell_quoted(std::string_view word) {
  const auto is_safe = [](char c) {
    return is_alphanumeric(c) || std::string_view("-_./:").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_safe)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

}  // namespace sitepath
