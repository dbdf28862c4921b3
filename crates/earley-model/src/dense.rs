//! A layer that multiplies rows of numbers by a matrix, and adds a bias.

use crate::byte_panels::BytePanels;
use crate::float_panels::FloatPanels;
use crate::lanes::Rows;

/// How a layer takes its inputs. Its weights are always bytes.
#[derive(Clone, Copy)]
pub(crate) enum Arithmetic {
    Floats,
    Bytes,
}

enum Panels {
    Floats(FloatPanels),
    Bytes(BytePanels),
}

pub(crate) struct Dense {
    panels: Panels,
    /// One for each output, and then zeros to fill the last panel.
    bias: Vec<f32>,
}

impl Dense {
    /// `weights` has a row of `inputs` bytes for each output, and `scales` says what each row is multiplied by.
    pub(crate) fn new(
        arithmetic: Arithmetic,
        inputs: usize,
        weights: &[i8],
        scales: Vec<f32>,
        mut bias: Vec<f32>,
    ) -> Self {
        let panels = match arithmetic {
            Arithmetic::Floats => Panels::Floats(FloatPanels::new(inputs, weights, scales)),
            Arithmetic::Bytes => Panels::Bytes(BytePanels::new(inputs, weights, scales)),
        };
        let width = match &panels {
            Panels::Floats(panels) => panels.width(),
            Panels::Bytes(panels) => panels.width(),
        };
        bias.resize(width, 0.0);
        Self { panels, bias }
    }

    /// The length of a row of outputs, with its padding.
    pub(crate) fn width(&self) -> usize {
        self.bias.len()
    }

    /// A row of outputs for each of `rows`.
    pub(crate) fn apply(&self, rows: Rows<'_>) -> Vec<f32> {
        let mut outputs = self.bias.repeat(rows.count);
        self.add_products(rows, &mut outputs);
        outputs
    }

    /// Adds the same to `outputs`, without the bias.
    pub(crate) fn add_products(&self, rows: Rows<'_>, outputs: &mut [f32]) {
        match &self.panels {
            Panels::Floats(panels) => panels.add_products(rows, outputs),
            Panels::Bytes(panels) => panels.add_products(rows, outputs),
        }
    }

    pub(crate) fn add_bias_of(&mut self, other: &Self) {
        for (own, added) in self.bias.iter_mut().zip(&other.bias) {
            *own += added;
        }
    }
}
