// Reads the type information of the Itanium ABI (section 2.9.5), which not every standard library declares.
#include "bindline/platform/bases.hpp"

#include <cstddef>
#include <cstring>

BINDLINE_BEGIN(platform)

namespace {

struct WithOneBase {
    const void *table;
    const char *name;
    const std::type_info *base;
};

struct BaseEntry {
    static constexpr std::ptrdiff_t is_virtual = 1;
    static constexpr std::ptrdiff_t is_public = 2;
    static constexpr int offset_shift = 8;

    const std::type_info *type;
    std::ptrdiff_t offset_and_flags;
};

// The entries follow it.
struct WithBases {
    const void *table;
    const char *name;
    unsigned flags;
    unsigned count;
};

template <class T> T read_at(const void *start, std::ptrdiff_t offset = 0) {
    T value;
    std::memcpy(static_cast<void *>(&value), static_cast<const char *>(start) + offset, sizeof(T));
    return value;
}

const void *address_of_base(const void *object, BaseEntry base) {
    std::ptrdiff_t offset = base.offset_and_flags >> BaseEntry::offset_shift;
    // For a virtual base, that is where the object's virtual table has the offset.
    if (base.offset_and_flags & BaseEntry::is_virtual)
        offset = read_at<std::ptrdiff_t>(read_at<const void *>(object), offset);
    return static_cast<const char *>(object) + offset;
}

} // namespace

Subobject whole_object(const void *object) {
    constexpr std::ptrdiff_t word = sizeof(void *);
    const void *table = read_at<const void *>(object);
    const auto to_top = read_at<std::ptrdiff_t>(table, -2 * word);
    return {read_at<const std::type_info *>(table, -word), static_cast<const char *>(object) + to_top};
}

std::vector<Subobject> public_bases_of(Subobject object) {
    const char *kind = typeid(*object.type).name();
    if (std::strstr(kind, "__si_class_type_info")) return {{read_at<WithOneBase>(object.type).base, object.address}};
    const unsigned count = std::strstr(kind, "__vmi_class_type_info") ? read_at<WithBases>(object.type).count : 0;
    std::vector<Subobject> bases;
    for (unsigned at = 0; at < count; ++at) {
        const auto base = read_at<BaseEntry>(object.type, std::ptrdiff_t(sizeof(WithBases) + at * sizeof(BaseEntry)));
        if (base.offset_and_flags & BaseEntry::is_public)
            bases.push_back({base.type, address_of_base(object.address, base)});
    }
    return bases;
}

BINDLINE_END()
