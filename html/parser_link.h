// Carries messages between the crawl and a parser process, over a stream socket.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace sitepath {

// Both return false if the other process has gone.
bool send_messages(int socket, std::span<const std::string_view> messages);
bool receive_message(int socket, std::string& message);

}  // namespace sitepath
