// Kosaraju's algorithm, which finds the cycles of a graph in the order of its edges.
#include "bindline/lifetime/cycles.hpp"
#include "bindline/lifetime/ties.hpp"

#include <algorithm>

BINDLINE_BEGIN(lifetime)

namespace {

using Nodes = std::vector<std::size_t>;

class Graph {
public:
    void add_edge(std::size_t from, std::size_t to) {
        edges.resize(std::max(edges.size(), from + 1));
        edges[from].push_back(to);
    }

    void set_size(std::size_t count) {
        edges.resize(count);
        seen.resize(count);
    }

    // Appends the nodes that `start` leads to and no earlier search has found, each after those that it leads to.
    void search(std::size_t start, Nodes &finished) {
        if (seen[start]) return;
        seen[start] = 1;
        for (Nodes path{start}; !path.empty();) {
            Nodes &onward = edges[path.back()];
            while (!onward.empty() && seen[onward.back()]) onward.pop_back();
            if (onward.empty()) {
                finished.push_back(path.back());
                path.pop_back();
            } else {
                seen[onward.back()] = 1;
                path.push_back(onward.back());
            }
        }
    }

private:
    std::vector<Nodes> edges;
    Nodes seen;
};

// Who keeps whom. The nodes are the wrappers, and after them the tuples into which `Keeper` has bundled what they keep.
struct Keeping {
    explicit Keeping(const std::vector<Object> &wrappers) : nodes(wrappers.begin(), wrappers.end()) {
        for (std::size_t at = 0; at < nodes.size(); ++at) places.emplace(nodes[at].ptr(), at);
        for (std::size_t from = 0; from < wrappers.size(); ++from)
            ties_of(wrappers[from]).for_each([&](Handle each) { connect(from, each); });
        for (std::size_t from = wrappers.size(); from < nodes.size(); ++from) {
            for (const Handle each : Tuple(nodes[from])) connect(from, each);
        }
        keeps.set_size(nodes.size());
        kept_by.set_size(nodes.size());
    }

    void connect(std::size_t from, Handle kept) {
        if (PyTuple_Check(kept.ptr()) && places.emplace(kept.ptr(), nodes.size()).second) nodes.push_back(kept);
        const auto to = places.find(kept.ptr());
        if (to == places.end()) return;
        keeps.add_edge(from, to->second);
        kept_by.add_edge(to->second, from);
    }

    std::vector<Handle> nodes;
    std::map<PyObject *, std::size_t> places;
    Graph keeps;
    Graph kept_by;
};

bool is_more_urgent(Handle one, Handle other) {
    if (traits_of(one).tidies_up != traits_of(other).tidies_up) return traits_of(one).tidies_up;
    return ties_of(one).serial > ties_of(other).serial;
}

} // namespace

std::vector<Handle> keepers_first(const std::vector<Object> &wrappers) {
    Keeping graph(wrappers);
    Nodes finished;
    for (std::size_t start = 0; start < graph.nodes.size(); ++start) graph.keeps.search(start, finished);
    std::vector<Handle> order;
    for (auto start = finished.rbegin(); start != finished.rend(); ++start) {
        Nodes cycle;
        graph.kept_by.search(*start, cycle);
        const auto first = std::ptrdiff_t(order.size());
        for (const std::size_t each : cycle) {
            if (each < wrappers.size()) order.push_back(wrappers[each]);
        }
        std::sort(order.begin() + first, order.end(), is_more_urgent);
    }
    return order;
}

BINDLINE_END()
