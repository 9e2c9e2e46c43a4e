// Standard output for results, and standard error for everything else.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

enum class Stream { kIn = 0, kOut = 1, kError = 2 };
enum class Style { kBold = 1, kDim = 2, kRed = 31, kGreen = 32, kYellow = 33 };

bool is_terminal(Stream stream);
// Nothing if the stream is not a terminal.
std::optional<size_t> terminal_width(Stream stream);

// The text as it is, unless the stream is a terminal that shows colour and NO_COLOR is unset.
std::string styled(std::string_view text, Style style, Stream stream = Stream::kOut);

// Buffered. Once the reader has gone, output is dropped without a word; any other failure to write
// is Unfinished.
void write_out(std::string_view text);
void flush_out();
bool is_out_closed();

// A line on standard error, with control codes made harmless.
void tell(std::string_view message);
void tell_labelled(std::string_view label, Style style, std::string_view message);
inline void warn(std::string_view message) { tell_labelled("warning", Style::kYellow, message); }
inline void hint(std::string_view message) { tell_labelled("hint", Style::kDim, message); }

// Rewrites the last line of standard error, if that is a terminal. Any other message replaces it.
void show_progress(std::string_view line);

// As one word of a shell command.
std::string shell_quoted(std::string_view word);

}  // namespace sitepath
