// Tells the folders of a compiler, of its C++ library and of the system from those of other libraries.

const OF_THE_COMPILER = /\/(gcc(-cross)?\/[^/]+\/[^/]+|clang\/[\d.]+|ziglang\/lib)\/include(-fixed)?$/;
const OF_CXX = /(^|\/)(c\+\+|libcxx(abi)?)(\/|$)/;
const OF_THE_SYSTEM = /(^|\/)(clang|ziglang\/lib\/include|gcc|bits|sys|linux|asm|net|netinet|arpa|gnu)\//;

/** It has `stddef.h` and the intrinsics, which each compiler needs in its own version. */
export const isCompilersOwn = (folder: string) => OF_THE_COMPILER.test(folder);

/** For a file or a folder. */
export const isOfCxxLibrary = (path: string) => OF_CXX.test(path);

export const isInStandardFolder = (file: string) => isOfCxxLibrary(file) || OF_THE_SYSTEM.test(file);
