// What C headers leave unsaid, and what they say in attributes and comments. Built with AddressSanitizer.
#pragma once
#include <complex>
#include <errno.h>
#ifdef _WIN32
#include <winsock2.h>
#else
#include <netdb.h>
#include <netinet/in.h>
#include <sys/resource.h>
#endif
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <wchar.h>

// Counts
static inline void axpy(double a, const double *x, double *y, size_t n) { while (n--) y[n] += a * x[n]; }
static inline double weighted(const double *x, const double *y, const double *w, int n) { return x[n - 1] * y[n - 1] * (w ? w[n - 1] : 1); }
static inline int checksum(int size, const unsigned char *data) { return data[size - 1]; }
static inline long take(void *, uint64_t) { return 0; }
static inline void paint(void *memory, int value, size_t size) { memset(memory, value, size); }
static inline void read_items(void *ptr, size_t size, size_t nmemb) { memset(ptr, 1, size * nmemb); }
static inline double last_cell(const double *cells, int rows, int cols) { return cells[rows * cols - 1]; }
static inline float last_rgb(const float *image, int w, int h) { return image[w * h * 3 - 1]; }
/** @param[in,out] room the size of target
    @param target where the text goes */
static inline void greet(char *target, size_t *room) { *room = (size_t)snprintf(target, *room, "hello"); }
/** @param wave the samples, or NULL
    @param k the number of samples in wave */
static inline int loudest(const short *wave, int k) { return wave ? wave[k - 1] : -1; }
static inline void spread(int *cells, int gap, int reach) __attribute__((access(write_only, 1, 3)));
static inline void spread(int *cells, int gap, int reach) { while (reach--) cells[reach] = gap; }
static inline size_t define_axis(const char *name, size_t len) { return strlen(name) + len; }
static inline size_t bounded(const char *text, size_t max_len) { return strnlen(text, max_len); }
static inline size_t text_size(const char *text, size_t len) { return len == SIZE_MAX ? strlen(text) : len; }
__attribute__((nonnull(2))) static inline int second_length(const char *one, const char *two) { return !one + (int)strlen(two); }
typedef struct { const char *family; int size; } font;
static inline font default_font(void) { return {"Arial", 12}; }
typedef struct { int used; int spare; int *cells __attribute__((counted_by(used))); } strip;
static inline strip *strip_get(void) { static int cells[] = {4, 5, 6}; static strip one = {2, 1, cells}; return &one; }

// Outputs
typedef enum { dark, light } shade;
static inline void get_size(int scale, int *width, int *height) { *width = 4 * scale; *height = 3 * scale; }
static inline int find_shade(const char *name, shade *found) { *found = light; return name[0] == 'l'; }
static inline int next_word(const char **word, size_t *word_len) { *word = "one two"; *word_len = 3; return 0; }
static inline const char *magic(size_t *len) { *len = 3; return "a\0b"; }
static inline int halves(int whole, int *first, int *rest = nullptr) { *first = whole / 2; if (rest) *rest = whole % 2; return 1; }
static inline int pick(int *chosen) { return *chosen = 1; }
static inline int pick() { return 2; }
/** @param[in,out] at the cursor */
static inline void advance(int *at) { ++*at; }
struct Gauge {
    /** @param[out] low the least value */
    bool range(double &low, double *high) const { low = 1; *high = 2; return false; }
};
#define get_twice(width, height) get_size(2, width, height)
typedef struct wire wire;
static inline int wire_pair(wire *pair[2]) { pair[0] = (wire *)8; pair[1] = (wire *)16; return 0; }

// Streams
typedef struct queue queue;
static inline queue *queue_new(void) { return (queue *)calloc(1, sizeof(void *)); }
static inline void queue_add(queue *, const void *, size_t) {}
static inline void queue_set_header(queue *q, const unsigned char *data, size_t) { *(const void **)q = data; }
static inline int queue_header(queue *q) { return **(unsigned char **)q; }
static inline void queue_free_items(queue *) {}
static inline void queue_free(queue *q) { free(q); }
class Digest {
    const unsigned char *first = nullptr;
public:
    void update(const unsigned char *data, size_t) { if (!first) first = data; }
    int first_byte() const { return *first; }
};

// Text
static inline size_t old_length(char *name) { return strlen(name); }
static inline void describe(int, char *words) { strcpy(words, "a long description"); }
static inline void fill_name(char *buffer) { strcpy(buffer, "x"); }
static inline char *binary(void) { char *bytes = (char *)malloc(3); memcpy(bytes, "\xff\0b", 3); return bytes; }
static inline const char *raw(void) { return "a\0b"; }
static inline const wchar_t *title(void) { return L"caf\u00e9 \U0001F600"; }
static inline const char16_t *part(size_t *len) { *len = 2; return u"tea"; }
static inline int last_wide(const char16_t *text, size_t len) { return text[len - 1]; }
static inline size_t two_names(const char *names[2]) { return strlen(names[0]) + strlen(names[1]); }
static inline char start(int &argc, char **&argv) { return argv[argc - 1][0]; }
static inline const char *print(const char *format, ...) {
    static char text[80];
    va_list rest;
    va_start(rest, format);
    vsnprintf(text, sizeof text, format, rest);
    va_end(rest);
    return text;
}
typedef int (*log_fn)(int level, const char *format, va_list rest);
typedef struct { log_fn log; } logger;
static inline int say(log_fn log, const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    int status = log(3, format, rest);
    va_end(rest);
    return status;
}
static inline int say_to(const logger *to) { return say(to->log, "%s at %.1f%%", "disk", 99.5); }

