//! `SPECTRUM_SIN_ISA`, which names the vector instructions to use in place of the widest.

use anyhow::{Context, Result};

use crate::Isa;
use crate::words::quoted;

const VARIABLE: &str = "SPECTRUM_SIN_ISA";

pub fn choose() -> Result<()> {
    let Some(name) = std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) else {
        return Ok(());
    };
    let (name, plain) = (name.to_string_lossy(), |name: &str| name.to_lowercase().replace('-', ""));
    let isa = Isa::available().find(|isa| plain(&isa.to_string()) == plain(&name));
    isa.map(Isa::choose).with_context(|| {
        let available = Vec::from_iter(Isa::available().map(|isa| isa.to_string())).join(", ");
        format!("{VARIABLE} is {}, and this processor has only {available}", quoted(&name))
    })
}
