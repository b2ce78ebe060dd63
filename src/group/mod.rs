//! The Jacobian as a group: operators, equality of classes, orders and normal forms.

mod equality;
mod modular;
mod normal_form;
mod operators;
mod order;
mod square_root;
mod vanishing;

pub use normal_form::MumfordForm;
pub use order::Order;
pub use square_root::square_root;
