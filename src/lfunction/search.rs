//! Finding the least size at which a falling error is small enough.

/// Within 1%, the least n from 8 to `limit` that is enough.
pub fn least(limit: u64, is_enough: impl Fn(u64) -> bool) -> Option<u64> {
    let mut high = (3..=limit.ilog2()).map(|k| 1 << k).find(|n| is_enough(*n))?;
    let mut low = high / 2;
    while high - low > 1 + low / 128 {
        let middle = low + (high - low) / 2;
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(high)
}
