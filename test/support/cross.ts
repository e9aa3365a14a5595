// Compiling for another system with zig.

export const ZIG = 'ZIG_GLOBAL_CACHE_DIR="$TEST_SCRATCH/zig" python -m ziglang c++ -O0 -g0 -fno-sanitize=undefined';

/** A script that copies Python's headers to `python-headers`. Debian's pyconfig.h only picks the real one for Linux. */
export const COPY_PYTHON_HEADERS = `
  headers=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))'); cp -rL $headers python-headers
  real=$(dirname $headers)/$(c++ -print-multiarch)/$(basename $headers)/pyconfig.h
  if [ -e $real ]; then cp $real python-headers; fi`;
