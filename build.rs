//! Takes the 48K ROM from the `rustzx-core` crate, so that the repository holds no copy.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "rom")]
    if let Err(cause) = rom::extract() {
        println!("cargo::error=cannot build the 48K ROM image (see roms/README.md): {cause}");
    }
}

#[cfg(feature = "rom")]
mod rom {
    use std::{env, error::Error, fs, path::Path, time::Duration};

    use rustzx_core::host::{self, FrameBufferSource};
    use rustzx_core::zx::machine::ZXMachine;
    use rustzx_core::zx::video::colors::{ZXBrightness, ZXColor};
    use rustzx_core::{EmulationMode, Emulator, RustzxSettings};
    use sha2::{Digest, Sha256};

    /// The first line is the published image's.
    const CHECKSUMS: &str = include_str!("roms/checksums.txt");

    /// rustzx mends a jump in the NMI routine; the published image has `JR NZ` there.
    const NMI_JUMP: (usize, u8) = (0x006D, 0x20);

    pub fn extract() -> Result<(), Box<dyn Error>> {
        let settings = RustzxSettings {
            machine: ZXMachine::Sinclair48K,
            emulation_mode: EmulationMode::Max,
            tape_fastload_enabled: false,
            kempston_enabled: false,
            mouse_enabled: false,
            load_default_rom: true,
        };
        let emulator = Emulator::<Headless>::new(settings, Headless).map_err(|e| e.to_string())?;
        let mut image: Vec<u8> = (0..0x4000).map(|address| emulator.peek(address)).collect();
        image[NMI_JUMP.0] = NMI_JUMP.1;

        let found: String = Sha256::digest(&image).iter().map(|b| format!("{b:02x}")).collect();
        let published = &CHECKSUMS[..found.len()];
        if found != published {
            return Err(format!("its SHA-256 is {found}, not the published {published}").into());
        }
        Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("48.rom"), image)?)
    }

    /// The crate keeps its ROM private, so we build an emulator with no screen and peek.
    struct Headless;

    impl host::Host for Headless {
        type Context = Self;
        type TapeAsset = host::BufferCursor<Vec<u8>>;
        type FrameBuffer = Self;
        type EmulationStopwatch = Self;
        type IoExtender = host::StubIoExtender;
        type DebugInterface = host::StubDebugInterface;
    }

    impl host::HostContext<Self> for Headless {
        fn frame_buffer_context(&self) {}
    }

    impl host::FrameBuffer for Headless {
        type Context = ();
        fn new(_: usize, _: usize, _: FrameBufferSource, (): ()) -> Self {
            Self
        }
        fn set_color(&mut self, _: usize, _: usize, _: ZXColor, _: ZXBrightness) {}
    }

    impl host::Stopwatch for Headless {
        fn new() -> Self {
            Self
        }
        fn measure(&self) -> Duration {
            Duration::ZERO
        }
    }
}
