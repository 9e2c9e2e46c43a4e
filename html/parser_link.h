// Carries messages between the crawl and a parser process.
//
// A socket takes any message, but the system copies it twice and may wake the reader several times.
// So the two processes also share some memory, where many small messages can be left at once. They
// take turns with it, and a message on the socket passes the turn.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/file.h"

namespace sitepath {

// Both return false if the other process has gone.
bool send_messages(int socket, std::initializer_list<std::string_view> messages);
bool receive_message(int socket, std::string& message);

// Messages that lie end to end in a stretch of memory. If the writer dies, those that it had added
// are still whole.
class Mailbox {
 public:
  explicit Mailbox(std::span<char> memory) : memory_(memory) {}

  void clear() const;
  // Adds all of them; or none, and returns false, if there is no room.
  bool add(std::initializer_list<std::string_view> messages) const;
  std::vector<std::string_view> messages() const;

 private:
  uint64_t number_at(size_t position) const;
  void put_number(size_t position, uint64_t number) const;

  // First comes the number of bytes in use after it. A message is its length, and then its bytes.
  std::span<char> memory_;
};

// The memory that the two processes share. If the system gives none, as under a low limit on the
// size of files, then its mailboxes have no room and all goes by the socket.
class SharedMailboxes {
 public:
  // Makes the memory.
  SharedMailboxes();
  // Maps the memory that the other process has made.
  explicit SharedMailboxes(Descriptor file);
  ~SharedMailboxes();
  SharedMailboxes(const SharedMailboxes&) = delete;
  SharedMailboxes& operator=(const SharedMailboxes&) = delete;

  int descriptor() const { return file_.get(); }
  Mailbox pages() const { return Mailbox(memory_.first(memory_.size() / 2)); }
  Mailbox results() const { return Mailbox(memory_.last(memory_.size() / 2)); }

 private:
  Descriptor file_;
  std::span<char> memory_;
};

}  // namespace sitepath
