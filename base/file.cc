#include "base/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace sitepath {
namespace {

void normalise_line_ends(std::string& text) {
  size_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[length++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(length);
}

}  // namespace

Descriptor::~Descriptor() {
  if (is_open()) close(number_);
}

TemporaryFolder::TemporaryFolder() {
  std::error_code ignored;
  path_ = std::filesystem::temp_directory_path(ignored) / "sitepath-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr)
    throw Unfinished("cannot make a temporary folder: {}", system_message());
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string read_file(const std::string& path, size_t limit) {
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  // With room for one byte more than the file has, a short read shows where a regular file ends.
  struct stat known = {};
  const bool is_regular = file.is_open() && fstat(file.get(), &known) == 0 &&
                          S_ISREG(known.st_mode) && known.st_size > 0;
  size_t room = is_regular ? known.st_size + 1 : size_t{1} << 16;
  for (size_t size = 0; file.is_open(); room = size_t{1} << 16) {
    bytes.resize(size + std::min(room, limit - size));
    const ssize_t count = read(file.get(), bytes.data() + size, bytes.size() - size);
    if (count < 0) break;
    size += count;
    const bool is_at_end =
        count == 0 || (is_regular && size < bytes.size() && std::cmp_equal(size, known.st_size));
    bytes.resize(size);
    if (is_at_end) return bytes;
  }
  throw InputError("cannot read {}: {}", path, system_message());
}

std::string read_text_file(const std::string& path, size_t limit) {
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  constexpr char kDosEndOfFile = '\x1A';
  std::string text = read_file(path, limit + 1);
  if (text.size() > limit)
    throw InputError("{} is larger than the limit of {}", path, byte_size(limit));
  if (const char* encoding = wide_encoding(text)) text = convert_to_utf8(text, encoding);
  while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (text.ends_with(kDosEndOfFile)) text.pop_back();
  normalise_line_ends(text);
  const size_t valid = std::min(valid_utf8_length(text), text.find('\0'));
  if (valid < text.size()) {
    throw InputError("{}:{}: this is not UTF-8 text (byte 0x{:02X}); save the file as UTF-8", path,
                     1 + std::ranges::count(std::string_view(text).substr(0, valid), '\n'),
                     static_cast<uint8_t>(text[valid]));
  }
  return text;
}

void write_file(const std::string& path, std::string_view bytes) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file.is_open()) throw InputError("cannot write {}: {}", path, system_message());
  while (!bytes.empty()) {
    const ssize_t count = write(file.get(), bytes.data(), bytes.size());
    if (count < 0) throw Unfinished("cannot write {}: {}", path, system_message());
    bytes.remove_prefix(static_cast<size_t>(count));
  }
}

}  // namespace sitepath
