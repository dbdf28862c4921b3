//! The released trait, with only its required methods and with all of them.

use std::io;

use earley_study::batch::{Job, Stream};

pub struct Least;

impl Job for Least {
    type Input = ();
    type Item = ();
    type Answer = ();
    type Output = ();
    type Error = io::Error;
    fn read(_: &mut (), _: &mut ()) -> io::Result<bool> {
        Ok(false)
    }
    fn answer(&self, _: &(), _: Stream<'_>) {}
    fn gather(&self, _: &mut (), _: (), _: &[u8]) -> io::Result<()> {
        Ok(())
    }
}

pub struct Most;

impl Job for Most {
    type Input = ();
    type Item = ();
    type Answer = ();
    type Output = ();
    type Error = io::Error;
    fn read(_: &mut (), _: &mut ()) -> io::Result<bool> {
        Ok(false)
    }
    fn answer(&self, _: &(), _: Stream<'_>) {}
    fn bytes(_: &()) -> usize {
        0
    }
    fn write(_: &mut (), _: &[u8]) -> io::Result<()> {
        Ok(())
    }
    fn gather(&self, _: &mut (), _: (), _: &[u8]) -> io::Result<()> {
        Ok(())
    }
    fn tick(_: &mut ()) -> io::Result<()> {
        Ok(())
    }
}
