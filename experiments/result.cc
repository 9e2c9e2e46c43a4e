#include "experiments/result.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/ascii.h"
#include "base/escaping.h"

namespace sitepath {
namespace {

constexpr std::array kColours{"#8a948f", "#d9952b", "#1f7a5c", "#3b6fb6"};
constexpr int kMargin = 16;
constexpr int kLine = 15;
constexpr int kLongestBar = 640;

std::string text_at(double x, int y, std::string_view text) {
  return fmt::format("<text x=\"{:.0f}\" y=\"{}\">{}</text>\n", x, y + 11, xml_text(text));
}

std::string bar_at(int x, int y, double width, size_t series) {
  return fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{:.1f}\" height=\"13\" fill=\"{}\"/>\n", x, y,
                     width, kColours[series % kColours.size()]);
}

}  // namespace

std::string bar_chart(const ExperimentResult& result) {
  const Table& table = result.table;
  const auto cell = [&](size_t row, size_t series) {
    return to_text(table[row][std::ranges::find(table.columns(), result.charted[series]) -
                              table.columns().begin()]);
  };
  const auto length = [&](size_t row, size_t series) {
    return std::log1p(parse_decimal(cell(row, series)).value_or(0));
  };
  double longest = 1;
  for (size_t row = 0; row < table.size(); ++row) {
    for (size_t series = 0; series < result.charted.size(); ++series)
      longest = std::max(longest, length(row, series));
  }
  std::string body = text_at(kMargin, kMargin, result.title + " (logarithmic scale)");
  int y = kMargin + 2 * kLine;
  for (int series = 0; series < std::ssize(result.charted); ++series)
    body += bar_at(kMargin + 190 * series, y, 13, series) +
            text_at(kMargin + 190 * series + 18, y, result.charted[series]);
  for (size_t row = 0; row < table.size(); ++row) {
    std::vector<std::string> names;
    for (const Value& name : table[row].first(result.naming_columns))
      names.push_back(to_text(name));
    body += text_at(kMargin, y += 2 * kLine, join(names, " · "));
    for (size_t series = 0; series < result.charted.size(); ++series) {
      const double width = 1 + kLongestBar * length(row, series) / longest;
      y += kLine;
      body +=
          bar_at(kMargin, y, width, series) + text_at(kMargin + width + 6, y, cell(row, series));
    }
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"{}\" "
      "font-family=\"sans-serif\" "
      "font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
      y + kLine + kMargin, body);
}

}  // namespace sitepath
