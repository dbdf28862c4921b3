//! The way in to `transformer`. In a build without the cargo feature `large`, both functions refuse.

#[cfg(not(feature = "large"))]
use std::path::PathBuf;

use crate::encoder::Encoder;
use crate::files::ModelError;
use crate::pretrained::{Pretrained, Progress};

#[cfg(feature = "large")]
pub(crate) use crate::transformer::ensure_files;

#[cfg(feature = "large")]
pub(crate) fn encoder(
    pretrained: &Pretrained,
    layers: usize,
    adapter: &[u8],
    progress: Progress<'_>,
) -> Result<Box<dyn Encoder>, ModelError> {
    let transformer = crate::transformer::Transformer::new(pretrained, layers, adapter, progress)?;
    Ok(Box::new(transformer))
}

#[cfg(not(feature = "large"))]
pub(crate) fn encoder(
    _: &Pretrained,
    _: usize,
    _: &[u8],
    _: Progress<'_>,
) -> Result<Box<dyn Encoder>, ModelError> {
    Err(crate::files::without_large_models())
}

#[cfg(not(feature = "large"))]
pub(crate) fn ensure_files(_: &Pretrained, _: Progress<'_>) -> Result<PathBuf, ModelError> {
    Err(crate::files::without_large_models())
}
