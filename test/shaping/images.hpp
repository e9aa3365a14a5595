#pragma once
#include <opencv2/core.hpp>

inline cv::Mat same(const cv::Mat &image) { return image; }
inline cv::Mat copied(const cv::Mat &image) { return image; }
inline cv::Mat filled(int type) { return cv::Mat(2, 3, type, cv::Scalar::all(7)); }
inline int type_of(const cv::Mat &image) { return image.type(); }
inline double total(const cv::Mat &image) { return cv::sum(image)[0]; }
inline void clear(cv::Mat &image) { image.setTo(0); }
inline cv::Mat corner(const cv::Mat &image) { return image(cv::Rect(1, 1, 2, 2)); }
inline int depth(const cv::Mat_<float> &) { return 32; }
inline int depth(const cv::Mat_<double> &) { return 64; }
inline cv::Matx22d transposed(const cv::Matx22d &matrix) { return matrix.t(); }
inline cv::Vec3f doubled(cv::Vec3f vector) { return vector * 2; }
inline cv::Rect rectangle(cv::Point origin, cv::Size size) { return {origin, size}; }
inline cv::Point3d negated(cv::Point3d point) { return -point; }
inline cv::Scalar brighter(cv::Scalar colour) { return colour + cv::Scalar::all(1); }
inline void doubled_into(cv::InputArray source, cv::OutputArray target) { cv::add(source, source, target); }
inline int rows_of(const cv::Mat *image) { return image ? image->rows : -1; }

struct Camera {
    cv::Mat frame;
    cv::Matx33d shared = cv::Matx33d::eye();
    cv::Vec3f own{1, 2, 3};
    double frame_total() const { return cv::sum(frame)[0]; }
};
