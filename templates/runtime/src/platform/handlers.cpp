// Asks the unwinder whether an exception would be caught, without throwing it.
#include "bindline/platform/system.hpp"

#include <cstring>

// Some versions define a macro `interface`, and give the names a visibility of their own.
#include <unwind.h>

#ifndef __arm__
extern "C" _Unwind_Reason_Code __gxx_personality_v0(int, _Unwind_Action, std::uint64_t, _Unwind_Exception *,
                                                    _Unwind_Context *);
#endif

BINDLINE_BEGIN(platform)

namespace {

using MachineCode = const unsigned char *;

// Where unwinding would go on if `error` were thrown here. Null if that would end the process.
//
// This is the search phase of the Itanium ABI, in which nothing is unwound yet. An `exception_ptr` points to the
// object, the unwinder's header lies before that, and the search leaves the landing pad two words before the header.
MachineCode landing_pad([[maybe_unused]] const std::exception_ptr &error) {
#ifdef __arm__
    return reinterpret_cast<MachineCode>(&error);
#else
    struct Search {
        _Unwind_Exception *header;
        MachineCode found;
    } search{};
    std::memcpy(static_cast<void *>(&search.header), static_cast<const void *>(&error), sizeof(void *));
    --search.header;
    auto examine = [](_Unwind_Context *context, void *state) {
        Search &own = *static_cast<Search *>(state);
        const auto answer = __gxx_personality_v0(1, _UA_SEARCH_PHASE, own.header->exception_class, own.header, context);
        if (answer != _URC_HANDLER_FOUND) return _URC_NO_REASON;
        own.found = reinterpret_cast<const MachineCode *>(own.header)[-2];
        return _URC_NORMAL_STOP;
    };
    _Unwind_Backtrace(examine, &search);
    return search.found;
#endif
}

#ifdef __x86_64__
// The length of a 64-bit `mov` to or from a register. Zero for any other instruction.
std::size_t length_of_move(MachineCode code) {
    if ((code[0] & 0xf8) != 0x48 || (code[1] & 0xfd) != 0x89) return 0;
    const int mode = code[2] >> 6;
    const int base = code[2] & 7;
    const std::size_t head = mode != 3 && base == 4 ? 4 : 3;
    if (mode == 1) return head + 1;
    const bool has_long_offset = mode == 2 || (mode == 0 && base == 5);
    return has_long_offset ? head + 4 : head;
}
#endif

// The function that code starts by calling, or null. `code` moves on past that call.
MachineCode next_callee([[maybe_unused]] MachineCode &code) {
#ifdef __x86_64__
    constexpr unsigned char relative_call = 0xe8;
    if (!code) return nullptr;
    while (const std::size_t length = length_of_move(code)) code += length;
    if (*code != relative_call) return nullptr;
    std::int32_t distance = 0;
    std::memcpy(&distance, code + 1, sizeof distance);
    code += 1 + sizeof distance;
    return code + distance;
#else
    return nullptr;
#endif
}

MachineCode first_callee(MachineCode pad) {
#ifdef __clang__
#if __has_feature(address_sanitizer)
    // The sanitizer is told before any call that does not return.
    if (!next_callee(pad)) return nullptr;
#endif
#endif
    return next_callee(pad);
}

// clang compiles `noexcept` as a `catch (...)` that calls one helper, which this function's own landing pad names.
BINDLINE_NOINLINE MachineCode terminating_helper(const std::exception_ptr &error) noexcept {
    auto *volatile may_throw = landing_pad;
    return first_callee(may_throw(error));
}

} // namespace

bool would_be_caught(const std::exception_ptr &error) {
    const MachineCode pad = landing_pad(error);
    if (!pad) return false;
    const MachineCode callee = first_callee(pad);
    return !callee || callee != terminating_helper(error);
}

BINDLINE_END()
