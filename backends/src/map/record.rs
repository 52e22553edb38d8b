//! The record at the end of a script that purview builds into a map: a comment that keeps what the
//! next build needs and the compiled code no longer shows.
//!
//! Its lines are Base64 of a zlib stream. That holds numbers, and byte strings after their length.

use std::io::{self, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use memchr::memmem;

use super::MapErrorKind;
use super::cursor::Cursor;
use super::frame::{Frame, Part};

const HEADER: &str = "\n// For purview's next build, format ";
const VERSION: &str = "1:";
const LINE_START: &str = "//~";
const BYTES_PER_LINE: usize = 150;
const MAX_BYTES: u64 = 128 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// `None` if the user's file has a `main`, and so replaced the editor's code.
    pub frame: Option<Frame>,
    /// The name of the user's file, if the script has code that is not in the map.
    pub own_file: Option<String>,
}

impl Record {
    /// The comment, for a map whose list of triggers has this checksum.
    pub(super) fn write(&self, triggers_checksum: u32) -> io::Result<Vec<u8>> {
        let mut fields = Fields(ZlibEncoder::new(Vec::new(), Compression::default()));
        fields.number(triggers_checksum as usize)?;
        fields.list(self.own_file.iter())?;
        fields.list(self.frame.iter().map(|it| &it.script))?;
        if let Some(frame) = &self.frame {
            fields.list(frame.gui.iter().map(|it| &it.path))?;
            fields.list(frame.gui.iter().map(|it| &it.text))?;
            fields.list(frame.frozen_by.iter())?;
            fields.list(frame.lost.iter())?;
            fields.number(frame.initializes_by_library.into())?;
        }
        let mut comment = format!("{HEADER}{VERSION}\n");
        for line in fields.0.finish()?.chunks(BYTES_PER_LINE) {
            comment += LINE_START;
            STANDARD.encode_string(line, &mut comment);
            comment.push('\n');
        }
        Ok(comment.into())
    }

    /// Returns `None` if `script` has no whole record, or one of other triggers.
    pub(super) fn read(
        script: &[u8],
        triggers_checksum: u32,
    ) -> Result<Option<Self>, MapErrorKind> {
        let Some(start) = memmem::rfind(script, HEADER.as_bytes()) else { return Ok(None) };
        let mut lines =
            script[start + HEADER.len()..].split(|it| *it == b'\n').map(<[u8]>::trim_ascii);
        if lines.next() != Some(VERSION.as_bytes()) {
            return Err(MapErrorKind::NotRebuilt("a later release of purview built it".into()));
        }
        let encoded: Vec<&[u8]> =
            lines.map_while(|it| it.strip_prefix(LINE_START.as_bytes())).collect();
        Ok(Self::decode(&encoded.concat(), triggers_checksum))
    }

    fn decode(encoded: &[u8], triggers_checksum: u32) -> Option<Self> {
        let (compressed, mut bytes) = (STANDARD.decode(encoded).ok()?, Vec::new());
        ZlibDecoder::new(&compressed[..]).take(MAX_BYTES).read_to_end(&mut bytes).ok()?;
        let mut file = Cursor::new(&bytes);
        let is_current = file.number()? == triggers_checksum;
        let own_file = strings(&mut file)?.pop();
        let Some(script) = list(&mut file)?.pop() else {
            return Some(Self { frame: None, own_file });
        };
        let gui = std::iter::zip(strings(&mut file)?, list(&mut file)?);
        let gui = gui.map(|(path, text)| Part { path, text }).collect();
        let frame = Frame {
            script,
            gui,
            frozen_by: strings(&mut file)?,
            lost: strings(&mut file)?,
            initializes_by_library: file.flag()?,
            ..Frame::default()
        };
        is_current.then_some(Self { frame: Some(frame), own_file })
    }
}

/// Splits `script` into its code and its record, which may be empty.
pub fn split_off_record(script: &[u8]) -> (&[u8], &[u8]) {
    script.split_at(memmem::rfind(script, HEADER.as_bytes()).unwrap_or(script.len()))
}

struct Fields(ZlibEncoder<Vec<u8>>);

impl Fields {
    fn number(&mut self, number: usize) -> io::Result<()> {
        self.0.write_all(&(number as u32).to_le_bytes())
    }

    fn list(&mut self, mut items: impl ExactSizeIterator<Item: AsRef<[u8]>>) -> io::Result<()> {
        self.number(items.len())?;
        items.try_for_each(|it| self.number(it.as_ref().len()).and(self.0.write_all(it.as_ref())))
    }
}

fn list(file: &mut Cursor) -> Option<Vec<Vec<u8>>> {
    (0..file.number()?)
        .map(|_| file.number().and_then(|it| file.bytes(it as usize)).map(Vec::from))
        .collect()
}

fn strings(file: &mut Cursor) -> Option<Vec<String>> {
    list(file)?.into_iter().map(|it| String::from_utf8(it).ok()).collect()
}
