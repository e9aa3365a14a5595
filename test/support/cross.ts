// Compiling for another system with zig.

export const ZIG = 'ZIG_GLOBAL_CACHE_DIR="$TEST_SCRATCH/zig" python -m ziglang c++ -O0 -g0 -fno-sanitize=undefined';

/** A script that copies Python's headers to `python-headers`. Debian's pyconfig.h only picks the real one for Linux. */
export const COPY_PYTHON_HEADERS = `
  headers=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))'); cp -rL $headers python-headers
  real=$(dirname $headers)/$(c++ -print-multiarch)/$(basename $headers)/pyconfig.h
  if [ -e $real ]; then cp $real python-headers; fi`;

const WINDOWS_SIZES = { INT: 4, LONG: 4, LONG_LONG: 8, SIZE_T: 8, VOID_P: 8, WCHAR_T: 2, TIME_T: 8 };
const WINDOWS_CONFIG = [
  ...["MS_WINDOWS", "MS_WIN64", "NT_THREADS", "HAVE_SSIZE_T", "HAVE_WCHAR_H", "HAVE_ERRNO_H"].map(
    (name) => `${name} 1`,
  ),
  ...Object.entries(WINDOWS_SIZES).map(([name, size]) => `SIZEOF_${name} ${size}`),
];

/** A script that then makes `windows-headers` of them, with as much of Windows' pyconfig.h as compiling needs. */
export const COPY_FOR_WINDOWS = `cp -r python-headers windows-headers
  printf '#define %s\\n' ${WINDOWS_CONFIG.map((line) => `'${line}'`).join(" ")} >windows-headers/pyconfig.h`;
