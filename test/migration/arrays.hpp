// Functions and classes that rules give numpy's ways.
#pragma once
#include <Eigen/Core>
#include <array>
#include <complex>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

struct Point {
    char tag;
    double x;
    int ids[2];
};
inline const void *last_data;
inline std::vector<float> squares(int n) {
    std::vector<float> all;
    for (int at = 0; at < n; ++at) all.push_back(float(at * at));
    last_data = all.data();
    return all;
}
inline std::size_t last_address() { return std::size_t(last_data); }
inline std::vector<Point> points() { return {{1, 1.5, {2, 3}}, {4, 5.5, {6, 7}}}; }
inline std::vector<std::array<short, 3>> triples() { return {{1, 2, 3}, {4, 5, 6}}; }
inline std::vector<long> nothing() { return {}; }
inline std::vector<bool> flags() { return {true}; }

inline double blend(double a, const double &b, float t = 0.5) { return a + (b - a) * t; }
inline int shifted(short n, const std::string &by) { return n + int(by.size()); }
inline std::complex<double> rotate(std::complex<double> z) { return z * std::complex<double>(0, 1); }
inline long tallied = 0;
inline void tally(long n) { tallied += n; }
inline double root(double x) { return x < 0 ? throw std::domain_error("negative") : std::sqrt(x); }

inline double trace(const double *a, int n) { return n ? a[0] + a[n * n - 1] : 0; }
inline void multiply(int m, int k, int n, const double *a, const double *b, double *c) {
    for (int at = 0; at < m * n * k; ++at) c[at / k] += a[at / k / n * k + at % k] * b[at % k * n + at / k % n];
}
inline void number_columns(int *a, unsigned char rows) {
    for (int at = 0; at < 2 * rows; ++at) a[at] = at / rows;
}

class Image {
public:
    Image(int height, int width) { resize(height, width); }
    void resize(int height, int width) { pixels.assign(std::size_t(height * (own_columns = width)), 0); }
    float *data() { return pixels.data(); }
    int rows() const { return int(pixels.size()) / own_columns; }
    int columns() const { return own_columns; }
    Image &operator+=(int more) { return resize(rows() + more, own_columns), *this; }
    float last() const { return pixels.back(); }

private:
    std::vector<float> pixels;
    int own_columns;
};
struct Photo : Image {
    Photo() : Image(1, 2) {}
};
struct Album {
    std::vector<Image> images{Image(2, 2)};
    Image cover{1, 1};
};
inline void consume(std::unique_ptr<Image>) {}
inline float paint(const std::function<void(Image &)> &painter) {
    Image image(1, 2);
    painter(image);
    return image.last();
}

struct Store {
    std::vector<int> values{1, 2, 3, 4};
    int half() const { return int(values.size()) / 2; }
    const std::vector<int> &kept() const { return values; }
    virtual int scaled(int n) const { return n * values.back(); }
    virtual ~Store() = default;
};

inline void halve(std::vector<double> &values) { for (double &each : values) each /= 2; }
inline void grow(std::vector<double> &values) { values.push_back(1); }
inline int negate(Eigen::MatrixXd &matrix) { return matrix = -matrix, 7; }
inline void twice(Eigen::Ref<Eigen::MatrixXd> matrix) { matrix *= 2; }
inline double norm(const Eigen::Vector3d &v) { return v.norm(); }
inline Eigen::MatrixXd product(const Eigen::MatrixXd &a, const Eigen::MatrixXd &b) { return a * b; }
inline void clear(double *values, int count) { values[count - 1] = 0; }
