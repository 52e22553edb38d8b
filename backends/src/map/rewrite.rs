//! Rewrites an archive with some files changed, and reclaims the space of their old versions.
//!
//! The MPQ library can only append, and only to an archive with small sectors. This module copies
//! every unchanged file as it is stored, so it needs neither the file's name nor its compression.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use wc3::mpq::{BlockEntry, FileFlags, HashEntry, Index};

use super::cipher::{HashType, encrypt, hash};

/// The size of the first version of the header, which is the only one that the game reads.
pub(super) const HEADER_BYTES: u32 = 32;
const TABLE_ENTRY_BYTES: usize = 16;
/// The block index that marks a deleted slot. A search for a name continues past such a slot.
const DELETED: u32 = u32::MAX - 1;
/// The first byte of a sector that zlib compressed.
const ZLIB: u8 = 2;

pub(super) struct Change<'a> {
    pub(super) name: &'a str,
    /// The file's slot in the hash table, if the archive has the file.
    pub(super) slot: Option<usize>,
    /// `None` removes the file.
    pub(super) content: Option<&'a [u8]>,
}

/// `old` must start at the archive's header, and `index` must have passed the library's checks.
/// Removals must come first in `changes`, so that a new file can reuse their slots.
pub(super) fn rewrite(old: &[u8], index: &Index, changes: &[Change]) -> io::Result<Vec<u8>> {
    let listed = index.hashes.iter().filter(|it| it.is_file()).count();
    let existing = index.blocks.iter().filter(|it| it.flags.contains(FileFlags::EXISTS)).count();
    if index.hashes.is_empty() || (index.extended.is_some() && listed < existing) {
        return Err(io::Error::other(
            "it lists files in a kind of table that the game cannot read",
        ));
    }
    let mut slots = index.hashes.clone();
    changes.iter().filter_map(|it| it.slot).for_each(|slot| slots[slot].block_index = DELETED);
    let mut new = vec![0; HEADER_BYTES as usize];
    let mut blocks = copy_files(old, index, &mut slots, &mut new);
    let shift = index.header.sector_size_shift;
    for Change { name, slot, content } in changes {
        let Some(content) = content else { continue };
        let slot = slot.unwrap_or_else(|| allocate_slot(&mut slots, name));
        slots[slot].block_index = blocks.len() as u32;
        blocks.push(append_file(&mut new, content, 512 << shift)?);
    }

    let slots_start = new.len();
    let slot_words = |it: &HashEntry| {
        let variant = u32::from(it.locale) | (u32::from(it.platform) << 16);
        [it.name_hash_a, it.name_hash_b, variant, it.block_index]
    };
    new.extend(encrypt("(hash table)", slots.iter().flat_map(slot_words)));
    let blocks_start = slots_start + TABLE_ENTRY_BYTES * slots.len();
    let block_words =
        |it: &BlockEntry| [it.offset as u32, it.stored_size, it.file_size, it.flags.0];
    new.extend(encrypt("(block table)", blocks.iter().flat_map(block_words)));
    let size = u32::try_from(new.len()).map_err(|_| io::Error::other("it would exceed 4 GiB"))?;
    let tables = [slots_start, blocks_start, slots.len(), blocks.len()].map(|it| it as u32);
    let start = [u32::from_le_bytes(*b"MPQ\x1A"), HEADER_BYTES, size, u32::from(shift) << 16];
    let header = start.into_iter().chain(tables).flat_map(u32::to_le_bytes);
    new.splice(..HEADER_BYTES as usize, header);
    Ok(new)
}

/// Whether the file's encryption key depends on its offset. Moving it would require its name.
pub(super) fn is_pinned(block: &BlockEntry) -> bool {
    block.flags.contains(FileFlags::ENCRYPTED | FileFlags::FIX_KEY) && block.stored_size > 0
}

