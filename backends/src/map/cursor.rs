//! Reads the little-endian numbers and null-terminated strings in a map's files.

/// Each read returns `None` if too few bytes are left.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(super) fn rest(self) -> &'a [u8] {
        self.0
    }

    pub(super) fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub(super) fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.bytes(4)?.try_into().ok()?))
    }

    pub(super) fn numbers<const N: usize>(&mut self) -> Option<[u32; N]> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Some(numbers)
    }

    pub(super) fn skip_numbers(&mut self, count: u32) -> Option<()> {
        self.bytes((count as usize).checked_mul(4)?).map(drop)
    }

    pub(super) fn flag(&mut self) -> Option<bool> {
        self.number().filter(|it| *it <= 1).map(|it| it == 1)
    }

    pub(super) fn string(&mut self) -> Option<&'a [u8]> {
        self.bounded_string(usize::MAX)
    }

    /// Reads a string that has at most `max_bytes` bytes, including its terminator.
    pub(super) fn bounded_string(&mut self, max_bytes: usize) -> Option<&'a [u8]> {
        let length = memchr::memchr(0, &self.0[..self.0.len().min(max_bytes)])?;
        Some(&self.bytes(length + 1)?[..length])
    }

    pub(super) fn skip_strings(&mut self, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.string().map(drop))
    }
}
