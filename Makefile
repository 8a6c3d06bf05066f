# Needs Python 3.11 or later and a C++20 compiler. Everything else goes into .venv.
PYTHON ?= python3

BIN := $(CURDIR)/.venv/bin
# Ninja would try to join make's jobs, and cannot with make before 4.4.
unexport MAKEFLAGS
export PATH := $(BIN):$(PATH)
# The Python in .venv has the headers of Eigen and Boost.
CONFIGURE := cmake -S . -G Ninja -DPython_EXECUTABLE="$(BIN)/python"
INSTALL := "$(BIN)/python" -m pip install --quiet --no-build-isolation -Cbuild-dir=build/python
# For this machine's instruction set alone. `pip install .` and every wheel have them all.
NATIVE := -Ccmake.define.SCREENWAVE_LEVELS=native -Ccmake.define.SCREENWAVE_TESTS=OFF

.PHONY: demo test test-oldest test-aarch64 benchmark lint format sanitize thread-sanitize embedding packaging clean

## Solves the paper's five strips, and draws them.
demo: .venv/build.stamp
	@echo "Building screenwave; the first time takes about two minutes."
	$(INSTALL) $(NATIVE) .
	"$(BIN)/screenwave" solve

## The C++ tests for each instruction set, then the Python tests.
test: .venv/test.stamp
	$(INSTALL) -Ccmake.define.SCREENWAVE_LEVELS=all -Ccmake.define.SCREENWAVE_TESTS=ON \
	    -Ccmake.define.SCREENWAVE_WERROR=$(if $(CI),ON,OFF) ".[dask,benchmark,drawings]"
	"$(BIN)/ctest" --test-dir build/python --output-on-failure --no-tests=error
	"$(BIN)/python" -m pytest --numprocesses=2 --dist=worksteal

## After `make test`: the Python tests again, with the oldest declared version of every dependency.
test-oldest: .venv/test.stamp
	tools/check_oldest.sh

## The C++ tests, cross-compiled and emulated. On Debian it needs g++-aarch64-linux-gnu and qemu-user.
test-aarch64: .venv/build.stamp
	"$(BIN)"/$(CONFIGURE) -B build/aarch64 -DSCREENWAVE_TESTS=ON -DSCREENWAVE_WERROR=ON \
	    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
	    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
	    "-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-L;/usr/aarch64-linux-gnu"
	"$(BIN)/cmake" --build build/aarch64
	"$(BIN)/ctest" --test-dir build/aarch64 --output-on-failure --no-tests=error

benchmark: .venv/build.stamp
	$(INSTALL) $(NATIVE) ".[benchmark]"
	"$(BIN)/python" benchmarks/run.py

## After `make test`, which installs what mypy must see.
lint: .venv/lint.stamp
	tools/lint.sh

format: .venv/lint.stamp
	"$(BIN)/ruff" format
	"$(BIN)/clang-format" -i $$(git ls-files '*.cpp' '*.hpp')

## The C++ tests under sanitizers, for one instruction set.
LEVEL ?= generic
sanitize: SANITIZERS = address,undefined
thread-sanitize: SANITIZERS = thread
sanitize thread-sanitize: .venv/build.stamp
	"$(BIN)"/$(CONFIGURE) -B build/$@ -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-Og -g1" \
	    -DSCREENWAVE_TESTS=ON -DSCREENWAVE_LEVELS=$(LEVEL) -DSCREENWAVE_SANITIZE=$(SANITIZERS)
	"$(BIN)/cmake" --build build/$@
	"$(BIN)/ctest" --test-dir build/$@ --output-on-failure --no-tests=error

## Installs the C++ library without Python, and uses it from another project.
embedding: .venv/build.stamp
	tools/check_embedding.sh

## Builds an sdist, a wheel from that, and runs the wheel in a clean environment.
packaging: .venv/test.stamp
	tools/check_packaging.sh

clean:
	rm -rf .venv build

.venv/build.stamp: pyproject.toml
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet "pip>=25.1"
	"$(BIN)/python" -m pip install --quiet --group build
	touch $@

.venv/test.stamp .venv/lint.stamp: .venv/%.stamp: .venv/build.stamp
	"$(BIN)/python" -m pip install --quiet --group $*
	touch $@
