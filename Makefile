# A front for CMake. `make` only builds; `make demo` and `make test` first install what is missing
# (on Debian and its relatives).
#
#   make test FULL=1           also lint, sanitizers, aarch64, the Python package, optional parts
#   make test REFERENCE=DIR    also the tests on other people's codes and certificates
#   make bench PEERS='...'     the benchmarks; see docs/benchmarks.md

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
FULL_SWITCH = $(if $(FULL),ON,OFF)
MAKEFLAGS += --no-print-directory

.PHONY: all demo test bench install clean

all:
	@cmake -S . -B $(BUILD) --log-level=WARNING -DHAMCOVER_TESTS=OFF
	@cmake --build $(BUILD) -j $(JOBS)

demo:
	@scripts/setup.sh build
	@$(MAKE) all
	@scripts/demo.sh $(BUILD)

test:
	@scripts/setup.sh $(if $(FULL),full,test)
	@cmake -S . -B $(BUILD) --log-level=WARNING -DHAMCOVER_TESTS=ON -DHAMCOVER_FULL_TESTS=$(FULL_SWITCH) \
	    -DHAMCOVER_WERROR=$(FULL_SWITCH) -DHAMCOVER_REFERENCE='$(abspath $(REFERENCE))'
	@cmake --build $(BUILD) -j $(JOBS)
	@ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --no-label-summary

bench: all
	python3 bench/run.py --build $(BUILD) $(PEERS)

install: all
	cmake --install $(BUILD) --prefix $(PREFIX)

clean:
	rm -rf $(BUILD)
