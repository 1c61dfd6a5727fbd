# Short names for the usual jobs. CMake does the building: see CMakePresets.json.
#
#   make            build build/diorama
#   make demo       install what is missing, build, and render a shipped scene
#   make test       install what is missing, build, and run the tests
#   make sanitize   the tests under AddressSanitizer and UndefinedBehaviorSanitizer
#   make python     install the Python package three ways, test it, and leave a wheel in build/wheels
#   make portable   check that the CPU device draws the same bytes from Clang and on aarch64
#   make lean       build build-lean/diorama without OpenGL, render in an empty root with it, and print that root's size
#   make coverage   the tests' line coverage by folder; TESTS="base_files mesh_bvh" picks test programs
#   make references draw the worlds' reference pictures in tests/render/worlds again
#   make fuzz       fuzz each parser for ten minutes; FUZZ_SECONDS=5 and PARSERS="obj mtl" change that
#   make lint       check the layout and run the static checkers; `make format` mends the layout
#   make docs       write docs/scene-reference.md from the scene reader's tables
#   make manual     follow the manual's links and run its examples
#   make gallery    draw the pictures in docs/gallery and docs/tutorial; the animation needs ffmpeg
#   make examples   generate the pictures and the model in examples/files again
#   make bench      install the peers and print ratios to them; ROWS="yard device" picks rows or groups of them,
#                   and MODELS=FOLDER names a folder of public models
#   make slurm      render through a one-node Slurm on loopback, and compare with a single run
#   make debian13   as root: `make demo test` in a fresh chroot; also debian12, and COMPILER=clang
#   make clean
#
# CMAKE_FLAGS passes options on, as in `make CMAKE_FLAGS=-DDIORAMA_DRACO=OFF`.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
# The system's own Python is the one that sees the system's NumPy and Pillow.
PYTHON ?= /usr/bin/python3
FUZZ_SECONDS ?= 600
WORLDS = island cabin lagoon fireflies race
COMPILER ?= gcc

configure = cmake --preset $(1) --log-level=WARNING $(CMAKE_FLAGS) >/dev/null
build = $(call configure,$(1)) && cmake --build --preset $(1) --parallel $(JOBS)

.PHONY: all demo test sanitize portable lean python coverage references fuzz lint format docs manual gallery examples bench slurm debian12 debian13 clean
.NOTPARALLEL:

all:
	@$(call build,default)

demo:
	@scripts/install-packages.sh build
	@$(call build,default)
	build/diorama render island -o build/demo.png
	@echo "The picture is $$(pwd)/build/demo.png"

test sanitize:
	@scripts/install-packages.sh build test
	@$(call build,$@)
	@scripts/run-tests.sh $@ $(JOBS)

python:
	@scripts/install-packages.sh build python
	@scripts/check-python.sh $(PYTHON) $(CMAKE_FLAGS)

portable:
	@scripts/install-packages.sh build test portable
	@$(call build,test) --target device_checks
	@scripts/check-portability.sh

lean:
	@scripts/install-packages.sh build
	@$(call build,lean) --target diorama_program
	@scripts/empty-root.sh build-lean/diorama

coverage:
	@scripts/install-packages.sh build test coverage
	@$(call build,coverage) $(if $(TESTS),--target $(TESTS))
	@scripts/coverage.sh $(JOBS) $(TESTS)

references: all
	for world in $(WORLDS); do build/diorama render $$world --size 256x144 -o tests/render/worlds/$$world.png || exit; done

fuzz:
	@scripts/install-packages.sh build fuzz
	@$(call build,fuzz)
	@$(PYTHON) -B fuzz/campaign.py --seconds $(FUZZ_SECONDS) --jobs $(JOBS) $(FUZZ_FLAGS) --parsers $(PARSERS)

lint:
	@scripts/install-packages.sh build test lint
	@$(call build,test) --target scene_reference device_checks
	@scripts/lint.sh $(JOBS)

format:
	@scripts/lint.sh --format

docs:
	@$(call build,default) --target scene_reference
	build/scene_reference >docs/scene-reference.md

manual:
	@scripts/install-packages.sh build manual
	@$(call build,default) --target diorama_program diorama_library
	@$(PYTHON) -B tools/manual/check.py build/diorama

gallery: all
	mkdir -p docs/gallery
	for world in $(filter-out fireflies,$(WORLDS)); do \
	  build/diorama render $$world --quality high --size 960x540 -o docs/gallery/$$world.jpg || exit; done
	build/diorama render fireflies --time 12 --quality high --size 960x540 -o docs/gallery/fireflies.jpg
	build/diorama render race --inputs worlds/race/lap.json --time 0.9 --fps 12.5 --frames 0:30 --quality high \
	  --size 416x234 -D post.dither=false -D objects.laps.visible=false -o docs/gallery/race.gif
	$(PYTHON) -B tools/manual/tutorial.py build/diorama

examples: all
	$(PYTHON) -B tools/example_files.py build/diorama

bench:
	@scripts/install-packages.sh build bench
	@$(call build,default)
	xvfb-run -a -s '-screen 0 1920x1200x24' $(PYTHON) -B bench/run.py $(if $(MODELS),--models "$(MODELS)") $(ROWS)

slurm:
	@scripts/install-packages.sh build slurm
	@$(call build,default)
	recipes/try-slurm.sh

debian12:
	scripts/in-debian.sh bookworm $(COMPILER)

debian13:
	scripts/in-debian.sh trixie $(COMPILER)

clean:
	rm -rf build build-sanitize build-coverage build-fuzz build-device build-lean
