// What the model of containers leaves out: pointers into them, arrays, constness, and the ends of their owners.
#pragma once
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

struct Vec { double x = 0, y = 0; };
struct Body { int id = 0; Vec at; float mass[2] = {}; const char *name = nullptr; std::vector<int> marks; };
struct World {
    std::vector<Body> bodies;
    std::vector<Vec> points;
    std::vector<double> heights;
    std::vector<Body *> chosen;
    std::map<std::string, int> ages;
    std::set<int> ids;
    void step() { for (Body &each : bodies) each.at.x += 1; }
    void shift() { for (Vec &each : points) each = {each.x + 0.5, each.y + 0.5}; }
    void grow() { bodies.resize(bodies.size() + 1000); heights.resize(heights.size() + 1000); }
    void clear() { *this = World(); }
    void clear_after(const std::function<void()> &first) { first(); clear(); }
    double total() const { double sum = 0; for (double each : heights) sum += each; return sum; }
};
inline const World &frozen_world() { static const World one{{Body()}, {}, {1.0}, {}, {}, {}}; return one; }
inline void consume(std::unique_ptr<World>) {}
inline void lend(const std::function<void(World &)> &use) { World world; world.bodies.resize(2); use(world); }
inline int count(const std::set<int> &ids) { return int(ids.size()); }

class Cursor {
    Body *at = nullptr;
public:
    void select(Body &body) { at = &body; }
    void rename(int id) { at->id = id; }
};

class Hidden {
    std::unique_ptr<std::vector<int>> own = std::make_unique<std::vector<int>>();
public:
    std::vector<int> &numbers() { return *own; }
    void reset() { own = std::make_unique<std::vector<int>>(); }
};

struct Tag { int id = 0; };
inline int first_id(const std::vector<Tag> &tags) { return tags[0].id; }

struct Sample { int channel; double level; };
inline double loudest(const Sample *samples, int count) { return samples[count - 1].level; }
inline double width(const Vec *points, int count) { return points[count - 1].x; }
