//! `rom`: the image in use.

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use crate::cli::Status;
use crate::cli::files::Files;
use crate::cli::flags::RomFlag;
use crate::cli::output::OutputFlags;
use crate::cli::text::{HEADING, field, printable, wrapped};
use crate::rom::Image;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin rom
  spectrum-sin rom --export 48.rom
  spectrum-sin rom --rom 48.rom";

const BUILT_IN: &str = "built in, from the rustzx-core crate with the byte at $006D restored";

/// Show which ROM image is in use, with its checksum and credit
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Rom {
    /// Write the 16K image to this file
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Serialize)]
struct Description {
    name: Option<&'static str>,
    source: String,
    page: usize,
    rom_sha256: String,
    credit: Option<&'static str>,
    pages: usize,
    processor: String,
    parser_address: String,
    print_address: String,
    iy: String,
}

impl Rom {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let image = self.rom.image(files)?;
        let mut output = self.output.open(files)?;
        let export = files.create_if(self.export.as_deref())?;
        output.attach(export.map(|file| file.holding(image.bytes())))?;
        let is_amstrads = image.name().is_some_and(|name| name.starts_with("ZX Spectrum"));
        let description = Description {
            name: image.name(),
            source: self.rom.rom.map_or(BUILT_IN.into(), |path| path.display().to_string()),
            page: image.page(),
            rom_sha256: image.sha256(),
            credit: is_amstrads.then_some(Image::CREDIT),
            pages: image.pages(),
            processor: format!("{:?}", image.processor()),
            parser_address: format!("0x{:04X}", image.parser()),
            print_address: format!("0x{:04X}", image.printer()),
            iy: format!("0x{:04X}", image.iy()),
        };
        output.records(&[&description], || description.text())?;
        Ok(Status::Agree)
    }
}

impl Description {
    fn text(&self) -> String {
        let name = self.name.unwrap_or("An unknown image with a working calculator");
        let mut text = format!("{HEADING}{name}{HEADING:#}\n");
        text += &field("source", printable(&self.source));
        if self.pages > 1 {
            text += &field("page", format!("{} of {}, counting from 0", self.page, self.pages));
        }
        text += &field("processor", &self.processor);
        let Self { parser_address, print_address, iy, .. } = self;
        let entries =
            format!("the parser at {parser_address} and PRINT at {print_address}, with IY at {iy}");
        text += &field("calls", entries.replace("0x", "$"));
        text += &field("SHA-256", &self.rom_sha256);
        text.extend(self.credit.map(|credit| format!("\n{}\n", wrapped(credit))));
        text
    }
}
