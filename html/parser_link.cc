#include "html/parser_link.h"

#include <sys/socket.h>

#include <cerrno>
#include <climits>
#include <utility>
#include <vector>

namespace sitepath {
namespace {

constexpr size_t kLengthBytes = sizeof(uint64_t);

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
bool send_messages(int socket, std::span<const std::string_view> messages) {
  std::vector<uint64_t> lengths;
  lengths.reserve(messages.size());
  std::vector<iovec> parts;
  for (const std::string_view message : messages) {
    parts.push_back({&lengths.emplace_back(message.size()), kLengthBytes});
    parts.push_back({const_cast<char*>(message.data()), message.size()});
  }
  for (std::span<iovec> rest = parts; !rest.empty();) {
    const msghdr header{.msg_iov = rest.data(),
                        .msg_iovlen = std::min<size_t>(rest.size(), IOV_MAX)};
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

}  // namespace sitepath
