//! JSON lines.

use std::io::{self, Write};

use earley_core::internal::Meter;
use earley_forest::{Count, LimitError, Tokens};
use serde::Serialize;
use serde_json::ser::Formatter;

use crate::batch::{Problem, Status, Task};

/// Escapes what JSON allows raw but a terminal or a script element would act on, and can stop a long list.
#[derive(Default)]
struct Inert {
    is_in_html: bool,
    /// If there is one, a list ends early once time is up.
    meter: Option<Meter>,
    /// The brackets that would close what is open, outermost first.
    closers: Vec<u8>,
    passed: Option<LimitError>,
}

/// About the work of writing one entry of a list.
const STEPS_FOR_AN_ENTRY: usize = 64;

impl Formatter for &mut Inert {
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
        while let Some((at, found)) = text
            .char_indices()
            .find(|it| it.1.is_control() || (self.is_in_html && it.1 == '<'))
        {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(found))?;
            text = &text[at + found.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

fn write(out: &mut impl Write, value: &impl Serialize, formatter: &mut Inert) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, formatter))?)
}

pub(crate) fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value, &mut Inert::default())
}

/// For the inside of a `script` element.
pub(crate) fn in_html(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(
        out,
        value,
        &mut Inert {
            is_in_html: true,
            ..Inert::default()
        },
    )
}

pub(crate) fn line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    value(out, object)?;
    out.write_all(b"\n")
}

/// A sentence's object, written field by field so that a long one streams.
pub(crate) struct Object<'t, 'a>(pub(crate) &'t mut Task<'a>, Inert);

impl<'t, 'a> Object<'t, 'a> {
    /// Writes the fields that say which sentence this is.
    pub(crate) fn begin(task: &'t mut Task<'a>, tokens: &Tokens) -> io::Result<Self> {
        let (record, text) = (task.record, task.text);
        task.may_stop_at_lines = false;
        write!(task, "{{\"line\":{}", record.line)?;
        let mut object = Self(task, Inert::default());
        record
            .origin
            .file
            .iter()
            .try_for_each(|file| object.field("file", file))?;
        if !record.cells.is_empty() {
            let columns: std::collections::BTreeMap<&String, &String> =
                record.origin.keys.iter().zip(&record.cells).collect();
            object.field("columns", &columns)?;
        }
        object.field("sentence", &text)?;
        object.field("tokens", tokens)?;
        object.1.meter = Some(object.0.meter());
        Ok(object)
    }

    /// The same, with the count.
    pub(crate) fn counted(
        task: &'t mut Task<'a>,
        tokens: &Tokens,
        count: Result<&Count, &Problem>,
    ) -> io::Result<Self> {
        let mut object = Self::begin(task, tokens)?;
        object.field(
            "count",
            &count.map_or_else(Problem::count, |count| Some(count.clone())),
        )?;
        Ok(object)
    }

    pub(crate) fn field(&mut self, name: &str, content: &impl Serialize) -> io::Result<()> {
        write!(self.0, ",\"{name}\":")?;
        match write(self.0, content, &mut self.1) {
            Err(error) if error.kind() == io::ErrorKind::TimedOut && self.1.passed.is_some() => {
                self.1.closers.reverse();
                self.0.write_all(&std::mem::take(&mut self.1.closers))
            }
            other => other,
        }
    }

    /// The status comes last, because making a list of trees can still pass a limit.
    pub(crate) fn end(mut self, problem: Option<&Problem>) -> io::Result<()> {
        let passed = std::mem::take(&mut self.1).passed.map(Problem::from);
        let problem = passed.as_ref().or(problem);
        self.0.set_status(problem);
        self.field(
            "status",
            &problem.map_or(Status::Ok, |problem| problem.status).name(),
        )?;
        problem
            .into_iter()
            .try_for_each(|problem| self.field("error", problem))?;
        self.0.write_all(b"}\n")
    }
}
