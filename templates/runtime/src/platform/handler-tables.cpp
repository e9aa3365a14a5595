// Reads the tables of the Itanium ABI. Their own reader, the personality routine, cannot be asked on every system.
#include "bindline/platform/handler-tables.hpp"

#include <cstring>
#include <optional>

BINDLINE_BEGIN(platform)

namespace {

// DWARF's `DW_EH_PE_` values.
enum Encoding : unsigned {
    omitted = 0xff,
    width_bits = 0x07,
    variable_width = 0x01,
    is_signed = 0x08,
    from_its_place = 0x10,
    indirect = 0x80
};

std::size_t width_of(unsigned encoding) {
    return encoding & width_bits ? std::size_t(1) << ((encoding & width_bits) - 1) : sizeof(void *);
}

struct TableReader {
    const unsigned char *at;

    template <class T> T fixed() {
        T value;
        std::memcpy(&value, at, sizeof value);
        at += sizeof value;
        return value;
    }

    // LEB128.
    std::intptr_t varying(bool has_sign = false) {
        std::uintptr_t value = 0;
        unsigned shift = 0;
        for (bool goes_on = true; goes_on; shift += 7) {
            goes_on = *at & 0x80;
            value |= std::uintptr_t(*at++ & 0x7f) << shift;
        }
        return std::intptr_t(has_sign && (at[-1] & 0x40) ? value | ~std::uintptr_t(0) << shift : value);
    }

    std::intptr_t number(unsigned encoding) {
        if ((encoding & width_bits) == variable_width) return varying(encoding & is_signed);
        if (width_of(encoding) == 8) return std::intptr_t(fixed<std::int64_t>());
        return width_of(encoding) == 4 ? fixed<std::int32_t>() : fixed<std::int16_t>();
    }

    std::uintptr_t address(unsigned encoding) {
        const auto place = std::uintptr_t(at);
        auto value = std::uintptr_t(number(encoding));
        if (value && (encoding & from_its_place)) value += place;
        return value && (encoding & indirect) ? *reinterpret_cast<const std::uintptr_t *>(value) : value;
    }
};

bool is_kind_of(Subobject object, const std::type_info &type) {
    if (*object.type == type) return true;
    for (const Subobject base : public_bases_of(object)) {
        if (is_kind_of(base, type)) return true;
    }
    return false;
}

class HandlerTable {
public:
    struct Entry {
        // From the function's start. Zero if there is nothing to run.
        std::uintptr_t pad;
        // Its place among the actions, from 1.
        std::intptr_t action;
    };

    explicit HandlerTable(const void *start) {
        TableReader reader{static_cast<const unsigned char *>(start)};
        if (const unsigned encoding = *reader.at++; encoding != omitted) reader.number(encoding);
        type_encoding = *reader.at++;
        const std::intptr_t to_types = type_encoding == omitted ? 0 : reader.varying();
        types = reader.at + to_types;
        entry_encoding = *reader.at++;
        const std::intptr_t length = reader.varying();
        entries = reader.at;
        actions = entries + length;
    }

    // An exception from code that has no entry ends the process.
    std::optional<Entry> entry_at(std::uintptr_t offset) const {
        for (TableReader reader{entries}; reader.at < actions;) {
            const std::uintptr_t start = reader.address(entry_encoding);
            const std::uintptr_t length = reader.address(entry_encoding);
            const Entry entry{reader.address(entry_encoding), reader.varying()};
            if (offset >= start && offset < start + length) return entry;
        }
        return std::nullopt;
    }

    // An action is a chain of filters: one above zero for a `catch`, and one below for a `throw(...)` specification.
    Handler handler_for(std::intptr_t action, Subobject thrown) const {
        for (const unsigned char *next = actions + action - 1;;) {
            TableReader reader{next};
            const std::intptr_t filter = reader.varying(true);
            if (filter > 0 && takes(filter, thrown)) return Handler::found;
            if (filter < 0 && !is_listed(filter, thrown)) return Handler::blocked;
            const unsigned char *link = reader.at;
            next = link + reader.varying(true);
            if (next == link) return Handler::none;
        }
    }

private:
    // The types lie before the place that the table names. `catch (...)` has none.
    bool takes(std::intptr_t number, Subobject thrown) const {
        TableReader reader{types - std::size_t(number) * width_of(type_encoding)};
        const auto *type = reinterpret_cast<const std::type_info *>(reader.address(type_encoding));
        return !type || is_kind_of(thrown, *type);
    }

    bool is_listed(std::intptr_t filter, Subobject thrown) const {
        TableReader reader{types - filter - 1};
        while (const std::intptr_t number = reader.varying()) {
            if (takes(number, thrown)) return true;
        }
        return false;
    }

    unsigned type_encoding;
    unsigned entry_encoding;
    const unsigned char *types;
    const unsigned char *entries;
    const unsigned char *actions;
};

} // namespace

Handler handler_in(const ActiveCall &call, Subobject thrown) {
    const HandlerTable table(call.table);
    const std::optional<HandlerTable::Entry> entry = table.entry_at(call.address - call.function);
    if (!entry) return Handler::blocked;
    const Handler handler = entry->pad && entry->action ? table.handler_for(entry->action, thrown) : Handler::none;
    // clang writes `noexcept` as a `catch (...)`. A real one calls functions that may throw, so its code has an entry.
    return handler == Handler::found && call.is_work_of_clang && !table.entry_at(entry->pad) ? Handler::blocked
                                                                                             : handler;
}

BINDLINE_END()
