// What `system.hpp` asks for, on Windows.
#ifdef _WIN32
#include "bindline/platform/system.hpp"

#include <cstring>

BINDLINE_BEGIN(platform)

// Under names of their own, since the macros of <windows.h> would reach the library's headers.
namespace win32 {

// A `CONTEXT` of x86-64.
struct alignas(16) Registers {
    std::uint64_t before_stack[19];
    std::uintptr_t stack;
    std::uint64_t others[11];
    std::uintptr_t code;
    unsigned char rest[976];
};

// A `RUNTIME_FUNCTION` starts with this.
struct Function {
    std::uint32_t start;
};

constexpr unsigned long by_address_without_count = 6;
constexpr unsigned long exception_handler = 1;

void stack_limits(std::uintptr_t *low, std::uintptr_t *high) BINDLINE_SYMBOL("GetCurrentThreadStackLimits");
int find_module(unsigned long flags, const void *address, void **module) BINDLINE_SYMBOL("GetModuleHandleExW");
[[noreturn]] void exit_thread(unsigned long status) BINDLINE_SYMBOL("ExitThread");
void capture(Registers *registers) BINDLINE_SYMBOL("RtlCaptureContext");
Function *function_at(std::uintptr_t code, std::uintptr_t *image, void *history)
    BINDLINE_SYMBOL("RtlLookupFunctionEntry");
void *unwind(unsigned long kind, std::uintptr_t image, std::uintptr_t code, Function *function, Registers *registers,
             const unsigned char **data, std::uintptr_t *frame, void *saved) BINDLINE_SYMBOL("RtlVirtualUnwind");

// The handlers of Microsoft's compiler have data of other kinds, which start with a count or an address.
inline bool is_handler_table(const unsigned char *data) {
    return data[0] == 0xff && (data[1] == 0xff || data[1] == 0x9b || data[1] == 0);
}

} // namespace win32

void in_each_forked_child(void (*)()) {}

std::uintptr_t top_of_stack() {
    std::uintptr_t low = 0;
    std::uintptr_t high = 0;
    win32::stack_limits(&low, &high);
    return high;
}

const void *image_of(const void *address) {
    void *module = nullptr;
    return win32::find_module(win32::by_address_without_count, address, &module) ? module : nullptr;
}

bool visit_callers([[maybe_unused]] CallVisitor &visitor) {
#ifdef __x86_64__
    win32::Registers registers{};
    win32::capture(&registers);
    std::uintptr_t image = 0;
    while (win32::Function *function = win32::function_at(registers.code, &image, nullptr)) {
        StackFrame frame{registers.stack, image + function->start, registers.code - 1, nullptr};
        const unsigned char *data = nullptr;
        std::uintptr_t base = 0;
        const void *handler =
            win32::unwind(win32::exception_handler, image, registers.code, function, &registers, &data, &base, nullptr);
        if (handler && win32::is_handler_table(data)) frame.table = data;
        if (!visitor.goes_past(frame)) break;
    }
    return true;
#else
    return false;
#endif
}

void jump_without_unwinding(std::jmp_buf &registers) {
    // It starts with the frame to unwind to.
    std::memset(&registers, 0, sizeof(void *));
    std::longjmp(registers, 1);
}

void end_this_thread() { win32::exit_thread(0); }

std::FILE *open_device(FileDevice &, const char *) { return nullptr; }

void flush_unless_locked(std::FILE *) {}

BINDLINE_END()
#endif
