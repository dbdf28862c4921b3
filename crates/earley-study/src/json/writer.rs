//! Writes JSON that is safe to show, and that stays whole when time runs out.

use std::io::{self, Write};

use earley_core::internal::Meter;
use earley_forest::LimitError;
use serde::Serialize;
use serde_json::ser::Formatter;

/// Escapes what JSON allows raw but a terminal or a script element would act on, and can stop a long list.
#[derive(Default)]
struct SafeFormatter {
    is_in_html: bool,
    /// If there is one, a list ends early once time is up.
    meter: Option<Meter>,
    /// The brackets that would close what is open, outermost first.
    closers: Vec<u8>,
    passed: Option<LimitError>,
}

/// About the work of writing one entry of a list.
const STEPS_FOR_AN_ENTRY: usize = 64;

impl Formatter for &mut SafeFormatter {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.closers.push(b']');
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.closers.pop();
        out.write_all(b"]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.closers.push(b'}');
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.closers.pop();
        out.write_all(b"}")
    }

    fn begin_array_value<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        if let Some(meter) = &mut self.meter {
            self.passed = self.passed.or(meter.step(STEPS_FOR_AN_ENTRY).err());
        }
        // Only an outermost list ends early, so that each of its entries is whole.
        if self.passed.is_some()
            && self
                .closers
                .iter()
                .filter(|&&closer| closer == b']')
                .count()
                == 1
        {
            return Err(io::ErrorKind::TimedOut.into());
        }
        out.write_all(if is_first { b"" } else { b"," })
    }
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        // Most text needs no escape. serde has dealt with the controls below 0x20, and in UTF-8 every other control
        // starts with the byte 0x7f or 0xc2.
        if !text.bytes().any(|byte| matches!(byte, 0x7f | 0xc2 | b'<')) {
            return out.write_all(text.as_bytes());
        }
        while let Some((at, found)) = text
            .char_indices()
            .find(|found| found.1.is_control() || (self.is_in_html && found.1 == '<'))
        {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(found))?;
            text = &text[at + found.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

fn write(
    out: &mut impl Write,
    value: &impl Serialize,
    formatter: &mut SafeFormatter,
) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, formatter))?)
}

pub(super) fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value, &mut SafeFormatter::default())
}

/// The same for a string. It is quicker for the many that need no escape.
#[inline]
pub(super) fn string(out: &mut impl Write, text: &str) -> io::Result<()> {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\');
    if !text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return value(out, &text);
    }
    out.write_all(b"\"")?;
    out.write_all(text.as_bytes())?;
    out.write_all(b"\"")
}

/// For the inside of a `script` element.
pub(crate) fn in_html(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(
        out,
        value,
        &mut SafeFormatter {
            is_in_html: true,
            ..SafeFormatter::default()
        },
    )
}

/// Writes any value as one line of JSON, with control characters escaped.
///
/// # Errors
///
/// If writing fails.
pub fn write_json_line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    value(out, object)?;
    out.write_all(b"\n")
}

/// An object that is written field by field, so that a long one streams.
pub(super) struct Object<'o, W> {
    pub(super) out: &'o mut W,
    formatter: SafeFormatter,
}

impl<'o, W: Write> Object<'o, W> {
    /// Writes the opening brace and a first field.
    pub(super) fn begin(out: &'o mut W, name: &str, number: usize) -> io::Result<Self> {
        write!(out, "{{\"{name}\":{number}")?;
        Ok(Self {
            out,
            formatter: SafeFormatter::default(),
        })
    }

    /// Lets the lists of later fields end early.
    pub(super) fn watch(&mut self, meter: Meter) {
        self.formatter.meter = Some(meter);
    }

    /// Lets no later list end early, and says whether one has.
    pub(super) fn stop_watching(&mut self) -> Option<LimitError> {
        std::mem::take(&mut self.formatter).passed
    }

    pub(super) fn field(&mut self, name: &str, content: &impl Serialize) -> io::Result<()> {
        write!(self.out, ",\"{name}\":")?;
        match write(self.out, content, &mut self.formatter) {
            Err(error)
                if error.kind() == io::ErrorKind::TimedOut && self.formatter.passed.is_some() =>
            {
                let mut closers = std::mem::take(&mut self.formatter.closers);
                closers.reverse();
                self.out.write_all(&closers)
            }
            other => other,
        }
    }

    pub(super) fn end(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }
}
