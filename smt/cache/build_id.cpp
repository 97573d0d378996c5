#include "smt/cache/build_id.h"

#include <link.h>

#include <cstring>
#include <span>

namespace whyrel::smt {
namespace {

std::string_view id_among(std::string_view notes, std::size_t alignment) {
  const auto padded = [alignment](std::size_t size) { return (size + alignment - 1) / alignment * alignment; };
  for (ElfW(Nhdr) header{}; notes.size() >= sizeof header;) {
    std::memcpy(&header, notes.data(), sizeof header);
    const std::size_t start = padded(sizeof header + header.n_namesz);
    const std::size_t end = padded(start + header.n_descsz);
    if (end > notes.size()) break;
    if (header.n_type == NT_GNU_BUILD_ID && notes.substr(sizeof header).starts_with(ELF_NOTE_GNU))
      return notes.substr(start, header.n_descsz);
    notes.remove_prefix(end);
  }
  return {};
}

// The first object is the program itself.
int read_first_object(dl_phdr_info* object, std::size_t /*size*/, void* out) {
  std::string_view& id = *static_cast<std::string_view*>(out);
  for (const ElfW(Phdr) & segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (segment.p_type != PT_NOTE || !id.empty()) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
    const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
    id = id_among({notes, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
  }
  return 1;
}

}  // namespace

std::string_view build_id() {
  std::string_view id;
  dl_iterate_phdr(read_first_object, &id);
  return id;
}

}  // namespace whyrel::smt
