//! A progress bar on standard error, shown only on a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar for work whose `total` means nothing to the user.
pub fn percentage(total: u64) -> ProgressBar {
    let bar = styled(ProgressBar::new(total), "{bar:30} {percent}% in {elapsed}");
    bar.tick();
    bar
}

/// A bar for `total` pieces of work, or a running count if the total is not known.
pub fn bar(total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => {
            (ProgressBar::new(total), "{bar:30} {percent}%  {human_pos} of {human_len}, {eta} left")
        }
        None => (ProgressBar::no_length(), "{human_pos} rows in {elapsed}"),
    };
    styled(bar, template)
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates above are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A line of news for work that has no end in sight. It shows nothing until it is given a message.
pub fn news() -> ProgressBar {
    styled(ProgressBar::no_length(), "{wide_msg}")
}
