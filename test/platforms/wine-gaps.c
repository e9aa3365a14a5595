// Fills three gaps of Wine 8 that stop zig's cache. zig.exe loads this as `version.dll` from its own folder.
#include <windows.h>
#include <winternl.h>

typedef LONG Status;
static const Status not_implemented = (Status)0xC0000002, invalid_class = (Status)0xC0000003;

static Status (*set_information)(HANDLE, void *, void *, ULONG, int);

// Wine refuses zig's request for a lock. No two tests let zig fill its cache at once.
static Status without_locking(void) { return 0; }

// zig takes an older way to delete or rename a file if it gets the answer of an older Windows.
static Status set_as_older_windows(HANDLE file, void *status, void *information, ULONG length, int kind) {
    const Status result = set_information(file, status, information, length, kind);
    return result == not_implemented ? invalid_class : result;
}

// Wine does not find a file that is named from an open folder, unless it is asked to open it.
static Status attributes_by_opening(OBJECT_ATTRIBUTES *name, FILE_BASIC_INFORMATION *attributes) {
    HANDLE file;
    IO_STATUS_BLOCK status;
    const ULONG shared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    Status result = NtOpenFile(&file, FILE_READ_ATTRIBUTES, name, &status, shared, 0);
    if (result != 0) return result;
    result = NtQueryInformationFile(file, &status, attributes, sizeof *attributes, FileBasicInformation);
    NtClose(file);
    return result;
}

// Gives the function that the program had imported.
static void *replace_import(const char *name, void *replacement) {
    void *original = (void *)GetProcAddress(GetModuleHandleA("ntdll.dll"), name);
    char *image = (char *)GetModuleHandleA(NULL);
    const IMAGE_NT_HEADERS *headers = (IMAGE_NT_HEADERS *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
    const IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void **slots = (void **)(image + table.VirtualAddress);
    DWORD protection;
    VirtualProtect(slots, table.Size, PAGE_READWRITE, &protection);
    for (size_t at = 0; at < table.Size / sizeof *slots; ++at) {
        if (slots[at] == original) slots[at] = replacement;
    }
    return original;
}

BOOL DllMain(HINSTANCE self, DWORD reason, void *reserved) {
    (void)self, (void)reserved;
    if (reason != DLL_PROCESS_ATTACH) return TRUE;
    replace_import("NtLockFile", without_locking);
    replace_import("NtUnlockFile", without_locking);
    replace_import("NtQueryAttributesFile", attributes_by_opening);
    set_information = replace_import("NtSetInformationFile", set_as_older_windows);
    return TRUE;
}
