// Materials, parts and scenes.
#include <pybind11/native_enum.h>

#include <tuple>

#include "base/blocks.hpp"
#include "base/layout.hpp"
#include "base/method.hpp"
#include "bindings.hpp"
#include "geometry/plan.hpp"
#include "released.hpp"
#include "solver/choice.hpp"
#include "solver/settings.hpp"

namespace bindings {
namespace {

using Materials = std::vector<sw::Material>;

std::vector<sw::Point> to_points(const Array<double>& vertices) {
    if (vertices.size() > 0 && (vertices.ndim() != 2 || vertices.shape(1) != 2)) {
        throw std::invalid_argument("vertices must have one row (x, y) for each");
    }
    std::vector<sw::Point> points(static_cast<std::size_t>(vertices.size()) / 2);
    for (std::size_t n = 0; n < points.size(); ++n) {
        points[n] = {.x = vertices.data()[2 * n], .y = vertices.data()[2 * n + 1]};
    }
    return points;
}

void mark_fluid(const sw::Scene& scene, const Array<double>& x, const Array<double>& y,
                Array<bool> out) {
    constexpr double seconds_each = 5e-8;
    const std::size_t count = common_size(x, y, out);
    bool* fluid = out.mutable_data();
    released([&] {
        sw::detail::for_each_block(count, seconds_each, [&](std::size_t first, std::size_t size) {
            for (std::size_t n = first; n < first + size; ++n) {
                fluid[n] = scene.is_fluid({.x = x.data()[n], .y = y.data()[n]});
            }
        });
    });
}

/// Its ends, whether its left and its right are an impedance, whether it is a sheet, and whether
/// its start and its end are endless.
auto segments_of(const sw::Scene& scene) {
    const sw::detail::Layout& layout = *sw::detail::layout_of(scene);
    const auto is_lined = [](const sw::Material& side) {
        return !side.is_sheet() && !side.perfect();
    };
    std::vector<std::tuple<double, double, double, double, bool, bool, bool, bool, bool>> rows;
    rows.reserve(layout.segments.size());
    for (const sw::detail::Segment& segment : layout.segments) {
        const sw::Point start = layout.vertices[segment.start];
        const sw::Point end = layout.vertices[segment.end];
        rows.emplace_back(start.x, start.y, end.x, end.y, is_lined(segment.left),
                          segment.backing == sw::detail::Backing::fluid && is_lined(segment.right),
                          segment.left.is_sheet(), segment.endless_start, segment.endless_end);
    }
    return rows;
}

}  // namespace

void bind_scene(py::module_& module) {
    py::class_<sw::Material>(module, "Material")
        .def(py::init<sw::Boundary>())
        .def_static("impedance", &sw::Material::impedance)
        .def_static("sheet", &sw::Material::sheet);
    py::native_enum<sw::Infinite>(module, "Infinite", "enum.Enum")
        .value("none", sw::Infinite::none)
        .value("start", sw::Infinite::start)
        .value("end", sw::Infinite::end)
        .value("both", sw::Infinite::both)
        .finalize();
    py::class_<sw::Part>(module, "Part")
        .def_static("wall",
                    [](const Array<double>& vertices, Materials left, Materials right,
                       sw::Infinite infinite) {
                        return sw::Part::wall(to_points(vertices), std::move(left),
                                              std::move(right), infinite);
                    })
        .def_static("polygon", [](const Array<double>& vertices, const Materials& materials) {
            const std::vector<sw::Point> points = to_points(vertices);
            return released([&] { return sw::Part::polygon(points, materials); });
        });
    py::class_<sw::Scene>(module, "Scene")
        .def(py::init([](std::vector<sw::Part> parts, const std::optional<sw::Material>& ground) {
            return released([&] { return sw::Scene(std::move(parts), ground); });
        }))
        .def_static("of_screen", &sw::Scene::of_screen)
        .def("is_fluid", &mark_fluid)
        .def("doubts", &sw::Scene::doubts)
        .def("segments", &segments_of);
    module.def("panels_seconds", [](const sw::Scene& scene, double k, const sw::Panels& method) {
        return sw::detail::methods().panels_seconds(*sw::detail::layout_of(scene), k, method);
    });
    module.def("choose_method",
               [](const sw::Scene& scene, py::handle wave, double k, std::optional<double> tol) {
                   const auto known = wave.is_none() ? std::nullopt : std::optional(to_wave(wave));
                   const sw::AnyMethod method = released([&] {
                       return sw::detail::choose_for(scene, known ? &*known : nullptr, k, tol);
                   });
                   return std::pair(method.name(), sw::detail::tolerance(method));
               });
}

}  // namespace bindings
