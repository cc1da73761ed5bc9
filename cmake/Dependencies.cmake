find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(Protobuf 3.21 REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
# Only for --mpi.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)

find_library(CLP_LIBRARY Clp REQUIRED)
find_library(COIN_UTILS_LIBRARY CoinUtils REQUIRED)
find_library(MD_LIBRARY md REQUIRED)
find_library(MINIZIP_LIBRARY minizip REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
# The archive of the same protobuf, if there is one, lets the program start sooner.
cmake_path(GET Protobuf_LIBRARY PARENT_PATH protobuf_folder)
find_library(STEELYARD_PROTOBUF_ARCHIVE libprotobuf.a PATHS ${protobuf_folder} NO_DEFAULT_PATH)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)

if(STEELYARD_SANITIZE STREQUAL thread)
  # With this macro protobuf's maps get another layout than in the prebuilt library. libstdc++
  # must still know of the sanitizer.
  target_compile_options(protobuf::libprotobuf INTERFACE -U__SANITIZE_THREAD__ -D_GLIBCXX_TSAN=1)
endif()
