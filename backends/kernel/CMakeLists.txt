cmake_minimum_required(VERSION 3.18)
project(taktline_kernel LANGUAGES NONE)

option(TAKTLINE_SANITIZE "Check memory accesses and undefined behaviour" OFF)

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  message(WARNING "No C++ compiler: Taktline is installed without its native search.")
  return()
endif()
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  message(WARNING "No Python headers: Taktline is installed without its native search.")
  return()
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp core/*.cpp bounds/*.cpp spaces/*.cpp cover/*.cpp packing/*.cpp rebalance/*.cpp)
nanobind_add_module(_kernel NOMINSIZE NOSTRIP ${sources})
target_include_directories(_kernel PRIVATE .)
if(NOT MSVC)
  # Fused multiply-adds would make guides, and so designs, differ between processors.
  target_compile_options(_kernel PRIVATE -Wall -Wextra -ffp-contract=off)
endif()
if(UNIX)
  # Nearly every file reads these, and they take longer to compile than most of the files.
  target_precompile_headers(_kernel PRIVATE <algorithm> <chrono> <cmath> <functional> <memory> <numeric> <optional>
                            <random> <unordered_map> <vector>)
endif()
if(TAKTLINE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -Og -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()
install(TARGETS _kernel LIBRARY DESTINATION taktline_backends/search)
