# Names all missing libraries at once, since pip shows only the first error of a build.
set(missing "")
foreach(library cairo CLI11 fftw3f flac hdf5 jack libhwy libmd libmpg123 matio nlohmann_json ogg
                pangocairo portaudio-2.0 sndfile spdlog yaml-cpp zlib)
  execute_process(COMMAND ${PKG_CONFIG_EXECUTABLE} --exists ${library} RESULT_VARIABLE is_missing)
  if(is_missing)
    list(APPEND missing ${library})
  endif()
endforeach()
if(missing)
  list(JOIN missing ", " missing)
  file(STRINGS ${PROJECT_SOURCE_DIR}/scripts/libraries.txt packages REGEX "^[^#]")
  list(JOIN packages " " packages)
  message(FATAL_ERROR "These libraries are missing: ${missing}.\n"
                      "On Debian or Ubuntu: apt install ${packages}")
endif()
