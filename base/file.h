// Reading and writing the files that users name.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace sitepath {

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }

 private:
  int number_;
};

// Is removed, with all that it holds, at the end of its life.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// Up to `limit` bytes of a file; "-" is standard input. Throws InputError.
std::string read_file(const std::string& path, size_t limit);

// A text file as UTF-8 with "\n" line ends, however it was saved: with a byte-order mark, in
// UTF-16 or UTF-32, with CRLF or CR. A legacy code page cannot be told from the bytes, so it is an
// InputError that names the line, as is a file of more than `limit` bytes.
std::string read_text_file(const std::string& path, size_t limit);

// Throws InputError if the file cannot be made, and Unfinished if it cannot be filled.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace sitepath
