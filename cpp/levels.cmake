# Sets `levels` to the instruction sets that SCREENWAVE_LEVELS asks for, lowest first.

# Sets runs_<level> if the processor of this build has it.
function(screenwave_check_level level)
  if(level STREQUAL generic)
    set(runs_generic ON PARENT_SCOPE)
    return()
  endif()
  include(CheckCXXSourceRuns)
  string(REPLACE avx512 avx512vl feature ${level})
  check_cxx_source_runs("int main() { return __builtin_cpu_supports(\"${feature}\") ? 0 : 1; }" runs_${level})
endfunction()

set(possible_levels generic)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$"
   AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  list(APPEND possible_levels avx2 avx512)
endif()

set(levels "")
foreach(level generic avx2 avx512)
  if(level IN_LIST SCREENWAVE_LEVELS OR (SCREENWAVE_LEVELS STREQUAL all AND level IN_LIST possible_levels))
    list(APPEND levels ${level})
  elseif(SCREENWAVE_LEVELS STREQUAL native AND level IN_LIST possible_levels)
    screenwave_check_level(${level})
    if(runs_${level})
      set(levels ${level})
    endif()
  endif()
endforeach()
if(NOT levels)
  message(FATAL_ERROR "SCREENWAVE_LEVELS must be all or native, or list some of generic, avx2 and avx512")
endif()