/// Copies the files that `slots` refer to, and updates `slots` to index the returned block table.
fn copy_files(
    old: &[u8],
    index: &Index,
    slots: &mut [HashEntry],
    new: &mut Vec<u8>,
) -> Vec<BlockEntry> {
    let files = slots.iter().filter(|it| it.is_file());
    let mut kept: Vec<usize> = files.map(|it| it.block_index as usize).collect();
    let order = |id: &usize| (index.blocks[*id].offset, *id);
    kept.sort_by_key(order);
    kept.dedup();
    for slot in slots.iter_mut().filter(|it| it.is_file()) {
        let own = order(&(slot.block_index as usize));
        slot.block_index = kept.partition_point(|it| order(it) < own) as u32;
    }
    let mut blocks: Vec<BlockEntry> = kept.iter().map(|id| index.blocks[*id]).collect();

    // A table may understate a file's size, so each file is assumed to extend to whatever follows
    // it.
    let stored = index.blocks.iter().filter(|it| it.stored_size > 0).map(|it| it.offset);
    let header = &index.header;
    let tables = [header.hash_table_offset, header.block_table_offset, header.archive_size];
    let mut starts: Vec<u64> = stored.chain(tables).collect();
    starts.sort_unstable();
    let end = |block: &BlockEntry| {
        let declared_end = block.offset + u64::from(block.stored_size);
        let next = starts.get(starts.partition_point(|it| *it < declared_end));
        next.filter(|_| block.stored_size > 0).map_or(declared_end, |it| *it)
    };

    // Files that overlap move together.
    let mut rest = &mut blocks[..];
    while let Some(first) = rest.first() {
        let (start, mut group_end, mut count) = (first.offset, end(first), 1);
        while let Some(next) = rest.get(count).filter(|it| it.offset < group_end) {
            (group_end, count) = (group_end.max(end(next)), count + 1);
        }
        let (group, later) = rest.split_at_mut(count);
        if group.iter().any(is_pinned) {
            new.resize(new.len().max(start as usize), 0);
        }
        group.iter_mut().for_each(|it| it.offset = it.offset - start + new.len() as u64);
        new.extend(old.get(start as usize..group_end as usize).unwrap_or_default());
        rest = later;
    }
    blocks
}

fn allocate_slot(slots: &mut Vec<HashEntry>, name: &str) -> usize {
    let vacant =
        HashEntry { name_hash_a: 0, name_hash_b: 0, locale: 0, platform: 0, block_index: DELETED };
    if slots.iter().all(HashEntry::is_file) {
        // The table cannot be rehashed without the names. As it has no empty slot, a search visits
        // every slot and still finds each file.
        slots.resize(2 * slots.len(), vacant);
    }
    let (count, first) = (slots.len(), hash(name, HashType::Slot) as usize);
    let mut search = (0..count).map(|step| (first % count + step) % count);
    let free = search.find(|it| !slots[*it].is_file()).unwrap_or_default();
    slots[free] = HashEntry {
        name_hash_a: hash(name, HashType::NameA),
        name_hash_b: hash(name, HashType::NameB),
        ..vacant
    };
    free
}

/// Appends a compressed file: the offsets of its sectors and of its end, and then the sectors.
fn append_file(new: &mut Vec<u8>, content: &[u8], sector_bytes: usize) -> io::Result<BlockEntry> {
    let table_bytes = 4 * (content.len().div_ceil(sector_bytes) + 1);
    let (offset, mut sectors) = (new.len(), Vec::new());
    new.extend((table_bytes as u32).to_le_bytes());
    for uncompressed in content.chunks(sector_bytes) {
        let mut encoder = ZlibEncoder::new(vec![ZLIB], Compression::default());
        encoder.write_all(uncompressed)?;
        let compressed = encoder.finish()?;
        // A reader knows that a sector is compressed only because it is shorter than its content.
        sectors.extend(if compressed.len() < uncompressed.len() {
            &compressed
        } else {
            uncompressed
        });
        new.extend(((table_bytes + sectors.len()) as u32).to_le_bytes());
    }
    new.append(&mut sectors);
    Ok(BlockEntry {
        offset: offset as u64,
        stored_size: (new.len() - offset) as u32,
        file_size: content.len() as u32,
        flags: FileFlags(FileFlags::EXISTS | FileFlags::COMPRESS),
    })
}
