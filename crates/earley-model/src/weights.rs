//! The tensors of a model's weights file. A matrix is stored as bytes from -127 to 127, with a scale for each row.

use std::ops::Range;

use safetensors::{Dtype, SafeTensors};

use crate::dense::{Arithmetic, Dense};
use crate::files::{Description, ModelError, WEIGHTS, damaged};

pub(crate) struct Weights<'a> {
    file: &'a [u8],
    tensors: SafeTensors<'a>,
    arithmetic: Arithmetic,
}

/// A matrix that is left where it lies in the file.
pub(crate) struct Matrix {
    pub(crate) bytes: Range<usize>,
    pub(crate) scales: Vec<f32>,
    pub(crate) columns: usize,
}

impl Matrix {
    pub(crate) fn rows(&self) -> usize {
        self.scales.len()
    }

    pub(crate) fn row<'a>(
        &self,
        file: &'a [u8],
        row: usize,
    ) -> impl Iterator<Item = f32> + use<'a> {
        let scale = self.scales[row];
        let bytes = &file[self.bytes.clone()][row * self.columns..][..self.columns];
        bytes
            .iter()
            .map(move |&byte| f32::from(byte.cast_signed()) * scale)
    }
}

pub(crate) fn unfit(name: &str) -> ModelError {
    damaged(
        WEIGHTS,
        format!("{name} is missing, or has the wrong type, shape or values"),
    )
}

impl<'a> Weights<'a> {
    pub(crate) fn new(file: &'a [u8]) -> Result<Self, ModelError> {
        let tensors = SafeTensors::deserialize(file).map_err(|error| damaged(WEIGHTS, error))?;
        Ok(Self {
            file,
            tensors,
            arithmetic: Arithmetic::Floats,
        })
    }

    /// The weights of this model. One of format 1 must answer as it always has, and a pretrained encoder's states are too
    /// uneven to round, so only the layers of a small model of format 2 take bytes.
    pub(crate) fn of_model(description: &Description, file: &'a [u8]) -> Result<Self, ModelError> {
        let mut weights = Self::new(file)?;
        if description.readings.is_some() && description.encoder.is_none() {
            weights.arithmetic = Arithmetic::Bytes;
        }
        Ok(weights)
    }

    pub(crate) fn numbers(&self, name: &str, length: usize) -> Result<Vec<f32>, ModelError> {
        /// Trained weights are far smaller. With this bound, no sum in the network can overflow.
        const LARGEST: f32 = 1e4;
        let tensor = self.tensors.tensor(name).map_err(|_| unfit(name))?;
        let (numbers, _) = tensor.data().as_chunks();
        let numbers: Vec<f32> = numbers.iter().copied().map(f32::from_le_bytes).collect();
        let fits = tensor.dtype() == Dtype::F32
            && tensor.shape() == [length]
            && numbers.iter().all(|number| number.abs() < LARGEST);
        fits.then_some(numbers).ok_or_else(|| unfit(name))
    }

    pub(crate) fn has_matrix(&self, name: &str) -> bool {
        self.tensors.tensor(&format!("{name}.weights")).is_ok()
    }

    /// The bytes of a tensor, whatever its type and shape.
    #[cfg(feature = "large")]
    pub(crate) fn bytes(&self, name: &str) -> Result<&'a [u8], ModelError> {
        Ok(self.tensors.tensor(name).map_err(|_| unfit(name))?.data())
    }

    pub(crate) fn matrix(&self, name: &str) -> Result<Matrix, ModelError> {
        let tensor = self
            .tensors
            .tensor(&format!("{name}.weights"))
            .map_err(|_| unfit(name))?;
        let (Dtype::I8, &[rows @ (1..), columns @ (1..)]) = (tensor.dtype(), tensor.shape()) else {
            return Err(unfit(name));
        };
        let start = tensor.data().as_ptr().addr() - self.file.as_ptr().addr();
        Ok(Matrix {
            bytes: start..start + tensor.data().len(),
            scales: self.numbers(&format!("{name}.scales"), rows)?,
            columns,
        })
    }

    /// The layer with this name, which must have this shape.
    pub(crate) fn dense(
        &self,
        name: &str,
        inputs: usize,
        outputs: usize,
    ) -> Result<Dense, ModelError> {
        let matrix = self.matrix(name)?;
        if (matrix.columns, matrix.rows()) != (inputs, outputs) {
            return Err(unfit(name));
        }
        let bias = self.numbers(&format!("{name}.bias"), outputs)?;
        Ok(Dense::new(
            self.arithmetic,
            inputs,
            pulp::bytemuck::cast_slice(&self.file[matrix.bytes]),
            matrix.scales,
            bias,
        ))
    }
}
