//! Rounding rows to bytes and multiplying them by a matrix of bytes. Most of a small model's time is spent here.
//!
//! An LSTM must multiply one row at a time. The library that serves large models is made for many rows, and takes three
//! times as long for one. So a small model has these products of its own, which need no threads either.

use pulp::{Simd, WithSimd};

use crate::byte_vectors::{Block, ByteVectors, GROUP, HIGHEST_BYTE, PANEL};
use crate::lanes::Rows;
use crate::rounding::{Steps, sums_of_rows};

pub(crate) struct BytePanels {
    inputs: usize,
    /// For each output, what its bytes are multiplied by, and the sum of its weights. Zeros fill the last panel.
    scales: Vec<f32>,
    sums: Vec<f32>,
    /// For each panel, a block for each group of inputs.
    blocks: Vec<Block>,
}

impl BytePanels {
    /// `weights` has a row of `inputs` bytes for each output.
    pub(crate) fn new(inputs: usize, weights: &[i8], mut scales: Vec<f32>) -> Self {
        let width = scales.len().next_multiple_of(PANEL);
        let groups = inputs.div_ceil(GROUP);
        let mut sums = sums_of_rows(weights, inputs, &scales);
        sums.resize(width, 0.0);
        scales.resize(width, 0.0);
        let mut blocks = vec![Block([[0; GROUP]; PANEL]); width / PANEL * groups];
        for (output, row) in weights.chunks_exact(inputs).enumerate() {
            let panel = &mut blocks[output / PANEL * groups..][..groups];
            let (whole_groups, rest) = row.as_chunks();
            for (block, group) in panel.iter_mut().zip(whole_groups) {
                block.0[output % PANEL] = *group;
            }
            panel[groups - 1].0[output % PANEL][..rest.len()].copy_from_slice(rest);
        }
        Self {
            inputs,
            scales,
            sums,
            blocks,
        }
    }

    /// The length of a row of outputs, with its padding.
    pub(crate) fn width(&self) -> usize {
        self.scales.len()
    }

    /// Adds a row of products to `outputs` for each of `rows`.
    pub(crate) fn add_products(&self, rows: Rows<'_>, outputs: &mut [f32]) {
        #[cfg(target_feature = "simd128")]
        return self.add_products_with(crate::byte_vectors::WebAssembly, rows, outputs);

        #[cfg(not(target_feature = "simd128"))]
        match pulp::Arch::new() {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4(vectors) => self.add_products_in(vectors, rows, outputs),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3(vectors) => self.add_products_in(vectors, rows, outputs),
            #[cfg(target_arch = "aarch64")]
            pulp::Arch::Neon(vectors) => self.add_products_in(vectors, rows, outputs),
            _ => self.add_products_in(pulp::Scalar::new(), rows, outputs),
        }
    }

    /// Runs `add_products_with` in a function that is compiled for these vectors.
    #[cfg_attr(target_feature = "simd128", allow(dead_code))]
    fn add_products_in<V: Simd + ByteVectors>(
        &self,
        vectors: V,
        rows: Rows<'_>,
        outputs: &mut [f32],
    ) {
        struct Work<'a, V>(&'a BytePanels, V, Rows<'a>, &'a mut [f32]);
        impl<V: ByteVectors> WithSimd for Work<'_, V> {
            type Output = ();

            #[inline(always)]
            fn with_simd<S: Simd>(self, _: S) {
                let Self(layer, vectors, rows, outputs) = self;
                layer.add_products_with(vectors, rows, outputs);
            }
        }
        vectors.vectorize(Work(self, vectors, rows, outputs));
    }

    #[inline(always)]
    fn add_products_with(&self, vectors: impl ByteVectors, rows: Rows<'_>, outputs: &mut [f32]) {
        let groups = self.inputs.div_ceil(GROUP);
        let mut bytes = vec![[0; GROUP]; rows.count * groups];
        let mut steps = Vec::with_capacity(rows.count);
        for (row, bytes) in bytes.chunks_exact_mut(groups).enumerate() {
            let numbers = &rows.numbers[row * rows.stride..][..self.inputs];
            steps.push(Steps::round(
                numbers,
                HIGHEST_BYTE,
                bytes.as_flattened_mut(),
            ));
        }
        // A panel fits the processor's nearest cache, so it meets all the rows before the next one is fetched.
        for (panel, blocks) in self.blocks.chunks_exact(groups).enumerate() {
            let first = panel * PANEL;
            let (scales, sums) = (&self.scales[first..][..PANEL], &self.sums[first..][..PANEL]);
            for (row, steps) in steps.iter().enumerate() {
                let products = vectors.products(&bytes[row * groups..][..groups], blocks);
                let outputs = &mut outputs[row * self.width() + first..][..PANEL];
                for output in 0..PANEL {
                    outputs[output] +=
                        steps.scaled_back(products[output], scales[output], sums[output]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_vector_gives_the_plain_product() {
        // The extremes are where a sum of two products could overflow.
        let weight =
            |output: usize, input: usize| [127, 127, -128, -128, 5, 0, -31][(output + input) % 7];
        // Each row has 0 and 127 among its whole numbers, so that rounding changes nothing but the offset.
        let numbers: Vec<f32> = (0..200)
            .map(|place| [127.0, 127.0, 0.0, 9.0, 64.0][place % 5] - 20.0)
            .collect();
        for (inputs, outputs) in [(5, 1), (8, 32), (23, 70)] {
            let bytes: Vec<i8> = (0..inputs * outputs)
                .map(|place| weight(place / inputs, place % inputs))
                .collect();
            let layer = BytePanels::new(inputs, &bytes, vec![2.0; outputs]);
            let rows = Rows::new(&numbers, 3, 6);
            let mut found = vec![0.5; rows.count * layer.width()];
            let mut without_vectors = found.clone();
            layer.add_products(rows, &mut found);
            layer.add_products_in(pulp::Scalar::new(), rows, &mut without_vectors);
            assert_eq!(found, without_vectors);
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = pulp::x86::V3::try_new() {
                let mut with_avx2 = vec![0.5; found.len()];
                layer.add_products_in(avx2, rows, &mut with_avx2);
                assert_eq!(found, with_avx2);
            }
            for (row, output) in
                (0..rows.count).flat_map(|row| (0..outputs).map(move |output| (row, output)))
            {
                let product =
                    |input: usize| numbers[3 * row + input] * f32::from(weight(output, input));
                let expected: f32 = (0..inputs).map(product).sum();
                assert_eq!(found[row * layer.width() + output], 2.0 * expected + 0.5);
            }
        }
    }
}
