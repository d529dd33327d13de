//! Rust's side of `speed.py`. It reads a line of inputs. Then, for each line that says `batch` or
//! `scalar`, it prints how many sines a second it has just worked out in that way.

use std::hint::black_box;
use std::io;
use std::time::Instant;

use spectrum_sin::{Number, native};

fn main() -> io::Result<()> {
    let mut lines = io::stdin().lines();
    let first = lines.next().transpose()?.unwrap_or_default();
    let inputs = Vec::from_iter(first.split(' ').filter_map(|x| Number::from_f64(x.parse().ok()?)));
    for line in lines {
        let (is_batch, start) = (line? == "batch", Instant::now());
        let times = if is_batch { 128 } else { 1 };
        // Slices of this size keep the results in the cache, which is the batch at its fastest.
        for slice in (0..times).flat_map(|_| inputs.chunks(4096)) {
            black_box(match is_batch {
                true => native::batch::sin(slice),
                false => slice.iter().map(|&x| native::sin(x)).collect(),
            });
        }
        println!("{}", (times * inputs.len()) as f64 / start.elapsed().as_secs_f64());
    }
    Ok(())
}
