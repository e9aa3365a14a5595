#pragma once
#ifndef LIB_GAIN
#error "LIB_GAIN comes from the config"
#endif
struct Foreign { int bits; };
