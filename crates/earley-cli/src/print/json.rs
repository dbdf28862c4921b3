//! JSON lines.

use std::io::{self, Write};

use earley_forest::{Count, Tokens};
use serde::Serialize;
use serde_json::ser::Formatter;

use crate::batch::{Problem, Status, Task};

/// Escapes what JSON allows raw but a terminal or a script element would act on.
struct Inert {
    is_in_html: bool,
}

impl Formatter for Inert {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, found)) =
            text.char_indices().find(|it| it.1.is_control() || (self.is_in_html && it.1 == '<'))
        {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(found))?;
            text = &text[at + found.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

fn write(out: &mut impl Write, value: &impl Serialize, is_in_html: bool) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Inert { is_in_html }))?)
}

pub(crate) fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value, false)
}

/// For the inside of a `script` element.
pub(crate) fn in_html(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value, true)
}

pub(crate) fn line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    value(out, object)?;
    out.write_all(b"\n")
}

/// A sentence's object, written field by field so that a long one streams.
pub(crate) struct Object<'t, 'a>(pub(crate) &'t mut Task<'a>);

impl<'t, 'a> Object<'t, 'a> {
    /// Writes the fields that say which sentence this is.
    pub(crate) fn begin(task: &'t mut Task<'a>, tokens: &Tokens) -> io::Result<Self> {
        let (record, text) = (task.record, task.text);
        write!(task, "{{\"line\":{}", record.line)?;
        let mut object = Self(task);
        record.origin.file.iter().try_for_each(|file| object.field("file", file))?;
        if !record.cells.is_empty() {
            let columns: std::collections::BTreeMap<&String, &String> =
                record.origin.columns.iter().zip(&record.cells).collect();
            object.field("columns", &columns)?;
        }
        object.field("sentence", &text)?;
        object.field("tokens", tokens)?;
        Ok(object)
    }

    /// The same, with the count.
    pub(crate) fn counted(
        task: &'t mut Task<'a>,
        tokens: &Tokens,
        count: Result<&Count, &Problem>,
    ) -> io::Result<Self> {
        let mut object = Self::begin(task, tokens)?;
        object.field("count", &count.map_or_else(Problem::count, |count| Some(count.clone())))?;
        Ok(object)
    }

    pub(crate) fn field(&mut self, name: &str, content: &impl Serialize) -> io::Result<()> {
        write!(self.0, ",\"{name}\":")?;
        value(self.0, content)
    }

    /// The status comes last, because making a list of trees can still pass a limit.
    pub(crate) fn end(mut self, problem: Option<&Problem>) -> io::Result<()> {
        self.0.set_status(problem);
        self.field("status", &problem.map_or(Status::Ok, |problem| problem.status).name())?;
        problem.into_iter().try_for_each(|problem| self.field("error", problem))?;
        self.0.write_all(b"}\n")
    }
}
