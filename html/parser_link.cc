#include "html/parser_link.h"

#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <utility>

namespace sitepath {
namespace {

constexpr size_t kSharedBytes = size_t{4} << 20;
constexpr size_t kLengthBytes = sizeof(uint64_t);

Descriptor new_shared_file() {
  Descriptor file(memfd_create("parser", MFD_CLOEXEC));
  return ftruncate(file.get(), kSharedBytes) == 0 ? std::move(file) : Descriptor();
}

bool receive_all(int socket, std::span<char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = recv(socket, bytes.data(), bytes.size(), MSG_WAITALL);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<size_t>(count));
  }
  return true;
}

}  // namespace

// All go in one call, so that the other side is woken only once, and without a copy.
bool send_messages(int socket, std::initializer_list<std::string_view> messages) {
  std::vector<uint64_t> lengths;
  lengths.reserve(messages.size());
  std::vector<iovec> parts;
  for (const std::string_view message : messages) {
    parts.push_back({&lengths.emplace_back(message.size()), kLengthBytes});
    parts.push_back({const_cast<char*>(message.data()), message.size()});
  }
  for (std::span<iovec> rest = parts; !rest.empty();) {
    const msghdr header{.msg_iov = rest.data(), .msg_iovlen = rest.size()};
    const ssize_t count = sendmsg(socket, &header, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    auto sent = static_cast<size_t>(std::max<ssize_t>(count, 0));
    for (; !rest.empty() && sent >= rest[0].iov_len; rest = rest.subspan(1))
      sent -= rest[0].iov_len;
    if (!rest.empty())
      rest[0] = {static_cast<char*>(rest[0].iov_base) + sent, rest[0].iov_len - sent};
  }
  return true;
}

bool receive_message(int socket, std::string& message) {
  uint64_t length = 0;
  if (!receive_all(socket, {reinterpret_cast<char*>(&length), kLengthBytes})) return false;
  message.resize(length);
  return receive_all(socket, message);
}

uint64_t Mailbox::number_at(size_t position) const {
  uint64_t number = 0;
  std::memcpy(&number, &memory_[position], kLengthBytes);
  return number;
}

void Mailbox::put_number(size_t position, uint64_t number) const {
  std::memcpy(&memory_[position], &number, kLengthBytes);
}

void Mailbox::clear() const {
  if (!memory_.empty()) put_number(0, 0);
}

bool Mailbox::add(std::initializer_list<std::string_view> messages) const {
  if (memory_.empty()) return false;
  size_t end = kLengthBytes + number_at(0);
  for (const std::string_view message : messages) {
    if (end + kLengthBytes + message.size() > memory_.size()) return false;
    put_number(end, message.size());
    end += kLengthBytes + message.copy(memory_.data() + end + kLengthBytes, message.size());
  }
  // The count must not be raised before the bytes are there.
  std::atomic_signal_fence(std::memory_order_release);
  put_number(0, end - kLengthBytes);
  return true;
}

// A process that crashed may have written anything here, so no length is trusted.
std::vector<std::string_view> Mailbox::messages() const {
  std::vector<std::string_view> messages;
  if (memory_.empty()) return messages;
  const size_t end = kLengthBytes + std::min(number_at(0), memory_.size() - kLengthBytes);
  for (size_t at = kLengthBytes; at + kLengthBytes <= end;) {
    const uint64_t length = number_at(at);
    at += kLengthBytes;
    if (length > end - at) break;
    messages.emplace_back(memory_.data() + at, length);
    at += length;
  }
  return messages;
}

SharedMailboxes::SharedMailboxes() : SharedMailboxes(new_shared_file()) {}

SharedMailboxes::SharedMailboxes(Descriptor file) : file_(std::move(file)) {
  void* start = mmap(nullptr, kSharedBytes, PROT_READ | PROT_WRITE, MAP_SHARED, file_.get(), 0);
  if (start != MAP_FAILED) memory_ = {static_cast<char*>(start), kSharedBytes};
}

SharedMailboxes::~SharedMailboxes() {
  if (!memory_.empty()) munmap(memory_.data(), memory_.size());
}

}  // namespace sitepath
