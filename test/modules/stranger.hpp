// Another library, with a class of the same name as one of the core's.
namespace geo {
struct Point {
    char mark = 'x';
};
inline int mark_of(const Point &point) { return point.mark; }
}  // namespace geo
