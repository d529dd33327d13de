//! Which images are accepted, and why the others are not.

use spectrum_sin::rom::{Fault, Image, ImageError};

use crate::patched;

#[test]
fn the_built_in_image_is_the_published_one() {
    let image = Image::published();
    assert_eq!(image.sha256(), "d55daa439b673b0e3f5897f99ac37ecb45f974d1862b4dadb85dec34af99cb42");
    assert_eq!(image.name(), Some("ZX Spectrum 48K"));
}

#[test]
fn the_calculator_is_found_on_any_page() {
    for (pages, page) in [(2, 0), (2, 1), (4, 1), (4, 3)] {
        let mut set = vec![0xFF; pages * 0x4000];
        set[page * 0x4000..][..0x4000].copy_from_slice(Image::published().bytes());
        let image = Image::from_bytes(&set).unwrap();
        assert_eq!((image.page(), image.name()), (page, Some("ZX Spectrum 48K")));
    }
}

#[test]
fn a_calculator_with_other_answers_is_accepted() {
    assert_eq!(Image::from_bytes(&patched(0x37D6, &[0])).unwrap().name(), None);
}

#[test]
fn everything_else_is_refused_with_its_cause() {
    for (bytes, error) in [
        (vec![], ImageError::Size(0)),
        (Image::published().bytes()[..16_000].to_vec(), ImageError::Size(16_000)),
        ([&[0xD3, 0xFD], &[0; 8190][..]].concat(), ImageError::Zx81),
        (vec![0; 49_179], ImageError::Snapshot),
        (patched(0x28, &[0x18, 0xFE]), ImageError::NoCalculator(Fault::Hang)),
        (patched(0x28, &[0x76]), ImageError::NoCalculator(Fault::Halt)),
        (patched(0x28, &[0xCF, 0x05]), ImageError::NoCalculator(Fault::StrayReport)),
        (patched(0x28, &[0xC3, 0x00, 0x81]), ImageError::NoCalculator(Fault::Stack)),
        (vec![0x00; 0x4000], ImageError::NoCalculator(Fault::Hang)),
        (vec![0xDD; 0x1_0000], ImageError::NoCalculator(Fault::Hang)),
    ] {
        assert_eq!(Image::from_bytes(&bytes).unwrap_err(), error);
    }
}
