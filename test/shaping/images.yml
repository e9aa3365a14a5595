Entry Point: images.hpp
Module Name: m
Clang Include Paths: /usr/include/opencv4
Libraries: opencv_core
Declarations:
  - { match: copied, share_memory: false }
  - { match: Camera::shared, share_memory: true }
