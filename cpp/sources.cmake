# Compiled once, for any processor.
set(common_sources
    src/core/checks.cpp
    src/core/dispatch.cpp
    src/core/fields.cpp
    src/core/message.cpp
    src/core/parallel.cpp
    src/core/power.cpp
    src/core/problem.cpp
    src/core/solution.cpp
    src/core/solver.cpp

    src/quadrature/gauss_legendre.cpp
    src/special/hankel.cpp)

# Compiled once for each instruction set.
set(level_sources
    src/core/level.cpp

    src/edge/block.cpp
    src/edge/density.cpp
    src/edge/far_field.cpp
    src/edge/field.cpp
    src/edge/half_plane.cpp
    src/edge/ladder.cpp
    src/edge/line_source.cpp
    src/edge/method.cpp
    src/edge/mode_sums.cpp
    src/edge/modes.cpp
    src/edge/response.cpp
    src/edge/source_power.cpp
    src/edge/system.cpp
    src/edge/transform.cpp
    src/edge/verified.cpp

    src/galerkin/cell.cpp
    src/galerkin/chain.cpp
    src/galerkin/density.cpp
    src/galerkin/exponential_sum.cpp
    src/galerkin/far_field.cpp
    src/galerkin/field.cpp
    src/galerkin/load.cpp
    src/galerkin/lu.cpp
    src/galerkin/matrix.cpp
    src/galerkin/mesh.cpp
    src/galerkin/method.cpp
    src/galerkin/paper_basis.cpp
    src/galerkin/spectral_norm.cpp
    src/galerkin/strip.cpp

    src/quadrature/filon.cpp)

# Tests of the public interface and of the code that is compiled once.
set(common_tests
    tests/main.cpp

    tests/edge_waves.cpp
    tests/gauss_rules.cpp
    tests/interface.cpp
    tests/parallel.cpp)

# Tests of one instruction set's code, compiled and run once for each.
set(level_tests
    tests/edge_blocks.cpp
    tests/faddeeva.cpp
    tests/filon.cpp
    tests/galerkin_algebra.cpp
    tests/galerkin_kernel.cpp
    tests/galerkin_solution.cpp
    tests/hankel.cpp
    tests/simd.cpp)
