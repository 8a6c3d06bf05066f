# Compiled once, for any processor.
set(common_sources
    src/base/cache.cpp
    src/base/message.cpp
    src/base/parallel.cpp
    src/base/progress.cpp
    src/base/resources.cpp

    src/quadrature/gauss_legendre.cpp
    src/special/hankel.cpp

    src/geometry/box_tree.cpp
    src/geometry/contacts.cpp
    src/geometry/cutting.cpp
    src/geometry/doubts.cpp
    src/geometry/endless.cpp
    src/geometry/lining.cpp
    src/geometry/material.cpp
    src/geometry/part.cpp
    src/geometry/plan.cpp
    src/geometry/runs.cpp
    src/geometry/scene.cpp
    src/geometry/surfaces.cpp
    src/geometry/vertex_pool.cpp
    src/geometry/winding.cpp

    src/rays/beams.cpp
    src/rays/network.cpp
    src/rays/twin.cpp

    src/solver/cancellation.cpp
    src/solver/choice.cpp
    src/solver/collinear.cpp
    src/solver/dispatch.cpp
    src/solver/fields.cpp
    src/solver/line_fields.cpp
    src/solver/line_power.cpp
    src/solver/line_setup.cpp
    src/solver/line_solution.cpp
    src/solver/line_solver.cpp
    src/solver/line_sum.cpp
    src/solver/line_sum_error.cpp
    src/solver/many_waves.cpp
    src/solver/paper.cpp
    src/solver/problem.cpp
    src/solver/radiation.cpp
    src/solver/scene_checks.cpp
    src/solver/scene_methods.cpp
    src/solver/scene_solution.cpp
    src/solver/scene_solver.cpp
    src/solver/scene_strips.cpp
    src/solver/settings.cpp
    src/solver/shortfalls.cpp
    src/solver/solution.cpp
    src/solver/solver.cpp
    src/solver/superposition.cpp
    src/solver/terms.cpp)

# Compiled once for each instruction set.
set(level_sources
    src/quadrature/filon.cpp

    src/algebra/cholesky.cpp
    src/algebra/divide.cpp
    src/algebra/gmres.cpp
    src/algebra/lu.cpp
    src/algebra/matrix.cpp
    src/algebra/real_matrix.cpp
    src/algebra/spectral_norm.cpp
    src/algebra/tile_product.cpp

    src/corner/check.cpp
    src/corner/far_field.cpp
    src/corner/field.cpp
    src/corner/kernel.cpp
    src/corner/lighting.cpp
    src/corner/method.cpp
    src/corner/path_integral.cpp
    src/corner/poles.cpp
    src/corner/power.cpp
    src/corner/scattered.cpp
    src/corner/spectra.cpp
    src/corner/system.cpp
    src/corner/wave_table.cpp

    src/edge/density.cpp
    src/edge/far_field.cpp
    src/edge/field.cpp
    src/edge/half_plane.cpp
    src/edge/line_source.cpp
    src/edge/method.cpp
    src/edge/mode_sums.cpp
    src/edge/modes.cpp
    src/edge/response.cpp
    src/edge/source_power.cpp
    src/edge/system.cpp
    src/edge/systems.cpp
    src/edge/transform.cpp
    src/edge/verified.cpp

    src/galerkin/cell.cpp
    src/galerkin/chain.cpp
    src/galerkin/checks.cpp
    src/galerkin/density.cpp
    src/galerkin/exponential_sum.cpp
    src/galerkin/far_field.cpp
    src/galerkin/field.cpp
    src/galerkin/load.cpp
    src/galerkin/mesh.cpp
    src/galerkin/method.cpp
    src/galerkin/paper_basis.cpp
    src/galerkin/strip.cpp

    src/panels/assembly.cpp
    src/panels/blocks.cpp
    src/panels/divider.cpp
    src/panels/graded_rule.cpp
    src/panels/ground.cpp
    src/panels/incident.cpp
    src/panels/kernel.cpp
    src/panels/law.cpp
    src/panels/layer.cpp
    src/panels/local_series.cpp
    src/panels/many_fields.cpp
    src/panels/mesh.cpp
    src/panels/method.cpp
    src/panels/numbering.cpp
    src/panels/outline.cpp
    src/panels/pairs.cpp
    src/panels/panel.cpp
    src/panels/powers.cpp
    src/panels/room.cpp
    src/panels/scattered.cpp
    src/panels/shapes.cpp
    src/panels/system.cpp
    src/panels/targets.cpp
    src/panels/wedge.cpp

    src/solver/level.cpp)

# Tests of the public interface and of the code that is compiled once.
set(common_tests
    tests/main.cpp

    tests/base/cache.cpp
    tests/base/message.cpp
    tests/base/parallel.cpp
    tests/base/resources.cpp
    tests/edge/method.cpp
    tests/geometry/parts.cpp
    tests/geometry/random_scenes.cpp
    tests/geometry/tidying.cpp
    tests/quadrature/gauss_rules.cpp
    tests/rays/beams.cpp
    tests/solver/choice.cpp
    tests/solver/collinear.cpp
    tests/solver/interface.cpp
    tests/solver/many_waves.cpp
    tests/solver/release_1_0.cpp
    tests/solver/scenes.cpp
    tests/solver/sums.cpp)

# Tests of one instruction set's code, compiled and run once for each.
set(level_tests
    tests/algebra/cholesky.cpp
    tests/algebra/matrix.cpp
    tests/corner/method.cpp
    tests/galerkin/chain.cpp
    tests/galerkin/kernel.cpp
    tests/galerkin/method.cpp
    tests/panels/ground.cpp
    tests/panels/pairs.cpp
    tests/panels/shapes.cpp
    tests/quadrature/filon.cpp
    tests/simd/simd.cpp
    tests/special/faddeeva.cpp
    tests/special/hankel.cpp)
