// A noise barrier and a shed on grass, beside a road. It fails if an answer is wrong.
#include <cmath>
#include <exception>
#include <iostream>
#include <screenwave/screenwave.hpp>

namespace sw = screenwave;

namespace {

sw::Scene roadside() {
    const sw::Material grass = sw::Material::impedance({0.06, -0.07});
    const sw::Material lining = sw::Material::impedance(0.6);
    const sw::Material hard = sw::Boundary::hard;
    return sw::Scene({sw::Part::wall({{-8, 0}, {-1, 0}}, hard),  // on y = 0: a patch of road
                      sw::Part::wall({{0, 0}, {0, 2.5}, {-0.5, 3}}, {lining}, {hard}),
                      sw::Part::polygon({{6, 0}, {9, 0}, {9, 2}, {7.5, 2.8}, {6, 2}}, hard)},
                     grass);
}

bool run() {
    const double k = 2 * std::acos(-1.0) * 125 / 343;  // 125 Hz in air, with lengths in metres
    const double tol = 1e-5;
    const sw::Solver solver(roadside(), k, sw::Panels{tol});

    const sw::LineSource near_lane(-3, 0.5);
    const sw::LineSource far_lane(-6, 0.5);
    const sw::Solution traffic = solver.solve(near_lane + 0.5 * far_lane);
    if (const auto& shortfall = traffic.shortfall()) {
        std::cerr << shortfall->message << '\n';
        return false;
    }
    for (const double x : {4.0, 20.0, 200.0}) {
        std::cout << "insertion loss at " << x << " m: " << traffic.insertion_loss(x, 1.5)
                  << " dB\n";
    }

    // By reciprocity, a source at the listener gives the same field at the lanes.
    const sw::Solution back = solver.solve(sw::LineSource(4, 1.5));
    const sw::Complex expected = back.field(-3, 0.5) + 0.5 * back.field(-6, 0.5);
    const double error = std::abs(traffic.field(4, 1.5) / expected - 1.0);
    std::cout << "reciprocity: error " << error << '\n';
    return error < tol;
}

}  // namespace

int main() {
    try {
        return run() ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
