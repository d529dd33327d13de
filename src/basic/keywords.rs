//! The keywords, each of which is stored as one byte, called its *token*.

/// The token of the first keyword. The others follow it in order, up to $FF.
pub const FIRST: u8 = 0xA5;

#[rustfmt::skip]
const KEYWORDS: [&str; 91] = [
    "RND", "INKEY$", "PI", "FN", "POINT", "SCREEN$", "ATTR", "AT", "TAB", "VAL$", "CODE", "VAL", "LEN",
    "SIN", "COS", "TAN", "ASN", "ACS", "ATN", "LN", "EXP", "INT", "SQR", "SGN", "ABS", "PEEK", "IN",
    "USR", "STR$", "CHR$", "NOT", "BIN", "OR", "AND", "<=", ">=", "<>", "LINE", "THEN", "TO", "STEP",
    "DEF FN", "CAT", "FORMAT", "MOVE", "ERASE", "OPEN #", "CLOSE #", "MERGE", "VERIFY", "BEEP",
    "CIRCLE", "INK", "PAPER", "FLASH", "BRIGHT", "INVERSE", "OVER", "OUT", "LPRINT", "LLIST", "STOP",
    "READ", "DATA", "RESTORE", "NEW", "BORDER", "CONTINUE", "DIM", "REM", "FOR", "GO TO", "GO SUB",
    "INPUT", "LOAD", "LIST", "LET", "PAUSE", "NEXT", "POKE", "PRINT", "PLOT", "RUN", "SAVE",
    "RANDOMIZE", "IF", "CLS", "DRAW", "CLEAR", "RETURN", "COPY",
];

/// Other ways in which people write some of them.
const ALIASES: [(&str, u8); 9] = [
    ("RANDOMISE", token("RANDOMIZE")),
    ("RAND", token("RANDOMIZE")),
    ("CONT", token("CONTINUE")),
    ("π", PI),
    ("Π", PI),
    ("≤", token("<=")),
    ("≥", token(">=")),
    ("≠", token("<>")),
    ("!=", token("<>")),
];

pub const PI: u8 = token("PI");
pub const BIN: u8 = token("BIN");
pub const LINE: u8 = token("LINE");
pub const THEN: u8 = token("THEN");
pub const DEF_FN: u8 = token("DEF FN");
pub const REM: u8 = token("REM");

/// The token of a `keyword` that is written as the Spectrum lists it.
pub const fn token(keyword: &str) -> u8 {
    let mut index = 0;
    while !KEYWORDS[index].as_bytes().eq_ignore_ascii_case(keyword.as_bytes()) {
        index += 1;
    }
    FIRST + index as u8
}

/// The keyword that `token` stands for, if it is a token.
pub fn spelling(token: u8) -> Option<&'static str> {
    Some(KEYWORDS[usize::from(token.checked_sub(FIRST)?)])
}

/// Where a keyword can stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// At the start of a statement.
    Statement,
    /// Where a value is due. It is a value itself, or else a value must follow it.
    Operand,
    /// After a value.
    Operator,
}

impl Role {
    fn fits(self, keyword: u8) -> bool {
        const IN_BOTH: [u8; 4] = [token("LINE"), token("TO"), token("CODE"), token("SCREEN$")];
        match self {
            Self::Statement => keyword >= DEF_FN,
            _ if IN_BOTH.contains(&keyword) => true,
            Self::Operand => keyword <= BIN || is_colour(keyword),
            Self::Operator => {
                (BIN + 1..DEF_FN).contains(&keyword) || keyword == const { token("DATA") }
            }
        }
    }

    /// The keywords in this role that `text` starts with, the longest first. With each token comes
    /// the text after it.
    pub fn starting(self, text: &str) -> Vec<(u8, &str)> {
        let all = KEYWORDS.into_iter().zip(FIRST..=u8::MAX).chain(ALIASES);
        let fitting = all.filter(|&(_, token)| self.fits(token));
        let mut found =
            Vec::from_iter(fitting.filter_map(|(word, token)| Some((token, after(word, text)?))));
        found.sort_by_key(|(_, rest)| rest.len());
        found
    }
}

/// Whether `keyword` is one of the six that set colours, from INK to OVER.
pub fn is_colour(keyword: u8) -> bool {
    (const { token("INK") }..=const { token("OVER") }).contains(&keyword)
}

/// Whether `keyword` is a value in itself: RND, INKEY$ or PI.
pub fn is_value(keyword: u8) -> bool {
    (FIRST..=PI).contains(&keyword)
}

/// What follows `word` at the start of `text`. Letter case does not matter, a space in the word may
/// be left out, and spaces may stand between two signs, as in `< =`.
fn after<'a>(word: &str, text: &'a str) -> Option<&'a str> {
    word.char_indices().try_fold(text, |rest, (at, wanted)| match wanted {
        ' ' => Some(rest.trim_start_matches(' ')),
        '=' | '>' if at > 0 => rest.trim_start_matches(' ').strip_prefix(wanted),
        _ => rest.strip_prefix(|found: char| found.eq_ignore_ascii_case(&wanted)),
    })
}
