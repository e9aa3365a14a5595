// The idioms of C libraries, at their edges. Built with AddressSanitizer.
#pragma once
#ifdef _WIN32
#include <winsock2.h>
typedef u_short in_port_t;
#else
#include <netinet/in.h>
#endif
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct _point { int x, y; } point;
typedef struct { point *points; int n_points; float *weights; size_t weights_len; const char *name; size_t size; } path;
static inline path *path_get(void) {
    static point points[] = {{1, 2}, {3, 4}};
    static float weights[] = {0.5f, 1.5f};
    static path one = {points, 2, weights, 2, "route", 2};
    return &one;
}
static inline int path_sum(const path *p) { int sum = 0; for (int i = 0; i < p->n_points; i++) sum += p->points[i].x; return sum; }
static inline void shift(point *points, int npoints) { while (npoints--) points[npoints].x += 1; }
typedef struct { const char *name; int value; } option;
static inline int option_total(int start, const option *table) { for (; table->name; table++) start += table->value + (int)strlen(table->name); return start; }
static inline double total(const double *values, int count) { double sum = 0; while (count--) sum += values[count]; return sum; }
static inline double corner(double **rows, int nrows) { return rows[nrows - 1][1]; }
static inline void twice(int *n) { *n *= 2; }
static inline void each_sample(void (*use)(const short *samples, int count, char **words)) { short s[] = {7, 8}; char a[] = "a", *w[] = {a, 0}; use(s, 2, w); }
static inline const char *blob(size_t *len) { if (len) *len = 3; return "a\0b"; }
static inline void token(const char **text, size_t *text_len) { *text = "word and more"; *text_len = 4; }
static inline void *as_void(point *p) { return p; }
static inline int visit(int (*use)(void *), void *data) { return use(data); }
static inline size_t path_length(const char *filename) { return strlen(filename); }
static inline int first_byte(const unsigned char *text) { return text[0]; }
static inline char grade(int n) { return (char)n; }

static inline int read_number(FILE *file) { int n = -1; return fscanf(file, "%d", &n) == 1 ? n : -1; }
static inline void write_and_close(FILE *file) { fputs("é", file); fclose(file); }
typedef struct { FILE *out; } logger;
static inline void logger_say(logger *log, const char *text) { fputs(text, log->out); }

static inline const char *render(const char *format, ...) {
    static char text[400];
    va_list list;
    va_start(list, format);
    vsnprintf(text, sizeof text, format, list);
    va_end(list);
    return text;
}

inline int live = 0;
typedef struct job job;
typedef struct { int id; int data[2]; point at; } ticket;
static inline void release(void *memory) { if (memory) live--; free(memory); }
static inline job *job_new(void) { live++; return (job *)malloc(1); }
static inline int job_run(job *j) { return j != 0; }
static inline void job_drop(job **j) { release(*j); *j = 0; }
static inline job *job_unowned(void) { return job_new(); }
static inline ticket *ticket_new(void) { live++; return (ticket *)calloc(1, sizeof(ticket)); }
static inline int *numbers_new(void) { live++; return (int *)calloc(2, sizeof(int)); }
static inline char *text_new(void) { live++; return strdup("text"); }

typedef struct { unsigned version; int depth; } scan_options;
#define SCAN_OPTIONS_INIT {1, 8}
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define point_reset(p) do { (p)->x = 0; (p)->y = 0; } while (0)
#define ticket_id(t) ((t)->id)
#define AS_POINT(p) ((point *)(p))
#define current_path (path_get())
#define live_count live
#define SWAP(a, b) do { int t = a; a = b; b = t; } while (0)
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define API extern

#define HANDLE_FIELDS void *data; int state; union { int fd; void *reserved[2]; } u;
typedef struct { HANDLE_FIELDS } any_handle;
typedef struct { HANDLE_FIELDS long timeout; } timer_handle;
typedef struct { void *data; int flags; long timeout; void *next; } unrelated;
static inline int handle_close(any_handle *handle) { return handle->state = 9; }
static inline int handle_state(const any_handle *handle) { return handle->state; }
static inline const timer_handle *fixed_timer(void) { static const timer_handle one = {0, 4, {0}, 0}; return &one; }

static inline void address_fill(struct sockaddr_in *address, int port) { address->sin_port = (in_port_t)port; }
static inline int address_port(const struct sockaddr *address) { return ((const struct sockaddr_in *)address)->sin_port; }

static inline int set_logger(void (*logger)(const char *, va_list)) { return logger != 0; }

typedef struct { float re, im; } sample;
typedef struct { int length; } mirror_plan;
static inline void mirror(const mirror_plan *plan, const sample *in, sample *out) {
    for (int at = 0; at < plan->length; ++at) out[at] = in[plan->length - 1 - at];
}
