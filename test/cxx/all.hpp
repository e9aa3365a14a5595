#include "help.hpp"
#include "idioms.hpp"
#include "standard.hpp"
#include "templates.hpp"
