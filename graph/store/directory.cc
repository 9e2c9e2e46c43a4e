#include "graph/store/directory.h"

#include "base/codec.h"
#include "base/compression.h"
#include "graph/column.h"

namespace sitepath {

int64_t StoredMember::chunk_count() const {
  if (first_chunk == 0) return 0;
  return static_cast<int64_t>((size + ColumnBytes::kChunkSize - 1) / ColumnBytes::kChunkSize);
}

std::string Directory::pack() const {
  Encoder header;
  header.put(record_version);
  for (const auto& [name, member] : members)
    header.put(std::tie(name, member.item_size, member.size, member.first_chunk, member.bytes));
  return compress(header.take());
}

Directory Directory::unpack(std::string_view header) {
  const std::string bytes = decompress(header);
  Decoder decoder(bytes);
  Directory directory{decoder.next<int>()};
  while (!decoder.is_at_end()) {
    StoredMember& member = directory.members[decoder.next<std::string>()];
    auto fields = std::tie(member.item_size, member.size, member.first_chunk, member.bytes);
    decoder.get(fields);
  }
  return directory;
}

std::string member_name(std::string_view whole, std::string_view part) {
  return std::string(whole).append(whole.empty() ? "" : ".").append(part);
}

}  // namespace sitepath
