# make, make install PREFIX=/somewhere, and then make check PREFIX=/somewhere.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CARGO ?= cargo
CARGO_TARGET_DIR ?= target

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BUILT := $(CARGO_TARGET_DIR)/release

ifeq ($(shell uname),Darwin)
SHARED := libspectrum_sin.dylib
SONAME := libspectrum_sin.0.dylib
NAMING := -Wl,-install_name,@rpath/$(SONAME)
else
SHARED := libspectrum_sin.so
SONAME := libspectrum_sin.so.0
NAMING := -Wl,-soname,$(SONAME)
endif

.PHONY: all install check

all:
	$(CARGO) rustc --locked --release --target-dir "$(CARGO_TARGET_DIR)" -- -C link-arg=$(NAMING)

install: all
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 include/spectrum_sin.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 "$(BUILT)/libspectrum_sin.a" "$(DESTDIR)$(LIBDIR)"
	install -m 755 "$(BUILT)/$(SHARED)" "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(SHARED)"
	sed -e "s|@VERSION@|$(VERSION)|" \
	    -e "s|@LIBDIR@|$$($(call absolute,$(LIBDIR)))|" \
	    -e "s|@INCLUDEDIR@|$$($(call absolute,$(INCLUDEDIR)))|" \
	    spectrum-sin.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/spectrum-sin.pc"

check:
	PKG_CONFIG_PATH="$$($(call absolute,$(LIBDIR)))/pkgconfig" tests/run

# A shell command that prints a path from the root, as pkg-config needs it.
absolute = echo "$(1)" | sed 's|^\([^/]\)|$(CURDIR)/\1|'
