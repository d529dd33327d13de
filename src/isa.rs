//! The choice of vector instructions, made at run time.

use std::fmt;
use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use pulp::x86::{V3, V4};

/// A set of vector instructions that this processor has.
///
/// Every set gives the same results. It is displayed as `AVX-512`, `AVX2`, `NEON` or `portable`.
#[derive(Clone, Copy, Debug)]
pub struct Isa(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    #[cfg(target_arch = "x86_64")]
    Avx512(V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
    /// Whatever the build's target always has, such as SSE2 or NEON.
    Portable,
}

/// The set that has been chosen in place of the widest.
static CHOSEN: OnceLock<Isa> = OnceLock::new();

impl Isa {
    /// Every set that this processor has, the widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            V4::try_new().map(Level::Avx512),
            #[cfg(target_arch = "x86_64")]
            V3::try_new().map(Level::Avx2),
            Some(Level::Portable),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// The widest set that this processor has.
    pub fn best() -> Self {
        CHOSEN.get().copied().or_else(|| Self::available().next()).unwrap_or(Self(Level::Portable))
    }

    /// Makes this the set that [`Isa::best`] gives from now on. Only the first choice counts.
    pub(crate) fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }

    /// Runs `work` compiled for this set. That reaches only as far as it is inlined, so the
    /// closure and what it calls are marked `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => simd.vectorize(work),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => simd.vectorize(work),
            Level::Portable => apart(work),
        }
    }
}

/// Keeps the portable copy of some work out of its caller, as the other copies are.
#[inline(never)]
fn apart<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "AVX2",
            Level::Portable if cfg!(target_arch = "aarch64") => "NEON",
            Level::Portable => "portable",
        })
    }
}
