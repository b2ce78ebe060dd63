//! Choices that look random and can be replayed.

/// A fixed pseudo-random sequence, for choices that a certificate must be able to replay.
#[derive(Default)]
pub struct Stream(u64);

impl Stream {
    /// Knuth's linear congruential generator modulo 2⁶⁴.
    const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
    const INCREMENT: u64 = 1_442_695_040_888_963_407;

    /// The next number below 2²⁴. The low bits of the state have short periods, and are left out.
    pub fn next_word(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(Self::MULTIPLIER).wrapping_add(Self::INCREMENT);
        (self.0 >> 40) as u32
    }
}
