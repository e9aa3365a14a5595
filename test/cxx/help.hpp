// Comments in every style and place, which become docstrings.
#pragma once
#include <string>

namespace help {
enum class Unit { metre, foot };
/**
 * @brief Converts a \c length, see @ref Unit.
 *
 * It rounds <b>down</b>.
 * @ingroup units
 * @param[in] value the length,
 *        which is positive
 * @param unit  its unit
 * @return the length in metres
 * @throws std::range_error if it is too long
 * @code
 * convert(3); // @param
 * @endcode
 */
inline double convert(double value, Unit unit = Unit::foot, const char *label = "m") { return unit == Unit::foot && label ? value * 0.3 : value; }

/*****************************
 ** Has a wide margin.
 ** And a second line.
 *****************************/
inline void framed() {}

struct Size {
    int width;   ///< Across.
    int height;  //!< Down,
                 //!< on two lines.
    int depth;
    int left, right;  // Of the last.
    int plain;        /* After a field. */
    int bare;
    int area(int scale = 2) const { return width * height * scale; }  ///< Of the face.
    int volume() const { return 0; }
    int longer() const {
        return 0;
    }  ///< After a body.
    int last;
};
struct Tight { int only; /**< Inside. */ int other; };
enum Level { low, /**< The lowest. */ high /**< The highest. */ };
inline int twice(int n) { return 2 * n; }
inline double twice(double n) { return 2 * n; }
}  // namespace help
