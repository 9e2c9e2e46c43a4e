#include "html/css.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/unicode.h"
#include "graph/url.h"
#include "html/parse/encoding.h"
#include "html/parse/encoding_labels.h"

namespace sitepath {
namespace {

bool is_in_css_name(char c) { return is_alphanumeric(c) || c == '-' || c == '_' || !is_ascii(c); }
bool is_css_newline(char c) { return c == '\n' || c == '\r' || c == '\f'; }

class CssScanner {
 public:
  explicit CssScanner(std::string_view css) : css_(css) {}

  std::vector<CssAddress> scan() {
    while (at_ < css_.size()) {
      const size_t start = at_;
      const char c = css_[at_];
      if (css_.substr(at_).starts_with("/*")) {
        at_ = std::min(css_.find("*/", at_ + 2), css_.size() - 2) + 2;
      } else if (c == '"' || c == '\'') {
        const std::optional<std::string> text = read_string();
        const bool is_address =
            brackets_.empty() ? statement_ == Statement::kImport : brackets_.back();
        if (text && is_address) add(*text, start);
      } else if (c == '@') {
        ++at_;
        begin_at_rule(to_lower(read_name()));
      } else if (is_in_css_name(c) || is_at_escape()) {
        read_word();
      } else {
        read_punctuation(css_[at_++]);
      }
    }
    return std::move(found_);
  }

 private:
  // What is being read, up to the next semicolon or brace.
  enum class Statement { kNotBegun, kOrdinary, kImport, kCustomProperty, kWithoutLoads };

  bool is_at_escape() const {
    return css_[at_] == '\\' && at_ + 1 < css_.size() && !is_css_newline(css_[at_ + 1]);
  }
  void skip_spaces() { at_ = std::min(css_.find_first_not_of(kSpaces, at_), css_.size()); }
  // CR LF counts as one character.
  void skip_one() { at_ += css_.substr(at_).starts_with("\r\n") ? 2 : 1; }

  // Adds one byte, or the character of one escape.
  void read_character(std::string& text) {
    const bool is_escape = is_at_escape();
    at_ += is_escape ? 1 : 0;
    if (!is_escape || hex_value(css_[at_]) < 0) return text.push_back(css_[at_++]);
    char32_t code = 0;
    for (int digits = 0; digits < 6 && at_ < css_.size() && hex_value(css_[at_]) >= 0; ++digits)
      code = 16 * code + hex_value(css_[at_++]);
    if (at_ < css_.size() && is_space(css_[at_])) skip_one();
    const bool is_character = code != 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    append_character(text, is_character ? code : kReplacementCharacter);
  }

  std::string read_name() {
    std::string name;
    while (at_ < css_.size() && (is_in_css_name(css_[at_]) || is_at_escape())) read_character(name);
    return name;
  }

  // Nothing if a line break ends it, which makes the whole declaration void.
  std::optional<std::string> read_string() {
    const char quote = css_[at_++];
    std::string text;
    while (at_ < css_.size() && css_[at_] != quote) {
      if (is_css_newline(css_[at_])) return std::nullopt;
      if (css_[at_] != '\\' || is_at_escape()) {
        read_character(text);
      } else if (++at_ < css_.size()) {
        skip_one();  // The string goes on in the next line.
      }
    }
    at_ = std::min(at_ + 1, css_.size());
    return text;
  }

  // The rest of `url(`, where no quote follows. Browsers drop one that holds a space, a quote or a
  // bracket.
  std::optional<std::string> read_bare_address() {
    std::string text;
    bool is_void = false;
    while (at_ < css_.size() && css_[at_] != ')') {
      if (is_space(css_[at_])) {
        skip_spaces();
        is_void = is_void || (at_ < css_.size() && css_[at_] != ')');
      } else {
        is_void = is_void || css_[at_] == '"' || css_[at_] == '\'' || css_[at_] == '(';
        read_character(text);
      }
    }
    at_ = std::min(at_ + 1, css_.size());
    return is_void ? std::nullopt : std::optional(text);
  }

  void begin_at_rule(std::string_view name) {
    statement_ = name == "import" ? Statement::kImport : Statement::kWithoutLoads;
  }

  void read_word() {
    const std::string name = to_lower(read_name());
    if (statement_ == Statement::kNotBegun)
      statement_ = name.starts_with("--") ? Statement::kCustomProperty : Statement::kOrdinary;
    if (at_ == css_.size() || css_[at_] != '(') return;
    ++at_;
    skip_spaces();
    const size_t start = at_;
    if (name == "url" && at_ < css_.size() && css_[at_] != '"' && css_[at_] != '\'') {
      if (const std::optional<std::string> text = read_bare_address()) add(*text, start);
    } else {
      brackets_.push_back(name == "url" || name == "src" || name.ends_with("image-set"));
    }
  }

  void read_punctuation(char c) {
    if (c == '(' || c == '[') brackets_.push_back(false);
    if ((c == ')' || c == ']') && !brackets_.empty()) brackets_.pop_back();
    if (c == '{' || c == '}' || (c == ';' && brackets_.empty())) {
      statement_ = Statement::kNotBegun;
      brackets_.clear();
    }
  }

  void add(const std::string& address, size_t position) {
    const bool is_import = statement_ == Statement::kImport;
    const bool is_relative = !address.starts_with('/') && origin_of(address).empty();
    if (statement_ == Statement::kWithoutLoads ||
        (statement_ == Statement::kCustomProperty && is_relative))
      return;
    found_.push_back({address, position, is_import});
    // What follows the address of an import is its conditions.
    if (is_import) statement_ = Statement::kWithoutLoads;
  }

  std::string_view css_;
  size_t at_ = 0;
  Statement statement_ = Statement::kNotBegun;
  std::vector<bool> brackets_;  // For each that is open, whether a string in it is an address.
  std::vector<CssAddress> found_;
};

}  // namespace

std::vector<CssAddress> css_addresses(std::string_view css) { return CssScanner(css).scan(); }

std::string decode_css(std::string_view bytes, std::string_view header_charset) {
  constexpr std::string_view kDeclaration = "@charset \"";
  std::string label(header_charset);
  if (encoding_for_label(label).empty() && bytes.starts_with(kDeclaration)) {
    label = bytes.substr(kDeclaration.size(),
                         bytes.find('"', kDeclaration.size()) - kDeclaration.size());
    // A sheet whose declaration can be read as ASCII is not in UTF-16, whatever that says.
    if (encoding_for_label(label).starts_with("UTF-16")) label.clear();
  }
  // As for XML, the default is UTF-8.
  const std::string_view encoding = detect_encoding(bytes, label, true);
  std::string converted;
  return to_valid_utf8(decode_page(bytes, encoding, converted));
}

}  // namespace sitepath
