// The fields of many waves together, against each alone.
#include "solver/many_waves.hpp"

#include <boost/test/unit_test.hpp>
#include <screenwave/screenwave.hpp>

BOOST_AUTO_TEST_SUITE(many_waves)

using namespace screenwave;

BOOST_AUTO_TEST_CASE(a_map_with_land_vertices_and_a_leaf_that_is_not_full) {
    const Scene scene({Part::polygon({{0, 0}, {1, 0}, {0, 1}}, Boundary::hard),
                       Part::wall({{1, 0}, {2, 1}}, Material::sheet(1.0, 0.5))});
    std::vector<double> x;
    std::vector<double> y;
    for (int row = -10; row < 21; ++row) {
        for (int column = -10; column < 21; ++column) {
            x.push_back(column / 4.0);
            y.push_back(row / 4.0);
        }
    }
    const std::vector<Superposition> waves{Superposition(PlaneWave::from_degrees(-30)),
                                           Superposition(LineSource(0.6, 0.45)),
                                           Superposition(PlaneWave::from_degrees(100))};
    const Solver solver(scene, 3.0, Panels{1e-3});
    std::vector<Complex> together(waves.size() * x.size());
    BOOST_TEST(!detail::fields_of(solver, waves, x, y, together.data()).has_value());
    for (std::size_t wave = 0; wave < waves.size(); ++wave) {
        const Solution alone = solver.solve(waves[wave]);
        for (std::size_t n = 0; n < x.size(); ++n) {
            const Complex exact = alone.field(x[n], y[n]);
            const Complex ours = together[wave * x.size() + n];
            BOOST_TEST((std::isnan(exact.real()) ? std::isnan(ours.real())
                                                 : std::abs(ours - exact) < 1e-5));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
