"""Calls the module that `npm start` builds."""

from geometry import Vec3f, lerp, path_length

path = [Vec3f(), Vec3f(3, 4, 0), Vec3f(x=3, y=4, z=12)]
print(f"the path to {path[-1]} is {path_length(path)} long")
print(f"halfway from 10 to 20 is {lerp(10, 20)}")
