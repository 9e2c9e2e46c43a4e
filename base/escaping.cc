#include "base/escaping.h"

#include "base/unicode.h"

namespace sitepath {

std::string xml_text(std::string_view text) {
  const std::string safe = printable(text, "\n");
  std::string escaped;
  for (size_t position = 0; position < safe.size();) {
    switch (const char32_t character = next_character(safe, position)) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case 0xFFFE:
      case 0xFFFF:
        append_character(escaped, kReplacementCharacter);
        break;
      default:
        append_character(escaped, character);
    }
  }
  return escaped;
}

std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text, "\n")) {
    if (c == '"' || c == '\\' || c == '\n') quoted += '\\';
    quoted += c == '\n' ? 'n' : c;
    if (c == '&') quoted += "amp;";  // Graphviz reads HTML's entities in any string.
  }
  return quoted + '"';
}

}  // namespace sitepath