// Arrays and user data
static inline void transpose(double m[3][3]) { for (int i = 0; i < 3; i++) for (int j = 0; j < i; j++) std::swap(m[i][j], m[j][i]); }
static inline void conjugate(std::complex<double> *values, int n) { while (n--) values[n] = std::conj(values[n]); }
static inline std::complex<float> second(const std::complex<float> *pair) { return pair[1]; }
static inline double solve(double (*f)(void *p, int n), void *p, int n) { return f(p, n); }

// The system
static inline long micros(const struct timeval *time) { return time->tv_sec * 1000000 + time->tv_usec; }
static inline int file_status(const char *path, struct stat *status) { return stat(path, status); }
#ifndef _WIN32
static inline int usage(struct rusage *used) { return getrusage(RUSAGE_SELF, used); }
#endif
static inline int port_of(const struct sockaddr_in *address) { return address->sin_port + (int)address->sin_addr.s_addr; }
static inline struct hostent *host(void) { static char name[] = "here"; static struct hostent one = {name, 0, 2, 4, 0}; return &one; }
static inline int fail_with(int code) { int before = errno; errno = code; return before; }
static inline int *numbers(void) { int *all = (int *)malloc(3 * sizeof(int)); all[0] = 1, all[1] = 2, all[2] = 3; return all; }
typedef int handler(const char *reason, int code);
inline handler ignore_errors;
inline int ignore_errors(const char *, int code) { return code + 1; }

// Macros
typedef struct { long number; const char *text; } setting_value;
typedef struct { const char *name; int flags; setting_value value; } setting;
#define SETTING_TEXT(name, text, flags) {name, (flags) | 4, {0, text}}
#define SETTING_NUMBER(key, n) {.name = key, .value = {n}}
#define SETTING_END() {0, 0, {0, 0}}
static inline size_t setting_sum(const setting *settings) {
    size_t sum = 0;
    for (; settings->name; settings++) sum += strlen(settings->name) + settings->flags + settings->value.number + (settings->value.text ? strlen(settings->value.text) : 0);
    return sum;
}
#define SET_RATE(x) 1, (int)(x)
#define GET_RATE(p) 2, ((p) + ((p) - (int *)(p)))
#define ORANGE 255, 128, 0
static inline int control(int request, ...) {
    static int rate;
    va_list rest;
    va_start(rest, request);
    if (request == 1) rate = va_arg(rest, int);
    else *va_arg(rest, int *) = rate;
    va_end(rest);
    return rate;
}
static inline int brightness(int r, int g, int b, int a) { return r + g + b + a; }
typedef struct { int serial; } first_kind;
typedef struct { double pad; int serial; } second_kind;
#define SERIAL_OF(p) ((p)->serial)
#define FOURCC(a, b) ((a) << 8 | (b))

typedef struct { int from, to; } stretch;
typedef struct { size_t nmatch; stretch *pmatch; stretch *other; } matches;
static inline void find_all(size_t nmatch, stretch pmatch[]) { while (nmatch--) pmatch[nmatch].to = 7; }
static inline int widen_two(stretch *where) { where[1].to += 1; return where[0].to; }
static inline int second_other(const matches *all) { return all->other[1].to; }
static inline double outline(int nParts, const int *panPartStart, const int *panPartType, int nVertices, const double *padfX) {
    return panPartStart[nParts - 1] + (panPartType ? panPartType[nParts - 1] : 0) + padfX[nVertices - 1];
}
static inline void field_info(int *pnWidth, int *pnDecimals, double *padfBound) { *pnWidth = 8; *pnDecimals = 2; padfBound[3] = 1; }
static inline int encode(int n, unsigned char *s) { return s[n - 1]; }
static inline void scramble(unsigned char *block, int len) { block[len - 1] ^= 1; }
struct logged;
static inline int fail_and_log(void (*log)(struct logged *, wchar_t *)) {
    wchar_t letter = 0;
    errno = ENOENT;
    log((struct logged *)&letter, &letter);
    return 1000 * errno + letter;
}
#define explain(error) ((error) ? (error) : "no error")

typedef struct { char **keys; } adapter;
static inline adapter *adapter_new(char **keys, unsigned nkeys) { static adapter slot; slot.keys = keys; return nkeys ? &slot : 0; }
static inline const char *adapter_first(adapter *a) { return a->keys[0]; }
typedef struct { int index; double value; } feature;
typedef struct { int l; feature **x; double **weights; } problem;
static inline double last_feature(const problem *p) { return p->x[p->l - 1][1].value * p->weights[0][1]; }
static inline void double_second(feature **rows, int n) { rows[n - 1][1].value *= 2; }
typedef struct { int (*read)(void *id); } reader;
typedef struct { int (*reach)(const void *shape); int margin; } collider;
static inline int overlap(const void *a, const void *b, const collider *how) { return how->reach(a) + how->reach(b); }
static inline int open_input(reader *r, void *wv_id) { return r->read(wv_id); }
#define NO_CALLBACK 0
static inline int save(int (*cb)(int)) { return cb ? cb(1) : -1; }
static inline int retrieve(const unsigned *key, int *o_data) { *o_data = 7 * key[0]; return 1; }

typedef struct { void *ptr; size_t size; unsigned char *next_out; } datum;
static inline int last_byte(datum key) { return ((char *)key.ptr)[key.size - 1]; }
typedef struct { int kind; } widget;
typedef struct { widget parent; int extra; } button;
static inline int kind_of(widget *any) { return any->kind; }
static inline int ask_for_bytes(size_t (*fill)(void *buf, size_t n)) { unsigned char own[2] = {0}; fill(own, 2); return own[1]; }
static inline int init_with(int *argc, char ***argv) { return (*argv)[*argc - 1][0]; }
static inline float last_channel(float *channels[], int n) { return channels[n - 1][1]; }
static inline void *table_insert(int table, void *key, void *value) { return *(char *)key == table ? value : 0; }
