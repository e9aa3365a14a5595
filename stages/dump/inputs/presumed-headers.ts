// The standard headers that a C header takes for granted, as `jpeglib.h` does `stdio.h`.

const HEADERS: readonly (readonly [names: RegExp, header: string])[] = [
  [/^(size_t|ptrdiff_t|wchar_t|NULL|offsetof)$/, "stddef.h"],
  [/^u?int(\d+|ptr|max|_(least|fast)\d+)_t$/, "stdint.h"],
  [/^(FILE|fpos_t)$/, "stdio.h"],
  [/^va_list$/, "stdarg.h"],
  [/^bool$/, "stdbool.h"],
  [/^(time_t|clock_t)$/, "time.h"],
  [/^((ssize|off|mode|pid|uid|gid|dev|ino|caddr)_t|u_(char|short|int|long|int\d+_t))$/, "sys/types.h"],
  [/^socklen_t$/, "sys/socket.h"],
  [/^fd_set$/, "sys/select.h"],
  [/^jmp_buf$/, "setjmp.h"],
];

/** The flags that include the headers which declare the names that clang has missed, if `flags` lack any. */
export function presumedIncludes(messages: string, flags: readonly string[]): string[] {
  const missed = Array.from(
    messages.matchAll(/(?:unknown type name|undeclared identifier) '(\w+)'/g),
    (each) => each[1] ?? "",
  );
  return HEADERS.filter(
    ([names, header]) => missed.some((name) => names.test(name)) && !flags.includes(header),
  ).flatMap(([, header]) => ["-include", header]);
}
