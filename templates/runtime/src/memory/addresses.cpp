// Text behind a pointer.
#include "bindline/memory/addresses.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(memory)

namespace {

// The length of the string at `start` if Python itself put that into `owner`, whose count may then be out of date.
std::size_t length_if_assigned(Handle owner, const char *start) {
    const Ties *ties = owner ? find_ties(root_of(owner)) : nullptr;
    if (!ties) return unknown_count;
    for (const auto &each : ties->kept) {
        const Handle kept = each.second;
        std::string_view text;
        Object encoded;
        if (PyBytes_Check(kept.ptr())) text = bytes_in(kept);
        else if (PyUnicode_Check(kept.ptr())) bytes_of_text(kept, text, encoded);
        if (text.data() == start) return text.size();
    }
    return unknown_count;
}

std::size_t length_of_text(Counted<const char> text, Handle owner) {
    if (text.count == unknown_count) return std::strlen(text.start);
    const std::size_t assigned = length_if_assigned(owner, text.start);
    const bool is_out_of_date = assigned != unknown_count && (text.count == 0 || text.count > assigned);
    return is_out_of_date ? assigned : text.count;
}

} // namespace

Object counted_text(Counted<const char> text, bool is_const, Handle owner) {
    Object made = text_of({text.start, length_of_text(text, owner)});
    if (is_const) return made;
    made = value_code("Text")(made);
    made.set_attr("address", integer_of(std::uintptr_t(text.start)));
    return made;
}

Object wide_text(const void *start, std::size_t count, std::size_t size) {
    const auto *bytes = static_cast<const char *>(start);
    if (count == unknown_count) {
        const std::string zero(size, '\0');
        for (count = 0; std::string_view(bytes + count * size, size) != zero;) ++count;
    }
    return value_code("decoded")(bytes_of({bytes, count * size}), size);
}

Object writable_text(Handle source) {
    std::string_view text;
    Object encoded;
    if (PyBytes_Check(source.ptr())) text = bytes_in(source);
    else if (!PyUnicode_CheckExact(source.ptr()) || !bytes_of_text(source, text, encoded)) return share(source);
    Object copy = byte_array_of(text);
    stand_in(copy);
    return copy;
}

BINDLINE_END()
