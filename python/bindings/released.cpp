#include "released.hpp"

#include <chrono>
#include <thread>

#include "base/progress.hpp"

namespace bindings {
namespace {

unsigned long main_thread = 0;
/// It owns a reference, and keeps the last for ever: at exit there is no Python to give it back to.
PyObject* progress_display = nullptr;

/// Like py::gil_scoped_release, but safe in a daemon thread. Python ends such a thread when it asks
/// for the GIL during shutdown, by an unwinding that no destructor may let through.
class WithoutGil {
  public:
    WithoutGil() = default;
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;

    ~WithoutGil() {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            while (true) {
                std::this_thread::sleep_for(std::chrono::hours(1));
            }
        }
    }

  private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// Looks after one call on the main thread.
class Watch {
  public:
    void check() {
        const py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) {
            throw py::error_already_set();
        }
        const auto progress = sw::detail::progress();
        if (progress && progress_display != nullptr) {
            const auto show = py::reinterpret_borrow<py::object>(progress_display);
            shown_by_ = show;
            show(py::make_tuple(progress->stage, progress->unknowns, progress->fraction));
        }
    }

    void finish() const {
        if (shown_by_) {
            shown_by_(py::none());
        }
    }

  private:
    py::object shown_by_;
};

}  // namespace

void set_main_thread(unsigned long ident) { main_thread = ident; }

void set_progress(const py::object& show) {
    PyObject* held = show.is_none() ? nullptr : show.inc_ref().ptr();
    py::handle(std::exchange(progress_display, held)).dec_ref();
}

void run_released(const std::function<void()>& work) {
    if (PyThread_get_thread_ident() != main_thread) {
        const WithoutGil no_gil;
        work();
        return;
    }
    Watch watch;
    try {
        const sw::InterruptScope interrupts([&] { watch.check(); });
        const WithoutGil no_gil;
        work();
    } catch (...) {
        // What stopped the work matters more than a display that fails too.
        try {
            watch.finish();
        } catch (py::error_already_set& error) {
            error.discard_as_unraisable("clearing the display of progress");
        }
        throw;
    }
    watch.finish();
}

}  // namespace bindings
