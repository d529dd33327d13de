//! A file of BASIC: a listing, or a tape with any number of programs.

use super::session::{self, Source};
use super::{Console, Finished, HiddenNumber, ProgramError, Trouble, hidden};
use crate::basic::listing::Listing;
use crate::basic::tape::{Program, Tape, is_tape};
use crate::rom::Image;
use crate::words::counted;

/// The most bytes in a listing or a tape.
pub const LARGEST_FILE: usize = 8 << 20;

/// A listing or a tape that has been read, and is ready to run.
///
/// ```
/// use spectrum_sin::explain::{ProgramFile, Script};
/// use spectrum_sin::rom::Image;
///
/// let file = ProgramFile::read(b"10 FOR i=0 TO 1 STEP .1: NEXT i: PRINT i-1")?;
/// let mut script = Script::new(Vec::new(), |_, _| true);
/// let finished = file.run(None, &Image::published(), &mut script)?;
/// assert_eq!(script.output, "4.6566129E-10\n");
/// assert_eq!((finished.checks.mismatches, finished.checks.close_calls), (0, 1));
/// # Ok::<(), spectrum_sin::explain::ProgramError>(())
/// ```
pub struct ProgramFile(Contents);

enum Contents {
    Listing(Listing),
    Tape(Tape),
}

impl ProgramFile {
    /// Reads a tape if the first bytes are a tape's, and otherwise a listing. The limit is 8 MiB.
    pub fn read(bytes: &[u8]) -> Result<Self, ProgramError> {
        if is_tape(bytes) { Self::tape(bytes) } else { Self::listing(bytes) }
    }

    /// Reads a program as people write it, in UTF-8, UTF-16 or Windows-1252.
    pub fn listing(bytes: &[u8]) -> Result<Self, ProgramError> {
        Self::of(bytes, || Ok(Contents::Listing(Listing::read(bytes)?)))
    }

    /// Reads a TAP or TZX tape, or a +3DOS file.
    pub fn tape(bytes: &[u8]) -> Result<Self, ProgramError> {
        Self::of(bytes, || Ok(Contents::Tape(Tape::read(bytes)?)))
    }

    fn of(
        bytes: &[u8],
        read: impl FnOnce() -> Result<Contents, Trouble>,
    ) -> Result<Self, ProgramError> {
        let contents = if bytes.len() > LARGEST_FILE { Err(Trouble::TooLarge) } else { read() };
        contents.map(Self).map_err(ProgramError)
    }

    /// What its owner should be told of how it has been read, such as that a line number comes twice.
    pub fn notes(&self) -> Vec<String> {
        match &self.0 {
            Contents::Listing(listing) => oddities(listing),
            Contents::Tape(Tape { unread: 0, .. }) => Vec::new(),
            Contents::Tape(Tape { unread, .. }) => {
                let blocks = counted(*unread as u64, "block");
                vec![format!(
                    "passing over {blocks} of the tape that only a special loader could read"
                )]
            }
        }
    }

    /// The names of a tape's programs, in order. A listing has none.
    pub fn names(&self) -> Result<Vec<String>, ProgramError> {
        Ok(self.programs().map_err(ProgramError)?.into_iter().map(|it| it.name).collect())
    }

    /// Boots `image`, types or loads the program, and runs it for `console`.
    ///
    /// A tape with several programs needs a `choice`, which is a name or a number from 1.
    pub fn run(
        &self,
        choice: Option<&str>,
        image: &Image,
        console: &mut dyn Console,
    ) -> Result<Finished, ProgramError> {
        let finished = match (&self.0, choice) {
            (Contents::Listing(listing), None) => {
                session::run(image, Source::Listing(listing), console)
            }
            (Contents::Listing(_), Some(_)) => Err(Trouble::NotATape),
            (Contents::Tape(_), _) => self.programs().and_then(|programs| {
                session::run(image, Source::Tape(chosen(&programs, choice)?), console)
            }),
        };
        finished.map_err(ProgramError)
    }

    /// Each number that is written in a tape's programs, beside what the parser of `image` makes
    /// of its digits. A listing has no hidden bytes, and so gives none.
    pub fn hidden_numbers(
        &self,
        image: &Image,
    ) -> Result<impl ExactSizeIterator<Item = HiddenNumber>, ProgramError> {
        self.programs().and_then(|programs| hidden::of(&programs, image)).map_err(ProgramError)
    }

    fn programs(&self) -> Result<Vec<Program<'_>>, Trouble> {
        match &self.0 {
            Contents::Listing(_) => Ok(Vec::new()),
            Contents::Tape(tape) => Ok(tape.programs()?),
        }
    }
}

fn chosen<'a>(
    programs: &'a [Program<'a>],
    choice: Option<&str>,
) -> Result<&'a Program<'a>, Trouble> {
    let numbered = || (1_usize..).zip(programs);
    let list = || {
        Vec::from_iter(numbered().map(|(number, it)| format!("{number} '{}'", it.name))).join(", ")
    };
    let wanted = match (choice, programs) {
        (_, []) => return Err(Trouble::NoProgram),
        (None, [only]) => return Ok(only),
        (None, _) => return Err(Trouble::Unchosen { count: programs.len(), list: list() }),
        (Some(wanted), _) => wanted,
    };
    let by_number = numbered().find(|(number, _)| wanted.parse() == Ok(*number));
    let by_name =
        Vec::from_iter(programs.iter().filter(|it| it.name.eq_ignore_ascii_case(wanted.trim())));
    match (by_number, &by_name[..]) {
        (Some((_, program)), _) | (None, &[program]) => Ok(program),
        (None, []) => Err(Trouble::Unknown { list: list() }),
        _ => Err(Trouble::Namesakes { list: list() }),
    }
}

/// What has been made of a listing that a Spectrum would not have listed so.
fn oddities(listing: &Listing) -> Vec<String> {
    let mut numbers = Vec::from_iter(listing.lines.iter().map(|line| line.number));
    numbers.sort_unstable();
    let repeated = numbers.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| {
        format!("there is more than one line {}, and the last replaces the others", pair[0])
    });
    let unnumbered = (listing.is_unnumbered && numbers.len() > 1)
        .then(|| "the listing has no line numbers, so its lines are numbered from 1".into());
    unnumbered.into_iter().chain(repeated).collect()
}
