//! Packs files under one folder, which is named like the archive. No entry has an owner or the
//! time of the build.

use std::io::{Cursor, Write};

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::file::File;

/// 1 January 1980, which is also the time of a zip's entries. GNU tar warns about a time of zero.
const MODIFIED: u64 = 315_532_800;

pub(super) fn tar_gz(stem: &str, files: Vec<File>, compression: Compression) -> Result<File> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), compression));
    for file in files.into_iter().map(|it| it.in_folder(stem)) {
        let mut header = tar::Header::new_gnu();
        header.set_size(file.bytes.len() as u64);
        header.set_mode(file.mode());
        header.set_mtime(MODIFIED);
        header.set_uid(0);
        header.set_gid(0);
        archive.append_data(&mut header, &file.name, file.bytes.as_slice())?;
    }
    Ok(File::new(format!("{stem}.tar.gz"), archive.into_inner()?.finish()?))
}

pub(super) fn zip(stem: &str, files: Vec<File>, compression: Compression) -> Result<File> {
    let options = match compression.level() {
        0 => SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        level => SimpleFileOptions::default().compression_level(Some(level.into())),
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for file in files.into_iter().map(|it| it.in_folder(stem)) {
        archive.start_file(&file.name, options.unix_permissions(file.mode()))?;
        archive.write_all(&file.bytes)?;
    }
    Ok(File::new(format!("{stem}.zip"), archive.finish()?.into_inner()))
}
