#include "graph/store/directory.h"

#include "base/codec.h"
#include "base/compression.h"

namespace sitepath {

int64_t StoredMember::chunk_count() const {
  if (first_chunk == 0) return 0;
  return static_cast<int64_t>((size + chunk_size - 1) / chunk_size);
}

std::string Directory::pack() const {
  Encoder header;
  header.put(record_version);
  for (const auto& [name, member] : members)
    header.put(std::tie(name, member.item_size, member.size, member.first_chunk, member.bytes,
                        member.chunk_size));
  return compress(header.take());
}

Directory Directory::unpack(std::string_view header) {
  const std::string bytes = decompress(header);
  Decoder decoder(bytes);
  Directory directory{decoder.next<int>()};
  while (!decoder.is_at_end()) {
    StoredMember& member = directory.members[decoder.next<std::string>()];
    auto fields = std::tie(member.item_size, member.size, member.first_chunk, member.bytes,
                           member.chunk_size);
    decoder.get(fields);
    if (member.first_chunk != 0 && member.chunk_size == 0)
      throw InputError("a stored record is damaged");
  }
  return directory;
}

std::string member_name(std::string_view whole, std::string_view part) {
  return std::string(whole).append(whole.empty() ? "" : ".").append(part);
}

}  // namespace sitepath
