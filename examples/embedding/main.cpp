// Solves two cases through screenwave's C++ interface, and fails if an answer is wrong.
#include <Eigen/LU>
#include <cmath>
#include <exception>
#include <iostream>
#include <screenwave/screenwave.hpp>
#include <vector>

namespace sw = screenwave;

namespace {

bool report(const char* name, double error, double allowed) {
    const bool good = error <= allowed;
    std::cout << name << ": error " << error << (good ? "\n" : ", which is too large\n");
    return good;
}

/// A slit of half-width 1/k in a hard wall, lit squarely, lets 0.99084524 of the power through.
bool check_slit() {
    const sw::Solution solution =
        sw::solve(sw::Geometry::aperture({{-1.0, 1.0}}), sw::PlaneWave::from_degrees(-90), 1.0,
                  sw::EdgeWaves{1e-10});
    return report("slit", std::abs(solution.transmission() - 0.99084524), 1e-8) &&
           !solution.shortfall();
}

bool check_two_strips() {
    const auto screen = sw::Geometry::screen({{0.0, 2.0}, {2.5, 6.0}});
    const auto wave = sw::PlaneWave::from_degrees(-45);
    const double k = 1e4;
    const sw::Solver solver(screen, k, sw::Galerkin{3});
    const sw::Solution galerkin = solver.solve(wave);
    const sw::Solution edge_waves = sw::solve(screen, wave, k);

    // The library writes straight into this program's own Eigen vectors.
    const Eigen::VectorXd theta = Eigen::VectorXd::LinSpaced(9, -std::acos(-1.0), 0.0);
    Eigen::VectorXcd first(theta.size());
    Eigen::VectorXcd second(theta.size());
    galerkin.far_field(theta.size(), theta.data(), first.data());
    edge_waves.far_field(theta.size(), theta.data(), second.data());

    // This program's LU and the library's are the same templates, compiled differently.
    const auto size = static_cast<Eigen::Index>(solver.unknowns());
    const std::vector<sw::Complex> entries = solver.matrix();
    const std::vector<sw::Complex> coefficients = galerkin.coefficients();
    const Eigen::Map<const Eigen::MatrixXcd> matrix(entries.data(), size, size);
    const Eigen::VectorXcd load = matrix * Eigen::VectorXcd::Map(coefficients.data(), size);
    const Eigen::VectorXcd again = matrix.partialPivLu().solve(load);

    return report("the two methods", (first - second).norm() / second.norm(), 1e-4) &&
           report("our own LU", (matrix * again - load).norm() / load.norm(), 1e-12);
}

}  // namespace

int main() {
    try {
        std::cout << "instruction set: " << sw::build_info().instruction_set << '\n';
        return check_slit() && check_two_strips() ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
