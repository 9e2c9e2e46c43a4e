// Reads every HTML file under some folders with both readers, which must give the same events.
//
// Usage: bench_readers FOLDER...
#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "base/file.h"
#include "base/stopwatch.h"
#include "html/parse/encoding.h"
#include "tests/fuzz/reader_comparison.h"

namespace sitepath {
namespace {

class IgnoredEvents final : public HtmlEvents {
 public:
  void open(const Element&) override {}
  void text(std::string_view, size_t) override {}
  void close() override {}
};

struct FolderTally {
  size_t pages = 0;
  size_t streamed = 0;
  size_t differing = 0;
  double megabytes = 0;  // This and the times are of the pages that were streamed.
  double stream_seconds = 0;
  double gumbo_seconds = 0;
  std::map<std::string_view, size_t> reasons;
};

void read_both_ways(const std::filesystem::path& file, FolderTally& tally) {
  constexpr size_t kMostBytes = size_t{1} << 32;
  const std::string body = read_file(file, kMostBytes);
  std::string converted;
  const std::string html(decode_page(body, detect_encoding(body, "", false), converted));
  const ReaderComparison comparison = compare_readers(html);
  ++tally.pages;
  if (comparison.given_up) {
    ++tally.reasons[*comparison.given_up];
    return;
  }
  if (!comparison.difference.empty()) {
    ++tally.differing;
    fmt::print(stderr, "{}: {:.400}\n", file.string(), comparison.difference);
  }
  tally.megabytes += static_cast<double>(html.size()) / 1e6;
  IgnoredEvents ignored;
  const Stopwatch streaming;
  tally.streamed += read_as_stream(html, ignored) ? 0 : 1;
  tally.stream_seconds += streaming.seconds();
  const Stopwatch building;
  read_with_gumbo(html, kMostBytes, ignored);
  tally.gumbo_seconds += building.seconds();
}

// Returns whether the readers agree.
bool report_on(const char* folder) {
  FolderTally tally;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file() && entry.path().extension() == ".html")
      read_both_ways(entry.path(), tally);
  }
  fmt::print("| {} | {} | {} | {} | {:.0f} | {:.0f} |\n", folder, tally.pages, tally.streamed,
             tally.differing, tally.megabytes / tally.stream_seconds,
             tally.megabytes / tally.gumbo_seconds);
  for (const auto& [reason, pages] : tally.reasons)
    fmt::print(stderr, "{} went to gumbo for {}\n", pages, reason);
  return tally.differing == 0;
}

}  // namespace
}  // namespace sitepath

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) {
  fmt::print("| folder | pages | streamed | differing | stream, MB/s | gumbo, MB/s |\n");
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  bool agree = true;
  for (int i = 1; i < argc; ++i) agree = sitepath::report_on(argv[i]) && agree;
  return agree ? 0 : 1;
}
