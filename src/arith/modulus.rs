//! The ring Z/nZ, as the context that FLINT's modular functions take.

use flint_sys::{fmpz_mod::*, fmpz_mod_types::fmpz_mod_ctx_struct};
use rug::Integer;

use super::{fmpz::Fmpz, library::initialised};

pub(super) struct Modulus(pub(super) fmpz_mod_ctx_struct);

impl Modulus {
    pub(super) fn new(n: &Integer) -> Self {
        assert!(*n > 1);
        Self(initialised(|context| unsafe { fmpz_mod_ctx_init(context, &Fmpz::new(n).0) }))
    }
}

impl Drop for Modulus {
    fn drop(&mut self) {
        unsafe { fmpz_mod_ctx_clear(&mut self.0) }
    }
}
