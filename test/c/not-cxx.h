/* C that no C++ compiler takes. */
#include <stdlib.h>
#include <time.h>

enum kind { PLAIN, private };
struct item { int class; enum kind kind; union { int new; float ratio; }; unsigned flag : 1; struct { short a, b; } pairs[2]; struct timespec at; };
struct __attribute__((packed)) wire { char tag; int value; };
struct spaced { struct inner { int v; } first; _Atomic int users; _Alignas(32) char last; };
typedef struct { struct item *this; } holder;
extern int template;

int delete(struct item *this, int count, const double values[static count]);
static inline struct item *item_new(int class) { struct item *made = calloc(1, sizeof *made); made->class = class; made->kind = 1; return made; }
inline int wire_value(struct wire wire) { return wire.value; }
#define item_class(it) ((it)->class + 1)
#define SCALE 1.7976931348623157e308
#define TINY 4.9e-324
