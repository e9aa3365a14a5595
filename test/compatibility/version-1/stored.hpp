#include <string>
#include <vector>

#define LIMIT 8

namespace lib {
enum Flags { None = 0, Bold = 1 };
constexpr double ratio = 0.25;

/// A pair of numbers.
template <class T> struct Pair {
    T first, second;
    T rest() const { return first % second; }
};
using Reals = Pair<float>;
template <class T> T larger(T a, T b) { return a < b ? b : a; }

typedef struct {
    union { int number; float real; };
    unsigned flag : 3;
} Cell;

struct Shape {
    explicit Shape(int sides = LIMIT);
    virtual ~Shape();
    virtual std::string name() const = 0;
    static int count();
    int count(Flags flags) const;
    friend bool operator==(const Shape &, const Shape &) { return true; }
};
struct Square : Shape {
    using Shape::Shape;
};
void split(const std::vector<int> &items, int *lowest, int from);
}  // namespace lib
