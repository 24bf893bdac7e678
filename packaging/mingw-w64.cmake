# Cross-compiles for 64-bit Windows. Only the POSIX flavour of mingw-w64 12 has std::thread and std::mutex.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
# The compiler's own runtime goes into the module, because users have none of its DLLs.
set(CMAKE_MODULE_LINKER_FLAGS_INIT "-static -s")
