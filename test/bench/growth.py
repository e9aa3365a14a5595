"""Whether four times the work takes four times as long."""

from measure import folder, head, ratio, row, shell

HEADER = """#include <vector>
inline int apply(int (*f)(int), int x) { return f(x); }
struct Node;
struct Handle { Node *at; Node *node() const { return at; } };
struct Node { Node *following = nullptr; Handle next() const { return {following}; } };
class List {
    std::vector<Node> nodes;
public:
    explicit List(int n) : nodes(n) { for (int i = 0; i + 1 < n; ++i) nodes[i].following = &nodes[i + 1]; }
    Node *head() { return nodes.data(); }
};
struct Point { int x = 0; };
struct Mesh { std::vector<Point> points; };
struct Track { std::vector<float> samples; };
"""
WORK = {
    "passing n callables as function pointers": "for i in range(n): m.apply(lambda x: x + i, 1)",
    "walking a list of n nodes through handles": "node = m.List(n).head()\nwhile node is not None: node = node.next().node()",
    "appending n times to a held field": "samples = m.Track().samples\nfor i in range(n): samples.append(i)",
    "writing to each of n elements of a field": "mesh = m.Mesh([m.Point()] * n)\nfor i in range(n): mesh.points[i].x = i",
}


def table(runs):
    where = folder({"a.hpp": HEADER})
    shell("bindline build a.hpp --module m -o out", where)
    head("work", "n = 10,000", "n = 40,000", "ratio")
    for title, code in WORK.items():
        timed = f"import m, sys, time\nn, start = int(sys.argv[1]), time.process_time()\n{code}\nprint(time.process_time() - start)"
        (where / "work.py").write_text(timed)
        rounds = [[float(shell(f"python work.py {n}", where)) for n in (10_000, 40_000)] for _ in range(runs)]
        small, large = (sorted(each)[runs // 2] for each in zip(*rounds, strict=True))
        row(title, f"{small * 1e3:.0f} ms", f"{large * 1e3:.0f} ms", ratio(large, small))
