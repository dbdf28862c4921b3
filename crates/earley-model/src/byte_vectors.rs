//! The products of one row of bytes with a panel of weights, in the vector instructions of each kind of processor.
//!
//! They all give exactly the same sums. No input may pass `HIGHEST_BYTE`, since they add pairs of products in 16 bits.

#[cfg(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    target_feature = "simd128"
))]
use pulp::bytemuck::cast;

pub(crate) const HIGHEST_BYTE: u8 = 127;
/// The outputs in one panel. It is a whole number of vectors on every processor.
pub(crate) const PANEL: usize = 32;
/// So many inputs are multiplied at once, since four bytes fill the place of one sum.
pub(crate) const GROUP: usize = 4;

/// For each output of a panel, its weights for one group of inputs. The alignment keeps a vector in one line of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Block(pub(crate) [[i8; GROUP]; PANEL]);

pub(crate) trait ByteVectors: Copy {
    /// For each output, the sum of its products. There is a block for each group of inputs.
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL];
}

#[cfg(any(test, not(target_feature = "simd128")))]
impl ByteVectors for pulp::Scalar {
    #[inline(always)]
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL] {
        let mut sums = [0i32; PANEL];
        for (group, block) in inputs.iter().zip(blocks) {
            for (sum, weights) in sums.iter_mut().zip(&block.0) {
                for (&input, &weight) in group.iter().zip(weights) {
                    *sum = sum.wrapping_add(i32::from(input) * i32::from(weight));
                }
            }
        }
        sums
    }
}

/// AVX2.
#[cfg(target_arch = "x86_64")]
impl ByteVectors for pulp::x86::V3 {
    #[inline(always)]
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL] {
        use std::arch::x86_64::__m256i;
        let ones = self.avx._mm256_set1_epi16(1);
        let mut sums: [__m256i; 4] = cast([0; PANEL]);
        for (&group, block) in inputs.iter().zip(blocks) {
            let repeated = self.avx._mm256_set1_epi32(i32::from_le_bytes(group));
            let weights: [__m256i; 4] = cast(block.0);
            for vector in 0..sums.len() {
                let pairs = self.avx2._mm256_maddubs_epi16(repeated, weights[vector]);
                let fours = self.avx2._mm256_madd_epi16(pairs, ones);
                sums[vector] = self.avx2._mm256_add_epi32(sums[vector], fours);
            }
        }
        cast(sums)
    }
}

/// AVX-512.
#[cfg(target_arch = "x86_64")]
impl ByteVectors for pulp::x86::V4 {
    #[inline(always)]
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL] {
        use std::arch::x86_64::__m512i;
        let ones = self.avx512f._mm512_set1_epi16(1);
        let mut sums: [__m512i; 2] = cast([0; PANEL]);
        for (&group, block) in inputs.iter().zip(blocks) {
            let repeated = self.avx512f._mm512_set1_epi32(i32::from_le_bytes(group));
            let weights: [__m512i; 2] = cast(block.0);
            for vector in 0..sums.len() {
                let pairs = self
                    .avx512bw
                    ._mm512_maddubs_epi16(repeated, weights[vector]);
                let fours = self.avx512bw._mm512_madd_epi16(pairs, ones);
                sums[vector] = self.avx512f._mm512_add_epi32(sums[vector], fours);
            }
        }
        cast(sums)
    }
}

#[cfg(target_arch = "aarch64")]
impl ByteVectors for pulp::aarch64::Neon {
    #[inline(always)]
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL] {
        use std::arch::aarch64::{int8x16_t, int32x4_t};
        let neon = self.neon;
        let mut sums: [int32x4_t; 8] = cast([0; PANEL]);
        for (&group, block) in inputs.iter().zip(blocks) {
            let repeated: int8x16_t = cast(neon.vdupq_n_u32(u32::from_le_bytes(group)));
            let weights: [int8x16_t; 8] = cast(block.0);
            for vector in 0..sums.len() {
                let low = neon.vmull_s8(
                    neon.vget_low_s8(repeated),
                    neon.vget_low_s8(weights[vector]),
                );
                let high = neon.vmull_high_s8(repeated, weights[vector]);
                sums[vector] = neon.vpadalq_s16(sums[vector], neon.vpaddq_s16(low, high));
            }
        }
        cast(sums)
    }
}

/// WebAssembly's vectors are chosen when it is built, and not when it runs.
#[cfg(target_feature = "simd128")]
#[derive(Clone, Copy)]
pub(crate) struct WebAssembly;

#[cfg(target_feature = "simd128")]
impl ByteVectors for WebAssembly {
    #[inline(always)]
    fn products(self, inputs: &[[u8; GROUP]], blocks: &[Block]) -> [i32; PANEL] {
        use std::arch::wasm32::{
            i16x8_shl, i16x8_shr, i32x4_add, i32x4_dot_i16x8, u32x4_splat, v128,
        };
        // It multiplies only numbers of 16 bits, so the bytes at even and at odd places are widened apart.
        let even = |bytes: v128| i16x8_shr(i16x8_shl(bytes, 8), 8);
        let odd = |bytes: v128| i16x8_shr(bytes, 8);
        let mut sums: [v128; 8] = cast([0; PANEL]);
        for (&group, block) in inputs.iter().zip(blocks) {
            let repeated = u32x4_splat(u32::from_le_bytes(group));
            let weights: [v128; 8] = cast(block.0);
            for vector in 0..sums.len() {
                let evens = i32x4_dot_i16x8(even(repeated), even(weights[vector]));
                let odds = i32x4_dot_i16x8(odd(repeated), odd(weights[vector]));
                sums[vector] = i32x4_add(sums[vector], i32x4_add(evens, odds));
            }
        }
        cast(sums)
    }
}
